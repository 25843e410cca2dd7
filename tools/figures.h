// Sums the element's messages over a run.

#ifndef DCTSIM_TOOLS_FIGURES_H_
#define DCTSIM_TOOLS_FIGURES_H_

#include <gst/gst.h>

#include <array>
#include <optional>

namespace dctsim::tool {

class Figures {
 public:
  // The fields that Psnr takes, by their index.
  static constexpr std::array kPsnrFields = {"psnr", "psnr-y", "psnr-u", "psnr-v", "psnr-rgb"};
  static constexpr int kRgb = 4;

  void Add(const GstStructure* message);

  int frames() const { return frames_; }
  bool rgb() const { return rgb_; }
  double BitsPerFrame() const { return bits_ / frames_; }
  double ZeroFraction() const { return zeros_ / frames_; }
  // From the mean square error of all frames.
  double Psnr(int field) const;
  // Empty if the frames have no times.
  std::optional<double> Kbps() const;

 private:
  int frames_ = 0;
  bool rgb_ = false;
  double bits_ = 0;
  double zeros_ = 0;
  std::array<double, kPsnrFields.size()> errors_ = {};
  double nominal_seconds_ = 0;
  GstClockTime first_time_ = GST_CLOCK_TIME_NONE;
  GstClockTime last_time_ = 0;
};

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_FIGURES_H_
