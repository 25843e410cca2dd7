#include "codec/hevc/standard/tree.h"

#include <algorithm>
#include <cstring>

namespace dctsim::hevc {

void Tree::MoveTo(Point index) {
  origin_ = {index.x * kTreeSize, index.y * kTreeSize};
  room_ = {canvas_.header.size.width - origin_.x, canvas_.header.size.height - origin_.y};
}

std::array<int, 3> Tree::ProbableModes(Block block) const {
  const auto mode_at = [&](Point point) -> int {
    if (point.y < 0 || origin_.x + point.x < 0) return kDc;
    return CellAt(point).modes[(point.y & 4) / 2 + (point.x & 4) / 4];
  };
  const int a = mode_at({block.corner.x - 1, block.corner.y});
  const int b = mode_at({block.corner.x, block.corner.y - 1});
  if (a != b) {
    return {a, b, a != kPlanar && b != kPlanar ? kPlanar : a != kDc && b != kDc ? kDc : kVertical};
  }
  if (a <= kDc) return {kPlanar, kDc, kVertical};
  return {a, 2 + (a + 29) % 32, 2 + (a - 1) % 32};
}

std::array<const Cell*, 5> Tree::MovingNeighbours(Block block) const {
  const auto moving = [&](int x, int y) {
    const Cell* const cell = Neighbour(block, {block.corner.x + x, block.corner.y + y});
    return cell != nullptr && !cell->intra ? cell : nullptr;
  };
  const int n = block.size;
  return {moving(-1, n), moving(-1, n - 1), moving(n, -1), moving(n - 1, -1), moving(-1, -1)};
}

std::array<MotionVector, kMerges> Tree::MergeCandidates(Block block) const {
  const auto [a0, a1, b0, b1, b2] = MovingNeighbours(block);
  std::array<MotionVector, kMerges> list = {};
  int count = 0;
  const auto add = [&](const Cell* cell, const Cell* rival, const Cell* second_rival) {
    const auto repeats = [&](const Cell* other) {
      return other != nullptr && other->vector() == cell->vector();
    };
    if (cell != nullptr && !repeats(rival) && !repeats(second_rival)) {
      list[count++] = cell->vector();
    }
  };
  add(a1, nullptr, nullptr);
  add(b1, a1, nullptr);
  add(b0, b1, nullptr);
  add(a0, a1, nullptr);
  if (count < 4) add(b2, a1, b1);
  return list;
}

// With one reference picture, nothing is scaled.
std::array<MotionVector, 2> Tree::VectorPredictors(Block block) const {
  const auto [a0, a1, b0, b1, b2] = MovingNeighbours(block);
  const Cell* const a = a0 != nullptr ? a0 : a1;
  const Cell* const b = b0 != nullptr ? b0 : b1 != nullptr ? b1 : b2;
  std::array<MotionVector, 2> list = {};
  if (a != nullptr) list[0] = a->vector();
  if (b != nullptr && (a == nullptr || b->vector() != list[0])) {
    list[a != nullptr ? 1 : 0] = b->vector();
  }
  return list;
}

std::uint8_t* Tree::LastLine(int row, int plane) const {
  const std::ptrdiff_t width = canvas_.header.size.width;
  return canvas_.last_lines + 2 * width * row +
         (plane == 0 ? origin_.x : (width * (plane + 1) + origin_.x) / 2);
}

template <int N>
void Tree::GatherSides(Block block, Border& border) const {
  const auto [x, y] = block.corner;
  const PlaneView& plane = canvas_.reconstruction[block.plane];
  const std::uint8_t* const first =
      At(plane, (origin_.x + x) >> block.shift(), (origin_.y + y) >> block.shift());
  const bool has_left = origin_.x + x > 0;
  const bool has_top = origin_.y + y > 0;
  // The far half of a side is there whole, or not at all, or up to the picture's edge.
  const auto far = [&](Point point, int room) {
    return Sees(block, point) ? std::min(N, (room - block.size) >> block.shift()) : 0;
  };
  if (has_left) {
    const int count = N + far({x - 1, y + block.size}, room_.height - y);
    for (int i = 0; i < count; ++i) border.left[i + 1] = first[i * plane.stride - 1];
    std::memset(&border.left[count + 1], border.left[count], N);
  }
  if (has_top) {
    const std::uint8_t* const above =
        y > 0 ? first - plane.stride
              : LastLine(origin_.y / kTreeSize - 1, block.plane) + block.place().x;
    const int more = far({x + block.size, y - 1}, room_.width - x);
    std::memcpy(&border.top[1], above, N);
    std::memset(&border.top[N + 1], above[N + more - 1], N);
    if (more > 0) std::memcpy(&border.top[N + 1], above + N, more == N ? N : N / 2);
    border.top[0] = above[has_left ? -1 : 0];
  } else {
    std::memset(border.top.data(), has_left ? border.left[1] : 128, 2 * N + 1);
  }
  border.left[0] = border.top[0];
  if (!has_left) std::memset(&border.left[1], border.top[0], std::size_t{2} * N);
}

void Tree::GatherBorder(Block block, Border& border) const {
  if (block.side() == 4) return GatherSides<4>(block, border);
  if (block.side() == 8) return GatherSides<8>(block, border);
  block.side() == 16 ? GatherSides<16>(block, border) : GatherSides<32>(block, border);
}

void Tree::PredictInter(Block block, MotionVector vector, std::uint8_t* to) const {
  const auto predict =
      block.plane == 0 ? canvas_.routines.predict_luma : canvas_.routines.predict_chroma;
  const Weight weight =
      block.plane == 0 ? canvas_.header.weight : canvas_.header.weight.ForChroma();
  const int step = kMacroblockSize >> block.shift();
  const Point corner = {(origin_.x + block.corner.x) >> block.shift(),
                        (origin_.y + block.corner.y) >> block.shift()};
  for (int y = 0; y < block.side(); y += step) {
    for (int x = 0; x < block.side(); x += step) {
      predict(canvas_.reference[block.plane], {corner.x + x, corner.y + y}, vector, weight,
              to + y * kStride + x);
    }
  }
}

void Tree::Reconstruct(Block block, const std::uint8_t* prediction, Extent extent) const {
  const PlaneView& plane = canvas_.reconstruction[block.plane];
  canvas_.routines.reconstruct(prediction, LevelsOf(block), block, extent, QpOf(block.plane),
                               At(plane, (origin_.x + block.corner.x) >> block.shift(),
                                  (origin_.y + block.corner.y) >> block.shift()),
                               plane.stride);
}

namespace {

// `visit` should hold copies, since a store of a byte could change whatever else it read.
template <class Visit>
void ForEachCell(const Canvas& canvas, Point origin, Block block, const Visit& visit) {
  Cell* const first = &canvas.CellAt({origin.x + block.corner.x, origin.y + block.corner.y});
  const std::ptrdiff_t stride = canvas.header.size.width / kCellSize;
  const auto square = [&](int side) {
    for (int y = 0; y < side; ++y) {
      for (int x = 0; x < side; ++x) visit(first[y * stride + x]);
    }
  };
  if (block.size == kCellSize) return visit(*first);
  block.size == kTreeSize ? square(4) : square(2);
}

}  // namespace

void Tree::Place(const Unit& unit) {
  units_[ZOrder(unit.block.corner) / 4] = unit;
  std::array<std::uint8_t, 4> modes = unit.modes;
  if (!unit.quartered) modes.fill(unit.intra() ? modes[0] : kDc);
  const auto x = static_cast<std::int16_t>(unit.vector.x);
  const auto y = static_cast<std::int16_t>(unit.vector.y);
  const auto size = static_cast<std::uint8_t>(unit.block.size);
  const bool intra = unit.intra();
  ForEachCell(canvas_, origin_, unit.block, [=](Cell& cell) {
    cell.modes = modes;
    cell.size = size;
    cell.intra = intra;
    if (intra) return;
    cell.x = x;
    cell.y = y;
  });
}

// The QP is sent with the first level. Units before that keep the one before.
void Tree::Finish(int& last_qp) {
  ForEachUnit([&](const Unit& unit) {
    if (unit.has_levels()) last_qp = qp;
    const auto own_qp = static_cast<std::uint8_t>(last_qp);
    const bool skipped = unit.skipped();
    const bool luma_coded = unit.luma[0].width > 0;
    ForEachCell(canvas_, origin_, unit.block, [=](Cell& cell) {
      cell.qp = own_qp;
      cell.skipped = skipped;
      cell.luma_coded = luma_coded;
    });
  });
  for (int p = 0; p < kMaxPlanes && room_.height > kTreeSize; ++p) {
    const int shift = p == 0 ? 0 : 1;
    std::memcpy(
        LastLine(origin_.y / kTreeSize, p),
        At(canvas_.reconstruction[p], origin_.x >> shift, ((origin_.y + kTreeSize) >> shift) - 1),
        std::min(room_.width, kTreeSize) >> shift);
  }
}

}  // namespace dctsim::hevc
