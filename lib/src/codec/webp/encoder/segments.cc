#include "codec/webp/encoder/segments.h"

#include <cmath>
#include <cstdlib>
#include <numeric>

namespace dctsim::webp {
namespace {

using Centres = std::array<int, kSegments>;

// A few rounds of k-means, from centres that are evenly spaced. Also returns their weighted mean.
int Cluster(const std::array<int, 256>& counts, Centres& centres,
            std::array<std::uint8_t, 256>& segments) {
  int least = 0;
  int most = 255;
  while (counts[least] == 0) ++least;
  while (counts[most] == 0) --most;
  for (int i = 0; i < kSegments; ++i) {
    centres[i] = least + (2 * i + 1) * (most - least) / (2 * kSegments);
  }
  for (int round = 1;; ++round) {
    std::array<std::int64_t, kSegments> members = {};
    std::array<std::int64_t, kSegments> sums = {};
    for (int calm = least, i = 0; calm <= most; ++calm) {
      while (i + 1 < kSegments && std::abs(calm - centres[i + 1]) < std::abs(calm - centres[i])) {
        ++i;
      }
      segments[calm] = static_cast<std::uint8_t>(i);
      members[i] += counts[calm];
      sums[i] += std::int64_t{calm} * counts[calm];
    }
    int moved = 0;
    std::int64_t sum = 0;
    std::int64_t count = 0;
    for (int i = 0; i < kSegments; ++i) {
      if (members[i] == 0) continue;
      const auto centre = static_cast<int>((sums[i] + members[i] / 2) / members[i]);
      moved += std::abs(centre - centres[i]);
      centres[i] = centre;
      sum += centre * members[i];
      count += members[i];
    }
    if (moved < 5 || round == 6) {
      return static_cast<int>((sum + count / 2) / std::max<std::int64_t>(count, 1));
    }
  }
}

// Segments that are alike become the first of them. libwebp also writes no map of the segments if
// all its odds round to certainty, and every macroblock then has the first.
void Merge(const std::array<int, 256>& counts, Segmentation& segmentation) {
  FrameHeader& header = segmentation.header;
  std::array<int, kSegments> places = {};
  for (int i = 1, kept = 1; i < kSegments; ++i) {
    int& place = places[i];
    while (place < kept && (header.indices[place] != header.indices[i] ||
                            header.filter_levels[place] != header.filter_levels[i])) {
      ++place;
    }
    header.indices[place] = header.indices[i];
    header.filter_levels[place] = header.filter_levels[i];
    kept = std::max(kept, place + 1);
  }
  std::array<std::int64_t, kSegments> members = {};
  for (int calm = 0; calm < 256; ++calm) {
    std::uint8_t& segment = segmentation.by_calm[calm];
    segment = static_cast<std::uint8_t>(places[segment]);
    members[segment] += counts[calm];
  }
  const auto is_certain = [](std::int64_t first, std::int64_t second) {
    return 255 * second <= (first + second) / 2;
  };
  if (is_certain(members[0] + members[1], members[2] + members[3]) &&
      is_certain(members[0], members[1]) && is_certain(members[2], members[3])) {
    segmentation.by_calm = {};
  }
}

}  // namespace

void SpreadCensus::operator+=(const SpreadCensus& other) {
  for (int i = 0; i < 256; ++i) by_calm[i] += other.by_calm[i];
  chroma += other.chroma;
  for (int i = 0; i < 256; ++i) by_range[i] += other.by_range[i];
  flat_blocks += other.flat_blocks;
  flat_blocks_at_edges += other.flat_blocks_at_edges;
}

// The bounds take in each photo, frame, drawing and screenshot that the quick coder missed by 0.6
// dB, of some 1,900.
bool SpreadCensus::NeedsEveryTrial(int quality) const {
  const auto from_range = [&](int least) {
    return std::accumulate(by_range.begin() + std::min(least, 256), by_range.end(),
                           std::int64_t{0});
  };
  const std::int64_t all = from_range(0);
  const std::int64_t edges = from_range(kEdge);
  // In these, a few macroblocks can hold most of the error, or raise the filter of all the rest. A
  // photo may have a flat sky, but seldom flat blocks right beside its edges.
  const bool small = all < 512;
  const bool drawn = 10 * flat_blocks_at_edges > 16 * edges;
  const bool empty = edges < 96 || 2 * flat_blocks > 16 * all ||
                     20 * from_range(std::max<int>(kEdge, kAcSteps[IndexFor(quality)])) < all;
  // In this, all macroblocks win or lose by the same choice.
  const bool pattern = std::int64_t{4} * std::ranges::max(by_range) > 3 * all;
  // Here the best of ten trials comes nearer than any rounding of two can, and no error of the
  // chroma hides that.
  const bool grey_texture = quality >= 92 && 8 * edges > 7 * all && chroma < 4 * all;
  return small || drawn || empty || pattern || grey_texture;
}

int IndexFor(int quality, int calm) {
  if (quality == 0) return kMaxIndex;
  const double linear = quality < 75 ? quality / 150.0 : quality / 50.0 - 1;
  // Maths libraries differ in the last place, but no result is within 1e-5 of a whole number.
  return static_cast<int>(kMaxIndex * (1 - std::pow(linear, (1 - 0.45 * calm / 128) / 3)));
}

Segmentation Segment(const SpreadCensus& census, Size macroblocks, int quality) {
  Segmentation result = {{macroblocks}, {}};
  Centres centres = {};
  const int mean = Cluster(census.by_calm, centres, result.by_calm);
  const auto [least, most] = std::ranges::minmax(centres);
  const int span = std::max(most - least, 1);
  FrameHeader& header = result.header;
  for (int i = 0; i < kSegments; ++i) {
    header.indices[i] = IndexFor(quality, std::clamp(255 * (centres[i] - mean) / span, -127, 127));
    const int level = std::min(kAcSteps[header.indices[i]] / 4, 63) * 300 /
                      (256 + 255 * (centres[i] - least) / span);
    header.filter_levels[i] = level < 2 ? 0 : std::min(level, kMaxFilterLevel);
  }
  Merge(census.by_calm, result);
  const auto chroma =
      static_cast<int>(census.chroma / (std::int64_t{macroblocks.width} * macroblocks.height));
  header.chroma_ac_shift = std::clamp((chroma - 64) / 7 / 2, -4, 6);
  header.chroma_dc_shift = -2;
  return result;
}

}  // namespace dctsim::webp
