// Sums the tallies of a frame's bands into its Measurement.

#ifndef DCTSIM_SRC_MEASURE_FRAME_METER_H_
#define DCTSIM_SRC_MEASURE_FRAME_METER_H_

#include <vector>

#include "dctsim/report.h"
#include "frame/picture.h"
#include "measure/tally.h"

namespace dctsim {

// Infinite where there is no error.
double Psnr(std::uint64_t squared_error, double samples);

class FrameMeter {
 public:
  void BeginFrame() {
    planes_ = {};
    samples_ = {};
    syntax_bits_ = 0;
  }

  // Between these two calls, threads fill in band(). The codes are those of the DC levels.
  void BeginPicture(const Picture& picture) { bands_.assign(picture.bands, {}); }
  void EndPicture(const CodeLengths& luma, const CodeLengths& chroma);

  BandTally& band(int band, int plane) { return bands_[band][plane]; }

  void Add(int plane, const Tally& tally) { planes_[plane] += tally; }

  // For a plane that was resampled around the codec, whose own figure is then of other samples.
  std::uint64_t& squared_error(int plane) { return planes_[plane].squared_error; }

  // Those that belong to no plane.
  void AddBits(std::uint64_t bits) { syntax_bits_ += bits; }

  // Those that the errors are spread over.
  void AddSamples(const Picture& picture);

  Measurement EndFrame() const;

 private:
  std::vector<std::array<BandTally, kMaxPlanes>> bands_;
  std::array<Tally, kMaxPlanes> planes_ = {};
  std::array<double, kMaxPlanes> samples_ = {};
  std::uint64_t syntax_bits_ = 0;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_MEASURE_FRAME_METER_H_
