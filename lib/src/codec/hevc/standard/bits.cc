#include "codec/hevc/standard/bits.h"

#include "quantize/qp.h"

namespace dctsim::hevc {
namespace {

// In 256ths, for the likely bin and the other. The other's chance falls from 0.5 to 0.01875 in 63
// equal ratios.
constexpr auto kCosts = [] {
  constexpr std::uint64_t kCertain = 1 << 20;
  std::array<std::array<std::uint16_t, 2>, 63> costs = {};
  double chance = 0.5;
  for (auto& [likely, other] : costs) {
    const auto share = static_cast<std::uint64_t>(chance * kCertain);
    likely = Log2(kCertain) - Log2(kCertain - share);
    other = Log2(kCertain) - Log2(share);
    chance *= 0.949217;
  }
  return costs;
}();

// What it takes, on average, to end a substream and to fill its last byte.
constexpr int kBitsToEndARow = 12;

struct Counter {
  void Bin(Context& context, bool bin) {
    cost += kCosts[context.state][bin == context.likely ? 0 : 1];
    context.Learn(bin);
  }
  void Bypass(int count, int /*bits*/) { cost += 256 * count; }

  int cost = 0;
};

}  // namespace

void CountTree(const Tree& tree, RowSyntax* rows, std::array<Tally, kMaxPlanes>& planes) {
  Counter counter = {2};  // For saying that the slice goes on.
  if (tree.origin().x == 0) counter.Bypass(kBitsToEndARow, 0);
  const std::array counts = TreeSyntax<Counter>::Code(counter, tree, rows, {});
  planes[0].bits += counter.cost;
  for (int p = 0; p < kMaxPlanes; ++p) planes[p].nonzero_levels += counts[p];
}

int CountOffsets(const PictureHeader& header, int row, std::span<const RunOffsets> runs,
                 RowSyntax& syntax) {
  Counter counter;
  for (Point origin = {0, row * kTreeSize}; origin.x < header.size.width; origin.x += kTreeSize) {
    syntax.Begin(header, origin, syntax);
    CodeOffsets(counter, syntax.contexts, origin, runs);
    syntax.End(origin);
  }
  return counter.cost;
}

}  // namespace dctsim::hevc
