#include "floats.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <type_traits>

namespace dctsim::python {
namespace {

// Distances from the middle of the range, in samples. Noise may take a few values half a range past
// an end, but not one in twenty, and none twice the range.
constexpr float kStray = 255;
constexpr float kWild = 637.5;
constexpr int kFewStrays = 20;

// Rows that follow each other in memory are taken together, up to this many values.
constexpr int kRun = 4096;

enum class Half : std::uint16_t {};

template <class T>
using Arithmetic = std::conditional_t<std::is_same_v<T, double>, double, float>;

// The product moves the exponent, subnormals too. The last exponent stays the last.
inline float Widen(Half half) {
  const auto bits = static_cast<std::uint32_t>(half);
  const std::uint32_t magnitude =
      (bits & 0x7FFF) << 13 | ((bits & 0x7C00) == 0x7C00 ? 0x7F800000 : 0);
  return std::bit_cast<float>((bits & 0x8000) << 16 | magnitude) * 0x1p112F;
}
inline float Widen(float value) { return value; }
inline double Widen(double value) { return value; }

// To the nearest, and on a tie to the even. The value is finite and in range.
inline Half Narrow(float value) {
  const float magnitude = std::abs(value);
  const auto bits = std::bit_cast<std::uint32_t>(magnitude);
  const std::uint32_t normal = (bits - (112U << 23) + 0xFFF + (bits >> 13 & 1)) >> 13;
  // Beside one half, the last bit of a float is worth that of a subnormal float16.
  const std::uint32_t subnormal = std::bit_cast<std::uint32_t>(magnitude + 0.5F) & 0x7FF;
  return static_cast<Half>((std::bit_cast<std::uint32_t>(value) >> 16 & 0x8000) |
                           (magnitude < 0x1p-14F ? subnormal : normal));
}

struct Outliers {
  std::int64_t strays = 0;
  std::int64_t wild = 0;  // NaNs too.
};

// These loops are left to the compiler's vectorizer. A step is a constant 1 where it can be.
template <class T, class Step>
[[gnu::always_inline]] inline Outliers ToSamples(
    const T* __restrict values, Step value_step,
    // NOLINTNEXTLINE(readability-non-const-parameter): it is written.
    std::uint8_t* __restrict samples, Step sample_step, int count, Scale scale) {
  using Real = Arithmetic<T>;
  using Bits = std::conditional_t<std::is_same_v<T, double>, std::uint64_t, std::uint32_t>;
  // A sum with this has the rounded value in its last bits.
  constexpr Real kRounder = std::is_same_v<T, double> ? 0x1.8p52 : 0x1.8p23;
  const auto low = static_cast<Real>(scale.low);
  const auto factor = static_cast<Real>(scale.factor);

  // Most rows have nothing to clip, and this takes half the time.
  Bits seen = 0;
  for (int i = 0; i < count; ++i) {
    const Bits sample =
        std::bit_cast<Bits>((Widen(values[i * value_step]) - low) * factor + kRounder) ^
        std::bit_cast<Bits>(kRounder);
    seen |= sample;
    samples[i * sample_step] = static_cast<std::uint8_t>(sample);
  }
  if (seen <= 255) return {};

  Bits strays = 0;
  Bits tame = 0;
  for (int i = 0; i < count; ++i) {
    const Real value = (Widen(values[i * value_step]) - low) * factor;
    const Real distance = std::abs(value - Real{127.5});
    strays += distance > kStray ? 1 : 0;
    tame += distance <= kWild ? 1 : 0;
    const Real held = std::min(std::max(value, Real{0}), Real{255});
    samples[i * sample_step] = static_cast<std::uint8_t>(std::bit_cast<Bits>(held + kRounder));
  }
  return {static_cast<std::int64_t>(strays), count - static_cast<std::int64_t>(tame)};
}

template <class T, class Step>
[[gnu::always_inline]] inline void ToValues(T* __restrict values, Step value_step,
                                            const std::uint8_t* __restrict samples,
                                            Step sample_step, int count, Scale scale) {
  using Real = Arithmetic<T>;
  const auto low = static_cast<Real>(scale.low);
  const auto factor = static_cast<Real>(scale.factor);
  for (int i = 0; i < count; ++i) {
    const Real value = static_cast<Real>(samples[i * sample_step]) / factor + low;
    if constexpr (std::is_same_v<T, Half>) {
      values[i * value_step] = Narrow(value);
    } else {
      values[i * value_step] = value;
    }
  }
}

// Runs a function that is always inlined, compiled for AVX2 if the CPU has that.
#ifdef __x86_64__
template <class Work>
[[gnu::target("avx2")]] void WithAvx2(const Work& work) {
  work();
}
#endif

template <class Work>
void Vectorized(const Work& work) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) return WithAvx2(work);
#endif
  work();
}

