#include "figures.h"

#include <algorithm>
#include <cmath>

namespace dctsim::tool {

void Figures::Add(const GstStructure* message) {
  guint64 bits = 0;
  double zeros = 0;
  GstClockTime time = GST_CLOCK_TIME_NONE;
  GstClockTime duration = GST_CLOCK_TIME_NONE;
  gst_structure_get(message, "bits", G_TYPE_UINT64, &bits, "zero-fraction", G_TYPE_DOUBLE, &zeros,
                    "running-time", G_TYPE_UINT64, &time, "duration", G_TYPE_UINT64, &duration,
                    nullptr);
  ++frames_;
  bits_ += static_cast<double>(bits);
  zeros_ += zeros;
  rgb_ = gst_structure_has_field(message, kPsnrFields[kRgb]);
  for (std::size_t i = 0; i < errors_.size(); ++i) {
    if (double psnr = 0; gst_structure_get_double(message, kPsnrFields[i], &psnr)) {
      errors_[i] += std::pow(10, -psnr / 10);
    }
  }
  if (GST_CLOCK_TIME_IS_VALID(duration)) {
    nominal_seconds_ += static_cast<double>(duration) / GST_SECOND;
  }
  if (GST_CLOCK_TIME_IS_VALID(time)) {
    first_time_ = std::min(first_time_, time);
    last_time_ = std::max(last_time_, time);
  }
}

double Figures::Psnr(int field) const { return -10 * std::log10(errors_[field] / frames_); }

// Durations are often nominal, so the timestamps count first. The last frame gets the mean time.
std::optional<double> Figures::Kbps() const {
  const double seconds = first_time_ < last_time_ ? static_cast<double>(last_time_ - first_time_) /
                                                        GST_SECOND * frames_ / (frames_ - 1)
                                                  : nominal_seconds_;
  return seconds > 0 ? std::optional(bits_ / seconds / 1000) : std::nullopt;
}

}  // namespace dctsim::tool
