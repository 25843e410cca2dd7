// The inverse DCT of a tiny decoder: the 11-multiplication graph of Loeffler, Ligtenberg and
// Moschytz with constants of 7 to 9 fraction bits, whole-number coefficients, and no fraction kept
// between its passes. It misses the accuracy of IEEE 1180, which is its purpose.

#if defined(DCTSIM_SRC_TRANSFORM_LLM_COARSE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_TRANSFORM_LLM_COARSE_INL_H_
#undef DCTSIM_SRC_TRANSFORM_LLM_COARSE_INL_H_
#else
#define DCTSIM_SRC_TRANSFORM_LLM_COARSE_INL_H_
#endif

#include "transform/passes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

class LlmCoarse {
  static constexpr int kSqrt2 = ToFixed(std::numbers::sqrt2, 7);  // 181

  struct Rotation {
    int cos;
    int sin;
  };
  static constexpr Rotation kBy1 = {ToFixed(CosPi(1, 16), 8), ToFixed(CosPi(7, 16), 8)};  // 251, 50
  static constexpr Rotation kBy3 = {ToFixed(CosPi(3, 16), 8),
                                    ToFixed(CosPi(5, 16), 8)};  // 213, 142
  static constexpr Rotation kBy6 = {ToFixed(CosPi(6, 16) * std::numbers::sqrt2, 9),
                                    ToFixed(CosPi(2, 16) * std::numbers::sqrt2, 9)};  // 277, 669

  // (a cos + b sin, b cos - a sin), in three multiplications.
  template <class T>
  static HWY_INLINE std::array<T, 2> Rotate(T a, T b, Rotation by) {
    const T shared = (a + b) * by.cos;
    return {shared + b * (by.sin - by.cos), shared - a * (by.sin + by.cos)};
  }

  // The gain is sqrt(8) * 2^9.
  template <class T>
  static HWY_INLINE std::array<T, 8> InversePass(const std::array<T, 8>& f) {
    const T outer = (f[0] + f[4]) << 9;
    const T inner = (f[0] - f[4]) << 9;
    const auto [a, b] = Rotate(f[6], f[2], kBy6);

    const T sum = (f[1] + f[7]) << 7;
    const T difference = (f[1] - f[7]) << 7;
    const T f3 = f[3] * kSqrt2;
    const T f5 = f[5] * kSqrt2;
    const auto [odd0, odd3] = Rotate(sum + f3, difference + f5, kBy3);
    const auto [odd1, odd2] = Rotate(difference - f5, sum - f3, kBy1);
    return Unfold<T>({outer + a, inner + b, inner - b, outer - a},
                     {odd0 >> 6, odd1 >> 6, odd2 >> 6, odd3 >> 6});
  }

 public:
  // From coefficients with kFractionBits to integer samples.
  template <class T>
  static HWY_NOINLINE void Inverse(Square<T, 8>& block) {
    for (std::array<T, 8>& row : block) {
      for (T& coefficient : row) coefficient = DescaleUnbiased(coefficient, kFractionBits);
    }
    TransformRows<InversePass<T>, 9>(block);
    TransformColumns<InversePass<T>, 12>(block);
  }
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_TRANSFORM_LLM_COARSE_INL_H_
