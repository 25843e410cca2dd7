// What the simulator did to one frame, and what that cost.

#ifndef DCTSIM_REPORT_H_
#define DCTSIM_REPORT_H_

#include <array>
#include <cstdint>
#include <optional>

namespace dctsim {

enum class FrameType { kIntra, kPredicted };

enum class RateStatus {
  kOff,
  kSteering,
  kOutOfReach,  // The quality is pinned at one end, and the rate still misses the target.
  kNoDuration,  // The frame has no duration, so Settings::quality was used.
};

// A plane that is unchanged or absent has a PSNR of +infinity.
struct Measurement {
  double psnr = 0;                        // In dB, from the mean square error of all samples.
  std::array<double, 3> plane_psnr = {};  // Y, U, V.
  double zero_fraction = 0;               // The share of coefficients whose level is zero.
  std::uint64_t bits = 0;                 // Exact for 8x8 JPEG and H.264, otherwise an estimate.
  // RGB only: the output against the input. The PSNRs above are then those of the coded planes.
  std::optional<double> psnr_rgb = {};
};

struct Report {
  FrameType type = FrameType::kIntra;
  int quality = 0;  // As used, which under Settings::bitrate is as steered.
  int qscale = 0;   // As used in the MPEG modes; otherwise 0.
  RateStatus rate = RateStatus::kOff;
  std::optional<Measurement> measurement = {};  // Present under Settings::measure or ::bitrate.
  std::optional<double> qp = {};  // In kH264 and kHevc, the mean over the macroblocks.
};

}  // namespace dctsim

#endif  // DCTSIM_REPORT_H_
