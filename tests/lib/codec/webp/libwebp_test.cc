// Against libwebp's encoder, where dctsim has its very bytes.

#include <gtest/gtest.h>
#include <webp/encode.h>

#include <random>

#include "colour/conversion.h"
#include "lib/codec/webp/witness.h"
#include "support/expect.h"
#include "support/media.h"
#include "support/patterns.h"
#include "support/property.h"
#include "support/rgb.h"
#include "support/scenes.h"
#include "support/simulate.h"
#include "support/targets.h"

namespace dctsim::test {
namespace {

// An image in 4:4:4 is RGB, which libwebp converts.
class LibwebpPicture {
 public:
  explicit LibwebpPicture(const Image& image) : rgb_(image.chroma == ChromaFormat::k444) {
    EXPECT_TRUE(WebPPictureInit(&picture_));
    picture_.width = image.width();
    picture_.height = image.height();
    if (rgb_) {
      std::vector<std::uint8_t> packed(3 * image.planes[0].samples.size());
      for (std::size_t i = 0; i < packed.size(); ++i) {
        packed[i] = image.planes[i % 3].samples[i / 3];
      }
      EXPECT_TRUE(WebPPictureImportRGB(&picture_, packed.data(), 3 * image.width()));
      return;
    }
    EXPECT_TRUE(WebPPictureAlloc(&picture_));
    for (int p = 0; p < kMaxPlanes; ++p) {
      std::ranges::copy(image.planes[p].samples, PlaneAt(p).data);
    }
  }
  LibwebpPicture(const LibwebpPicture&) = delete;
  LibwebpPicture& operator=(const LibwebpPicture&) = delete;
  ~LibwebpPicture() { WebPPictureFree(&picture_); }

  PlaneView PlaneAt(int p) const {
    if (p == 0) return {picture_.y, picture_.width, picture_.height, picture_.y_stride};
    return {p == 1 ? picture_.u : picture_.v, (picture_.width + 1) / 2, (picture_.height + 1) / 2,
            picture_.uv_stride};
  }

  Image RoundTrip(int quality) {
    WebPConfig config;
    EXPECT_TRUE(WebPConfigPreset(&config, WEBP_PRESET_DEFAULT, static_cast<float>(quality)));
    std::string file;
    picture_.custom_ptr = &file;
    picture_.writer = [](const std::uint8_t* data, std::size_t size, const WebPPicture* picture) {
      static_cast<std::string*>(picture->custom_ptr)->append(data, data + size);
      return 1;
    };
    EXPECT_TRUE(WebPEncode(&config, &picture_));
    picture_.custom_ptr = nullptr;
    return DecodeWebp(file, rgb_);
  }

