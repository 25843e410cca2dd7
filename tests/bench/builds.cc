#include "bench/builds.h"

#include <array>
#include <fstream>
#include <stdexcept>

#include "bench/comparisons.h"

namespace dctsim::bench {
namespace {

void Record(benchmark::State& state, double seconds) {
  if (seconds == 0) state.SkipWithError("not in this build");
  for ([[maybe_unused]] auto iteration : state) state.SetIterationTime(seconds);
}

}  // namespace

Footage::Footage(const test::Clip& clip, GstVideoFormat format) {
  const GstVideoInfo info = test::InfoFor(clip[0], format);
  g_autoptr(GstCaps) caps = gst_video_info_to_caps(&info);
  g_autofree gchar* text = gst_caps_to_string(caps);
  caps_ = text;
  std::ofstream file(path(), std::ios::binary);
  for (const test::Image& image : clip) file << test::BytesOf(test::MakeBuffer(image, info).get());
}

Build::Build(const std::string& plugin_folder) {
  g_auto(GStrv) environment =
      g_environ_setenv(g_get_environ(), "GST_PLUGIN_PATH", plugin_folder.c_str(), TRUE);
  environment =
      g_environ_setenv(environment, "GST_REGISTRY", folder_.PathOf("registry").c_str(), TRUE);
  // Meson points this at its own build of the library.
  environment = g_environ_unsetenv(environment, "LD_LIBRARY_PATH");
  std::string program = DCTSIM_TIMER;
  std::array<gchar*, 2> arguments = {program.data(), nullptr};
  int input = 0;
  int output = 0;
  g_autoptr(GError) error = nullptr;
  if (!g_spawn_async_with_pipes(nullptr, arguments.data(), environment, G_SPAWN_DEFAULT, nullptr,
                                nullptr, nullptr, &input, &output, nullptr, &error)) {
    throw std::runtime_error(error->message);
  }
  requests_.reset(fdopen(input, "w"));
  answers_.reset(fdopen(output, "r"));
}

double Build::Seconds(const Chain& chain, benchmark::IterationCount frames) const {
  for (const std::string& line : {chain.launch, chain.footage->caps(), chain.footage->path(),
                                  chain.target, std::to_string(frames)}) {
    std::fprintf(requests_.get(), "%s\n", line.c_str());
  }
  std::fflush(requests_.get());
  double seconds = 0;
  if (std::fscanf(answers_.get(), "%lf", &seconds) != 1) {
    throw std::runtime_error("the timer failed on " + chain.launch);
  }
  return seconds;
}

void Build::Time(benchmark::State& state, const Chain& chain) const {
  Record(state, Seconds(chain, state.max_iterations));
}

void Build::TimeBeside(const Build& peer, benchmark::State& state, const Chain& chain) const {
  const auto time = [&](const Build& build) { return build.Seconds(chain, state.max_iterations); };
  peer_first_ = !peer_first_;
  const double first = time(peer_first_ ? peer : *this);
  const double second = time(peer_first_ ? *this : peer);
  const double own = peer_first_ ? second : first;
  state.counters[kCostInTurns] = own / (peer_first_ ? first : second);
  Record(state, own);
}

}  // namespace dctsim::bench
