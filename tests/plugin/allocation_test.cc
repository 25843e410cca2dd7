// What the element takes from the heap. This replaces malloc, so it is left out of sanitizer
// builds.

#include <atomic>

#include "support/expect.h"
#include "support/harness.h"
#include "support/patterns.h"

namespace {
std::atomic<std::size_t> allocated_bytes = 0;
}

// NOLINTBEGIN(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name)
extern "C" {
void* __libc_malloc(std::size_t size);
void* __libc_calloc(std::size_t count, std::size_t size);
void* __libc_realloc(void* memory, std::size_t size);
void* __libc_memalign(std::size_t alignment, std::size_t size);

void* malloc(std::size_t size) noexcept {
  allocated_bytes += size;
  return __libc_malloc(size);
}

void* calloc(std::size_t count, std::size_t size) noexcept {
  allocated_bytes += count * size;
  return __libc_calloc(count, size);
}

void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
  allocated_bytes += size;
  return __libc_memalign(alignment, size);
}

void* realloc(void* memory, std::size_t size) noexcept {
  allocated_bytes += size;
  return __libc_realloc(memory, size);
}
}
// NOLINTEND(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name)

namespace dctsim::test {
namespace {

// The bytes allocated while each frame is inside the element. The quality changes every time.
std::vector<std::size_t> BytesForEachFrame(const std::string& launch, const Clip& clip) {
  Harness harness(launch,
                  InfoFor(clip[0], launch.starts_with("dctsimrgb") ? GST_VIDEO_FORMAT_RGB
                                                                   : GST_VIDEO_FORMAT_I420));
  std::size_t on_leaving = 0;
  g_autoptr(GstPad) pad = gst_element_get_static_pad(harness.element(), "src");
  gst_pad_add_probe(
      pad, GST_PAD_PROBE_TYPE_BUFFER,
      [](GstPad*, GstPadProbeInfo*, gpointer data) {
        *static_cast<std::size_t*>(data) = allocated_bytes;
        return GST_PAD_PROBE_OK;
      },
      &on_leaving, nullptr);
  std::vector<std::size_t> bytes;
  for (const Image& image : clip) {
    harness.Set("quality", std::to_string(20 + bytes.size()));
    BufferPtr buffer = harness.NextBuffer(image);
    const std::size_t on_entering = allocated_bytes;
    EXPECT_NE(harness.Process(std::move(buffer)), image);
    bytes.push_back(on_leaving - on_entering);
  }
  return bytes;
}

TEST(Allocation, EndsWithTheFirstFrame) {
  const Clip yuv = MovingTexture(1030, 520, 5);
  const Clip rgb = MovingTexture(1030, 520, 5, ChromaFormat::k444);
  for (const std::string settings :
       {"", "n-threads=3", "block-size=32 grid-x=5 bitrate=5000", "transform=reference",
        "mode=mpeg2 gop-size=3", "mode=mpeg2 gop-size=3 field-mode=field bitrate=5000",
        "mode=h264 gop-size=3 n-threads=2", "mode=h264 field-mode=field bitrate=5000",
        "mode=webp n-threads=2", "mode=webp preset=fast n-threads=2",
        "mode=mpeg4 gop-size=3 bitrate=5000 preset=fast", "mode=hevc gop-size=3 n-threads=2",
        "mode=hevc field-mode=field bitrate=5000"}) {
    for (const std::vector<std::size_t>& bytes :
         {BytesForEachFrame("dctsim " + settings, yuv),
          BytesForEachFrame("dctsimrgb " + settings, rgb)}) {
      EXPECT_EQ(std::vector(bytes.begin() + 1, bytes.end()), std::vector<std::size_t>(4))
          << settings;
    }
  }
}

TEST(Allocation, DoesNotGrowWithAreaInIntraModes) {
  for (const std::string launch : {"dctsim", "dctsim mode=mpeg2 gop-size=1"}) {
    const std::size_t small = BytesForEachFrame(launch, {Generate(Pattern::kNoise, 64, 64)})[0];
    EXPECT_LE(BytesForEachFrame(launch, {Generate(Pattern::kNoise, 3840, 2160)})[0], small);
  }
}

TEST(Allocation, DoesNotGrowWithHeightInIntraModesOnRgb) {
  for (const std::string launch : {"dctsimrgb", "dctsimrgb n-threads=2 subsampling=444"}) {
    const auto bytes = [&](int height) {
      return BytesForEachFrame(launch,
                               {Generate(Pattern::kNoise, 1024, height, ChromaFormat::k444)})[0];
    };
    const std::size_t low = bytes(512);
    EXPECT_LE(bytes(8192), low) << launch;
  }
}

TEST(Allocation, IsUnderTwoFramesForMpeg2) {
  const std::size_t bytes = BytesForEachFrame("dctsim mode=mpeg2", MovingTexture(1280, 720, 1))[0];
  EXPECT_GT(bytes, 1280U * 720 * 3 / 2);
  EXPECT_LT(bytes, 1280U * 720 * 3);
}

TEST(Allocation, IsUnderSixFramesForH264AndHevc) {
  for (const auto& [launch, chroma] : {std::pair{"dctsim mode=h264", ChromaFormat::k420},
                                       {"dctsim mode=hevc", ChromaFormat::k420},
                                       {"dctsimrgb mode=h264", ChromaFormat::k444}}) {
    const std::size_t bytes = BytesForEachFrame(launch, MovingTexture(640, 360, 1, chroma))[0];
    EXPECT_GT(bytes, 2 * 640U * 360 * 3 / 2);
    EXPECT_LT(bytes, 6 * 640U * 360 * 3 / 2);
  }
}

}  // namespace
}  // namespace dctsim::test
