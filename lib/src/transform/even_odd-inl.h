// The fixed-point DCT for 4, 16 and 32 points: the basis rounded to kBasisBits, applied by even-odd
// decomposition (the "partial butterfly"), with one rounding after each pass.

#if defined(DCTSIM_SRC_TRANSFORM_EVEN_ODD_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_SRC_TRANSFORM_EVEN_ODD_INL_H_
#undef DCTSIM_SRC_TRANSFORM_EVEN_ODD_INL_H_
#else
#define DCTSIM_SRC_TRANSFORM_EVEN_ODD_INL_H_
#endif

#include "transform/passes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::HWY_NAMESPACE {

template <int N>
class EvenOdd {
 public:
  static constexpr int kSize = N;

  static constexpr Basis<N> MakeBasis() {
    Basis<N> basis = {};
    basis[0].fill(1 << kBasisBits);
    for (int k = 1; k < N; ++k) {
      for (int x = 0; x < N; ++x) {
        basis[k][x] = ToFixed(std::numbers::sqrt2 * CosPi((2 * x + 1) * k, 2 * N), kBasisBits);
      }
    }
    return basis;
  }

  // From integer samples to coefficients with kFractionBits. The shifts are those of the kernel,
  // which scales its input by ScaleBits and keeps the high 16 bits of each sum.
  template <class T>
  static void Forward(Square<T, N>& block) {
    TransformRows<ForwardPass<T, N>, 16 - ScaleBits(N)>(block);
    TransformColumns<ForwardPass<T, N>, 16>(block);
  }

  template <class T>
  static void Inverse(Square<T, N>& block) {
    TransformColumns<InversePass<T, N>, 16 - ScaleBits(N) + kFractionBits>(block);
    TransformRows<InversePass<T, N>, 19>(block);
  }

 private:
  static constexpr Basis<N> kBasis = MakeBasis();

  // An M-point pass, which gives every (N / M)th frequency of the N-point one. Its even
  // frequencies are the M / 2-point pass of the sums; the odd ones come from the differences.
  template <class T, int M>
  static std::array<T, M> ForwardPass(const std::array<T, M>& x) {
    if constexpr (M == 1) {
      return {x[0] * kBasis[0][0]};
    } else {
      std::array<T, M / 2> sums = {};
      std::array<T, M> f = {};
      for (int i = 0; i < M / 2; ++i) {
        sums[i] = x[i] + x[M - 1 - i];
        for (int k = 1; k < M; k += 2) f[k] += (x[i] - x[M - 1 - i]) * kBasis[k * N / M][i];
      }
      const std::array<T, M / 2> even = ForwardPass<T, M / 2>(sums);
      for (int k = 0; k < M; k += 2) f[k] = even[k / 2];
      return f;
    }
  }

  template <class T, int M>
  static std::array<T, M> InversePass(const std::array<T, M>& f) {
    if constexpr (M == 1) {
      return {f[0] * kBasis[0][0]};
    } else {
      std::array<T, M / 2> even = {};
      for (int k = 0; k < M; k += 2) even[k / 2] = f[k];
      even = InversePass<T, M / 2>(even);
      std::array<T, M> x = {};
      for (int i = 0; i < M / 2; ++i) {
        T odd = 0;
        for (int k = 1; k < M; k += 2) odd += f[k] * kBasis[k * N / M][i];
        x[i] = even[i] + odd;
        x[M - 1 - i] = even[i] - odd;
      }
      return x;
    }
  }
};

}  // namespace dctsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // DCTSIM_SRC_TRANSFORM_EVEN_ODD_INL_H_
