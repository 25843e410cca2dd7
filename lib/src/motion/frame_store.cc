#include "motion/frame_store.h"

#include <cstring>

namespace dctsim {
namespace {

// Macroblocks overhang a picture by up to 15 samples, and by a little more where only the chroma
// of a shifted grid calls for the last one.
constexpr int kOverhang = 20;
constexpr int kAlignment = 64;

template <int kSize>
void DrawPlaneBorder(const PlaneView& stored, int row) {
  constexpr int kWidth = kBorder * kSize / kMacroblockSize;
  // Stores cannot alias a local copy.
  const PlaneView plane = {stored.data, stored.width, stored.height, stored.stride};
  for (int y = row * kSize; y < (row + 1) * kSize; ++y) {
    std::memset(At(plane, -kWidth, y), *At(plane, 0, y), kWidth);
    std::memset(At(plane, plane.width, y), *At(plane, plane.width - 1, y), kWidth);
  }
  const auto repeat = [&](int y, int direction) {
    for (int i = 1; i <= kWidth; ++i) {
      std::memcpy(At(plane, -kWidth, y + i * direction), At(plane, -kWidth, y),
                  plane.width + 2 * kWidth);
    }
  };
  if (row == 0) repeat(0, -1);
  if ((row + 1) * kSize == plane.height) repeat(plane.height - 1, 1);
}

}  // namespace

FrameStore::FrameStore(const FrameFormat& format) {
  const int height = RoundUp(format.size.height * (IsSingleField(format.scan) ? 2 : 1), 4);
  for (int p = 0; p < kMaxPlanes; ++p) {
    const int scale = SubsamplingOf(ChromaFormat::k420, p).x;
    const Size margin = {RoundUp(kOverhang + kBorder, kMacroblockSize) / scale,
                         2 * (kOverhang + kBorder) / scale};
    // An odd multiple, so that a block's rows fall into different sets of the cache.
    strides_[p] =
        std::ptrdiff_t{DivideUp(DivideUp(format.size.width, scale) + 2 * margin.width, 32) | 1} *
        32;
    origins_[p] = frame_bytes_ + margin.height * strides_[p] + margin.width;
    frame_bytes_ += (height / scale + 2 * margin.height) * strides_[p];
  }
  // Vectors may read a little past the last row.
  samples_.resize(2 * frame_bytes_ + std::ptrdiff_t{2} * kAlignment);
}

void FrameStore::Turn(Structure structure) {
  last_[ParityOf(structure)] ^= 1;
  if (structure == Structure::kFrame) last_[1] = last_[0];
}

StoredPicture FrameStore::In(int frame, const Picture& picture) {
  std::uint8_t* const aligned =
      samples_.data() + -reinterpret_cast<std::uintptr_t>(samples_.data()) % kAlignment;
  StoredPicture stored;
  for (int p = 0; p < kMaxPlanes; ++p) {
    const int size = p == 0 ? kMacroblockSize : kMacroblockSize / 2;
    const Rect& luma = picture.planes[0].grid;
    const Rect grid =
        picture.planes[p].empty() ? Rect{luma.x / 2, luma.y / 2} : picture.planes[p].grid;
    const std::ptrdiff_t stride = strides_[p] * (picture.structure == Structure::kFrame ? 1 : 2);
    const std::ptrdiff_t origin =
        frame * frame_bytes_ + origins_[p] + ParityOf(picture.structure) * strides_[p];
    stored[p] = {aligned + origin + grid.y * stride + grid.x, picture.macroblocks.width * size,
                 picture.macroblocks.height * size, stride};
  }
  return stored;
}

void DrawBorder(const StoredPicture& picture, int row) {
  DrawPlaneBorder<kMacroblockSize>(picture[0], row);
  for (const int p : {1, 2}) DrawPlaneBorder<kMacroblockSize / 2>(picture[p], row);
}

}  // namespace dctsim
