// usage: bench [--other-build=PLUGIN_FOLDER] [--clip=VIDEO] [GOOGLE_BENCHMARK_FLAG...]
//
// Times the elements against real codecs, their settings against each other, and optionally
// another build of the plugin against this one.

#include <iostream>
#include <optional>

#include "bench/suite.h"

int main(int argc, char** argv) try {
  gst_init(&argc, &argv);
  // Short repetitions in random order, so that a busy moment falls on all cases alike. Flags on the
  // command line come later, and win.
  std::vector<std::string> flags = {argv[0], "--benchmark_min_time=0.03",
                                    "--benchmark_repetitions=41",
                                    "--benchmark_enable_random_interleaving=true"};
  std::optional<dctsim::bench::Build> other;
  std::string video;
  for (const std::string& flag : std::vector<std::string>(argv + 1, argv + argc)) {
    if (flag.starts_with("--other-build=")) {
      other.emplace(flag.substr(flag.find('=') + 1));
    } else if (flag.starts_with("--clip=")) {
      video = flag.substr(flag.find('=') + 1);
    } else {
      flags.push_back(flag);
    }
  }
  std::vector<char*> arguments;
  arguments.reserve(flags.size());
  for (std::string& flag : flags) arguments.push_back(flag.data());
  int count = static_cast<int>(arguments.size());
  benchmark::Initialize(&count, arguments.data());
  if (benchmark::ReportUnrecognizedArguments(count, arguments.data())) return 2;

  dctsim::bench::Comparisons comparisons;
  const dctsim::bench::Build ours(DCTSIM_PLUGIN_FOLDER);
  AddSuite(comparisons, ours, other ? &*other : nullptr, video);
  benchmark::RunSpecifiedBenchmarks(&comparisons);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
