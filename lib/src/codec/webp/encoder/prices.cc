#include "codec/webp/encoder/prices.h"

#include <bit>
#include <utility>

namespace dctsim::webp {
namespace {

// What the boolean coder of section 7 writes for each branch that is not taken, in a long run of
// them, rounded up. Its range soon goes round in a cycle.
constexpr auto kPriceOfOdds = [] {
  std::array<std::uint16_t, 256> prices = {};
  for (int odds = 0; odds < 256; ++odds) {
    int bits = 0;
    const auto after = [&](int range) {
      for (range = 1 + ((range - 1) * odds >> 8); range < 128; range *= 2) ++bits;
      return range;
    };
    std::array<bool, 256> met = {};
    int start = 255;
    for (; !met[start]; start = after(start)) met[start] = true;
    int count = 1;
    bits = 0;
    for (int range = after(start); range != start; range = after(range)) ++count;
    prices[odds] = static_cast<std::uint16_t>((256 * bits + count - 1) / count);
  }
  return prices;
}();

constexpr int PriceOf(int odds, bool bit) { return kPriceOfOdds[bit ? 255 - odds : odds]; }

// A Coder that adds up prices.
struct Till {
  void Put(int fixed, bool bit) {
    // libwebp leaves out the last bit of the magnitudes 9 and 10.
    if (!std::exchange(skips, pricing_levels && fixed == kFurtherOdds[1] && bit)) {
      sum += PriceOf(fixed, bit);
    }
  }
  void Token(int branch, bool bit) { sum += odds != nullptr ? PriceOf((*odds)[branch], bit) : 0; }

