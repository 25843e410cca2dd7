#include "codec/hevc/encoder/offset_choice.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "codec/hevc/standard/offsets.h"
#include "planning/octaves.h"

namespace dctsim::hevc {
namespace {

// What their bits are worth against those of the units: in the luma, and in the chroma. With these,
// the second differences are x265's late in the long clips that were fitted to.
constexpr std::array<double, 2> kOffsetWorths = {0.35, 0.18};
// For the type, the direction, and the end of a merge.
constexpr double kDirectionBits = 6;

// Whether it is a copy of the picture before, and so has had its offsets.
bool IsAtRest(const Canvas& canvas, Rect area) {
  for (int y = area.y; y < area.y + area.height; y += kCellSize) {
    const std::span cells(&canvas.CellAt({area.x, y}), area.width / kCellSize);
    if (std::ranges::any_of(cells, [](const Cell& cell) {
          return !cell.skipped || cell.vector() != MotionVector{};
        })) {
      return false;
    }
  }
  return true;
}

ShapeErrors SurveyRun(const PictureCoder& coder, Point run, int p) {
  const PicturePlane& plane = coder.picture.planes[p];
  if (plane.empty()) return {};
  const Rect area = AreaOfRun(coder.canvas, run, p);
  std::array<std::uint8_t, std::size_t{kRunWidth} * kTreeSize> staging;
  const Window source = ChooseWindowCopier(coder.target)
                            .Open(plane.view,
                                  {plane.grid.x + area.x, plane.grid.y + area.y,
                                   RoundUp(area.width, kTreeSize), area.height},
                                  staging.data());
  return ChooseAnalysis(coder.target)
      .shape_errors(coder.reconstruction[p], {area, source.data, source.stride});
}

// Sets the sizes for the direction. Returns the worth of their bits, less the error that they mend.
double Fit(const ShapeErrors& errors, double bit_worth, Offsets& offsets) {
  // What all samples lack, as in a fade, is left to the weight and the levels. Offsets would make a
  // grain of it.
  const double shift = static_cast<double>(errors.all.sum) / std::max(errors.all.count, 1);
  double cost = 0;
  for (int i = 0; i < kShapes; ++i) {
    const auto [sum, count] = errors.by_shape[offsets.direction][i];
    const double lack = SignOfShape(i) * (sum - shift * count);
    cost += bit_worth;
    for (std::uint8_t& size = offsets.sizes[i]; size < kMaxOffset; ++size) {
      const double change = bit_worth + kSurveyedLines * (count * (2 * size + 1) - 2 * lack);
      if (change >= 0) break;
      cost += change;
    }
  }
  return cost;
}

}  // namespace

RunOffsets ChooseOffsets(const PictureCoder& coder, Point run) {
  RunOffsets chosen = {};
  if (IsAtRest(coder.canvas, AreaOfRun(coder.canvas, run, 0))) return chosen;
  const double unit_worth = coder.manner.care.bit_worth * FromOctaves((coder.choice.qp - 4) / 3);
  for (const auto& [first, end] : {std::pair(0, 1), std::pair(1, kMaxPlanes)}) {
    std::array<ShapeErrors, kMaxPlanes> errors;
    for (int p = first; p < end; ++p) errors[p] = SurveyRun(coder, run, p);
    const double bit_worth = kOffsetWorths[first] * unit_worth;
    double least = -kDirectionBits * bit_worth;
    for (int direction = 0; direction < std::ssize(kDirections); ++direction) {
      RunOffsets tried = chosen;
      double cost = 0;
      for (int p = first; p < end; ++p) {
        tried[p] = {.direction = direction};
        cost += Fit(errors[p], bit_worth, tried[p]);
      }
      if (cost < least) std::tie(least, chosen) = std::pair(cost, tried);
    }
  }
  return chosen;
}

}  // namespace dctsim::hevc
