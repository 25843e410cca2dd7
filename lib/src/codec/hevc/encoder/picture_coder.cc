#include "codec/hevc/encoder/picture_coder.h"

#include <cmath>

#include "codec/hevc/encoder/inter.h"
#include "codec/hevc/encoder/offset_choice.h"
#include "codec/hevc/standard/bits.h"
#include "codec/hevc/standard/deblock.h"
#include "codec/hevc/standard/offsets.h"
#include "frame/prefetcher.h"
#include "frame/window.h"
#include "planning/adaptation.h"

namespace dctsim::hevc {
namespace {

constexpr Block kWholeTree = {{}, kTreeSize};
constexpr int kTreesInATurn = 4;
constexpr double kFinestQps = 1;

// A plane that the picture lacks is a flat grey.
void LoadSource(const PictureCoder& coder, Point origin, Source& source) {
  for (int p = 0; p < kMaxPlanes; ++p) {
    const PicturePlane& plane = coder.picture.planes[p];
    const int shift = p == 0 ? 0 : 1;
    const Rect area = {plane.grid.x + (origin.x >> shift), plane.grid.y + (origin.y >> shift),
                       kTreeSize >> shift, kTreeSize >> shift};
    if (plane.empty()) {
      source.planes[p].fill(128);
    } else {
      ChooseWindowCopier(coder.target).read(plane.view, {area, source.planes[p].data(), kStride});
    }
  }
}

// A tree unit has a row in each of dozens of cache lines, which the CPU cannot foresee. Each
// fetches half of the lines that the pair after next will need.
template <Access kAccess>
void FetchAhead(const PlaneView& plane, int shift, Point origin) {
  const int x = (origin.x + 4 * kTreeSize) >> shift;
  const int top = (origin.y + (origin.x & kTreeSize) / 2) >> shift;
  if (x >= plane.width) return;
  const std::uint8_t* const column = At(plane, x, 0);
  const std::ptrdiff_t stride = plane.stride;
  const int end = std::min(top + (kTreeSize / 2 >> shift), plane.height);
  for (int y = top; y < end; ++y) Prefetcher<kAccess>::Fetch(column[y * stride]);
}

int SumOf(const std::uint8_t* half) {
  int sum = 0;
  for (int y = 0; y < kMacroblockSize; ++y) {
    for (int x = 0; x < kMacroblockSize / 2; ++x) sum += half[y * kStride + x];
  }
  return sum;
}

// A tree unit's QP less the picture's. `energies` are those of the macroblocks' luma.
double OffsetOf(const PictureCoder& coder, const Tree& tree, const Source& source,
                std::array<int, 4> energies) {
  const bool adapts = coder.manner.habits.adaptive && !coder.constant;
  if (!adapts && coder.unrest == nullptr) return 0;
  for (const int p : {1, 2}) {
    const std::array<int, 4> chroma =
        ChooseAnalysis(coder.target).energies(source.planes[p].data(), kMacroblockSize / 2);
    for (int i = 0; i < 4; ++i) energies[i] += chroma[i];
  }
  // Each is a long chain. In a loop of their own, they go side by side.
  std::array<double, 4> offsets = {};
  for (int i = 0; i < 4 && adapts; ++i) offsets[i] = AutoVarianceOffset(energies[i]);
  double sum = 0;
  int count = 0;
  for (int i = 0; i < 4; ++i) {
    const Block macroblock = kWholeTree.Quarter(i);
    if (!tree.Touches(macroblock)) continue;
    sum += offsets[i];
    ++count;
    if (coder.unrest == nullptr) continue;
    const int column = (tree.origin().x + macroblock.corner.x) / kMacroblockSize;
    const int row = (tree.origin().y + macroblock.corner.y) / kMacroblockSize;
    const std::uint8_t* const luma = source.at(macroblock);
    sum += 1.0 / kQpUnit *
           coder.unrest->Offset(
               std::ptrdiff_t{row} * coder.picture.macroblocks.width + column,
               {SumOf(luma), SumOf(luma + kMacroblockSize / 2), Log2(std::max(energies[i], 1))});
  }
  return sum / count;
}

void ChooseUnits(const PictureCoder& coder, Tree& tree) {
  const Analysis& analysis = ChooseAnalysis(coder.target);
  Source source;
  LoadSource(coder, tree.origin(), source);
  const std::array<int, 4> energies = analysis.energies(source.planes[0].data(), kMacroblockSize);
  const double offset = OffsetOf(coder, tree, source, energies);
  const double qp = std::clamp<double>(coder.choice.qp + offset, 0, kLastQp);
  tree.qp = std::min(static_cast<int>(std::round(qp)), kMaxQp);
  const Care& care = coder.manner.care;
  Site site = {tree, analysis, source, care,
               FromOctaves((qp - care.worth_easing * std::max(qp - kMaxQp, 0.0) - 4) / 3)};
  if (coder.choice.catches_up) {
    site.care.inter_rounding = site.care.intra_rounding;
    site.squared_step /= 2;
  }
  // At the finest steps, x265's many trials find the blocks whose samples happen to round best.
  if (coder.type == FrameType::kIntra && qp < kFinestQps && site.care.smallest == 4) {
    site.care.intra_rounding = site.care.inter_rounding = 16;
    site.squared_step /= 16;
  }
  if (coder.type == FrameType::kIntra) {
    IntraChooser(site).Code(kWholeTree, kAnyCost);
  } else {
    InterChooser(site, coder.survey.common_vector, energies).Code(kWholeTree, kAnyCost);
  }
  tree.ForEachUnit([&](Unit& unit) { site.CodeChroma(unit); });
}

void CodeTree(const PictureCoder& coder, Tree& tree, int& last_qp, Totals& totals) {
  const Point origin = tree.origin();
  for (int p = 0; p < kMaxPlanes; ++p) {
    const int shift = p == 0 ? 0 : 1;
    FetchAhead<Access::kWrite>(coder.picture.planes[p].view, shift, origin);
    FetchAhead<Access::kWrite>(coder.reconstruction[p], shift, origin);
    if (coder.type == FrameType::kPredicted) {
      FetchAhead<Access::kRead>(coder.reference[p], shift, {origin.x, origin.y + kCellSize});
    }
  }
  if (coder.witness == nullptr || !coder.witness->Dictate(tree)) ChooseUnits(coder, tree);
  tree.Finish(last_qp);
  for (int i = 0; i < 4; ++i) totals.qp += tree.Touches(kWholeTree.Quarter(i)) ? tree.qp : 0;
  if (coder.measuring) CountTree(tree, coder.rows, totals.planes);
  if (coder.witness != nullptr) coder.witness->AddTree(tree);
}

// Returns the bits, in 256ths.
int OffsetRow(const PictureCoder& coder, int row, RowSyntax& syntax) {
  const PictureHeader& header = coder.canvas.header;
  const std::span runs =
      coder.runs.first(header.offsets ? DivideUp(header.size.width, kRunWidth) : 0);
  for (int i = 0; i < std::ssize(runs); ++i) runs[i] = ChooseOffsets(coder, {i, row});
  if (coder.witness != nullptr) coder.witness->EndRow(runs);
  if (runs.empty()) return 0;
  AddOffsets(coder.canvas, row, runs);
  return coder.measuring ? CountOffsets(header, row, runs, syntax) : 0;
}

}  // namespace

Totals PictureCoder::Code() const {
  const PictureHeader& header = canvas.header;
  const auto code = [&](Rows stripe, Totals& totals) {
    std::array<int, kMaxStripeRows> last_qps;
    last_qps.fill(header.qp);
    Tree tree(canvas);
    wavefront.Sweep(stripe, header.trees().width, kTreesInATurn, [&](int row, int begin, int end) {
      for (int x = begin; x < end; ++x) {
        tree.MoveTo({x, row});
        CodeTree(*this, tree, last_qps[row - stripe.begin], totals);
      }
    });
  };
  RowSyntax offset_syntax;
  std::int64_t offset_bits = 0;
  const auto filter = [&](Rows rows) {
    for (int row = rows.begin; row < rows.end; ++row) {
      if (header.deblock) Deblock(canvas, row);
      if (row > 0) offset_bits += OffsetRow(*this, row - 1, offset_syntax);
      if (row + 1 == header.trees().height) offset_bits += OffsetRow(*this, row, offset_syntax);
    }
  };
  Totals totals = CodeRows(kTreeSize / kMacroblockSize, std::cref(code), std::cref(filter));
  totals.planes[0].bits = (totals.planes[0].bits + offset_bits) / 256;
  return totals;
}

}  // namespace dctsim::hevc
