// Takes frames through the dctsim or the dctsimrgb element, in place and on the caller's thread.

#ifndef DCTSIM_TOOLS_ELEMENT_H_
#define DCTSIM_TOOLS_ELEMENT_H_

#include "assignments.h"
#include "figures.h"
#include "frames.h"

namespace dctsim::tool {

class Element {
 public:
  // All frames have the format and the size of the first. With no `figures`, it does not measure.
  Element(const AVFrame& first, AVRational rate, const Assignments& assignments, Figures* figures,
          Warnings& warnings)
      : figures_(figures), warnings_(warnings) {
    GstVideoInfo info = VideoInfoOf(first);
    element_ = MakeElement(GST_VIDEO_INFO_IS_RGB(&info), assignments, warnings);
    g_object_set(element_.get(), "post-messages", figures != nullptr, "qos", FALSE, nullptr);
    gst_element_set_state(element_.get(), GST_STATE_PLAYING);
    info.fps_n = rate.num;
    info.fps_d = rate.den;
    info.interlace_mode = GST_VIDEO_INTERLACE_MODE_MIXED;
    g_autoptr(GstCaps) caps = gst_video_info_to_caps(&info);
    GstSegment segment;
    gst_segment_init(&segment, GST_FORMAT_TIME);
    for (GstEvent* const event : {gst_event_new_stream_start("dctsim"), gst_event_new_caps(caps),
                                  gst_event_new_segment(&segment)}) {
      gst_pad_send_event(GST_BASE_TRANSFORM_SINK_PAD(element_.get()), event);
    }
  }

  void Process(AVFrame& frame) {
    Check(av_frame_make_writable(&frame));
    // GStreamer has no format for grey with alpha.
    if (frame.format == AV_PIX_FMT_YA8) {
      const FramePtr grey = Repack(frame, AV_PIX_FMT_GRAY8);
      Process(*grey);
      return CopyComponent(*grey, 0, frame, 0);
    }

    GstBuffer* const buffer = gst_buffer_new();
    GstVideoInfo layout = VideoInfoOf(frame);
    for (int p = 0; p < static_cast<int>(layout.finfo->n_planes); ++p) {
      const gsize size = RowOf(frame, SizeOf(frame, p)[1], p) - frame.data[p];
      layout.offset[p] = gst_buffer_get_size(buffer);
      gst_buffer_append_memory(
          buffer, gst_memory_new_wrapped({}, frame.data[p], size, 0, size, nullptr, nullptr));
    }
    gst_buffer_add_video_meta_full(buffer, GST_VIDEO_FRAME_FLAG_NONE, layout.finfo->format,
                                   frame.width, frame.height, layout.finfo->n_planes, layout.offset,
                                   layout.stride);
    GST_BUFFER_PTS(buffer) = av_rescale_q(frame.pts, frame.time_base, {1, GST_SECOND});
    GST_BUFFER_DURATION(buffer) = av_rescale_q(DurationOf(frame), frame.time_base, {1, GST_SECOND});
    if (HasFields(frame)) GST_BUFFER_FLAG_SET(buffer, GST_VIDEO_BUFFER_FLAG_INTERLACED);
    const GstFlowReturn flow = gst_pad_chain(GST_BASE_TRANSFORM_SINK_PAD(element_.get()), buffer);

    std::string trouble = gst_flow_get_name(flow);
    while (const auto message = Own<gst_message_unref>(gst_bus_pop(element_->bus))) {
      if (message->type == GST_MESSAGE_ELEMENT) figures_->Add(gst_message_get_structure(&*message));
      if (message->type == GST_MESSAGE_WARNING) warnings_.Note(TextOf(message.get()));
      if (message->type == GST_MESSAGE_ERROR) trouble = TextOf(message.get());
    }
    // A frame that is done finds nothing after the element.
    if (flow != GST_FLOW_NOT_LINKED) Fail("cannot process a frame: ", trouble);
  }

 private:
  ElementPtr element_;
  Figures* figures_;
  Warnings& warnings_;
};

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_ELEMENT_H_
