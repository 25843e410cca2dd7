// The combinations of settings that have code of their own.

#ifndef DCTSIM_TESTS_SUPPORT_VARIANTS_H_
#define DCTSIM_TESTS_SUPPORT_VARIANTS_H_

#include <array>
#include <vector>

#include "dctsim/frame.h"
#include "dctsim/settings.h"

namespace dctsim::test {

struct Algorithm {
  const char* name;
  Transform transform;
  BlockSize size;

  int n() const { return static_cast<int>(size); }
};

inline constexpr std::array<Algorithm, 6> kFixedPointAlgorithms = {{
    {"llm", Transform::kLlm, BlockSize::k8},
    {"llm-coarse", Transform::kLlmCoarse, BlockSize::k8},
    {"chen", Transform::kChen, BlockSize::k8},
    {"4x4", Transform::kLlm, BlockSize::k4},
    {"16x16", Transform::kLlm, BlockSize::k16},
    {"32x32", Transform::kLlm, BlockSize::k32},
}};

inline constexpr std::array kChromaFormats = {ChromaFormat::k420, ChromaFormat::k422,
                                              ChromaFormat::k444, ChromaFormat::kGray};

inline constexpr std::array kSubsamplings = {ChromaFormat::k420, ChromaFormat::k422,
                                             ChromaFormat::k444};

// Every mode with every fixed-point algorithm that it can use.
inline std::vector<Settings> IntegerKernels() {
  std::vector<Settings> all;
  for (const Mode mode : {Mode::kJpeg, Mode::kUniform, Mode::kThreshold, Mode::kMpeg2}) {
    for (const Algorithm& algorithm : kFixedPointAlgorithms) {
      if (mode == Mode::kMpeg2 && algorithm.size != BlockSize::k8) continue;
      all.push_back({.mode = mode, .transform = algorithm.transform, .block_size = algorithm.size});
    }
  }
  return all;
}

// Those, MPEG-4, WebP, and H.264 and HEVC by CRF, by QP, and at a preset of each degree of care.
inline std::vector<Settings> IntegerCoders() {
  std::vector<Settings> all = IntegerKernels();
  for (const Transform transform : {Transform::kLlm, Transform::kLlmCoarse, Transform::kChen}) {
    all.push_back({.mode = Mode::kMpeg4, .transform = transform});
  }
  all.push_back({.mode = Mode::kWebp});
  all.push_back({.mode = Mode::kWebp, .preset = Preset::kFast});
  for (const Mode mode : {Mode::kH264, Mode::kHevc}) {
    for (const int qp : {-1, 9, 33}) all.push_back({.mode = mode, .qp = qp});
    for (const Preset preset : {Preset::kUltrafast, Preset::kSuperfast, Preset::kSlow}) {
      all.push_back({.mode = mode, .preset = preset});
    }
  }
  return all;
}

inline bool IsVideo(Mode mode) {
  return mode == Mode::kMpeg2 || mode == Mode::kMpeg4 || mode == Mode::kH264 || mode == Mode::kHevc;
}

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_VARIANTS_H_