  const TokenOdds* odds = nullptr;
  bool pricing_levels = true;
  bool skips = false;
  int sum = 0;
};

// Of a magnitude's sign and further bits, which no frame changes.
const std::array<int, Spelling::kLargest>& FixedPrices() {
  static const auto prices = [] {
    std::array<int, Spelling::kLargest> all = {};
    for (int size = 1; size < Spelling::kLargest; ++size) {
      Till till;
      if (size > 1) CodeLargeSize(till, 0, size);
      all[size] = till.sum + 256;
    }
    return all;
  }();
  return prices;
}

// By whether the block could end there, and by the magnitude.
using Paths = std::array<std::array<BranchCounts::Path, Spelling::kEnded + 1>, 2>;

const Paths& PathsOfEntries() {
  static const Paths paths = [] {
    Paths all;
    for (int size = 0; size < Spelling::kEnded; ++size) {
      all[0][size].Token(1, size > 0);
      if (size > 0) all[0][size].Token(2, size > 1);
      if (size > 1) CodeLargeSize(all[0][size], 0, size);
    }
    for (int size = 0; size <= Spelling::kEnded; ++size) {
      all[1][size] = all[0][size];
      all[1][size].Token(0, size < Spelling::kEnded);
    }
    return all;
  }();
  return paths;
}

}  // namespace

const SubblockModePrices& PricesOfSubblockModes() {
  static const SubblockModePrices prices = [] {
    SubblockModePrices all = {};
    for (int i = 0; i < 1000; ++i) {
      Till till = {.pricing_levels = false};
      CodeSubblockMode(till, Prediction(i % 10), Prediction(i / 100), Prediction(i / 10 % 10));
      all[i / 100][i / 10 % 10][i % 10] = static_cast<std::uint16_t>(till.sum);
    }
    return all;
  }();
  return prices;
}

void Prices::BeginPicture(Size macroblocks) {
  counts_ = {};
  period_ = std::max(macroblocks.width * macroblocks.height / 8, 96);
  ChooseOdds();
  left_ = period_;
}

void Prices::Count(BlockKind kind, const Spelling& spelling, std::size_t context) {
  const Paths& paths = PathsOfEntries();
  const auto counts_at = [&](int i, std::size_t its_context) -> BranchCounts& {
    return counts_[FirstBranchOf(kind, kBands[i], 0) / kBranchesInContext + its_context];
  };
  const int start = FirstLevelOf(kind);
  counts_at(start, context).Add(paths[1][spelling.entries[start]]);
  const int last = std::min(static_cast<int>(std::bit_width(spelling.nonzero)), 15);
  for (int i = start + 1; i <= last; ++i) {
    const std::size_t before = spelling.entries[i] / Spelling::kContext;
    counts_at(i, before).Add(paths[before > 0][spelling.entries[i] - Spelling::kContext * before]);
  }
}

bool Prices::Learn(bool split, const Spellings& spellings, Seam& above, Seam& left) {
  const auto count = [&](BlockKind kind, const Spelling& spelling, int column, int row) {
    Count(kind, spelling, Pass(spelling, above.coded[column], left.coded[row]));
  };
  if (!split) count(BlockKind::kSecond, spellings.second, 8, 8);
  for (int i = 0; i < 16; ++i) {
    count(split ? BlockKind::kLuma : BlockKind::kLumaWithoutDc, spellings.blocks[i / 4][i % 4],
          i % 4, i / 4);
  }
  for (int i = 0; i < 8; ++i) {
    const Point at = {i / 4 * 2 + i % 2, i / 2 % 2};
    count(BlockKind::kChroma, spellings.blocks[4 + at.y][at.x], 4 + at.x, 4 + i / 4 * 2 + at.y);
  }
  if (--left_ > 0) return false;
  ChooseOdds();
  left_ = period_ + 1;
  return true;
}

// The default, where a change would not repay its bits.
void Prices::ChooseOdds() {
  for (int i = 0; i < kTokenBranches; ++i) {
    const int met = counts_[i / kBranchesInContext].met(i % kBranchesInContext);
    const int taken = counts_[i / kBranchesInContext].taken(i % kBranchesInContext);
    const auto price_at = [&](int odds, bool changed) {
      return taken * PriceOf(odds, true) + (met - taken) * PriceOf(odds, false) +
             PriceOf(kTokenUpdateOdds[i], changed) + (changed ? 8 * 256 : 0);
    };
    const int own = taken == 0 ? 255 : 255 - 255 * taken / met;
    const int usual = kDefaultTokenOdds[i];
    odds_[i] =
        static_cast<std::uint8_t>(price_at(own, true) < price_at(usual, false) ? own : usual);
  }
  for (int kind = 0; kind < kBlockKinds; ++kind) Tabulate(static_cast<BlockKind>(kind));
}

void Prices::Tabulate(BlockKind kind) {
  Table& table = tables_[static_cast<int>(kind)];
  const auto& fixed = FixedPrices();
  const int start = FirstLevelOf(kind);
  const auto price = [&](int band, int context, int branch, bool bit) {
    return PriceOf(odds_[FirstBranchOf(kind, band, context) + branch], bit);
  };
  for (int i = 0; i < 8 * 3; ++i) {
    const int band = i / 3;
    const int context = i % 3;
    int* const sizes = &table[band][std::size_t{Spelling::kContext} * context];
    const bool may_end = context > 0 || band == start;
    const int goes_on = may_end ? price(band, context, 0, true) : 0;
    const int nonzero = goes_on + price(band, context, 1, true);
    sizes[0] = goes_on + price(band, context, 1, false);
    sizes[1] = nonzero + price(band, context, 2, false) + fixed[1];
    // The magnitudes of a category share their tokens.
    for (int size = 2, category = 0; size < Spelling::kLargest;) {
      Till till = {.odds = &odds_, .sum = nonzero + price(band, context, 2, true) + 256};
      CodeLargeSize(till, FirstBranchOf(kind, band, context), size);
      const int tokens = till.sum - fixed[size];
      const int end = size < kLeastOfCategory[0] ? size + 1 : kLeastOfCategory[++category];
      for (; size < end; ++size) sizes[size] = tokens + fixed[size];
    }
    sizes[Spelling::kLargest] = kUnlisted;
    sizes[Spelling::kEnded] = may_end ? price(band, context, 0, false) : 0;
  }
}

int Prices::Walk(BlockKind kind, const std::int16_t* levels, std::size_t context) const {
  Till till = {.odds = &odds_};
  bool above = context > 0;
  bool left = context > 1;
  CodeBlock(till, kind, levels, kStride, above, left);
  return till.sum;
}

}  // namespace dctsim::webp
