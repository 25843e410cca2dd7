// Times the element against real codecs, and its settings against each other.

#include <memory>

#include "bench/cases.h"
#include "bench/comparisons.h"
#include "support/media.h"
#include "support/patterns.h"
#include "support/targets.h"

namespace dctsim::bench {
namespace {

using std::to_string;
using SharedClip = std::shared_ptr<const test::Clip>;
using Runner = std::function<void(benchmark::State&)>;

constexpr int kClipFrames = 120;

SharedClip Still(const test::Image& image) { return std::make_shared<test::Clip>(1, image); }

// An empty target is the best one.
Runner Elements(const std::string& launch, const SharedClip& clip, const std::string& target = "",
                GstVideoFormat format = GST_VIDEO_FORMAT_I420) {
  return [=](benchmark::State& state) {
    const test::ScopedTarget scoped(target);
    TimeElements(state, launch, *clip, format);
  };
}

class Suite {
 public:
  explicit Suite(Comparisons& comparisons) : comparisons_(comparisons) {
    AddRoundTrips();
    AddSettings();
    AddSizes();
    AddMpeg2();
    AddSingleBlocks();
  }

 private:
  benchmark::internal::Benchmark* Add(const Case& added) {
    return comparisons_.Add(added)->UseManualTime();
  }

  void AddRoundTrips() {
    Add({"memcpy", [this](benchmark::State& state) { TimeMemcpy(state, photo_->front()); }});
    for (const int quality : {10, 50, 90}) {
      const std::string prefix = to_string(quality).insert(0, 1, 'q') + " ";
      const std::string option = " quality=" + to_string(quality);
      const std::string peer = prefix + "jpegenc+jpegdec";
      Add({peer, Elements("jpegenc" + option + " ! jpegdec", photo_)});
      Add({prefix + "TurboJPEG",
           [=, this](benchmark::State& state) { TimeTurboJpeg(state, photo_->front(), quality); },
           Relation::kTimesAsFast, peer});
      for (const std::string& target : test::SimdTargets()) {
        Add({prefix + target, Elements("dctsim" + option, photo_, target), Relation::kTimesAsFast,
             peer});
      }
    }
    const SharedClip noise = Still(test::Generate(test::Pattern::kNoise, 1920, 1080));
    for (const std::string& target : test::SimdTargets()) {
      Add({"q100 noise " + target, Elements("dctsim quality=100", noise, target),
           Relation::kTimesTheCost, "q50 " + target});
    }
  }

  void AddSettings() {
    Add({"default", Elements("dctsim", photo_)});
    for (const std::string setting :
         {"mode=uniform", "mode=threshold", "transform=llm-coarse", "transform=chen",
          "transform=reference", "block-size=4", "block-size=16", "block-size=32",
          "block-size=32 mode=uniform", "block-size=32 mode=threshold", "coefficients=6",
          "grid-x=3 grid-y=5", "field-mode=field", "post-messages=true",
          "post-messages=true bitrate=20000"}) {
      Add({setting, Elements("dctsim " + setting, photo_), Relation::kTimesTheCost, "default"});
    }
    Add({"NV12", Elements("dctsim", photo_, "", GST_VIDEO_FORMAT_NV12), Relation::kTimesTheCost,
         "default"});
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
      const SharedClip clip = Still(test::Photo(width, height));
      Add({name, Elements("dctsim", clip), Relation::kTimesTheCost, "default",
           width * height / (1920.0 * 1080.0)});
      Add({name + " n-threads=2", Elements("dctsim n-threads=2", clip), Relation::kTimesAsFast,
           name});
    }
  }

  void AddMpeg2() {
    const SharedClip clip = std::make_shared<test::Clip>(test::RealClip(kClipFrames));
    const auto add = [this](const Case& added) {
      // The fallback takes seconds for each pass over the clip.
      Add(added)->Iterations(kClipFrames)->Repetitions(added.name.ends_with("EMU128") ? 1 : 21);
    };
    for (const int gop_size : {12, 1}) {
      const std::string prefix = "mpeg2 g" + to_string(gop_size) + " ";
      const std::string launch = "dctsim mode=mpeg2 qscale=8 gop-size=" + to_string(gop_size);
      add({prefix + "FFmpeg",
           [=](benchmark::State& state) { TimeFfmpegMpeg2(state, *clip, 8, gop_size); }});
      for (const std::string& target : test::SimdTargets()) {
        add({prefix + target, Elements(launch, clip, target), Relation::kTimesAsFast,
             prefix + "FFmpeg"});
      }
      const std::string best = prefix + test::SimdTargets().front();
      add({prefix + "n-threads=2", Elements(launch + " n-threads=2", clip), Relation::kTimesAsFast,
           best});
      add({prefix + "post-messages=true", Elements(launch + " post-messages=true", clip),
           Relation::kTimesTheCost, best});
    }
  }

  void AddSingleBlocks() {
    const auto add = [this](const std::string& name, Transform transform, BlockSize size) {
      comparisons_.Add({"one block " + name,
                        [=](benchmark::State& state) { TimeSingleBlock(state, transform, size); }});
    };
    add("llm", Transform::kLlm, BlockSize::k8);
    add("llm-coarse", Transform::kLlmCoarse, BlockSize::k8);
    add("chen", Transform::kChen, BlockSize::k8);
    add("reference", Transform::kReference, BlockSize::k8);
    add("4x4", Transform::kLlm, BlockSize::k4);
    add("16x16", Transform::kLlm, BlockSize::k16);
    add("32x32", Transform::kLlm, BlockSize::k32);
  }

  Comparisons& comparisons_;
  SharedClip photo_ = Still(test::Photo(1920, 1080));
};

}  // namespace
}  // namespace dctsim::bench

int main(int argc, char** argv) {
  gst_init(&argc, &argv);
  // Short repetitions in random order, so that a busy moment falls on all cases alike. Flags on the
  // command line come later, and win.
  std::vector<std::string> flags = {argv[0], "--benchmark_min_time=0.03",
                                    "--benchmark_repetitions=41",
                                    "--benchmark_enable_random_interleaving=true"};
  flags.insert(flags.end(), argv + 1, argv + argc);
  std::vector<char*> arguments;
  arguments.reserve(flags.size());
  for (std::string& flag : flags) arguments.push_back(flag.data());
  int count = static_cast<int>(arguments.size());
  benchmark::Initialize(&count, arguments.data());
  if (benchmark::ReportUnrecognizedArguments(count, arguments.data())) return 2;

  dctsim::bench::Comparisons comparisons;
  const dctsim::bench::Suite suite(comparisons);
  benchmark::RunSpecifiedBenchmarks(&comparisons);
  return 0;
}
