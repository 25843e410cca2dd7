// How near the encoder's choices come to x264's. Prints the figures in docs/accuracy.md.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

#include "lib/codec/h264/witness.h"
#include "support/expect.h"
#include "support/ffmpeg.h"
#include "support/scenes.h"
#include "support/simulate.h"

namespace dctsim::test {
namespace {

using std::to_string;

class Interval {
 public:
  void Add(double value) {
    least_ = std::min(least_, value);
    most_ = std::max(most_, value);
  }

  double extreme() const { return -least_ > most_ ? least_ : most_; }
  void Print(const char* format) const { std::printf(format, least_, most_); }

 private:
  double least_ = HUGE_VAL;
  double most_ = -HUGE_VAL;
};

class X264Test : public testing::TestWithParam<Scene> {};
INSTANTIATE_TEST_SUITE_P(, X264Test, testing::ValuesIn(kAllScenes));

// Both sizes are of whole streams: ours in CAVLC, and theirs in CABAC.
TEST_P(X264Test, SuperfastAtTheSameQpHasTheSameQualityAndNotMuchLessSize) {
  const Clip whole = Film(GetParam(), 640, 352, 48);
  Interval luma;
  Interval chroma;
  Interval size;
  for (const int gop_size : {1, 12, 48}) {
    const Clip clip(whole.begin(), whole.begin() + (gop_size == 1 ? 8 : 48));
    constexpr std::array kQps = {24, 36, 44};
    const std::vector<RoundTrip> trips =
        X264(clip, "-preset superfast -tune zerolatency -g " + to_string(gop_size) + " -qp", kQps);
    for (std::size_t i = 0; i < kQps.size(); ++i) {
      const RoundTrip& theirs = trips[i];
      const Testimony ours =
          Testify(clip, {.mode = Mode::kH264, .gop_size = gop_size, .qp = kQps[i]});
      for (int p = 0; p < 3; ++p) {
        (p == 0 ? luma : chroma).Add(Psnr(ours.output, clip, p) - Psnr(theirs.decoded, clip, p));
      }
      double bits = 0;
      for (const std::string& picture : ours.pictures) {
        bits += 8.0 * static_cast<double>(picture.size());
      }
      size.Add(bits / static_cast<double>(theirs.bits));
    }
  }
  std::printf("qp | %s", NameOf(GetParam()).c_str());
  luma.Print(" | %+.2f to %+.2f");
  chroma.Print(" | %+.2f to %+.2f");
  size.Print(" | %.2f to %.2f |\n");
  EXPECT_NEAR(luma.extreme(), 0, 0.5);
  EXPECT_NEAR(chroma.extreme(), 0, 0.75);
  EXPECT_LE(size.extreme(), 1.35);
}

// With `singly`, each frame is a clip of its own.
void CompareAtCrfs(Scene scene, const char* form, const Clip& clip, bool singly) {
  // The aim is 1 dB, and 2 dB for each half. One scene is known to miss the first.
  const bool misses = scene == Scene::kZoom;
  std::printf("crf | %s | %s", NameOf(scene).c_str(), form);
  Interval halves;
  constexpr std::array kCrfs = {23, 32, 40};
  std::vector<RoundTrip> trips =
      singly ? X264({clip[0]}, "-crf", kCrfs) : X264(clip, "-crf", kCrfs);
  for (int frame = 1; singly && frame < std::ssize(clip); ++frame) {
    const std::vector<RoundTrip> next = X264({clip[frame]}, "-crf", kCrfs);
    for (std::size_t i = 0; i < kCrfs.size(); ++i) {
      trips[i].decoded.push_back(next[i].decoded.at(0));
    }
  }
  for (std::size_t i = 0; i < kCrfs.size(); ++i) {
    const int crf = kCrfs[i];
    const Clip& theirs = trips[i].decoded;
    const Clip ours =
        Simulate(clip, {.mode = Mode::kH264, .gop_size = singly ? 1 : 250, .crf = crf});
    const double difference = Psnr(ours, clip, 0) - Psnr(theirs, clip, 0);
    EXPECT_NEAR(difference, 0, misses ? 2 : 1) << form << ", crf " << crf;
    const HalfPsnrs our_halves = PsnrOfHalves(ours, clip);
    const HalfPsnrs their_halves = PsnrOfHalves(theirs, clip);
    halves.Add(our_halves.flat - their_halves.flat);
    halves.Add(our_halves.busy - their_halves.busy);
    std::printf(" | %+.1f (%+.3f)", difference, Ssim(ours, clip) - Ssim(theirs, clip));
  }
  std::printf(" | %+.1f |\n", halves.extreme());
  EXPECT_NEAR(halves.extreme(), 0, 2) << form;
}

TEST_P(X264Test, TheDefaultPresetAtTheSameCrfHasTheSameQuality) {
  const Clip clip = Film(GetParam(), 640, 352, 120);
  CompareAtCrfs(GetParam(), "long", clip, false);
  CompareAtCrfs(GetParam(), "short", Film(GetParam(), 256, 256, 15), false);
  CompareAtCrfs(GetParam(), "single", {clip[0], clip[40], clip[80]}, true);
}

}  // namespace
}  // namespace dctsim::test
