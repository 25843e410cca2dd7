// Each conversion by itself. Coding can give the way back samples that no colour has.

#include "colour/conversion.h"

#include <algorithm>

#include "support/expect.h"
#include "support/patterns.h"
#include "support/plain_colour.h"
#include "support/rgb.h"
#include "support/targets.h"

namespace dctsim::test {
namespace {

TEST(Conversion, EveryChromaComesBackAsInLibjpeg) {
  constexpr int kSide = 256;
  constexpr ChromaFormat kChroma = ChromaFormat::k444;
  RowMemory memory;
  const YccRows rows(memory.Reserve(YccRows::BytesFor(kSide, kChroma, kSide)), kSide, kChroma,
                     {0, kSide});
  // Between them, these leave nothing that the chroma adds hidden by saturation.
  for (const int luma : {0, 255}) {
    Image ycc(kSide, kSide, kChroma);
    for (int y = 0; y < kSide; ++y) {
      for (int x = 0; x < kSide; ++x) {
        for (int p = 0; p < kMaxPlanes; ++p) {
          rows.Row(p, y)[x] = ycc.planes[p].at(x, y) =
              static_cast<std::uint8_t>(std::array{luma, x, y}[p]);
        }
      }
    }
    ForEachTarget([&] {
      for (const bool blue_first : {false, true}) {
        const PackedRgb packed(ycc, {.blue_first = blue_first});
        Conversion{Target::Choose(), packed.view().planes, kChroma, Range::kFull}.ToRgb(rows,
                                                                                        {0, kSide});
        ASSERT_SAME(packed.Unpack(), PlainToRgb(ycc, kSide));
      }
    });
  }
}

// Against ITU-R BT.601 in double precision, on noise whose sides are odd.
class LimitedRange : public testing::Test {
 protected:
  static constexpr Size kSize = {135, 77};
  static constexpr ChromaFormat kChroma = ChromaFormat::k420;

  // The plane's edges repeat.
  static double SampleOf(const Plane& plane, int x, int y) {
    return plane.at(std::clamp(x, 0, plane.width - 1), std::clamp(y, 0, plane.height - 1));
  }

  template <class Check>
  static void ForEachLayout(const Image& image, const Check& check) {
    ForEachTarget([&] {
      for (const int step : {3, 4}) {
        const PackedRgb packed(image, {.step = step, .blue_first = step == 4});
        check(Conversion{Target::Choose(), packed.view().planes, kChroma, Range::kLimited});
      }
      Image planar = image;
      check(Conversion{Target::Choose(), RgbViewOf(planar).planes, kChroma, Range::kLimited});
    });
  }

  RowMemory memory_;
  YccRows rows_{memory_.Reserve(YccRows::BytesFor(kSize.width, kChroma, kSize.height + 1)),
                kSize.width,
                kChroma,
                {0, kSize.height + 1}};
};

TEST_F(LimitedRange, ChromaIsTheMeanOfFourPixelsRoundedOnce) {
  const Image image = Generate(Pattern::kNoise, kSize.width, kSize.height, ChromaFormat::k444);
  const auto exact = [&](int plane, int x, int y) {
    const auto colour = [&](int p) { return SampleOf(image.planes[p], x, y) / 255; };
    const double luma = 0.299 * colour(0) + 0.587 * colour(1) + 0.114 * colour(2);
    return std::array{16 + 219 * luma, 128 + 224 * (colour(2) - luma) / 1.772,
                      128 + 224 * (colour(0) - luma) / 1.402}[plane];
  };
  ForEachLayout(image, [&](const Conversion& conversion) {
    conversion.ToYcc({0, kSize.height}, rows_);
    for (int y = 0; y < kSize.height; ++y) {
      for (int x = 0; x < kSize.width; ++x) {
        ASSERT_NEAR(rows_.Row(0, y)[x], exact(0, x, y), 0.505) << x << ", " << y;
        for (const int p : {1, 2}) {
          double mean = 0;
          for (int i = 0; i < 4; ++i) mean += exact(p, x / 2 * 2 + i % 2, y / 2 * 2 + i / 2) / 4;
          const int sample = rows_.Row(p, y / 2)[x / 2];
          ASSERT_NEAR(sample, mean, 0.505) << x << ", " << y;
        }
      }
    }
  });
}

TEST_F(LimitedRange, ChromaComesBackThroughATriangleFilterUnrounded) {
  const Image ycc = Generate(Pattern::kNoise, kSize.width, kSize.height, kChroma);
  for (int p = 0; p < kMaxPlanes; ++p) {
    const Plane& plane = ycc.planes[p];
    for (int y = 0; y < plane.height; ++y) {
      for (int x = 0; x < plane.width; ++x) rows_.Row(p, y)[x] = plane.at(x, y);
    }
  }
  const auto exact = [&](int x, int y) {
    const auto chroma = [&](int p) {
      const auto across = [&](int row) {
        return 3 * SampleOf(ycc.planes[p], x / 2, row) +
               SampleOf(ycc.planes[p], x / 2 + x % 2 * 2 - 1, row);
      };
      return ((3 * across(y / 2) + across(y / 2 + y % 2 * 2 - 1)) / 16 - 128) / 224;
    };
    const double luma = (SampleOf(ycc.planes[0], x, y) - 16) / 219;
    const double red = luma + 1.402 * chroma(2);
    const double blue = luma + 1.772 * chroma(1);
    return std::array{red, (luma - 0.299 * red - 0.114 * blue) / 0.587, blue};
  };
  ForEachLayout(Image(kSize.width, kSize.height, ChromaFormat::k444),
                [&](const Conversion& conversion) {
                  conversion.ToRgb(rows_, {0, kSize.height});
                  for (int y = 0; y < kSize.height; ++y) {
                    for (int x = 0; x < kSize.width; ++x) {
                      for (int p = 0; p < kMaxPlanes; ++p) {
                        ASSERT_NEAR(*At(conversion.rgb[p], x, y),
                                    std::clamp(255 * exact(x, y)[p], 0.0, 255.0), 0.57)
                            << x << ", " << y;
                      }
                    }
                  }
                });
}

}  // namespace
}  // namespace dctsim::test
