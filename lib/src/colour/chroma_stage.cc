#include "colour/chroma_stage.h"

#include <algorithm>
#include <atomic>

#include "frame/window.h"
#include "measure/squared_error.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "colour/chroma_stage.cc"
#include <hwy/foreach_target.h>

#include "simd/parts-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {
namespace {

// Rows are staged in pieces of this many samples, which deals with edges and with steps.
constexpr int kPiece = 2048;
using Piece = std::array<std::uint8_t, kPiece + 2 * kRowUnit>;

constexpr hn::Half<decltype(kBytes)> kHalf;

// The rounding goes down and up in turn, so that it has no bias.
HWY_INLINE Pairs Alternating(int even, int odd) {
  return Broadcast({static_cast<std::int16_t>(even), static_cast<std::int16_t>(odd)});
}

void DownsampleRow(WindowCopier copier, const PlaneView& from, const PlaneView& to, int y) {
  const bool across = from.width != to.width;
  std::array<Piece, 2> rows;
  for (int left = 0; left < from.width; left += kPiece) {
    const int width = RoundUp(std::min(kPiece, from.width - left), kVectorBytes);
    for (const int i : {0, 1}) copier.read(from, {{left, 2 * y + i, width, 1}, rows[i].data()});
    for (int x = 0; x < width; x += across ? kVectorBytes : kVectorBytes / 2) {
      const auto pairs = [&](const Piece& row) DCTSIM_LAMBDA {
        if (across) return WeighBytes(hn::LoadU(kBytes, &row[x]), 1, 1);
        return hn::ShiftLeft<1>(hn::PromoteTo(kPairs, hn::LoadU(kHalf, &row[x])));
      };
      const Pairs means = hn::ShiftRight<2>(pairs(rows[0]) + pairs(rows[1]) + Alternating(1, 2));
      hn::StoreU(hn::DemoteTo(kHalf, means), kHalf, At(to, (left + x) >> (across ? 1 : 0), y));
    }
  }
}

// Three parts of the nearest sample and one of the next, down and then across.
std::uint64_t UpsampleRow(Target target, const PlaneView& from, const PlaneView& to, int y) {
  const WindowCopier copier = ChooseWindowCopier(target);
  const int shift = from.width != to.width ? 1 : 0;
  std::array<Piece, 2> rows;
  Piece result;
  std::uint64_t error = 0;
  for (int left = 0; left < to.width; left += kPiece) {
    const Rect area = {left, y, std::min(kPiece, to.width - left), 1};
    const int width = RoundUp(area.width, kVectorBytes) >> shift;
    for (const int i : {0, 1}) {
      copier.read(
          from, {{(left >> shift) - 1, y / 2 + i * (y % 2 * 2 - 1), width + 2, 1}, rows[i].data()});
    }
    const auto column = [&](int x) DCTSIM_LAMBDA {
      const Pairs nearest = hn::PromoteTo(kPairs, hn::LoadU(kHalf, &rows[0][x + 1]));
      return nearest + nearest + nearest + hn::PromoteTo(kPairs, hn::LoadU(kHalf, &rows[1][x + 1]));
    };
    for (int x = 0; x < width; x += kVectorBytes / 2) {
      const Pairs one = column(x);
      if (shift == 0) {
        hn::StoreU(hn::DemoteTo(kHalf, hn::ShiftRight<2>(one + Alternating(2, 1))), kHalf,
                   &result[x]);
        continue;
      }
      const Pairs three = one + one + one;
      const Pairs even = hn::ShiftRight<4>(three + column(x - 1) + hn::Set(kPairs, 8));
      const Pairs odd = hn::ShiftRight<4>(three + column(x + 1) + hn::Set(kPairs, 7));
      hn::StoreU(Cast<std::uint8_t>(even | hn::ShiftLeft<8>(odd)), kBytes, &result[x << 1]);
    }
    error += ChooseSquaredError(target)(copier.Open(to, area, rows[0].data()).data, result.data(),
                                        area.width);
    copier.write({area, result.data()}, to);
  }
  return error;
}

}  // namespace
}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim {

HWY_EXPORT(DownsampleRow);
HWY_EXPORT(UpsampleRow);

ChromaStage::ChromaStage(Target target, const Picture& original, RowMemory& memory,
                         const Threads& threads)
    : target_(target), original_(original), threads_(threads) {
  const PlaneView& luma = planes_[0] = original.planes[0].view;
  const Size size = PlaneSize({luma.width, luma.height}, {2, 2});
  const std::ptrdiff_t stride = RoundUp(size.width, kRowUnit);
  std::uint8_t* const room = memory.Reserve(2 * stride * size.height);
  for (const int p : {1, 2}) {
    planes_[p] = {room + (p - 1) * stride * size.height, size.width, size.height, stride};
  }
  threads.Run(original, Effort::kLight, size.height, [&](int y) {
    for (const int p : {1, 2}) {
      target.Select(HWY_DISPATCH_TABLE(DownsampleRow))(ChooseWindowCopier(target),
                                                       original.planes[p].view, planes_[p], y);
    }
  });
}

std::uint64_t ChromaStage::Restore(int plane) const {
  const PlaneView& to = original_.planes[plane].view;
  std::atomic<std::uint64_t> error = 0;
  constexpr int kRows = 16;
  threads_.Run(original_, Effort::kLight, DivideUp(to.height, kRows), [&](int run) {
    for (int y = run * kRows; y < std::min((run + 1) * kRows, to.height); ++y) {
      error += target_.Select(HWY_DISPATCH_TABLE(UpsampleRow))(target_, planes_[plane], to, y);
    }
  });
  return error;
}

}  // namespace dctsim
#endif
