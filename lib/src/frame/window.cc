#include "frame/window.h"

#include <algorithm>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "frame/window.cc"
#include <hwy/foreach_target.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {
namespace {

// Calls move(tag, x, y) so that vectors of the tag's width, starting at each (x, y), cover `size`
// and nothing more. The last column of vectors overlaps its neighbour; a narrow area takes
// narrower vectors. Going down each column keeps a load from waiting on a store that it overlaps.
template <int kWidth, class Move>
HWY_INLINE void Cover(Size size, const Move& move) {
  const hn::FixedTag<std::uint8_t, kWidth> tag;
  if (size.width >= kWidth) {
    for (int x = 0; x < size.width; x += kWidth) {
      const std::ptrdiff_t left = std::min(x, size.width - kWidth);
      for (int y = 0; y < size.height; ++y) move(tag, left, y);
    }
  } else if constexpr (kWidth > 1) {
    if (size.width > 0) Cover<kWidth / 2>(size, move);
  }
}

HWY_INLINE PlaneView PartOf(const PlaneView& plane, const Rect& part) {
  return {At(plane, part.x, part.y), part.width, part.height, plane.stride, plane.step};
}

// These copy as many samples as `to` has.
HWY_INLINE void Copy(const PlaneView from, const PlaneView to) {
  // Memory serves long rows best one at a time.
  if (to.width >= 512) {
    for (int y = 0; y < to.height; ++y) std::memcpy(At(to, 0, y), At(from, 0, y), to.width);
    return;
  }
  Cover<kVectorBytes>({to.width, to.height}, [=](auto tag, std::ptrdiff_t x, int y) DCTSIM_LAMBDA {
    hn::StoreU(hn::LoadU(tag, At(from, 0, y) + x), tag, At(to, 0, y) + x);
  });
}

// With a step of 2, the byte after a row's last sample may not exist. So these two take each sample
// as the high byte of a 16-bit word, and must not be given a plane's first column.
HWY_INLINE void Deinterleave(const PlaneView from, const PlaneView to) {
  Cover<kVectorBytes>({to.width, to.height}, [=](auto tag, std::ptrdiff_t x, int y) DCTSIM_LAMBDA {
    const std::uint8_t* const words = At(from, 0, y) + 2 * x - 1;
    const auto second = hn::LoadU(tag, words + hn::Lanes(tag));
    if constexpr (hn::MaxLanes(tag) == 1) {
      hn::StoreU(second, tag, At(to, 0, y) + x);
    } else {
      hn::StoreU(hn::ConcatOdd(tag, second, hn::LoadU(tag, words)), tag, At(to, 0, y) + x);
    }
  });
}

HWY_INLINE void Interleave(const PlaneView from, const PlaneView to) {
  Cover<kVectorBytes / 2>({to.width, to.height}, [=](auto tag, std::ptrdiff_t x,
                                                     int y) DCTSIM_LAMBDA {
    const hn::Rebind<std::uint16_t, decltype(tag)> words;
    const hn::Twice<decltype(tag)> bytes;
    std::uint8_t* const first = At(to, 0, y) + 2 * x - 1;
    const auto ours = hn::ShiftLeft<8>(hn::PromoteTo(words, hn::LoadU(tag, At(from, 0, y) + x)));
    const auto theirs = hn::BitCast(words, hn::LoadU(bytes, first)) & hn::Set(words, 0xFF);
    hn::StoreU(hn::BitCast(bytes, ours | theirs), bytes, first);
  });
}

// Between a plane and a window, either way. `column` is where in the plane the samples start.
HWY_INLINE void Transfer(PlaneView from, PlaneView to, int column) {
  if (from.step == to.step) return Copy(from, to);
  if (column == 0) {
    for (int y = 0; y < to.height; ++y) *At(to, 0, y) = *At(from, 0, y);
    if (to.width == 1) return;
    from = PartOf(from, {1, 0});
    to = PartOf(to, {1, 0, to.width - 1, to.height});
  }
  if (from.step == 2) return Deinterleave(from, to);
  Interleave(from, to);
}

// Fills each row of `to` with the first sample of that row of `from`.
HWY_INLINE void RepeatColumn(const PlaneView from, const PlaneView to) {
  Cover<kVectorBytes>({to.width, to.height}, [=](auto tag, std::ptrdiff_t x, int y) DCTSIM_LAMBDA {
    hn::StoreU(hn::Set(tag, *At(from, 0, y)), tag, At(to, 0, y) + x);
  });
}

HWY_NOINLINE void RepeatRow(PlaneView from, const PlaneView to) {
  from.stride = 0;
  Copy(from, to);
}

HWY_INLINE PlaneView ViewOf(const Window& window) {
  return {window.data, window.area.width, window.area.height, window.stride};
}

// The samples of the plane that a window shows along one axis, and where in the window they go. A
// window that misses the plane shows the one nearest sample.
struct Overlap {
  Overlap(int start, int length, int plane_length)
      : first(std::clamp(start, 0, plane_length - 1)),
        count(std::clamp(start + length, first + 1, plane_length) - first),
        before(std::clamp(first - start, 0, length - count)),
        after(length - before - count) {}

  int first;
  int count;
  int before;
  int after;
};

void ReadWindow(const PlaneView& plane, const Window& window) {
  const Overlap x(window.area.x, window.area.width, plane.width);
  const Overlap y(window.area.y, window.area.height, plane.height);
  const PlaneView all = ViewOf(window);
  const PlaneView from = PartOf(plane, {x.first, y.first, x.count, y.count});
  Transfer(from, PartOf(all, {x.before, y.before, x.count, y.count}), x.first);
  RepeatColumn(from, PartOf(all, {0, y.before, x.before, y.count}));
  RepeatColumn(PartOf(from, {x.count - 1}),
               PartOf(all, {x.before + x.count, y.before, x.after, y.count}));
  if (y.before > 0) RepeatRow(PartOf(all, {0, y.before}), PartOf(all, {0, 0, all.width, y.before}));
  if (y.after > 0) {
    const int end = y.before + y.count;
    RepeatRow(PartOf(all, {0, end - 1}), PartOf(all, {0, end, all.width, y.after}));
  }
}

void WriteWindow(const Window& window, const PlaneView& plane) {
  const Rect inside = Clip(window.area, plane);
  if (inside.width == 0 || inside.height == 0) return;
  Transfer(PartOf(ViewOf(window), {inside.x - window.area.x, inside.y - window.area.y}),
           PartOf(plane, inside), inside.x);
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
