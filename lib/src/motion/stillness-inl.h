// Finds macroblocks whose source has stopped changing, so that they can be skipped.
//
// Coding the same source again and again mostly converges, but rounding can keep a block flickering
// for ever at a fine qscale. So a still macroblock is refined twice, and then left alone. The
// source is not kept: a cheap signature is compared every time, and a hash only where that repeats.

#if defined(DCTSIM_SRC_MOTION_STILLNESS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_MOTION_STILLNESS_INL_H_
#undef DCTSIM_SRC_MOTION_STILLNESS_INL_H_
#else
#define DCTSIM_SRC_MOTION_STILLNESS_INL_H_
#endif

#include "frame/picture.h"
#include "frame/window.h"
#include "motion/motion_field.h"
#include "simd/words-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

// Each eight samples are masked with a key for their place, and their two halves multiplied, as in
// the NH hash of UMAC. Since a half may then be zero, they are also summed as they are.
class MacroblockHash {
 public:
  // Of every sample, in all planes. Never zero, and the same on every target.
  static HWY_NOINLINE std::uint64_t Of(const Picture& picture, Point index, WindowCopier copier) {
    Words products = hn::Zero(kWords);
    Words sums = products;
    Repeat<kMaxPlanes, true>([&](int p) DCTSIM_LAMBDA {
      const PicturePlane& plane = picture.planes[p];
      if (plane.empty()) return;
      const Size size = plane.macroblock();
      MacroblockSamples staging;
      const Window window =
          copier.Open(plane.view,
                      {plane.grid.x + index.x * size.width, plane.grid.y + index.y * size.height,
                       size.width, size.height},
                      staging.data());
      const auto add = [&](int first_part, const auto& part_at) DCTSIM_LAMBDA {
        const Words words = Cast<std::uint64_t>(Joined(kRowBytes, part_at, first_part));
        const Words masked = words ^ hn::LoadU(kWords, &kKeys[32 * p + 2 * first_part]);
        products += hn::MulEven(Cast<std::uint32_t>(masked),
                                Cast<std::uint32_t>(hn::ShiftRight<32>(masked)));
        sums += words;
      };
      const auto row = [&](auto tag, int y) DCTSIM_LAMBDA {
        return hn::LoadU(tag, window.data + y * window.stride);
      };
      if (size.width == 16) {
        Repeat<16 / kAtOnce, true>([&](int i) DCTSIM_LAMBDA {
          add(i * kAtOnce, [&](int y) DCTSIM_LAMBDA { return row(kPartBytes, y); });
        });
        return;
      }
      for (int part = 0; part < size.height / 2; part += kAtOnce) {
        add(part, [&](int i) DCTSIM_LAMBDA {
          return hn::Combine(kPartBytes, row(kEightBytes, 2 * i + 1), row(kEightBytes, 2 * i));
        });
      }
    });
    const auto total = [](Words words)
                           DCTSIM_LAMBDA { return hn::GetLane(hn::SumOfLanes(kWords, words)); };
    return std::max<std::uint64_t>(kScramble(total(products)) + total(sums), 1);
  }

 private:
  static constexpr int kAtOnce = kWidth / 8;  // Parts.
  static constexpr hn::Repartition<std::uint64_t, decltype(kRowBytes)> kWords = {};
  using Words = hn::Vec<decltype(kWords)>;

  static constexpr auto kScramble = [](std::uint64_t value) {
    value *= 0x9E3779B97F4A7C15;  // 2^64 over the golden ratio.
    return value ^ value >> 32;
  };

  static constexpr auto kKeys = [] {
    std::array<std::uint64_t, std::size_t{32}* kMaxPlanes> keys = {};
    std::uint64_t state = 0;
    for (std::uint64_t& key : keys) key = state = kScramble(state + 1);
    return keys;
  }();
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_MOTION_STILLNESS_INL_H_
