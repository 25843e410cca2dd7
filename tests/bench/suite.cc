#include "bench/suite.h"

#include <memory>

#include "bench/cases.h"
#include "support/ffmpeg.h"
#include "support/media.h"
#include "support/patterns.h"
#include "support/scenes.h"
#include "support/targets.h"

namespace dctsim::bench {
namespace {

using std::to_string;
using SharedClip = std::shared_ptr<const test::Clip>;
using SharedFootage = std::shared_ptr<const Footage>;
using Runner = std::function<void(benchmark::State&)>;

constexpr int kClipFrames = 120;

SharedFootage Still(const test::Image& image, GstVideoFormat format = GST_VIDEO_FORMAT_I420) {
  return std::make_shared<Footage>(test::Clip{image}, format);
}

test::Clip ClipOf(const std::string& video) {
  if (video.empty()) return test::RealClip(kClipFrames);
  g_autofree gchar* quoted = g_shell_quote(video.c_str());
  return test::FfmpegDecode(quoted, 1280, 720, "-s 1280x720 -frames:v " + to_string(kClipFrames),
                            "-stream_loop " + to_string(kClipFrames));
}

// Clips are timed in whole passes. A still is timed for as long as the flags say.
struct Passes {
  int frames = 0;
  int repetitions = 21;
};

// The fallback takes seconds for each pass.
Passes PassesFor(const std::string& target) { return {kClipFrames, target == "EMU128" ? 1 : 21}; }

class Suite {
 public:
  Suite(Comparisons& comparisons, const Build& ours, const Build* other, const std::string& video)
      : comparisons_(comparisons),
        ours_(ours),
        other_(other),
        clip_(std::make_shared<test::Clip>(ClipOf(video))) {}

  void AddRoundTrips() {
    Add({"memcpy"}, [photo = photo_](benchmark::State& state) { TimeMemcpy(state, photo); });
    for (const int quality : {10, 50, 90}) {
      const std::string prefix = to_string(quality).insert(0, 1, 'q') + " ";
      const std::string option = " quality=" + to_string(quality);
      const std::string peer = prefix + "jpegenc+jpegdec";
      Add({peer}, {"jpegenc" + option + " ! jpegdec", still_});
      Add({prefix + "TurboJPEG", Relation::kTimesAsFast, peer},
          [quality, photo = photo_](benchmark::State& state) {
            TimeTurboJpeg(state, photo, quality);
          });
      for (const std::string& target : test::SimdTargets()) {
        Add({prefix + target, Relation::kTimesAsFast, peer}, {"dctsim" + option, still_, target});
      }
    }
    const SharedFootage noise = Still(test::Generate(test::Pattern::kNoise, 1920, 1080));
    for (const std::string& target : test::SimdTargets()) {
      Add({"q100 noise " + target, Relation::kTimesTheCost, "q50 " + target},
          {"dctsim quality=100", noise, target});
    }
  }

  void AddSettings() {
    Add({"default"}, {"dctsim", still_});
    for (const std::string setting :
         {"mode=uniform", "mode=threshold", "transform=llm-coarse", "transform=chen",
          "transform=reference", "block-size=4", "block-size=16", "block-size=32",
          "block-size=32 mode=uniform", "block-size=32 mode=threshold", "coefficients=6",
          "grid-x=3 grid-y=5", "field-mode=field", "post-messages=true",
          "post-messages=true bitrate=20000"}) {
      Add({setting, Relation::kTimesTheCost, "default"}, {"dctsim " + setting, still_});
    }
    Add({"NV12", Relation::kTimesTheCost, "default"},
        {"dctsim", Still(photo_, GST_VIDEO_FORMAT_NV12)});
  }

