#include "messages.h"

#include <utility>

#include "gstdctsimbase.h"
#include "timing.h"

namespace dctsim::plugin {

void PostReport(GstBaseTransform* element, const GstBuffer* buffer, const Report& report) {
  const Measurement& measurement = report.measurement.value();
  const GstClockTime timestamp = GST_BUFFER_PTS(buffer);
  // clang-format off
  GstStructure* const fields = gst_structure_new("dctsim",
      "timestamp", G_TYPE_UINT64, timestamp,
      "stream-time", G_TYPE_UINT64, StreamTime(element->segment, timestamp),
      "running-time", G_TYPE_UINT64, RunningTime(element->segment, timestamp),
      "duration", G_TYPE_UINT64, GST_BUFFER_DURATION(buffer),
      "frame-type", G_TYPE_STRING, report.type == FrameType::kIntra ? "I" : "P",
      "quality", G_TYPE_INT, report.quality,
      "psnr", G_TYPE_DOUBLE, measurement.psnr,
      "psnr-y", G_TYPE_DOUBLE, measurement.plane_psnr[0],
      "psnr-u", G_TYPE_DOUBLE, measurement.plane_psnr[1],
      "psnr-v", G_TYPE_DOUBLE, measurement.plane_psnr[2],
      "zero-fraction", G_TYPE_DOUBLE, measurement.zero_fraction,
      "bits", G_TYPE_UINT64, measurement.bits,
      nullptr);
  // clang-format on
  if (report.qscale != 0) gst_structure_set(fields, "qscale", G_TYPE_INT, report.qscale, nullptr);
  if (report.qp) gst_structure_set(fields, "qp", G_TYPE_DOUBLE, *report.qp, nullptr);
  if (measurement.psnr_rgb) {
    gst_structure_set(fields, "psnr-rgb", G_TYPE_DOUBLE, *measurement.psnr_rgb, nullptr);
  }
  gst_element_post_message(GST_ELEMENT(element),
                           gst_message_new_element(GST_OBJECT(element), fields));
}

void RateWarnings::Check(GstElement* element, int bitrate, const Report& report) {
  if (std::exchange(bitrate_, bitrate) != bitrate) warned_of_reach_ = false;
  if (report.rate == RateStatus::kOutOfReach && !std::exchange(warned_of_reach_, true)) {
    GST_ELEMENT_WARNING(element, STREAM, ENCODE,
                        ("A bitrate of %d kbit/s is out of reach: the quality is pinned at %d.",
                         bitrate, report.quality),
                        (nullptr));
  }
  if (report.rate == RateStatus::kNoDuration && !std::exchange(warned_of_duration_, true)) {
    GST_ELEMENT_WARNING(element, STREAM, FORMAT,
                        ("The bitrate needs timestamps, a frame rate or buffer durations; using "
                         "the quality instead."),
                        (nullptr));
  }
}

}  // namespace dctsim::plugin
