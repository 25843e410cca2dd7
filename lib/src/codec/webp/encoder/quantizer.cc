#include "codec/webp/encoder/quantizer.h"

#include "planning/habits.h"

namespace dctsim::webp {
namespace {

// For a subblock, libwebp keeps the best of more trials than the quick coder makes. To make up,
// this is added to its rounding, less so much for each unit of the step; and below this step, a bit
// is worth ever less than to libwebp.
constexpr double kLeniency = Fitted(8.2, 4);
constexpr double kLeniencyPerStep = Fitted(4.0, 2) / 100;
constexpr double kFineStep = Fitted(50.0, 20);
// What rounds up to its next whole coefficient.
constexpr double kFractionBias = Fitted(0.6, 0.1);
// In squared steps of the standard's scale.
constexpr double kSubblockWorth = Fitted(2.3, 1) / 100;
constexpr double kSplitWorth = Fitted(0.8, 0.4) / 100;
constexpr double kLeastSplitWorth = 0.2;  // libwebp's is 1; this too makes up for fewer trials.
constexpr double kModeWeight = Fitted(0.19, 0.08);

BlockQuantizer MakeBlockQuantizer(Steps steps, Steps rounding, double leniency, bool sharpens) {
  BlockQuantizer quantizer = {};
  for (int i = 0; i < 16; ++i) {
    const int step = i == 0 ? steps.dc : steps.ac;
    // libwebp's coefficients are whole numbers, which moves the threshold of a fine step by much.
    const int whole_bias = step * (i == 0 ? rounding.dc : rounding.ac) / 256;
    double bias = whole_bias + kFractionBias + step * leniency / 256;
    // Nothing is nearer than the nearest level.
    if (leniency > 0) bias = std::min(bias, step / 2.0);
    SetInEach(quantizer.bias, i,
              static_cast<int>(16 * (bias + (sharpens ? SharpeningOf(step, i) : 0))));
    SetInEach(quantizer.factor, i, (32768 + step / 2) / step);
    SetInEach(quantizer.step, i, 16 * step);
  }
  return quantizer;
}

}  // namespace

Quantizer::Quantizer(const FrameHeader& header, int segment, bool dithers)
    : steps(header, segment),
      dithering(steps.chroma.dc, dithers),
      criteria(steps),
      whole(MakeBlockQuantizer(steps.luma, kLumaRounding, 0, true)),
      subblock(MakeBlockQuantizer(steps.luma, kLumaRounding,
                                  kLeniency - kLeniencyPerStep * steps.luma.ac, true)),
      second(MakeBlockQuantizer(steps.second, kSecondRounding, 0, false)),
      chroma(MakeBlockQuantizer(steps.chroma, kChromaRounding, 0, false)),
      subblock_worth(static_cast<int>(64 * kSubblockWorth *
                                      std::min(steps.luma.ac / kFineStep, 1.0) * steps.luma.ac *
                                      steps.luma.ac)),
      split_worth(static_cast<int>(
          64 * std::max(kSplitWorth * steps.luma.ac * steps.luma.ac, kLeastSplitWorth))),
      mode_weight(static_cast<int>(16 * kModeWeight * steps.luma.ac)) {}

}  // namespace dctsim::webp
