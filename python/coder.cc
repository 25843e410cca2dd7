#include "coder.h"

#include <algorithm>
#include <thread>

namespace dctsim::python {

PlaneView PlaneOf(const Array& array, int rows, std::ptrdiff_t offset) {
  const auto limited = [](std::ptrdiff_t value) {
    return static_cast<int>(std::clamp<std::ptrdiff_t>(value, -1, kMaxDimension + 1));
  };
  const int width = limited(array.shape(rows + 1));
  const int height = limited(array.shape(rows));
  // Along an axis of one, the buffer protocol may give any stride.
  const int step = width == 1 ? 1 : limited(array.stride(rows + 1));
  return {reinterpret_cast<std::uint8_t*>(array.data()) + offset, width, height,
          height == 1 ? std::ptrdiff_t{width} * step : array.stride(rows), step};
}

Channels ChannelsOf(const Array& array, int rows, std::ptrdiff_t offset) {
  Channels channels = {};
  for (int c = 0; c < (array.shape(rows + 2) == 1 ? 1 : 3); ++c) {
    channels[c] = PlaneOf(array, rows, offset + c * array.stride(rows + 2));
  }
  return channels;
}

ParallelFor Coder::ThreadsFor(const declared::Values& values) {
  if (values.n_threads == 1) return {};
  if (workers == nullptr) workers = std::make_unique<frontend::Workers>();
  const int cpus =
      std::min(static_cast<int>(std::thread::hardware_concurrency()), declared::kMaxThreads);
  return workers->For(values.n_threads == 0 ? cpus : values.n_threads);
}

Report Coder::Code(const Task& task, const Channels& source, const Channels& result) {
  const ParallelFor threads = ThreadsFor(task.values);
  if (result[1].data == nullptr) {
    return simulator.Process({result, ChromaFormat::kGray, Scan::kProgressive, task.duration},
                             task.values, threads);
  }
  const auto red_first = [&](const Channels& channels) {
    return task.blue_first ? Channels{channels[2], channels[1], channels[0]} : channels;
  };
  return simulator.ProcessRgbInto({red_first(source), Scan::kProgressive, task.duration},
                                  red_first(result), task.values, threads);
}

}  // namespace dctsim::python
