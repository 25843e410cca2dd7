#include "codec/hevc/encoder/site.h"

#include <algorithm>

#include "quantize/qp.h"

namespace dctsim::hevc {
namespace {

// In squared steps: a residual with less energy has next to never a level worth its bits.
constexpr double kNegligible = 0.9;
constexpr double kChromaWorth = 0.5;

// Near enough to choose by: the places of the levels, their sizes, and their signs.
double BitsOf(const Quantized& levels) {
  const int count = Log2(levels.count);
  const int sparseness = Log2(levels.extent.width * levels.extent.height) - count;
  return 3 + levels.count * (3 + (0.8 * sparseness + 2.0 * (Log2(levels.sum) - count)) / kQpUnit);
}

}  // namespace

void Site::Try(Block block, const std::uint8_t* prediction, int error, bool intra,
               Trial& trial) const {
  trial.extent = {};
  trial.count = 0;
  trial.cost = trial.error = error;
  const int qp = tree.QpOf(block.plane);
  const double own_step = SquaredStep(qp);
  if (error < kNegligible * own_step) return;
  const Quantized levels =
      analysis.quantize(source.at(block), prediction, block, qp,
                        intra ? care.intra_rounding : care.inter_rounding, trial.levels.data());
  if (levels.count == 0) return;
  double left = levels.error;
  // The transform is only nearly orthogonal, so the energy that it left out may be a little more.
  if (block.side() == 32) left += std::max(error - levels.energy, 0) + error / 512.0;
  // The chroma's bits are worth less as its step is finer, and it has a single mode to make do
  // with.
  const double worth = Worth(BitsOf(levels)) *
                       (block.plane == 0 ? 1 : kChromaWorth * own_step / SquaredStep(tree.qp));
  // x265 never weighs an intra block against having no levels, so it keeps them past the last QP.
  const double leniency = intra ? std::min(SquaredStep(kMaxQp) / squared_step, 1.0) : 1;
  if (left + leniency * worth >= error) return;
  trial.extent = levels.extent;
  trial.count = levels.count;
  trial.error = left;
  trial.cost = left + worth;
}

Extent Site::Adopt(Block block, const std::uint8_t* prediction, const Trial& trial) const {
  if (trial.count > 0) {
    std::copy_n(trial.levels.begin(),
                std::min(RoundUp(trial.extent.width, 8), block.side()) * block.side(),
                tree.LevelsOf(block));
  }
  tree.Reconstruct(block, prediction, trial.extent);
  return trial.extent;
}

void Site::CodeChroma(Unit& unit) const {
  for (const int p : {1, 2}) {
    const Block block = unit.block.In(p);
    Samples prediction;
    if (unit.intra()) {
      Border border;
      tree.GatherBorder(block, border);
      tree.canvas().routines.predict_intra(border, border, block, unit.modes[0], prediction.data());
    } else {
      tree.PredictInter(block, unit.vector, prediction.data());
    }
    Trial trial;
    Try(block, prediction.data(), ErrorOf(block, prediction.data()), unit.intra(), trial);
    unit.chroma[p - 1] = Adopt(block, prediction.data(), trial);
  }
}

}  // namespace dctsim::hevc
