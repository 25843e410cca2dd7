#include "codec/webp/encoder/picture_coder.h"

#include <mutex>

#include "codec/webp/encoder/segments.h"
#include "codec/webp/standard/bits.h"
#include "codec/webp/standard/loop_filter.h"
#include "frame/macroblock_fetch.h"

namespace dctsim::webp {
namespace {

constexpr int kMacroblocksInATurn = 8;
constexpr int kLastDitheringQuality = 98;

// Calls work(own, index, left) for each macroblock, after those to its left, above, and above to
// the right. Each thread has a Sum of its own, and each row its own Side.
template <class Sum, class Work>
Sum Traverse(const PictureCoder& coder, const Work& work) {
  const auto [width, height] = coder.job.picture.macroblocks;
  Wavefront& wavefront = coder.room.wavefront;
  Sum total = {};
  std::mutex mutex;
  wavefront.Begin(height, coder.job.threads.Help(coder.job.picture, Effort::kHeavy));
  coder.job.threads.Run(
      coder.job.picture, Effort::kHeavy, height, [&, columns = width](int /*task*/) {
        if (!wavefront.Join()) return;
        Sum own = {};
        while (const std::optional<Rows> stripe = wavefront.TakeStripe()) {
          std::array<Side, kMaxStripeRows> lefts = {};
          wavefront.Sweep(*stripe, columns, kMacroblocksInATurn, [&](int y, int begin, int end) {
            const LineFetcher<Access::kWrite> fetcher(coder.planes, y);
            for (int x = begin; x < end; ++x) {
              fetcher.Fetch(x + kMacroblocksAhead);
              work(own, Point{x, y}, lefts[y - stripe->begin]);
            }
          });
        }
        const std::scoped_lock lock(mutex);
        total += own;
      });
  return total;
}

// The same on one thread, row by row.
template <class Sum, class Work>
Sum TraverseInTurn(const PictureCoder& coder, const Work& work) {
  const auto [width, height] = coder.job.picture.macroblocks;
  Sum total = {};
  for (int y = 0; y < height; ++y) {
    const LineFetcher<Access::kWrite> fetcher(coder.planes, y);
    Side left = {};
    for (int x = 0; x < width; ++x) {
      fetcher.Fetch(x + kMacroblocksAhead);
      work(total, Point{x, y}, left);
    }
  }
  return total;
}

bool IsThorough(const Settings& settings, const SpreadCensus& spreads) {
  if (settings.preset == Preset::kLive || settings.preset == Preset::kMedium) {
    return spreads.NeedsEveryTrial(settings.quality);
  }
  return settings.preset > Preset::kMedium;
}

struct Findings {
  void Count(int segment, const Macroblock& macroblock, const Levels& levels, Seam& above,
             Seam& left) {
    ++census.segments[segment];
    CodeModes(census, macroblock, above, left);
    const std::array counts = CodeLevels(census, macroblock.split, levels, above, left);
    for (int p = 0; p < kMaxPlanes; ++p) planes[p].nonzero_levels += counts[p];
  }

  void operator+=(const Findings& other) {
    census += other.census;
    for (int p = 0; p < kMaxPlanes; ++p) planes[p] += other.planes[p];
    for (int i = 0; i < kSegments; ++i) blockiness[i] += other.blockiness[i];
  }

  Census census;
  std::array<Tally, kMaxPlanes> planes = {};
  std::array<Blockiness, kSegments> blockiness;
};

}  // namespace

std::array<Tally, kMaxPlanes> PictureCoder::Code() const {
  const Size size = job.picture.macroblocks;
  const auto mark_at = [&](Point index) -> Mark& {
    return room.marks[index.y * size.width + index.x];
  };
  const SpreadFinder find_spread = ChooseSpreadFinder(target);
  // Until the segments are known, a mark holds the calm.
  const auto spreads =
      Traverse<SpreadCensus>(*this, [&](SpreadCensus& census, Point index, Side& /*left*/) {
        const Spread spread = find_spread(planes, index);
        census.Add(spread);
        mark_at(index).segment = static_cast<std::uint8_t>(spread.calm());
      });
  Segmentation segmentation = Segment(spreads, size, settings.quality);
  FrameHeader& header = segmentation.header;
  if (witness != nullptr) witness->BeginFrame(header);

  const bool dithers = settings.quality <= kLastDitheringQuality;
  const std::array<Quantizer, kSegments> quantizers = {
      {{header, 0, dithers}, {header, 1, dithers}, {header, 2, dithers}, {header, 3, dithers}}};
  const bool thorough = IsThorough(settings, spreads);
  if (thorough) {
    room.prices.BeginPicture(size);
    room.precedent.Forget();
  }
  const QuickCoder code_quickly = ChooseQuickCoder(target);
  const ThoroughCoder code_thoroughly = ChooseThoroughCoder(target);
  std::ranges::fill(room.above, Side{});
  const auto code = [&](Findings& own, Point index, Side& left) {
    int segment = segmentation.by_calm[mark_at(index).segment];
    Side& above = room.above[index.x];
    Macroblock macroblock;
    Levels levels;
    const bool dictated = witness != nullptr && witness->Dictate(segment, macroblock, levels);
    const Site site = {planes,
                       index,
                       quantizers[segment],
                       above,
                       left,
                       dictated,
                       job.meter != nullptr || witness != nullptr,
                       macroblock,
                       levels,
                       own.blockiness[segment]};
    const bool learns = thorough && !dictated;
    const bool inner_edges =
        learns ? code_thoroughly(site, room.prices, room.precedent) : code_quickly(site);
    mark_at(index) = {static_cast<std::uint8_t>(segment), inner_edges};
    // Counting and learning both hand on the contexts.
    std::array seams = {above.seam, left.seam};
    if (job.meter != nullptr) {
      own.Count(segment, macroblock, levels, learns ? seams[0] : above.seam,
                learns ? seams[1] : left.seam);
    }
    if (learns &&
        room.prices.Learn(macroblock.split, room.precedent.spellings, above.seam, left.seam)) {
      room.precedent.Forget();
    }
    HandOnModes(macroblock, above.seam, left.seam);
    if (witness != nullptr) witness->AddMacroblock(segment, macroblock, levels);
  };
  // The prices depend on all the macroblocks before.
  auto findings =
      thorough ? TraverseInTurn<Findings>(*this, code) : Traverse<Findings>(*this, code);

  for (int i = 0; i < kSegments; ++i) {
    header.filter_levels[i] =
        settings.deblock ? findings.blockiness[i].Raise(header.filter_levels[i]) : 0;
  }
  if (witness != nullptr) witness->EndFrame(header);
  const LoopFilter filter = ChooseLoopFilter(target);
  Traverse<int>(*this, [&](int& /*nothing*/, Point index, Side& /*left*/) {
    const Mark mark = mark_at(index);
    if (const int level = header.filter_levels[mark.segment]; level > 0) {
      filter(planes, index, level, mark.inner_edges);
    }
  });
  if (job.meter != nullptr) findings.planes[0].bits = findings.census.Bits();
  return findings.planes;
}

}  // namespace dctsim::webp
