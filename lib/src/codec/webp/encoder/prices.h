// What libwebp takes each choice to cost, in 256ths of a bit. It learns the odds of the tokens as
// it goes, and sets the prices anew about eight times in a picture.

#ifndef DCTSIM_SRC_CODEC_WEBP_ENCODER_PRICES_H_
#define DCTSIM_SRC_CODEC_WEBP_ENCODER_PRICES_H_

#include "codec/webp/encoder/branch_counts.h"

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
  static constexpr int kLargest = kLeastOfCategory.back();
  static constexpr int kEnded = kLargest + 1;
  static constexpr int kContext = 80;

  // The magnitude up to kLargest, or kEnded after the last level. Plus kContext times the context
  // that the level before gives.
  std::array<std::uint8_t, 16> entries;
  std::uint32_t nonzero;  // A bit for each.
};

// Of a macroblock. The blocks are where they lie in Levels.
struct Spellings {
  std::array<std::array<Spelling, 4>, kRows / 4> blocks;
  Spelling second;
};

class Prices {
 public:
  void BeginPicture(Size macroblocks);
  // Takes the macroblocks in the order of coding, and hands on the seams' contexts. Returns whether
  // the prices are new.
  bool Learn(bool split, const Spellings& spellings, Seam& above, Seam& left);

  template <BlockKind kKind>
  [[gnu::always_inline]] int Of(const Spelling& spelling, const std::int16_t* levels,
                                std::size_t context) const {
    constexpr int kStart = FirstLevelOf(kKind);
    const Table& table = tables_[static_cast<int>(kKind)];
    int price = table[kStart][spelling.entries[kStart] + Spelling::kContext * context];
    if (spelling.nonzero == 0) return price;
#pragma GCC unroll 16
    for (int i = kStart + 1; i < 16; ++i) price += table[kBands[i]][spelling.entries[i]];
    return price < kUnlisted ? price : Walk(kKind, levels, context);
  }

  // Returns a block's context, and hands on whether it has a level.
  static std::size_t Pass(const Spelling& spelling, bool& above, bool& left) {
    const std::size_t context = (above ? 1 : 0) + (left ? 1 : 0);
    above = left = spelling.nonzero != 0;
    return context;
  }

 private:
  static constexpr int kUnlisted = 1 << 24;  // Stands for the price of the largest levels.

  using Table = std::array<std::array<int, std::size_t{3} * Spelling::kContext>, 8>;  // By band.

  void Count(BlockKind kind, const Spelling& spelling, std::size_t context);
  void ChooseOdds();
  void Tabulate(BlockKind kind);
  int Walk(BlockKind kind, const std::int16_t* levels, std::size_t context) const;

  std::array<Table, kBlockKinds> tables_;
  TokenOdds odds_;
  std::array<BranchCounts, kTokenBranches / kBranchesInContext> counts_;
  int period_;  // In macroblocks.
  int left_;
};

}  // namespace dctsim::webp

#endif  // DCTSIM_SRC_CODEC_WEBP_ENCODER_PRICES_H_
