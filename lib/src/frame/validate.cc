#include "frame/validate.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <functional>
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

// Each has the size and the step of `model`.
void ValidateColours(const PlaneViews& colours, const PlaneView& model) {
  constexpr std::array kNames = {'R', 'G', 'B'};
  for (int p = 0; p < kMaxPlanes; ++p) {
    ValidatePlane(kNames[p], colours[p], {model.width, model.height}, model.step, model.step);
  }
  const auto& [r, g, b] = colours;
  if (r.step > 1 && !(Follows(g, r) && Follows(b, g)) && !(Follows(g, b) && Follows(r, g))) {
    throw std::invalid_argument(
        "with a step above 1, the planes must be neighbouring bytes in the order RGB or BGR, with "
        "one stride");
  }
}

bool AreSame(const PlaneView& a, const PlaneView& b) {
  return a.data == b.data && a.width == b.width && a.height == b.height && a.stride == b.stride &&
         a.step == b.step;
}

// Whether all the samples of one lie before all those of the other.
bool Precedes(const PlaneView& a, const PlaneView& b) {
  return std::less<>()(At(a, a.width - 1, a.stride > 0 ? a.height - 1 : 0),
                       At(b, 0, b.stride > 0 ? 0 : b.height - 1));
}

void ValidateResult(const PlaneViews& source, const PlaneViews& result) try {
  ValidateColours(result, source[0]);
  if (source[0].step > 1 && Follows(source[1], source[0]) != Follows(result[1], result[0])) {
    throw std::invalid_argument("its colours must be in the order of the source's");
  }
  for (const PlaneView& read : source) {
    for (const PlaneView& written : result) {
      if (!Precedes(read, written) && !Precedes(written, read)) {
        throw std::invalid_argument("it must be the source itself, or lie clear of it");
      }
    }
  }
} catch (const std::invalid_argument& error) {
  throw std::invalid_argument(std::string("the result: ") + error.what());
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

void Validate(const RgbView& frame, const PlaneViews& result) {
  ValidateWhole(frame);
  const PlaneView& red = frame.planes[0];
  if (red.step != 1 && red.step != 3 && red.step != 4) {
    throw std::invalid_argument("plane R: step is " + std::to_string(red.step) +
                                ", but must be 1, 3 or 4");
  }
  ValidateColours(frame.planes, red);
  if (!std::ranges::equal(frame.planes, result, AreSame)) ValidateResult(frame.planes, result);
}

}  // namespace dctsim
