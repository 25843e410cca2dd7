#include "frame/validate.h"

#include <cstdlib>
#include <limits>
#include <stdexcept>
#include <string>

#include "checks/require.h"
#include "frame/geometry.h"

namespace dctsim {
namespace {

void ValidatePlane(const PlaneView& plane, const PlaneView& luma, Subsampling subsampling) {
  if (plane.data == nullptr) throw std::invalid_argument("data is null");
  const int width = DivideUp(luma.width, subsampling.x);
  const int height = DivideUp(luma.height, subsampling.y);
  RequireRange("width", plane.width, width, width);
  RequireRange("height", plane.height, height, height);
  RequireRange("step", plane.step, 1, 2);
  constexpr int kMaxStride = std::numeric_limits<int>::max();
  RequireRange("stride", plane.stride, -kMaxStride, kMaxStride);
  const int row_bytes = (plane.width - 1) * plane.step + 1;
  if (plane.height > 1 && std::abs(plane.stride) < row_bytes) {
    throw std::invalid_argument("stride is " + std::to_string(plane.stride) + ", but a row takes " +
                                std::to_string(row_bytes) + " bytes");
  }
}

}  // namespace

void Validate(const FrameView& frame) {
  RequireEnumerator("chroma", frame.chroma, ChromaFormat::k444);
  RequireEnumerator("scan", frame.scan, Scan::kBottomField);
  RequireRange("duration", frame.duration.count(), 0, std::numeric_limits<std::int64_t>::max());
  RequireRange("the frame's width", frame.planes[0].width, 1, kMaxDimension);
  RequireRange("the frame's height", frame.planes[0].height, 1, kMaxDimension);
  for (int p = 0; p < PlaneCount(frame.chroma); ++p) {
    try {
      ValidatePlane(frame.planes[p], frame.planes[0], SubsamplingOf(frame.chroma, p));
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(std::string("plane ") + "YUV"[p] + ": " + error.what());
    }
  }
}

}  // namespace dctsim
