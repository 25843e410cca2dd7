// What libwebp takes each choice to cost, in 256ths of a bit. It learns the odds of the tokens as
// it goes, and sets the prices anew about eight times in a picture.

#ifndef DCTSIM_SRC_CODEC_WEBP_ENCODER_PRICES_H_
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_PRICES_H_

#include <bit>

#include "codec/webp/standard/syntax.h"

namespace dctsim::webp {

inline constexpr std::array<int, kWholeModes> kLumaModePrices = {663, 919, 872, 919};
inline constexpr std::array<int, kWholeModes> kChromaModePrices = {302, 984, 439, 642};
inline constexpr int kSplitPrice = 211;

using ModePrices = std::array<std::uint16_t, kSubblockModes>;
// By the modes above and to the left.
using SubblockModePrices = std::array<std::array<ModePrices, kSubblockModes>, kSubblockModes>;
const SubblockModePrices& PricesOfSubblockModes();

// A block's levels in the order of coding, ready to be looked up.
struct alignas(16) Spelling {
  static constexpr int kContext = 80;
  static constexpr int kLargest = kLeastOfCategory.back();

  // The magnitude, up to kLargest, plus kContext times the context that the level before gives.
  std::array<std::uint8_t, 16> entries;
  std::uint32_t nonzero;  // A bit for each.
};

class Prices {
 public:
  void BeginPicture(Size macroblocks);
  // Takes the macroblocks in the order of coding, and hands on the seams' contexts. Returns whether
  // the prices are new.
  bool Learn(bool split, const Levels& levels, Seam& above, Seam& left);

  // Also hands on whether the block has a level.
  template <BlockKind kKind>
  [[gnu::always_inline]] int Of(const Spelling& spelling, const std::int16_t* levels, bool& above,
                                bool& left) const {
    constexpr int kStart = FirstLevelOf(kKind);
    const Table& table = tables_[static_cast<int>(kKind)];
    const int context = (above ? 1 : 0) + (left ? 1 : 0);
    above = left = spelling.nonzero != 0;
    if (spelling.nonzero == 0) return table.empty[context];
    const auto end = static_cast<int>(std::bit_width(spelling.nonzero));
    int price = table.ends[end][spelling.entries[end % 16] / 64] +
                table.by_band[kStart][spelling.entries[kStart] + Spelling::kContext * context];
#pragma GCC unroll 16
    for (int i = kStart + 1; i < 16; ++i) price += table.by_band[kBands[i]][spelling.entries[i]];
    return price < kUnlisted / 2 ? price : Walk(kKind, levels, context);
  }

 private:
  static constexpr int kUnlisted = 1 << 24;  // Stands for the price of the largest levels.

  struct Table {
    std::array<std::array<int, std::size_t{3} * Spelling::kContext>, 8> by_band;
    // Of ending at a place in each context, less what `by_band` asks for the zeros from there on.
    std::array<std::array<int, 4>, 17> ends;
    std::array<int, 3> empty;
  };
  struct Count {
    std::uint16_t ones;
    std::uint16_t all;
  };

  void ChooseOdds();
  void Tabulate(BlockKind kind);
  int Walk(BlockKind kind, const std::int16_t* levels, int context) const;

  std::array<Table, kBlockKinds> tables_;
  TokenOdds odds_;
  std::array<Count, kTokenBranches> counts_;
  int period_;  // In macroblocks.
  int left_;
};

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_PRICES_H_
