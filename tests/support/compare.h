// How far apart two images or clips are.

#ifndef DCTSIM_TESTS_SUPPORT_COMPARE_H_
#define DCTSIM_TESTS_SUPPORT_COMPARE_H_

#include <optional>
#include <string>

#include "support/image.h"

namespace dctsim::test {

// Over one plane, or all of them.
double Psnr(const Clip& a, const Clip& b, std::optional<int> plane = {});
double Psnr(const Image& a, const Image& b, std::optional<int> plane = {});

// Of the luma. The flatter and the busier half of the macroblocks are those of `source`.
struct HalfPsnrs {
  double flat = 0;
  double busy = 0;
};
HalfPsnrs PsnrOfHalves(const Clip& coded, const Clip& source);

// The luma's mean structural similarity (Wang et al., 2004), over 8x8 windows four samples apart.
double Ssim(const Clip& a, const Clip& b);

// Names the first wrong sample, or is empty.
std::string Difference(const Image& actual, const Image& expected);
std::string Difference(const Clip& actual, const Clip& expected);

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_COMPARE_H_
