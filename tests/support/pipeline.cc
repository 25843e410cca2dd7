#include "support/pipeline.h"

#include <gst/app/gstappsink.h>

#include <stdexcept>

namespace dctsim::test {
namespace {

Image VisibleImage(GstSample* sample) {
  GstBuffer* const buffer = gst_sample_get_buffer(sample);
  GstVideoInfo info;
  gst_video_info_from_caps(&info, gst_sample_get_caps(sample));
  const GstVideoCropMeta* const crop = gst_buffer_get_video_crop_meta(buffer);
  if (crop == nullptr) return ReadImage(info, buffer);
  const GstVideoMeta* const meta = gst_buffer_get_video_meta(buffer);
  info.width = static_cast<gint>(meta->width);
  info.height = static_cast<gint>(meta->height);
  return Crop(ReadImage(info, buffer), static_cast<int>(crop->x), static_cast<int>(crop->y),
              static_cast<int>(crop->width), static_cast<int>(crop->height));
}

GstPadProbeReturn AnswerAllocation(GstPad* /*pad*/, GstPadProbeInfo* info, gpointer /*data*/) {
  GstQuery* const query = GST_PAD_PROBE_INFO_QUERY(info);
  if (GST_QUERY_TYPE(query) != GST_QUERY_ALLOCATION) return GST_PAD_PROBE_OK;
  gst_query_add_allocation_meta(query, GST_VIDEO_META_API_TYPE, nullptr);
  gst_query_add_allocation_meta(query, GST_VIDEO_CROP_META_API_TYPE, nullptr);
  return GST_PAD_PROBE_HANDLED;
}

}  // namespace

Pipeline::Pipeline(const std::string& launch) {
  g_autoptr(GError) error = nullptr;
  pipeline_.reset(
      gst_parse_launch_full(launch.c_str(), nullptr, GST_PARSE_FLAG_FATAL_ERRORS, &error));
  if (pipeline_ == nullptr) throw std::runtime_error(error->message);
}

ObjectPtr<GstElement> Pipeline::Find(const std::string& name) const {
  return ObjectPtr<GstElement>(gst_bin_get_by_name(GST_BIN(get()), name.c_str()));
}

void Pipeline::AcceptMetas() const {
  g_autoptr(GstPad) pad = gst_element_get_static_pad(Find("out").get(), "sink");
  gst_pad_add_probe(pad, GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM, AnswerAllocation, nullptr, nullptr);
}

Clip Pipeline::Collect(const std::string& sink) const {
  const ObjectPtr<GstElement> element = Find(sink);
  GstAppSink* const app_sink = GST_APP_SINK(element.get());
  g_object_set(app_sink, "sync", FALSE, "wait-on-eos", FALSE, nullptr);
  gst_element_set_state(get(), GST_STATE_PLAYING);
  Clip clip;
  while (const SamplePtr sample{gst_app_sink_try_pull_sample(app_sink, 30 * GST_SECOND)}) {
    clip.push_back(VisibleImage(sample.get()));
  }
  if (!gst_app_sink_is_eos(app_sink)) throw std::runtime_error("the pipeline stalled");
  return clip;
}

}  // namespace dctsim::test
