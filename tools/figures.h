// Sums the element's messages over a run.

#ifndef DCTSIM_TOOLS_FIGURES_H_
#define DCTSIM_TOOLS_FIGURES_H_

#include <gst/gst.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace dctsim::tool {

class Figures {
 public:
  // The fields that Psnr takes, by their index.
  static constexpr std::array kPsnrFields = {"psnr", "psnr-y", "psnr-u", "psnr-v", "psnr-rgb"};
  static constexpr int kRgb = 4;

  // The frames' times rise.
  void Add(const GstStructure* message) {
    guint64 bits = 0;
    double zeros = 0;
    gst_structure_get(message, "bits", G_TYPE_UINT64, &bits, "zero-fraction", G_TYPE_DOUBLE, &zeros,
                      "running-time", G_TYPE_UINT64, &last_time_, "duration", G_TYPE_UINT64,
                      &duration_, nullptr);
    if (frames_++ == 0) first_time_ = last_time_;
    bits_ += static_cast<double>(bits);
    zeros_ += zeros;
    rgb_ = gst_structure_has_field(message, kPsnrFields[kRgb]);
    for (std::size_t i = 0; i < errors_.size(); ++i) {
      if (double psnr = 0; gst_structure_get_double(message, kPsnrFields[i], &psnr)) {
        errors_[i] += std::pow(10, -psnr / 10);
      }
    }
  }

  int frames() const { return frames_; }
  bool rgb() const { return rgb_; }
  double BitsPerFrame() const { return bits_ / frames_; }
  double ZeroFraction() const { return zeros_ / frames_; }
  // From the mean square error of all frames.
  double Psnr(int field) const { return -10 * std::log10(errors_[field] / frames_); }
  // Durations are often nominal, so the timestamps count first. The last frame gets the mean time.
  double Kbps() const {
    const auto span = static_cast<double>(frames_ > 1 ? last_time_ - first_time_ : duration_);
    return bits_ / (span / GST_SECOND * frames_ / std::max(frames_ - 1, 1)) / 1000;
  }

 private:
  int frames_ = 0;
  bool rgb_ = false;
  double bits_ = 0;
  double zeros_ = 0;
  std::array<double, kPsnrFields.size()> errors_ = {};
  GstClockTime first_time_ = 0;
  GstClockTime last_time_ = 0;
  GstClockTime duration_ = 0;
};

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_FIGURES_H_