  void AddRgb() {
    const test::Image photo = test::RgbPhoto(1920, 1080);
    for (const GstVideoFormat format : {GST_VIDEO_FORMAT_RGB, GST_VIDEO_FORMAT_BGRx}) {
      const std::string name = gst_video_format_to_string(format);
      const SharedFootage still = Still(photo, format);
      Add({name + " TurboJPEG"}, [=](benchmark::State& state) {
        TimeTurboJpegRgb(state, photo, 50, format == GST_VIDEO_FORMAT_RGB ? 3 : 4);
      });
      for (const std::string& target : test::SimdTargets()) {
        Add({(name + " ").append(target), Relation::kTimesAsFast, name + " TurboJPEG"},
            {"dctsimrgb", still, target});
      }
      Add({name, Relation::kTimesTheCost, "default"}, {"dctsimrgb", still});
      Add({name + " n-threads=2", Relation::kTimesAsFast, name}, {"dctsimrgb n-threads=2", still});
      for (const std::string setting : {" subsampling=444", " post-messages=true"}) {
        Add({name + setting, Relation::kTimesTheCost, name}, {"dctsimrgb" + setting, still});
      }
    }
  }

  // Every size shows the same samples as far as it can: the middle of the photo, repeated.
  void AddSizes() {
    for (const auto& [width, height] : {std::pair{320, 240},
                                        {854, 480},
                                        {1024, 576},
                                        {1366, 768},
                                        {1920, 1080},
                                        {3840, 2160},
                                        {7680, 4320}}) {
      const std::string name = to_string(width) + "x" + to_string(height);
      const SharedFootage still = Still(test::Photo(width, height));
      Add({name, Relation::kTimesTheCost, "default", width * height / (1920.0 * 1080.0)},
          {"dctsim", still});
      Add({name + " n-threads=2", Relation::kTimesAsFast, name}, {"dctsim n-threads=2", still});
    }
  }

  void AddMpeg(const std::string& mode, const char* encoder) {
    const Passes passes = {kClipFrames};
    for (const int gop_size : {12, 1}) {
      const std::string prefix = mode + " g" + to_string(gop_size) + " ";
      const std::string launch =
          "dctsim mode=" + mode + " qscale=8 gop-size=" + to_string(gop_size);
      Add(
          {prefix + "FFmpeg"},
          [gop_size, encoder, clip = clip_](benchmark::State& state) {
            TimeFfmpegMpeg(state, *clip, encoder, 8, gop_size);
          },
          passes);
      for (const std::string& target : test::SimdTargets()) {
        Add({prefix + target, Relation::kTimesAsFast, prefix + "FFmpeg"}, {launch, video_, target},
            PassesFor(target));
      }
      const std::string best = prefix + test::SimdTargets().front();
      Add({prefix + "n-threads=2", Relation::kTimesAsFast, best}, {launch + " n-threads=2", video_},
          passes);
      Add({prefix + "post-messages=true", Relation::kTimesTheCost, best},
          {launch + " post-messages=true", video_}, passes);
    }
  }

