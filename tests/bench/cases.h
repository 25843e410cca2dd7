// The things that get timed. Each iteration is one frame, and only the work on it is on the clock.

#ifndef DCTSIM_TESTS_BENCH_CASES_H_
#define DCTSIM_TESTS_BENCH_CASES_H_

#include <benchmark/benchmark.h>

#include <chrono>

#include "dctsim/settings.h"
#include "support/image.h"

namespace dctsim::bench {

template <class Work>
void TimeIteration(benchmark::State& state, const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  state.SetIterationTime(
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
}

void TimeMemcpy(benchmark::State& state, const test::Image& image);

// TurboJPEG's YUV compression and decompression, with its accurate DCT.
void TimeTurboJpeg(benchmark::State& state, const test::Image& image, int quality);

// The same from and to RGB in 4:2:0, with pixels of 3 bytes or, blue first, of 4.
void TimeTurboJpegRgb(benchmark::State& state, const test::Image& rgb, int quality, int step);

// One of libavcodec's MPEG encoders and its decoder, on one thread.
void TimeFfmpegMpeg(benchmark::State& state, const test::Clip& clip, const char* name, int qscale,
                    int gop_size);

struct X264Options {
  const char* encoder = "libx264";
  const char* preset = "medium";
  const char* tune = "";
  int gop_size = 250;
};

// libx264 or libx265 at CRF 32 and libavcodec's decoder, on one thread. The last frame also drains
// them.
void TimeX264(benchmark::State& state, const test::Clip& clip, const X264Options& options);

// The public single-block transform, forward and inverse. An iteration is one block.
void TimeSingleBlock(benchmark::State& state, Transform transform, BlockSize size);

}  // namespace dctsim::bench

#endif  // DCTSIM_TESTS_BENCH_CASES_H_
