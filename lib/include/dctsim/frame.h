// Non-owning views of 8-bit YUV and RGB frames.

#ifndef DCTSIM_FRAME_H_
#define DCTSIM_FRAME_H_

#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>

namespace dctsim {

// The largest width and height of a frame.
inline constexpr int kMaxDimension = 32768;

// Sample (x, y) is data[y * stride + x * step]. Any alignment will do.
struct PlaneView {
  std::uint8_t* data = nullptr;
  int width = 0;
  int height = 0;
  std::ptrdiff_t stride = 0;  // May be negative.
  // 1, or 2 for the interleaved chroma of NV12, or 3 or 4 for packed RGB. The bytes between the
  // samples of a row may be read and written back unchanged.
  int step = 1;
};

// A subsampled plane has half the luma's width or height, rounded up.
enum class ChromaFormat { kGray, k420, k422, k444 };

enum class Scan {
  kProgressive,
  kInterleaved,  // Two fields on alternate rows.
  kTopField,     // The view holds one field only.
  kBottomField,
};

struct FrameView {
  std::array<PlaneView, 3> planes = {};  // Y, U, V; kGray has only Y.
  ChromaFormat chroma = ChromaFormat::k420;
  Scan scan = Scan::kProgressive;
  std::chrono::nanoseconds duration = {};  // For Settings::bitrate and ::preset; 0 if unknown.
};

// Three planes of one size. Either each has a step of 1, or they are neighbouring bytes of the same
// pixels, in the order RGB or BGR, with a step of 3 or 4.
struct RgbView {
  std::array<PlaneView, 3> planes = {};  // R, G, B.
  Scan scan = Scan::kProgressive;
  std::chrono::nanoseconds duration = {};  // As in FrameView.
};

}  // namespace dctsim

#endif  // DCTSIM_FRAME_H_
