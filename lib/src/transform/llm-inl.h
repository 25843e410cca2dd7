// The 8-point DCT of Loeffler, Ligtenberg and Moschytz, "Practical fast 1-D DCT algorithms with 11
// multiplications" (ICASSP 1989), with the constants and roundings of libjpeg's JDCT_ISLOW.
//
// The paper gives the odd half in two forms. The 11-multiplication one puts two products on one
// path and has to round between them; llm_coarse-inl.h follows it. The other, used here and by
// libjpeg, spends a twelfth multiplication to keep one product on every path. A pass is then an
// exact integer matrix product, which the kernel may factor as it likes (see MakeBasis).

#if defined(DCTSIM_SRC_TRANSFORM_LLM_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_TRANSFORM_LLM_INL_H_
#undef DCTSIM_SRC_TRANSFORM_LLM_INL_H_
#else
#define DCTSIM_SRC_TRANSFORM_LLM_INL_H_
#endif

#include "transform/passes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

class Llm {
  static constexpr int kBits = 13;  // Fraction bits of the constants.
  static constexpr int kOne = 1 << kBits;
  static constexpr int kPassBits = 2;  // Fraction bits kept between the passes.

  // c[k] = sqrt(2) * cos(k * pi / 16).
  static constexpr auto kC = [] {
    std::array<double, 8> c = {};
    for (int k = 0; k < 8; ++k) c[k] = std::numbers::sqrt2 * CosPi(k, 16);
    return c;
  }();

  // The even half's rotation by 6 pi / 16, in three multiplications. It is its own transpose.
  template <class T>
  static constexpr std::array<T, 2> Rotate(T a, T b) {
    const T shared = (a + b) * ToFixed(kC[6], kBits);
    return {shared + a * ToFixed(kC[2] - kC[6], kBits), shared - b * ToFixed(kC[2] + kC[6], kBits)};
  }

  // The odd half in nine multiplications: from the four differences to frequencies 1, 3, 5 and 7.
  // It too is its own transpose.
  template <class T>
  static constexpr std::array<T, 4> OddHalf(T a, T b, T c, T d) {
    const T all = (a + b + c + d) * ToFixed(kC[3], kBits);
    const T ad = (a + d) * ToFixed(kC[7] - kC[3], kBits);
    const T bc = (b + c) * ToFixed(-kC[1] - kC[3], kBits);
    const T ac = (a + c) * ToFixed(kC[5] - kC[3], kBits) + all;
    const T bd = (b + d) * ToFixed(-kC[3] - kC[5], kBits) + all;
    return {a * ToFixed(kC[1] + kC[3] - kC[5] - kC[7], kBits) + ad + ac,
            b * ToFixed(kC[1] + kC[3] + kC[5] - kC[7], kBits) + bc + bd,
            c * ToFixed(kC[1] + kC[3] - kC[5] + kC[7], kBits) + bc + ac,
            d * ToFixed(-kC[1] + kC[3] + kC[5] - kC[7], kBits) + ad + bd};
  }

  // Each pass has a gain of sqrt(8) * 2^kBits.
  template <class T>
  static constexpr std::array<T, 8> ForwardPass(const std::array<T, 8>& x) {
    const std::array<T, 4> sum = {x[0] + x[7], x[1] + x[6], x[2] + x[5], x[3] + x[4]};
    const T outer = sum[0] + sum[3];
    const T inner = sum[1] + sum[2];
    const auto [f2, f6] = Rotate(sum[0] - sum[3], sum[1] - sum[2]);
    const auto [f1, f3, f5, f7] = OddHalf(x[0] - x[7], x[1] - x[6], x[2] - x[5], x[3] - x[4]);
    return {(outer + inner) * kOne, f1, f2, f3, (outer - inner) * kOne, f5, f6, f7};
  }

  template <class T>
  static constexpr std::array<T, 8> InversePass(const std::array<T, 8>& f) {
    const T outer = (f[0] + f[4]) * kOne;
    const T inner = (f[0] - f[4]) * kOne;
    const auto [a, b] = Rotate(f[2], f[6]);
    return Unfold<T>({outer + a, inner + b, inner - b, outer - a}, OddHalf(f[1], f[3], f[5], f[7]));
  }

 public:
  static constexpr int kSize = 8;

  // From integer samples to coefficients with kFractionBits.
  template <class T>
  static void Forward(Square<T, 8>& block) {
    TransformRows<ForwardPass<T>, kBits - kPassBits>(block);
    TransformColumns<ForwardPass<T>, kBits + kPassBits>(block);
  }

  template <class T>
  static void Inverse(Square<T, 8>& block) {
    TransformColumns<InversePass<T>, kBits - kPassBits + kFractionBits>(block);
    TransformRows<InversePass<T>, kBits + kPassBits + 3>(block);
  }

  // The graph as a matrix: its response to each impulse.
  static constexpr Basis<8> MakeBasis() {
    Basis<8> basis = {};
    for (int k = 0; k < 8; ++k) {
      std::array<int, 8> impulse = {};
      impulse[k] = 1 << (kBasisBits - kBits);
      basis[k] = InversePass(impulse);
    }
    return basis;
  }
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_TRANSFORM_LLM_INL_H_
