// A block's levels as bins (7.3.8.11, 9.3.3 and 9.3.4.2), with no signs hidden.
//
// A Coder has Bin(Context&, bool), and Bypass(count, bits) for bins at even odds.

#ifndef DCTSIM_SRC_CODEC_HEVC_STANDARD_LEVEL_SYNTAX_H_
#define DCTSIM_SRC_CODEC_HEVC_STANDARD_LEVEL_SYNTAX_H_

#include <cstdlib>
#include <utility>

#include "codec/hevc/standard/contexts.h"

namespace dctsim::hevc {

enum class ScanOrder { kDiagonal, kAcross, kDown };

// 7.4.9.11.
constexpr ScanOrder ScanOrderOf(Block block, int intra_mode) {
  if (block.side() > (block.plane == 0 ? 8 : 4)) return ScanOrder::kDiagonal;
  if (intra_mode >= 6 && intra_mode <= 14) return ScanOrder::kDown;
  return intra_mode >= 22 && intra_mode <= 30 ? ScanOrder::kAcross : ScanOrder::kDiagonal;
}

struct Place {
  std::uint8_t x;
  std::uint8_t y;
};

// 6.5.3 to 6.5.5, by the order and the logarithm of a side of up to 8.
inline constexpr auto kScans = [] {
  std::array<std::array<std::array<Place, 64>, 4>, 3> scans = {};
  for (int log = 0; log < 4; ++log) {
    const int n = 1 << log;
    const auto place = [](int x, int y) {
      return Place{static_cast<std::uint8_t>(x), static_cast<std::uint8_t>(y)};
    };
    for (int i = 0, diagonal = 0; i < n * n; ++diagonal) {
      for (int x = std::max(diagonal - n + 1, 0); x <= std::min(diagonal, n - 1); ++x, ++i) {
        scans[0][log][i] = place(x, diagonal - x);
        scans[1][log][i] = place(i % n, i / n);
        scans[2][log][i] = place(i / n, i % n);
      }
    }
  }
  return scans;
}();

// 9.3.3.5.
template <class Coder>
void CodeExpGolomb(Coder& coder, int value, int order) {
  for (; value >= 1 << order; value -= 1 << order++) coder.Bypass(1, 1);
  coder.Bypass(order + 1, value);
}

template <class Coder>
class LevelSyntax {
 public:
  LevelSyntax(Coder& coder, Contexts& contexts, Block block, ScanOrder order)
      : coder_(coder),
        contexts_(contexts),
        log_(Log2Of(block.side())),
        luma_(block.plane == 0),
        order_(order) {}

  // There is at least one. Returns how many are not zero.
  int Code(const std::int16_t* levels, Extent extent) {
    const auto& groups = kScans[static_cast<int>(order_)][log_ - 2];
    int total = 0;
    for (int g = (1 << (2 * log_ - 4)) - 1; g >= 0; --g) {
      const Place group = groups[g];
      std::array<int, 16> values = {};
      unsigned present = 0;
      for (int i = 0; i < 16 && 4 * group.x < extent.width && 4 * group.y < extent.height; ++i) {
        values[i] = levels[((4 * group.x + within()[i].x) << log_) + 4 * group.y + within()[i].y];
        present |= (values[i] != 0 ? 1U : 0U) << i;
      }
      if (present == 0 && total == 0) continue;
      CodePresence(g, group, present, total == 0);
      if (present != 0) CodeValues(values, present, g > 0);
      total += std::popcount(present);
    }
    return total;
  }

 private:
  const std::array<Place, 64>& within() const { return kScans[static_cast<int>(order_)][2]; }

  void CodeLastPlace(std::array<int, 2> place) {
    if (order_ == ScanOrder::kDown) std::swap(place[0], place[1]);
    const int offset = luma_ ? 3 * (log_ - 2) + ((log_ - 1) >> 2) : 15;
    const int shift = luma_ ? (log_ + 1) >> 2 : log_ - 2;
    const auto suffix_bits = [](int value) {
      return std::max(static_cast<int>(std::bit_width(static_cast<unsigned>(value))), 2) - 2;
    };
    for (const int axis : {0, 1}) {
      const int prefix = 2 * suffix_bits(place[axis]) + (place[axis] >> suffix_bits(place[axis]));
      for (int i = 0; i <= prefix && i < 2 * log_ - 1; ++i) {
        coder_.Bin(contexts_.last_place[axis][offset + (i >> shift)], i < prefix);
      }
    }
    for (const int value : place) coder_.Bypass(suffix_bits(value), value);
  }

