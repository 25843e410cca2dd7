#include "frame/validate.h"

#include <cstdint>
#include <cstdlib>
#include <limits>
#include <stdexcept>
#include <string>

#include "checks/require.h"
#include "frame/geometry.h"

namespace dctsim {
namespace {

template <class View>
void ValidateWhole(const View& frame) {
  RequireEnumerator("scan", frame.scan, Scan::kBottomField);
  RequireRange("duration", frame.duration.count(), 0, std::numeric_limits<std::int64_t>::max());
  RequireRange("the frame's width", frame.planes[0].width, 1, kMaxDimension);
  RequireRange("the frame's height", frame.planes[0].height, 1, kMaxDimension);
}

void ValidatePlane(char name, const PlaneView& plane, Size size, int min_step, int max_step) try {
  if (plane.data == nullptr) throw std::invalid_argument("data is null");
  RequireRange("width", plane.width, size.width, size.width);
  RequireRange("height", plane.height, size.height, size.height);
  RequireRange("step", plane.step, min_step, max_step);
  constexpr int kMaxStride = std::numeric_limits<int>::max();
  RequireRange("stride", plane.stride, -kMaxStride, kMaxStride);
  const int row_bytes = (plane.width - 1) * plane.step + (plane.step > 2 ? 3 : 1);
  if (plane.height > 1 && std::abs(plane.stride) < row_bytes) {
    throw std::invalid_argument("stride is " + std::to_string(plane.stride) + ", but a row takes " +
                                std::to_string(row_bytes) + " bytes");
  }
} catch (const std::invalid_argument& error) {
  throw std::invalid_argument(std::string("plane ") + name + ": " + error.what());
}

bool Follows(const PlaneView& next, const PlaneView& plane) {
  return next.data == plane.data + 1 && next.stride == plane.stride;
}

}  // namespace

void Validate(const FrameView& frame) {
  RequireEnumerator("chroma", frame.chroma, ChromaFormat::k444);
  ValidateWhole(frame);
  const Size size = {frame.planes[0].width, frame.planes[0].height};
  for (int p = 0; p < PlaneCount(frame.chroma); ++p) {
    ValidatePlane("YUV"[p], frame.planes[p], PlaneSize(size, SubsamplingOf(frame.chroma, p)), 1, 2);
  }
}

void Validate(const RgbView& frame) {
  ValidateWhole(frame);
  const auto& [r, g, b] = frame.planes;
  if (r.step != 1 && r.step != 3 && r.step != 4) {
    throw std::invalid_argument("plane R: step is " + std::to_string(r.step) +
                                ", but must be 1, 3 or 4");
  }
  for (int p = 0; p < kMaxPlanes; ++p) {
    ValidatePlane("RGB"[p], frame.planes[p], {r.width, r.height}, r.step, r.step);
  }
  if (r.step > 1 && !(Follows(g, r) && Follows(b, g)) && !(Follows(g, b) && Follows(r, g))) {
    throw std::invalid_argument(
        "with a step above 1, the planes must be neighbouring bytes in the order RGB or BGR, with "
        "one stride");
  }
}

}  // namespace dctsim