 private:
  WebPPicture picture_;
  bool rgb_;
};

void ExpectLibwebpsBytes(const Image& image, int quality, Preset preset = Preset::kLive) {
  SCOPED_TRACE("quality " + std::to_string(quality));
  const Settings settings = {.quality = quality, .mode = Mode::kWebp, .preset = preset};
  EXPECT_SAME(
      image.chroma == ChromaFormat::k444 ? SimulateRgb(image, settings) : Simulate(image, settings),
      LibwebpPicture(image).RoundTrip(quality));
}

// Boxes on a flat ground. Some are flat, and the others show `inset`. Over half of the blocks stay
// flat, since the boxes keep to the middle third of the rows.
Image Drawing(const Image& inset, unsigned seed) {
  std::mt19937 random(seed);
  const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
  Image image = inset;
  for (Plane& plane : image.planes) std::ranges::fill(plane.samples, below(256));
  const int third = image.height() / 12 * 4;
  for (int box = 0; box < 12 && third > 0; ++box) {
    const Point corner = {below(image.width()), third + below(third)};
    const Point end = {corner.x + 1 + below(image.width() - corner.x),
                       corner.y + 1 + below(2 * third - corner.y)};
    for (int p = 0; p < kMaxPlanes; ++p) {
      Plane& plane = image.planes[p];
      const int shift = plane.width < image.width() || plane.height < image.height() ? 1 : 0;
      const auto colour = static_cast<std::uint8_t>(below(256));
      for (int y = corner.y >> shift; y < end.y >> shift; ++y) {
        for (int x = corner.x >> shift; x < end.x >> shift; ++x) {
          const std::size_t at = static_cast<std::size_t>(y) * plane.width + x;
          plane.samples[at] = box % 3 == 0 ? inset.planes[p].samples[at] : colour;
        }
      }
    }
  }
  return image;
}

TEST(Libwebp, HasTheYuvThatWeMakeOfRgbOnEveryTarget) {
  for (Image image : {Generate(Pattern::kNoise, 294, 100, ChromaFormat::k444), RgbPhoto(171, 97)}) {
    const LibwebpPicture picture(image);
    const int width = image.width();
    const int height = image.height();
    std::vector<std::uint8_t> packed(std::size_t{3} * width * height);
    for (const bool blue_first : {false, true}) {
      PlaneViews rgb;
      for (int c = 0; c < 3; ++c) {
        rgb[c] = {&packed[blue_first ? 2 - c : c], width, height, std::ptrdiff_t{3} * width, 3};
        for (std::size_t i = 0; i < packed.size() / 3; ++i) {
          rgb[c].data[3 * i] = image.planes[c].samples[i];
        }
      }
      ForEachTarget([&] {
        RowMemory memory;
        const YccRows ours(memory.Reserve(YccRows::BytesFor(width, ChromaFormat::k420, height + 1)),
                           width, ChromaFormat::k420, {0, height + height % 2});
        Conversion{Target::Choose(), rgb, ChromaFormat::k420, Range::kLimitedAsLibwebp}.ToYcc(
            {0, height}, ours);
        for (int p = 0; p < kMaxPlanes; ++p) {
          const PlaneView theirs = picture.PlaneAt(p);
          for (int y = 0; y < theirs.height; ++y) {
            ASSERT_EQ(std::vector(ours.Row(p, y), ours.Row(p, y) + theirs.width),
                      std::vector(At(theirs, 0, y), At(theirs, theirs.width, y)))
                << "plane " << p << ", row " << y;
          }
        }
      });
    }
  }
}

TEST(Libwebp, HasOurBytesOnADrawingAtEveryQuality) {
  for (int quality = 0; quality <= 100; ++quality) {
    ExpectLibwebpsBytes(Drawing(quality % 2 == 0 ? Photo(480, 288) : RgbPhoto(411, 331), quality),
                        quality);
  }
}

TEST(Libwebp, HasOurBytesOnDrawingsOfAnySizeAndContentOnAnyTarget) {
  EXPECT_TRUE(rc::check([&] {
    const ScopedTarget target(*rc::gen::elementOf(SimdTargets()));
    const int most = AnyOf(0, 3) == 0 ? 5 : 200;
    const Image inset =
        Generate(*rc::gen::elementOf(kAllPatterns), AnyOf(1, most), AnyOf(1, most),
                 AnyOf(0, 1) == 1 ? ChromaFormat::k444 : ChromaFormat::k420, AnyOf(0, 99));
    ExpectLibwebpsBytes(Drawing(inset, AnyOf(0, 999)), AnyOf(0, 100));
    RC_ASSERT(!HasFailure());
  }));
}

TEST(Libwebp, HasOurBytesOnASmallPhotoAndOnAnyAtASlowPreset) {
  for (const int quality : {3, 30, 80, 99}) {
    ExpectLibwebpsBytes(RgbPhoto(224, 224), quality);
    ExpectLibwebpsBytes(Photo(640, 352), quality, Preset::kSlow);
  }
}

TEST(Libwebp, IsOnlyNearUsOnALargePhotoAndOnAnyAtAFastPreset) {
  for (const auto& [image, preset] :
       {std::pair{Photo(640, 352), Preset::kLive}, std::pair{Photo(224, 224), Preset::kFast}}) {
    const Image ours = Simulate(image, {.quality = 80, .mode = Mode::kWebp, .preset = preset});
    const Image theirs = LibwebpPicture(image).RoundTrip(80);
    EXPECT_NE(Difference(ours, theirs), "") << "it has not taken the quick way";
    EXPECT_NEAR(Psnr(ours, image), Psnr(theirs, image), 0.3);
  }
}

TEST(Libwebp, HasOurBytesOnText) {
  const Image text = Film(Scene::kScreenText, 640, 352, 1)[0];
  ForEachTarget([&] {
    for (const int quality : {10, 80, 100}) ExpectLibwebpsBytes(text, quality);
  });
}

// It halves the counts of its tokens before they pass 16 bits.
TEST(Libwebp, HasOurBytesOnADrawingWithManyLevels) {
  Image image = Generate(Pattern::kNoise, 1024, 1024);
  std::vector<std::uint8_t>& luma = image.planes[0].samples;
  for (std::size_t i = 0; i < luma.size(); ++i) luma[i] = i % 1024 < 480 ? luma[i] / 3 : 90;
  ExpectLibwebpsBytes(image, 80);
}

TEST(Libwebp, HasOurBytesWhereOneCalmMacroblockIsNotWorthAMapOfTheSegments) {
  Image image = Generate(Pattern::kNoise, 512, 512);
  for (Plane& plane : image.planes) {
    const int side = plane.width / 32;
    for (int y = 0; y < plane.height; ++y) {
      for (int x = 0; x < plane.width; ++x) {
        std::uint8_t& sample = plane.samples[static_cast<std::size_t>(y) * plane.width + x];
        // Two flat blocks in each macroblock make it a drawing.
        if (x % 16 < 8 && y % 16 < 4) sample = 128;
        if (x < side && y < side) sample = 120 + sample / 16;
      }
    }
  }
  for (const int quality : {20, 80, 90, 95}) ExpectLibwebpsBytes(image, quality);
}

}  // namespace
}  // namespace dctsim::test
