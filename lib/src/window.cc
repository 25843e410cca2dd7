#include "window.h"

#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "window.cc"
#include <hwy/foreach_target.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {
namespace {

// Calls move(tag, x) so that vectors of the tag's width, starting at each x, cover 0 to `count`
// and nothing more. The last one overlaps its neighbour, and short rows take narrower vectors.
template <int kWidth, class Move>
HWY_INLINE void CoverRow(std::ptrdiff_t count, const Move& move) {
  const hn::FixedTag<std::uint8_t, kWidth> tag;
  if (count >= kWidth) {
    for (std::ptrdiff_t x = 0; x < count - kWidth; x += kWidth) move(tag, x);
    move(tag, count - kWidth);
  } else if constexpr (kWidth > 1) {
    CoverRow<kWidth / 2>(count, move);
  }
}

HWY_INLINE void FillRow(std::uint8_t value, std::uint8_t* to, int count) {
  if (count == 0) return;
  CoverRow<kVectorBytes>(count, [=](auto tag, std::ptrdiff_t x)
                                    HWY_ATTR { hn::StoreU(hn::Set(tag, value), tag, to + x); });
}

HWY_INLINE void CopyRow(const std::uint8_t* from, std::uint8_t* to, int count) {
  CoverRow<kVectorBytes>(count, [=](auto tag, std::ptrdiff_t x) HWY_ATTR {
    hn::StoreU(hn::LoadU(tag, from + x), tag, to + x);
  });
}

// With a step of 2, the byte after a row's last sample may not exist. So the samples after the
// first are taken as the high bytes of 16-bit words, and the first by itself.
HWY_INLINE void ReadAlternate(const std::uint8_t* from, std::uint8_t* to, int count) {
  to[0] = from[0];
  CoverRow<kVectorBytes / 2>(count - 1, [=](auto tag, std::ptrdiff_t x) HWY_ATTR {
    const hn::Twice<decltype(tag)> bytes;
    const hn::Rebind<std::uint16_t, decltype(tag)> words;
    const auto both = hn::BitCast(words, hn::LoadU(bytes, from + 2 * x + 1));
    hn::StoreU(hn::TruncateTo(tag, hn::ShiftRight<8>(both)), tag, to + x + 1);
  });
}

HWY_INLINE void WriteAlternate(const std::uint8_t* from, std::uint8_t* to, int count) {
  to[0] = from[0];
  CoverRow<kVectorBytes / 2>(count - 1, [=](auto tag, std::ptrdiff_t x) HWY_ATTR {
    const hn::Twice<decltype(tag)> bytes;
    const hn::Rebind<std::uint16_t, decltype(tag)> words;
    const auto ours = hn::ShiftLeft<8>(hn::PromoteTo(words, hn::LoadU(tag, from + x + 1)));
    const auto theirs = hn::BitCast(words, hn::LoadU(bytes, to + 2 * x + 1)) & hn::Set(words, 0xFF);
    hn::StoreU(hn::BitCast(bytes, ours | theirs), bytes, to + 2 * x + 1);
  });
}

void ReadWindow(const PlaneView plane, const Window window) {
  const Rect& area = window.area;
  const int first = std::clamp(area.x, 0, plane.width - 1);
  const int count = std::clamp(area.x + area.width, first + 1, plane.width) - first;
  const int left = std::clamp(first - area.x, 0, area.width - count);
  for (int y = 0; y < area.height; ++y) {
    const std::uint8_t* from = At(plane, first, std::clamp(area.y + y, 0, plane.height - 1));
    std::uint8_t* to = window.data + y * window.stride;
    FillRow(from[0], to, left);
    if (plane.step == 1) {
      CopyRow(from, to + left, count);
    } else {
      ReadAlternate(from, to + left, count);
    }
    FillRow(from[static_cast<std::ptrdiff_t>(count - 1) * plane.step], to + left + count,
            area.width - left - count);
  }
}

void WriteWindow(const Window window, const PlaneView plane) {
  const Rect inside = Clip(window.area, plane);
  if (inside.width == 0) return;
  for (int y = inside.y; y < inside.y + inside.height; ++y) {
    const std::uint8_t* from =
        window.data + (y - window.area.y) * window.stride + (inside.x - window.area.x);
    if (plane.step == 1) {
      CopyRow(from, At(plane, inside.x, y), inside.width);
    } else {
      WriteAlternate(from, At(plane, inside.x, y), inside.width);
    }
  }
}

}  // namespace
}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim {

HWY_EXPORT(ReadWindow);
HWY_EXPORT(WriteWindow);

WindowCopier ChooseWindowCopier(Target target) {
  return {target.Select(HWY_DISPATCH_TABLE(ReadWindow)),
          target.Select(HWY_DISPATCH_TABLE(WriteWindow))};
}

}  // namespace dctsim
#endif
