// The default path against a real libjpeg round trip, byte for byte, on every target.

#include <algorithm>
#include <random>

#include "support/expect.h"
#include "support/libjpeg.h"
#include "support/media.h"
#include "support/patterns.h"
#include "support/property.h"
#include "support/simulate.h"
#include "support/targets.h"
#include "support/variants.h"

namespace dctsim::test {
namespace {

void ExpectExact(const Image& image, const Settings& settings) {
  const Image expected = JpegRoundTrip(image, settings);
  ForEachTarget([&] { ASSERT_SAME(Simulate(image, settings), expected) << Describe(settings); });
}

TEST(Jpeg, EveryQualityIsExactOnEveryPatternAndAPhoto) {
  Clip images = {Photo(136, 72)};
  for (const Pattern pattern : kAllPatterns) images.push_back(Generate(pattern, 37, 33));
  for (int quality = 0; quality <= 100; ++quality) {
    for (const Image& image : images) ExpectExact(image, {.quality = quality});
  }
}

TEST(Jpeg, EverySmallSizeIsExact) {
  for (int height = 1; height <= 18; ++height) {
    for (int width = 1; width <= 18; ++width) {
      ExpectExact(Generate(Pattern::kNoise, width, height), {.quality = 5 * width + height % 5});
    }
  }
}

TEST(Jpeg, AwkwardSizesAreExact) {
  for (const auto& [width, height] : {std::pair{7, 9}, {321, 241}, {404, 16}, {1, 300}, {300, 1}}) {
    for (const Pattern pattern : kAllPatterns) {
      for (const int quality : {1, 20, 100}) {
        ExpectExact(Generate(pattern, width, height), {.quality = quality});
      }
    }
  }
}

TEST(Jpeg, AFullHdPhotoIsExact) { ExpectExact(Photo(1920, 1080), {}); }

TEST(Jpeg, CustomTablesAreExact) {
  std::minstd_rand random(7);
  for (int round = 0; round < 40; ++round) {
    Settings settings = {.quality = round < 20 ? 50 : 5 * (round - 19)};
    for (Table* table : {&settings.luma_table.emplace(), &settings.chroma_table.emplace()}) {
      for (int& step : *table) step = static_cast<int>(1 + random() % (round % 2 == 0 ? 255 : 20));
    }
    ExpectExact(Generate(Pattern::kNoise, 70, 40, ChromaFormat::k420, round + 1), settings);
  }
}

TEST(Jpeg, FieldsAreExactAtEveryHeight) {
  for (int height = 1; height <= 36; ++height) {
    ExpectExact(Generate(Pattern::kNoise, 70, height), {.field_mode = FieldMode::kField});
  }
}

TEST(Jpeg, AShiftedGridInAFieldHasItsEdgeOnTheSameRowOfTheFrame) {
  const Image image = Generate(Pattern::kNoise, 24, 60, ChromaFormat::kGray);
  const Plane& plane = image.planes[0];
  Image field(24, 30, ChromaFormat::kGray);
  const auto coded = [&](int parity, int edge) {
    field.planes[0] = Field(plane, parity);
    return JpegRoundTrip(field, {.grid_y = edge}).planes[0];
  };
  Image expected = image;
  expected.planes[0] = Weave(coded(0, 3), coded(1, 2));  // Rows 6 and 5 of the frame.
  EXPECT_SAME(Simulate(image, {.grid_y = 5}, Scan::kInterleaved), expected);
}

// A plane scattered among guard bytes.
class GuardedPlane {
 public:
  GuardedPlane(const Plane& plane, int step, int padding, int alignment, bool upside_down)
      : stride_(plane.width * step + padding),
        bytes_(2 * kGuard + alignment + stride_ * plane.height, 0xA5) {
    const std::ptrdiff_t first =
        kGuard + alignment + (upside_down ? (plane.height - 1) * stride_ : 0);
    view_ = {&bytes_[first], plane.width, plane.height, upside_down ? -stride_ : stride_, step};
    for (std::ptrdiff_t i = 0; i < std::ssize(plane.samples); ++i) {
      view_.data[i / plane.width * view_.stride + i % plane.width * step] = plane.samples[i];
    }
  }

  const PlaneView& view() const { return view_; }

  // Names the first wrong byte, counting from the first sample, or is empty.
  std::string DifferenceFrom(const GuardedPlane& expected) const {
    const auto [is, should_be] = std::ranges::mismatch(bytes_, expected.bytes_);
    if (is == bytes_.end()) return "";
    return (testing::Message() << "byte " << &*is - view_.data << " at a stride of " << view_.stride
                               << " is " << +*is << ", not " << +*should_be)
        .GetString();
  }

 private:
  static constexpr std::ptrdiff_t kGuard = 256;

  std::ptrdiff_t stride_;
  std::vector<std::uint8_t> bytes_;
  PlaneView view_;
};

TEST(Jpeg, InterleavedSamplesAreExactAtEveryWidth) {
  for (int width = 1; width <= 140; ++width) {
    const Plane plane = Generate(Pattern::kNoise, width, 3, ChromaFormat::kGray).planes[0];
    const GuardedPlane expected(JpegRoundTrip(plane, 0, {}), 2, 0, 0, false);
    ForEachTarget([&] {
      const GuardedPlane actual(plane, 2, 0, 0, false);
      Simulator().Process({.planes = {actual.view()}, .chroma = ChromaFormat::kGray}, {});
      ASSERT_EQ(actual.DifferenceFrom(expected), "") << "width " << width;
    });
  }
}

TEST(Jpeg, AnySizeLayoutContentAndQualityIsExactAndLeavesOtherBytesAlone) {
  EXPECT_TRUE(rc::check([] {
    const ScopedTarget target(*rc::gen::elementOf(SimdTargets()));
    const int width = AnyOf(1, 300);
    const int height = AnyOf(1, 70);
    const Pattern pattern = kAllPatterns[AnyOf(0, kAllPatterns.size() - 1)];
    const ChromaFormat chroma = kChromaFormats[AnyOf(0, 3)];
    const Image image = Generate(pattern, width, height, chroma, AnyOf(1, 1000));
    const Settings settings = {.quality = AnyOf(0, 100),
                               .chroma_quality = std::max(AnyOf(-100, 100), -1),
                               .planes = {AnyOf(0, 5) > 0, AnyOf(0, 5) > 0, AnyOf(0, 5) > 0},
                               .grid_x = std::max(AnyOf(-31, 31), 0),
                               .grid_y = std::max(AnyOf(-31, 31), 0)};
    RC_LOG() << Describe(settings);
    const Image coded = JpegRoundTrip(image, settings);

    std::vector<GuardedPlane> actual;
    std::vector<GuardedPlane> expected;
    actual.reserve(3);
    FrameView view = {.chroma = chroma};
    for (int p = 0; p < image.plane_count(); ++p) {
      const std::array layout = {AnyOf(1, 2), AnyOf(0, 70), AnyOf(0, 63), AnyOf(0, 3)};
      const auto [step, padding, alignment, flip] = layout;
      view.planes[p] =
          actual.emplace_back(image.planes[p], step, padding, alignment, flip == 0).view();
      expected.emplace_back(coded.planes[p], step, padding, alignment, flip == 0);
    }
    Simulator().Process(view, settings);
    for (int p = 0; p < image.plane_count(); ++p) {
      const std::string difference = actual[p].DifferenceFrom(expected[p]);
      if (!difference.empty()) RC_FAIL("plane " + std::to_string(p) + ", " + difference);
    }
  }));
}

}  // namespace
}  // namespace dctsim::test
