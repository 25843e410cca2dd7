// Copies between a plane and a packed buffer. This is where edges and sample steps are dealt with,
// so that the kernel and the motion search see only whole, contiguous blocks.

#ifndef DCTSIM_SRC_FRAME_WINDOW_H_
#define DCTSIM_SRC_FRAME_WINDOW_H_

#include "frame/geometry.h"
#include "simd/target.h"

namespace dctsim {

struct Window {
  Rect area;  // In the plane's coordinates. It may reach past the plane.
  std::uint8_t* data = nullptr;
  std::ptrdiff_t stride = 0;
};

// Whether an area can be used where it lies.
constexpr bool IsAtHand(const PlaneView& plane, const Rect& area) {
  return plane.step == 1 && area.x >= 0 && area.y >= 0 && area.x + area.width <= plane.width &&
         area.y + area.height <= plane.height;
}

struct WindowCopier {
  // Fills the window. Past the plane's edges, the nearest sample repeats.
  void (*read)(const PlaneView& plane, const Window& window) = nullptr;
  // Writes back the part of the window that lies inside the plane.
  void (*write)(const Window& window, const PlaneView& plane) = nullptr;

  // A window on `area`: the plane's own samples where they will do, or else a copy in `staging`.
  // NOLINTNEXTLINE(readability-non-const-parameter): it is written through the window.
  Window Open(const PlaneView& plane, const Rect& area, std::uint8_t* staging) const {
    if (IsAtHand(plane, area)) return {area, At(plane, area.x, area.y), plane.stride};
    const Window window = {area, staging, area.width};
    read(plane, window);
    return window;
  }
};

WindowCopier ChooseWindowCopier(Target target);

}  // namespace dctsim

#endif  // DCTSIM_SRC_FRAME_WINDOW_H_
