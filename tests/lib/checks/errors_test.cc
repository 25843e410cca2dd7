// Bad arguments throw std::invalid_argument, naming the cause.

#include "dctsim/quantize.h"
#include "dctsim/transform.h"
#include "support/expect.h"
#include "support/patterns.h"
#include "support/rgb.h"
#include "support/simulate.h"
#include "support/targets.h"

namespace dctsim::test {
namespace {

std::string ErrorOf(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "no error";
}

TEST(Errors, BadSettingsAreNamedAndLeaveTheFrameAlone) {
  const Image source = Generate(Pattern::kNoise, 16, 16);
  Image image = source;
  for (const auto& bad : std::vector<std::pair<Settings, std::string>>{
           {{.quality = 101}, "quality is 101"},
           {{.chroma_quality = -2}, "chroma_quality"},
           {{.mode = static_cast<Mode>(8)}, "mode"},
           {{.transform = static_cast<Transform>(-1)}, "transform"},
           {{.block_size = static_cast<BlockSize>(12)}, "block_size is 12"},
           {{.coefficients = 1025}, "coefficients"},
           {{.luma_table = Table{}}, "luma_table is 0"},
           {{.chroma_table = Table{256}}, "chroma_table is 256"},
           {{.grid_x = 32}, "grid_x"},
           {{.grid_y = -1}, "grid_y"},
           {{.field_mode = static_cast<FieldMode>(3)}, "field_mode"},
           {{.qscale = 32}, "qscale"},
           {{.gop_size = 0}, "gop_size"},
           {{.bitrate = -1}, "bitrate"},
           {{.qp = 52}, "qp is 52"},
           {{.crf = -2}, "crf is -2"},
           {{.preset = static_cast<Preset>(11)}, "preset is 11"},
           {{.subsampling = ChromaFormat::kGray}, "subsampling"}}) {
    EXPECT_CONTAINS(ErrorOf([&] { Simulator().Process(image.View(), bad.first); }), bad.second);
  }
  EXPECT_SAME(image, source);
}

TEST(Errors, BadViewsAreNamed) {
  Image image(16, 16);
  const auto error_after = [&](void (*spoil)(FrameView&)) {
    FrameView view = image.View();
    spoil(view);
    return ErrorOf([&] { Simulator().Process(view, {}); });
  };
  EXPECT_CONTAINS(error_after([](FrameView& v) { v.planes[0].width = 0; }), "width is 0");
  EXPECT_CONTAINS(error_after([](FrameView& v) { v.planes[0].height = 40000; }), "height is 40000");
  EXPECT_CONTAINS(error_after([](FrameView& v) { v.planes[1].data = nullptr; }), "plane U: data");
  EXPECT_CONTAINS(error_after([](FrameView& v) { v.planes[2].width = 16; }), "plane V: width");
  EXPECT_CONTAINS(error_after([](FrameView& v) { v.planes[0].stride = 15; }), "stride is 15");
  EXPECT_CONTAINS(error_after([](FrameView& v) { v.planes[0].step = 3; }), "step is 3");
}

TEST(Errors, BadRgbViewsAreNamed) {
  const PackedRgb packed(Image(16, 16, ChromaFormat::k444), {.step = 4});
  const auto error_after = [&](void (*spoil)(RgbView&)) {
    RgbView view = packed.view();
    spoil(view);
    return ErrorOf([&] { Simulator().ProcessRgb(view, {}); });
  };
  EXPECT_CONTAINS(error_after([](RgbView& v) { v.planes[0].step = 2; }), "must be 1, 3 or 4");
  EXPECT_CONTAINS(error_after([](RgbView& v) { v.planes[1].step = 3; }), "plane G: step is 3");
  EXPECT_CONTAINS(error_after([](RgbView& v) { v.planes[2].height = 8; }), "plane B: height");
  EXPECT_CONTAINS(error_after([](RgbView& v) { v.planes[0].stride = 62; }), "takes 63 bytes");
  EXPECT_CONTAINS(error_after([](RgbView& v) { ++v.planes[2].data; }), "neighbouring bytes");
  EXPECT_CONTAINS(error_after([](RgbView& v) { ++v.planes[2].stride; }), "one stride");
}

TEST(Errors, AResultThatIsNotLikeItsSourceOrClearOfItIsNamed) {
  const Image image = Generate(Pattern::kNoise, 16, 16, ChromaFormat::k444);
  const PackedRgb source(image, {});
  const auto error_into = [&](const RgbView& result) {
    return ErrorOf([&] { Simulator().ProcessRgbInto(source.view(), result.planes, {}); });
  };
  EXPECT_CONTAINS(error_into({}), "the result: plane R: data is null");
  EXPECT_CONTAINS(error_into(PackedRgb(Crop(image, 0, 0, 16, 8), {}).view()), "height is 8");
  EXPECT_CONTAINS(error_into(PackedRgb(image, {.step = 4}).view()), "step is 4");
  EXPECT_CONTAINS(error_into(PackedRgb(image, {.blue_first = true}).view()), "in the order of");
  RgbView flipped = source.view();
  for (PlaneView& plane : flipped.planes) {
    plane.data += 15 * plane.stride;
    plane.stride = -plane.stride;
  }
  EXPECT_CONTAINS(error_into(flipped), "lie clear of it");
  EXPECT_SAME(source.Unpack(), image);
}

TEST(Errors, BadBlocksAreNamed) {
  std::vector<double> real(33);
  std::vector<std::int16_t> samples(64);
  std::vector<std::int32_t> coefficients(63);
  EXPECT_CONTAINS(ErrorOf([&] { ForwardDct1d(real, real); }), "length is 33");
  EXPECT_CONTAINS(ErrorOf([&] { InverseDct(33, real, real); }), "n is 33");
  EXPECT_CONTAINS(ErrorOf([&] { ForwardDct(6, real, real); }), "must be 36");
  EXPECT_CONTAINS(
      ErrorOf([&] { ForwardDct(Transform::kLlm, BlockSize::k8, samples, coefficients); }),
      "output's length is 63");
  EXPECT_CONTAINS(ErrorOf([] { Steps({.mode = Mode::kH264}, Component::kLuma); }), "h264");
  EXPECT_CONTAINS(ErrorOf([] { ZigzagOrder(0); }), "n is 0");
  EXPECT_CONTAINS(ErrorOf([] { Quantize(Rule::kNearest, 1, 0); }), "step");
  EXPECT_CONTAINS(ErrorOf([] { Quantize(Rule::kNearest, 1e30, 1); }), "too large");
}

TEST(Errors, AnUnknownSimdTargetListsTheKnownOnes) {
  const ScopedTarget target("mmx");
  EXPECT_CONTAINS(ErrorOf([] { const Simulator simulator; }), SimdTargets().front());
}

}  // namespace
}  // namespace dctsim::test