  // `mode` is h264 or hevc, and `peer` is x264 or x265.
  void AddVideoCodec(const std::string& mode, const std::string& peer) {
    const auto add_peer = [&](const std::string& name, X264Options options, int repetitions,
                              const SharedClip& clip) {
      options.encoder = mode == "h264" ? "libx264" : "libx265";
      Add({name}, [options, clip](benchmark::State& state) { TimeX264(state, *clip, options); },
          {kClipFrames, repetitions});
    };
    for (const int gop_size : {250, 1}) {
      const std::string prefix = mode + " g" + to_string(gop_size) + " ";
      add_peer(prefix + peer, {.gop_size = gop_size}, mode == "h264" ? 7 : 3, clip_);
      for (const std::string& target : test::SimdTargets()) {
        Add({prefix + target, Relation::kTimesAsFast, prefix + peer},
            {"dctsim mode=" + mode + " crf=32 gop-size=" + to_string(gop_size), video_, target},
            PassesFor(target));
      }
    }
    const std::string launch = "dctsim mode=" + mode + " crf=32 gop-size=250";
    add_peer(mode + " calm " + peer, {}, mode == "h264" ? 7 : 3, calm_clip_);
    Add({mode + " calm", Relation::kTimesAsFast, mode + " calm " + peer},
        {launch, std::make_shared<Footage>(*calm_clip_)}, {kClipFrames});
    add_peer(mode + " superfast", {.preset = "superfast", .tune = "zerolatency"},
             mode == "h264" ? 21 : 3, clip_);
    Add({mode + " 720p", Relation::kTimesAsFast, mode + " superfast"}, {launch, video_},
        {kClipFrames});
    Add({mode + " post-messages=true", Relation::kTimesTheCost, mode + " 720p"},
        {launch + " post-messages=true", video_}, {kClipFrames});

    // Larger frames repeat the clip side by side, so that each pixel is as hard as at 720p.
    constexpr int kFrames = 30;
    const auto tiled = [&](int width, int height) {
      test::Clip clip(clip_->begin(), clip_->begin() + kFrames);
      for (test::Image& image : clip) image = test::Repeated(image, width, height);
      return std::make_shared<Footage>(clip);
    };
    const SharedFootage full_hd = tiled(1920, 1080);
    Add({mode + " 1280x720"}, {launch, video_}, {kFrames});
    Add({mode + " 1920x1080", Relation::kTimesTheCost, mode + " 1280x720", 2.25}, {launch, full_hd},
        {kFrames});
    Add({mode + " 1920x1080 n-threads=2", Relation::kTimesAsFast, mode + " 1920x1080"},
        {launch + " n-threads=2", full_hd}, {kFrames});
    Add({mode + " 3840x2160", Relation::kTimesTheCost, mode + " 1280x720", 9},
        {launch, tiled(3840, 2160)}, {kFrames});
  }

  void AddSingleBlocks() {
    const auto add = [this](const std::string& name, Transform transform, BlockSize size) {
      comparisons_.Add({"one block " + name},
                       [=](benchmark::State& state) { TimeSingleBlock(state, transform, size); });
    };
    add("llm", Transform::kLlm, BlockSize::k8);
    add("llm-coarse", Transform::kLlmCoarse, BlockSize::k8);
    add("chen", Transform::kChen, BlockSize::k8);
    add("reference", Transform::kReference, BlockSize::k8);
    add("4x4", Transform::kLlm, BlockSize::k4);
    add("16x16", Transform::kLlm, BlockSize::k16);
    add("32x32", Transform::kLlm, BlockSize::k32);
  }

 private:
  void Add(const Row& row, const Runner& run, Passes passes = {}) {
    benchmark::internal::Benchmark* const added = comparisons_.Add(row, run)->UseManualTime();
    if (passes.frames != 0) added->Iterations(passes.frames)->Repetitions(passes.repetitions);
  }

  void Add(const Row& row, const Chain& chain, Passes passes = {}) {
    Add(
        row, [&ours = ours_, chain](benchmark::State& state) { ours.Time(state, chain); }, passes);
    if (other_ == nullptr || !chain.launch.starts_with("dctsim")) return;
    const Runner beside = [&ours = ours_, other = other_, chain](benchmark::State& state) {
      other->TimeBeside(ours, state, chain);
    };
    Add({row.name + " (other build)", Relation::kTimesTheCost, row.name}, beside, passes);
  }

  Comparisons& comparisons_;
  const Build& ours_;
  const Build* other_;
  test::Image photo_ = test::Photo(1920, 1080);
  SharedFootage still_ = Still(photo_);
  SharedClip clip_;
  SharedClip calm_clip_ =
      std::make_shared<test::Clip>(test::Film(test::Scene::kStillCamera, 1280, 720, kClipFrames));
  SharedFootage video_ = std::make_shared<Footage>(*clip_);
};

}  // namespace

void AddSuite(Comparisons& comparisons, const Build& ours, const Build* other,
              const std::string& video) {
  Suite suite(comparisons, ours, other, video);
  suite.AddRoundTrips();
  suite.AddSettings();
  suite.AddRgb();
  suite.AddSizes();
  suite.AddMpeg("mpeg2", "mpeg2video");
  suite.AddMpeg("mpeg4", "mpeg4");
  suite.AddVideoCodec("h264", "x264");
  suite.AddVideoCodec("hevc", "x265");
  suite.AddSingleBlocks();
}

}  // namespace dctsim::bench
