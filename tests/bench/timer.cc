// Times chains of elements for the benchmark, in a process that loads only the plugin on its
// GST_PLUGIN_PATH. A request is five lines: the chain, the caps, a file of frames, a SIMD target or
// nothing, and a count of frames. The answer is the mean seconds a frame, or 0 if the plugin lacks
// something that the chain names.

#include <chrono>
#include <iostream>
#include <stdexcept>

#include "support/harness.h"
#include "support/targets.h"

namespace dctsim::bench {
namespace {

struct Request {
  std::string launch;
  std::string caps;
  std::string path;
  std::string target;
  std::string count;
};

bool Read(Request& request) {
  for (std::string* line :
       {&request.launch, &request.caps, &request.path, &request.target, &request.count}) {
    std::getline(std::cin, *line);
  }
  return std::cin.good();
}

// Keeps the core busy, as the rest of a pipeline would, until the element's helper threads have
// gone to sleep. Each frame then pays for waking them.
void Pause() {
  const auto end = std::chrono::steady_clock::now() + std::chrono::microseconds(200);
  while (std::chrono::steady_clock::now() < end) continue;
}

bool Parses(const std::string& launch) {
  const test::ObjectPtr<GstElement> chain(
      gst_parse_launch_full(launch.c_str(), nullptr, GST_PARSE_FLAG_FATAL_ERRORS, nullptr));
  return chain != nullptr;
}

// From push to pull. Each buffer was just written, as by a decoder.
double Time(const Request& request) {
  if (!Parses(request.launch)) return 0;
  const test::ScopedTarget target(request.target);
  g_autoptr(GstCaps) caps = gst_caps_from_string(request.caps.c_str());
  GstVideoInfo info;
  gst_video_info_from_caps(&info, caps);
  g_autoptr(GMappedFile) file = g_mapped_file_new(request.path.c_str(), FALSE, nullptr);
  const gsize frames = g_mapped_file_get_length(file) / info.size;

  const test::Harness harness(request.launch, info);
  test::BufferPtr buffer(gst_buffer_new_allocate(nullptr, info.size, nullptr));
  const gsize count = std::stoul(request.count);
  std::chrono::duration<double> total = {};
  for (gsize i = 0; i < count; ++i) {
    Pause();
    gst_buffer_fill(buffer.get(), 0, g_mapped_file_get_contents(file) + i % frames * info.size,
                    info.size);
    GST_BUFFER_PTS(buffer.get()) = i * test::kFrameTime;
    const auto start = std::chrono::steady_clock::now();
    harness.Push(std::move(buffer));
    buffer = harness.Pull();
    total += std::chrono::steady_clock::now() - start;
    if (buffer == nullptr) throw std::runtime_error(request.launch + " failed");
    harness.TakeMessages(GST_MESSAGE_ANY);
  }
  return total.count() / static_cast<double>(count);
}

}  // namespace
}  // namespace dctsim::bench

int main(int argc, char** argv) try {
  gst_init(&argc, &argv);
  for (dctsim::bench::Request request; Read(request);) std::cout << Time(request) << std::endl;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
