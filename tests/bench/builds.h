// Times the elements of one build of the plugin. Each build runs in a process of its own
// (timer.cc), because two cannot share their type names.

#ifndef DCTSIM_TESTS_BENCH_BUILDS_H_
#define DCTSIM_TESTS_BENCH_BUILDS_H_

#include <benchmark/benchmark.h>

#include <cstdio>
#include <memory>
#include <string>

#include "support/buffers.h"
#include "support/shell.h"

namespace dctsim::bench {

// A clip as raw video in a file, which the timers map.
class Footage {
 public:
  explicit Footage(const test::Clip& clip, GstVideoFormat format = GST_VIDEO_FORMAT_I420);

  const std::string& caps() const { return caps_; }
  std::string path() const { return folder_.PathOf("frames"); }

 private:
  test::TemporaryFolder folder_;
  std::string caps_;
};

struct Chain {
  std::string launch;
  std::shared_ptr<const Footage> footage;
  std::string target = {};  // Empty for the best one.
};

class Build {
 public:
  // The folder holds libgstdctsim.so.
  explicit Build(const std::string& plugin_folder);

  void Time(benchmark::State& state, const Chain& chain) const;
  // The same, and `peer` just before or just after, in turn. That gives the counter kCostInTurns.
  void TimeBeside(const Build& peer, benchmark::State& state, const Chain& chain) const;

 private:
  // For each frame. Zero if this build lacks something that the chain names.
  double Seconds(const Chain& chain, benchmark::IterationCount frames) const;

  using Pipe = std::unique_ptr<FILE, int (*)(FILE*)>;

  mutable bool peer_first_ = false;
  test::TemporaryFolder folder_;
  Pipe requests_ = {nullptr, std::fclose};
  Pipe answers_ = {nullptr, std::fclose};
};

}  // namespace dctsim::bench

#endif  // DCTSIM_TESTS_BENCH_BUILDS_H_
