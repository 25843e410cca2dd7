#include "measure/frame_meter.h"

#include <cmath>
#include <limits>

namespace dctsim {

double Psnr(std::uint64_t squared_error, double samples) {
  if (squared_error == 0) return std::numeric_limits<double>::infinity();
  return 10 * std::log10(255.0 * 255.0 * samples / static_cast<double>(squared_error));
}

void FrameMeter::EndPicture(const CodeLengths& luma, const CodeLengths& chroma) {
  for (int p = 0; p < kMaxPlanes; ++p) {
    const CodeLengths& lengths = p == 0 ? luma : chroma;
    DcChain dc;
    for (const std::array<BandTally, kMaxPlanes>& band : bands_) {
      planes_[p] += band[p].tally;
      dc.Append(band[p].dc, lengths);
    }
    planes_[p].bits += dc.Bits(lengths);
  }
}

void FrameMeter::AddSamples(const Picture& picture) {
  for (int p = 0; p < kMaxPlanes; ++p) {
    samples_[p] +=
        static_cast<double>(picture.planes[p].view.width) * picture.planes[p].view.height;
  }
}

Measurement FrameMeter::EndFrame() const {
  Measurement measurement;
  Tally all;
  double all_samples = 0;
  for (int p = 0; p < kMaxPlanes; ++p) {
    measurement.plane_psnr[p] = Psnr(planes_[p].squared_error, samples_[p]);
    all += planes_[p];
    all_samples += samples_[p];
  }
  measurement.psnr = Psnr(all.squared_error, all_samples);
  if (all.levels != 0) {
    measurement.zero_fraction =
        static_cast<double>(all.levels - all.nonzero_levels) / static_cast<double>(all.levels);
  }
  measurement.bits = all.bits + syntax_bits_;
  return measurement;
}

}  // namespace dctsim
