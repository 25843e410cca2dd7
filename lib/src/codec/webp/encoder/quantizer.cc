#include "codec/webp/encoder/quantizer.h"

#include "planning/habits.h"

namespace dctsim::webp {
namespace {

constexpr double kSharpening = 30 / 2048.0;
// For a subblock, libwebp keeps the best of more trials than dctsim makes. To make up, this is
// added to its rounding, less so much for each unit of the step; and below this step, a bit is
// worth ever less than to libwebp.
constexpr double kLeniency = Fitted(8.2, 4);
constexpr double kLeniencyPerStep = Fitted(4.0, 2) / 100;
constexpr double kFineStep = Fitted(50.0, 20);
// What rounds up to its next whole coefficient.
constexpr double kFractionBias = Fitted(0.6, 0.1);
// In squared steps of the standard's scale.
constexpr double kSubblockWorth = Fitted(2.3, 1) / 100;
constexpr double kSplitWorth = Fitted(0.8, 0.4) / 100;
constexpr double kModeWeight = Fitted(0.19, 0.08);

// `sharpening` is what each step away from the DC adds, for the first three.
BlockQuantizer MakeBlockQuantizer(Steps steps, Steps rounding, double leniency, double sharpening) {
  BlockQuantizer quantizer = {};
  for (int i = 0; i < 16; ++i) {
    const int step = i == 0 ? steps.dc : steps.ac;
    // libwebp's coefficients are whole numbers, which moves the threshold of a fine step by much.
    const int whole_bias = step * (i == 0 ? rounding.dc : rounding.ac) / 256;
    const double bias = whole_bias + kFractionBias + step * leniency / 256;
    const auto sharpened = static_cast<int>(step * sharpening * std::min(i / 4 + i % 4, 3));
    const auto set = [i](std::array<BlockQuantizer::Row, 4>& rows, auto value) {
      for (int x = i % 4; x < 16; x += 4) rows[i / 4][x] = static_cast<std::int16_t>(value);
    };
    set(quantizer.bias, 16 * (bias + sharpened));
    set(quantizer.factor, (32768 + step / 2) / step);
    set(quantizer.step, 16 * step);
  }
  return quantizer;
}

}  // namespace

Quantizer::Quantizer(const FrameHeader& header, int segment)
    : steps(header, segment),
      whole(MakeBlockQuantizer(steps.luma, kLumaRounding, 0, kSharpening)),
      subblock(MakeBlockQuantizer(steps.luma, kLumaRounding,
                                  kLeniency - kLeniencyPerStep * steps.luma.ac, kSharpening)),
      second(MakeBlockQuantizer(steps.second, kSecondRounding, 0, 0)),
      chroma(MakeBlockQuantizer(steps.chroma, kChromaRounding, 0, 0)),
      subblock_worth(static_cast<int>(64 * kSubblockWorth *
                                      std::min(steps.luma.ac / kFineStep, 1.0) * steps.luma.ac *
                                      steps.luma.ac)),
      split_worth(
          static_cast<int>(64 * std::max(kSplitWorth * steps.luma.ac * steps.luma.ac, 1.0))),
      mode_weight(static_cast<int>(16 * kModeWeight * steps.luma.ac)) {}

}  // namespace dctsim::webp
