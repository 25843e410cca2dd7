// The macroblock in hand, as the intra and the inter coder see it.

#ifndef DCTSIM_SRC_CODEC_H264_ENCODER_SITE_H_
#define DCTSIM_SRC_CODEC_H264_ENCODER_SITE_H_

#include "codec/h264/encoder/quantizer.h"
#include "codec/h264/standard/neighbours.h"

namespace dctsim::h264 {

// How hard the encoder tries.
enum class Care {
  // Whole-sample vectors, 16x16 intra prediction and the 4x4 transform alone.
  kBare,
  // It skips whenever that leaves no level, and drops scattered levels, as x264's fast presets do.
  // At a coarse step, motion smears.
  kEager,
  // It skips only where the error is small too, and keeps the levels that mend moving edges. Faint
  // residuals get the 8x8 transform, which leaves the smoother picture.
  kCareful,
  // The same, and inter blocks keep every level that intra ones would.
  kThorough,
  // The same, with no dead zone, and with 4x4 blocks, whose transform rounds less.
  kMeticulous,
};

// How it chooses among the intra predictions of the luma.
enum class Scrutiny {
  // By their absolute differences.
  kQuick,
  // By their HadamardCost, and with no 4x4 blocks.
  kTransformed,
  // The same within each size. Then both sizes are coded as under Care::kEager, and the errors and
  // the bits decide.
  kCodedPlainly,
  // The same, with the levels that they would really have.
  kCoded,
};

struct Site {
  Samples source;
  Levels levels;
  Samples* output = nullptr;      // The prediction, and then the reconstruction.
  const Samples* left = nullptr;  // The reconstruction before, not yet deblocked.
  Neighbours neighbours;
  Point index;
  int qp = 0;  // Up to kLastQp.
  int chroma_qp = 0;
  Care care = Care::kEager;
  Scrutiny scrutiny = Scrutiny::kQuick;  // Any other is for I-pictures alone.
  bool may_drift = false;                // The brightness of flat areas.

  bool starved() const { return qp > kMaxQp; }

  const Quantizer& IntraQuantizer() const {
    if (care == Care::kMeticulous) return QuantizerFor(qp, Rounding::kNearest);
    return QuantizerFor(qp, care >= Care::kCareful ? Rounding::kCarefulIntra : Rounding::kIntra);
  }
  const Quantizer& InterQuantizer(int at_qp) const {
    if (care == Care::kMeticulous) return QuantizerFor(at_qp, Rounding::kNearest);
    if (care == Care::kThorough) return QuantizerFor(at_qp, Rounding::kCarefulIntra);
    return QuantizerFor(at_qp, care == Care::kCareful ? Rounding::kCarefulInter : Rounding::kInter);
  }
};

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_SITE_H_
