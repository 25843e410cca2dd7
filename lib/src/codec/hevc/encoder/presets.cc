#include "codec/hevc/encoder/presets.h"

namespace dctsim::hevc {
namespace {

// x265 rounds up from two thirds of a step in intra blocks, and from five sixths in others.
constexpr double kBitWorth = Fitted(0.09, 0.02);
constexpr Care kUsual = {
    .smallest = 4, .intra_rounding = 11, .inter_rounding = 6, .bit_worth = kBitWorth};
constexpr Care kHasty = {
    .smallest = 8, .intra_rounding = 11, .inter_rounding = 6, .bit_worth = kBitWorth};

// All presets are alike in this. The last three are x265's own.
constexpr RateHabits kRate = {.intra_size = Fitted(-0.36, 0.2),
                              .predicted_size = Fitted(-0.66, 0.2),
                              .size_power = Fitted(1.05, 0.04),
                              .stride = Fitted(0.66, 0.15),
                              .first_qp_limit = 37,
                              .large_picture_caution = 2.5,
                              .deferred_share = 0.85};

// The lookahead, the adaptive quantization and the scene cuts are x265's own.
// clang-format off
constexpr Manner kUltrafast = {
    .habits = {.lookahead = 5, .b_pictures = true, .adaptive = false, .scene_cuts = false,
               .intra_offset = Fitted(0.48, 0.6), .predicted_offset = Fitted(2.85, 0.6),
               .constant_qp_offset = Fitted(0.00, 1.0), .rate = kRate},
    .care = kHasty};
constexpr Manner kSuperfast = {
    .habits = {.lookahead = 10, .b_pictures = true, .adaptive = false, .scene_cuts = true,
               .intra_offset = Fitted(-0.35, 0.6), .predicted_offset = Fitted(0.93, 0.6),
               .constant_qp_offset = Fitted(0.00, 1.0), .rate = kRate},
    .care = kUsual};
constexpr Manner kVeryfast = {
    .habits = {.lookahead = 15, .b_pictures = true, .adaptive = true, .scene_cuts = true,
               .intra_offset = Fitted(-0.58, 0.6), .predicted_offset = Fitted(1.25, 0.6),
               .constant_qp_offset = Fitted(0.00, 1.0), .rate = kRate},
    .care = kUsual};
constexpr Manner kFast = {
    .habits = {.lookahead = 15, .b_pictures = true, .adaptive = true, .scene_cuts = true,
               .intra_offset = Fitted(-0.92, 0.6), .predicted_offset = Fitted(0.42, 0.6),
               .constant_qp_offset = Fitted(0.00, 1.0), .rate = kRate},
    .care = kUsual};
constexpr Manner kMedium = {
    .habits = {.lookahead = 20, .b_pictures = true, .adaptive = true, .scene_cuts = true,
               .intra_offset = Fitted(-0.74, 0.6), .predicted_offset = Fitted(0.95, 0.6),
               .constant_qp_offset = Fitted(0.00, 1.0), .rate = kRate},
    .care = kUsual};
constexpr Manner kSlow = {
    .habits = {.lookahead = 25, .b_pictures = true, .adaptive = true, .scene_cuts = true,
               .intra_offset = Fitted(-0.55, 0.6), .predicted_offset = Fitted(-0.07, 0.6),
               .constant_qp_offset = Fitted(0.00, 1.0), .rate = kRate},
    .care = kUsual};
// clang-format on

}  // namespace

Manner MannerOf(const Settings& settings) {
  if (settings.preset == Preset::kLive) {
    Manner manner = kMedium;
    manner.habits.scene_cuts = false;
    manner.habits.constant_qp_offset = 0;
    return manner;
  }
  // Faster differs from veryfast in its search alone, and those past slow mostly save bits.
  constexpr std::array kManners = {kUltrafast, kSuperfast, kVeryfast, kVeryfast,
                                   kFast,      kMedium,    kSlow};
  return kManners[static_cast<int>(std::min(settings.preset, Preset::kSlow)) - 1];
}

}  // namespace dctsim::hevc
