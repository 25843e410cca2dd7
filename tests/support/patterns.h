// Generated content, the same on every platform.

#ifndef DCTSIM_TESTS_SUPPORT_PATTERNS_H_
#define DCTSIM_TESTS_SUPPORT_PATTERNS_H_

#include <array>

#include "support/image.h"

namespace dctsim::test {

enum class Pattern {
  kNoise,
  kBinaryNoise,  // 0 or 255.
  kCheckerboard,
  kBlockCheckerboard,  // Squares of 4.
  kVerticalLines,
  kHorizontalLines,
  kBlack,
  kWhite,
  kTexture,  // Smooth, with fine detail in places, somewhat like a photo.
};

inline constexpr std::array kAllPatterns = {Pattern::kNoise,         Pattern::kBinaryNoise,
                                            Pattern::kCheckerboard,  Pattern::kBlockCheckerboard,
                                            Pattern::kVerticalLines, Pattern::kHorizontalLines,
                                            Pattern::kBlack,         Pattern::kWhite,
                                            Pattern::kTexture};

Image Generate(Pattern pattern, int width, int height, ChromaFormat chroma = ChromaFormat::k420,
               unsigned seed = 1);

// A texture that pans by odd amounts, with a patch of noise that is new in every frame.
Clip MovingTexture(int width, int height, int frames, ChromaFormat chroma = ChromaFormat::k420);

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_PATTERNS_H_
