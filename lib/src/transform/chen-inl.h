// The 8-point DCT of Chen, Smith and Fralick, "A fast computational algorithm for the discrete
// cosine transform" (IEEE Trans. Communications, 1977): 16 multiplications and 26 additions a pass.
// Every value fits 32 bits for samples within +-255.

#if defined(DCTSIM_SRC_TRANSFORM_CHEN_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_TRANSFORM_CHEN_INL_H_
#undef DCTSIM_SRC_TRANSFORM_CHEN_INL_H_
#else
#define DCTSIM_SRC_TRANSFORM_CHEN_INL_H_
#endif

#include "transform/passes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

class Chen {
  static constexpr int kBits = 14;  // Fraction bits of the constants.

  // c[k] = cos(k * pi / 16).
  static constexpr auto kC = [] {
    std::array<int, 8> c = {};
    for (int k = 0; k < 8; ++k) c[k] = ToFixed(CosPi(k, 16), kBits);
    return c;
  }();

  // Each pass has a gain of 2 * 2^kBits. The odd half has two products on one path, and rounds
  // between them.
  template <class T>
  static HWY_INLINE std::array<T, 8> ForwardPass(const std::array<T, 8>& x) {
    const std::array<T, 8> a = {x[0] + x[7], x[1] + x[6], x[2] + x[5], x[3] + x[4],
                                x[3] - x[4], x[2] - x[5], x[1] - x[6], x[0] - x[7]};
    const std::array<T, 4> b = {a[0] + a[3], a[1] + a[2], a[1] - a[2], a[0] - a[3]};
    const T b5 = Descale((a[6] - a[5]) * kC[4], kBits);
    const T b6 = Descale((a[6] + a[5]) * kC[4], kBits);
    const T d4 = a[4] + b5;
    const T d5 = a[4] - b5;
    const T d6 = a[7] - b6;
    const T d7 = a[7] + b6;
    return {(b[0] + b[1]) * kC[4],       d4 * kC[7] + d7 * kC[1],  //
            b[2] * kC[6] + b[3] * kC[2], d6 * kC[3] - d5 * kC[5],  //
            (b[0] - b[1]) * kC[4],       d5 * kC[3] + d6 * kC[5],  //
            b[3] * kC[6] - b[2] * kC[2], d7 * kC[7] - d4 * kC[1]};
  }

  // The same graph, from right to left.
  template <class T>
  static HWY_INLINE std::array<T, 8> InversePass(const std::array<T, 8>& f) {
    const std::array<T, 4> b = {(f[0] + f[4]) * kC[4], (f[0] - f[4]) * kC[4],
                                f[2] * kC[6] - f[6] * kC[2], f[2] * kC[2] + f[6] * kC[6]};
    const T d4 = f[1] * kC[7] - f[7] * kC[1];
    const T d5 = f[5] * kC[3] - f[3] * kC[5];
    const T d6 = f[3] * kC[3] + f[5] * kC[5];
    const T d7 = f[1] * kC[1] + f[7] * kC[7];
    const T b5 = d4 - d5;
    const T b6 = d7 - d6;
    return Unfold<T>(
        {b[0] + b[3], b[1] + b[2], b[1] - b[2], b[0] - b[3]},
        {d7 + d6, Descale(b6 + b5, kBits) * kC[4], Descale(b6 - b5, kBits) * kC[4], d4 + d5});
  }

  template <class T>
  static HWY_INLINE void Scale(Square<T, 8>& block, int bits) {
    for (std::array<T, 8>& row : block) {
      for (T& value : row) value = value << bits;
    }
  }

  // Input gets this many fraction bits, so that the rounding inside a pass costs little.
  static constexpr int kWorkingBits = 4;

 public:
  static constexpr int kSize = 8;

  // From integer samples to coefficients with kFractionBits.
  template <class T>
  static HWY_NOINLINE void Forward(Square<T, 8>& block) {
    Scale(block, kWorkingBits);
    TransformRows<ForwardPass<T>, kBits>(block);
    TransformColumns<ForwardPass<T>, kBits + 2 + kWorkingBits - kFractionBits>(block);
  }

  template <class T>
  static HWY_NOINLINE void Inverse(Square<T, 8>& block) {
    Scale(block, kWorkingBits - kFractionBits);
    TransformColumns<InversePass<T>, kBits>(block);
    TransformRows<InversePass<T>, kBits + 2 + kWorkingBits>(block);
  }
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_TRANSFORM_CHEN_INL_H_
