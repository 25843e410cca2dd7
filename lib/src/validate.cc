#include "validate.h"

#include <cstdlib>
#include <limits>
#include <stdexcept>
#include <string>

#include "geometry.h"
#include "require.h"

namespace dctsim {
namespace {

void ValidateTable(std::string_view what, const std::optional<Table>& table) {
  if (!table) return;
  for (const int step : *table) RequireRange(what, step, 1, 255);
}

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

void Validate(BlockSize size) {
  const int n = static_cast<int>(size);
  if (n != 4 && n != 8 && n != 16 && n != 32) {
    throw std::invalid_argument("block_size is " + std::to_string(n) +
                                ", but must be 4, 8, 16 or 32");
  }
}

void Validate(const Settings& settings) {
  RequireRange("quality", settings.quality, 0, 100);
  RequireRange("chroma_quality", settings.chroma_quality, -1, 100);
  RequireEnumerator("mode", settings.mode, Mode::kThreshold);
  RequireEnumerator("transform", settings.transform, Transform::kReference);
  Validate(settings.block_size);
  RequireRange("coefficients", settings.coefficients, 0, 1024);
  ValidateTable("an entry of luma_table", settings.luma_table);
  ValidateTable("an entry of chroma_table", settings.chroma_table);
  RequireRange("grid_x", settings.grid_x, 0, 31);
  RequireRange("grid_y", settings.grid_y, 0, 31);
  RequireEnumerator("field_mode", settings.field_mode, FieldMode::kField);
  RequireRange("qscale", settings.qscale, 0, 31);
  RequireRange("gop_size", settings.gop_size, 1, 600);
  RequireRange("bitrate", settings.bitrate, 0, std::numeric_limits<int>::max());
}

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