  void CodePresence(int index, Place group, unsigned present, bool last) {
    const auto coded_at = [&](int x, int y) {
      return x < 8 && y < 8 ? static_cast<int>(coded_ >> (8 * y + x) & 1) : 0;
    };
    const int around = coded_at(group.x + 1, group.y) + 2 * coded_at(group.x, group.y + 1);
    if (present != 0) coded_ |= std::uint64_t{1} << (8 * group.y + group.x);
    int first = 15;
    int end = 0;
    if (last) {
      first = static_cast<int>(std::bit_width(present)) - 2;
      const Place place = within()[first + 1];
      CodeLastPlace({4 * group.x + place.x, 4 * group.y + place.y});
    } else if (index > 0) {
      coder_.Bin(contexts_.group_coded[std::min(around, 1) + (luma_ ? 0 : 2)], present != 0);
      if (present == 0) return;
      if (present == 1) end = 1;  // Then the first goes without saying.
    }
    for (int i = first; i >= end; --i) {
      coder_.Bin(
          contexts_.significant[(luma_ ? 0 : 27) + ContextOf(within()[i], index > 0, around)],
          (present >> i & 1) != 0);
    }
  }

  // 9.3.4.2.5.
  int ContextOf(Place at, bool later_group, int around) const {
    static constexpr std::array<std::uint8_t, 16> kOfSmallest = {0, 1, 4, 5, 2, 3, 4, 5,
                                                                 6, 6, 8, 8, 7, 7, 8, 8};
    if (log_ == 2) return kOfSmallest[4 * at.y + at.x];
    const int sum = at.x + at.y;
    if (!later_group && sum == 0) return 0;
    const int near = around == 0   ? (sum == 0  ? 2
                                      : sum < 3 ? 1
                                                : 0)
                     : around == 3 ? 2
                                   : std::max(2 - (around == 1 ? at.y : at.x), 0);
    if (!luma_) return near + (log_ == 3 ? 9 : 12);
    return near + (later_group ? 3 : 0) + (log_ > 3 ? 21 : order_ == ScanOrder::kDiagonal ? 9 : 15);
  }

  void CodeValues(const std::array<int, 16>& values, unsigned present, bool later_group) {
    std::array<int, 16> sizes;
    int count = 0;
    int signs = 0;
    for (; present != 0; present ^= std::bit_floor(present)) {
      const int value = values[std::bit_width(present) - 1];
      sizes[count++] = std::abs(value);
      signs = 2 * signs + (value < 0 ? 1 : 0);
    }

    const int set = (later_group && luma_ ? 2 : 0) + (ones_ == 0 ? 1 : 0);
    ones_ = 1;
    int first_large = -1;
    for (int i = 0; i < std::min(count, 8); ++i) {
      coder_.Bin(contexts_.above_one[4 * set + ones_ + (luma_ ? 0 : 16)], sizes[i] > 1);
      if (sizes[i] > 1 && first_large < 0) first_large = i;
      ones_ = first_large >= 0 ? 0 : std::min(ones_ + 1, 3);
    }
    if (first_large >= 0) {
      coder_.Bin(contexts_.above_two[set + (luma_ ? 0 : 4)], sizes[first_large] > 2);
    }
    coder_.Bypass(count, signs);

    // 9.3.3.11.
    for (int i = 0, rice = 0; i < count; ++i) {
      const int rest = sizes[i] - (i == first_large ? 3 : i < 8 ? 2 : 1);
      if (rest < 0) continue;
      if (const int prefix = rest >> rice; prefix < 4) {
        coder_.Bypass(prefix + 1, ~1);
        coder_.Bypass(rice, rest);
      } else {
        coder_.Bypass(4, ~0);
        CodeExpGolomb(coder_, rest - (4 << rice), rice + 1);
      }
      if (sizes[i] > 3 << rice) rice = std::min(rice + 1, 4);
    }
  }

  Coder& coder_;
  Contexts& contexts_;
  int log_;
  bool luma_;
  ScanOrder order_;
  std::uint64_t coded_ = 0;  // The groups of 4x4 that have a level.
  int ones_ = 1;             // greater1Ctx, as the group before left it.
};

}  // namespace dctsim::hevc

#endif  // DCTSIM_SRC_CODEC_HEVC_STANDARD_LEVEL_SYNTAX_H_