template <class Work>
void WithTypeOf(const Array& frames, const Work& work) {
  if (frames.item_size() == 2) return work(Half{});
  if (frames.item_size() == 4) return work(float{});
  work(double{});
}

bool IsPacked(const Array& frames) {
  return frames.stride(3) == frames.item_size() &&
         frames.stride(2) == frames.shape(3) * frames.item_size();
}

}  // namespace

FloatStage::FloatStage(const Array& frames, Scale scale)
    : scale_(scale),
      height_(static_cast<int>(frames.shape(1))),
      width_(static_cast<int>(frames.shape(2))),
      channels_(static_cast<int>(frames.shape(3))),
      packed_(IsPacked(frames)),
      samples_(frames.shape(1) * frames.shape(2) * frames.shape(3)) {}

PlaneView FloatStage::plane(int channel) {
  if (packed_) {
    return {&samples_[channel], width_, height_, std::ptrdiff_t{width_} * channels_, channels_};
  }
  return {&samples_[std::ptrdiff_t{channel} * width_ * height_], width_, height_, width_, 1};
}

template <class T, class Convert>
void FloatStage::ForEachRow(const Array& frames, std::ptrdiff_t frame, const Convert& convert) {
  const bool whole_pixels = packed_ && IsPacked(frames);
  const int count = whole_pixels ? width_ * channels_ : width_;
  const std::ptrdiff_t step = frames.stride(2) / frames.item_size();
  for (int c = 0; c < (whole_pixels ? 1 : channels_); ++c) {
    const PlaneView view = plane(c);
    const bool dense = whole_pixels || (step == 1 && view.step == 1);
    const int rows =
        dense && frames.stride(1) == count * frames.item_size() ? std::max(kRun / count, 1) : 1;
    for (int y = 0; y < height_; y += rows) {
      T* const values = reinterpret_cast<T*>(frames.data() + frame * frames.stride(0) +
                                             y * frames.stride(1) + c * frames.stride(3));
      std::uint8_t* const samples = view.data + y * view.stride;
      if (dense) {
        constexpr std::integral_constant<std::ptrdiff_t, 1> kOne;
        Vectorized([&]() __attribute__((always_inline)) {
          convert(values, kOne, samples, kOne, count * std::min(rows, height_ - y));
        });
      } else {
        convert(values, step, samples, std::ptrdiff_t{view.step}, count);
      }
    }
  }
}

bool FloatStage::Load(const Array& frames, std::ptrdiff_t frame) {
  Outliers all;
  WithTypeOf(frames, [&]<class T>(T /*type*/) {
    ForEachRow<T>(
        frames, frame, [&](auto... row) __attribute__((always_inline)) {
          const Outliers some = ToSamples(row..., scale_);
          all = {all.strays + some.strays, all.wild + some.wild};
        });
  });
  return all.wild == 0 &&
         all.strays * kFewStrays <= std::max<std::int64_t>(std::ssize(samples_), kFewStrays);
}

void FloatStage::Store(const Array& frames, std::ptrdiff_t frame) {
  WithTypeOf(frames, [&]<class T>(T /*type*/) {
    ForEachRow<T>(
        frames,
        frame, [&](auto... row) __attribute__((always_inline)) { ToValues(row..., scale_); });
  });
}

}  // namespace dctsim::python
