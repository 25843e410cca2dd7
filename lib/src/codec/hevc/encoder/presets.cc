#include "codec/hevc/encoder/presets.h"

namespace dctsim::hevc {
namespace {

constexpr double kBitWorth = Fitted(0.09, 0.02);

// x265 rounds up from two thirds of a step in intra blocks, and from five sixths in others.
constexpr Care CareOf(int smallest, double worth_easing, double skip_easing) {
  return {smallest, 11, 6, kBitWorth, worth_easing, skip_easing};
}

// Short of bits, fast and slow still follow the picture. The other presets skip early.
constexpr double kWorthEasing = Fitted(0.40, 0.2);
constexpr double kSkipEasing = Fitted(0.45, 0.3);
constexpr double kPatientSkipEasing = Fitted(0.78, 0.3);

// Set by the PSNR of the first frames of the short clips that were fitted to, at medium.
constexpr double kFirstShare = 0.78;
// Where most coefficients get a level, its B-pictures inherit little, and their coarser step shows.
constexpr double kDenseGain = Fitted(-0.92, 0.8);

// All presets are alike in this. Those that are not fitted are x265's own. The span and the
// deferred share were fitted with noise added to some shots, since they show most where the QP has
// far to go. x265's own are about 4.4 at medium, and 0.85. The intra size shows in short GOPs.
constexpr RateHabits kRate = {.intra_size = Fitted(-0.2, 0.2),
                              .predicted_size = Fitted(-0.51, 0.2),
                              .size_power = Fitted(1.08, 0.04),
                              .span = Fitted(3.85, 0.25),
                              .first_qp_limit = 37,
                              .new_scene_qp = 12,
                              .finest_qp = Fitted(0.69, 1.0),
                              .large_picture_caution = 2.5,
                              .deferred_share = Fitted(0.89, 0.02)};

// The lookahead, the adaptive quantization and the scene cuts are x265's own.
// clang-format off
constexpr Manner kUltrafast = {
    .habits = {.lookahead = 5, .first_share = kFirstShare, .b_pictures = true,
               .adaptive = false, .scene_cuts = false,
               .intra_offset = Fitted(0.56, 0.6), .predicted_offset = Fitted(3.40, 0.6),
               .constant_qp_offset = Fitted(1.53, 1.0), .dense_gain = kDenseGain,
               .rate = kRate},
    .care = CareOf(8, kWorthEasing, 0), .offsets = false};
constexpr Manner kSuperfast = {
    .habits = {.lookahead = 10, .first_share = kFirstShare, .b_pictures = true,
               .adaptive = false, .scene_cuts = true,
               .intra_offset = Fitted(-0.86, 0.6), .predicted_offset = Fitted(1.80, 0.6),
               .constant_qp_offset = Fitted(0.75, 1.0), .dense_gain = kDenseGain,
               .rate = kRate},
    .care = CareOf(4, kWorthEasing, 0), .offsets = false};
constexpr Manner kVeryfast = {
    .habits = {.lookahead = 15, .first_share = kFirstShare, .b_pictures = true,
               .adaptive = true, .scene_cuts = true,
               .intra_offset = Fitted(-0.69, 0.6), .predicted_offset = Fitted(2.12, 0.6),
               .constant_qp_offset = Fitted(1.10, 1.0), .dense_gain = kDenseGain,
               .rate = kRate},
    .care = CareOf(4, kWorthEasing, kSkipEasing)};
constexpr Manner kFast = {
    .habits = {.lookahead = 15, .first_share = kFirstShare, .b_pictures = true,
               .adaptive = true, .scene_cuts = true,
               .intra_offset = Fitted(-0.83, 0.6), .predicted_offset = Fitted(1.68, 0.6),
               .constant_qp_offset = Fitted(0.00, 1.0), .dense_gain = kDenseGain,
               .rate = kRate},
    .care = CareOf(4, 1, kPatientSkipEasing)};
constexpr Manner kMedium = {
    .habits = {.lookahead = 20, .first_share = kFirstShare, .b_pictures = true,
               .adaptive = true, .scene_cuts = true,
               .intra_offset = Fitted(-0.73, 0.6), .predicted_offset = Fitted(1.75, 0.6),
               .constant_qp_offset = Fitted(0.63, 1.0), .dense_gain = kDenseGain,
               .rate = kRate},
    .care = CareOf(4, kWorthEasing, kSkipEasing)};
constexpr Manner kSlow = {
    .habits = {.lookahead = 25, .first_share = kFirstShare, .b_pictures = true,
               .adaptive = true, .scene_cuts = true,
               .intra_offset = Fitted(-0.37, 0.6), .predicted_offset = Fitted(0.04, 0.6),
               .constant_qp_offset = Fitted(-0.57, 1.0), .dense_gain = kDenseGain,
               .rate = kRate},
    .care = CareOf(4, 1, kPatientSkipEasing)};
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
  Manner manner = kManners[static_cast<int>(std::min(settings.preset, Preset::kSlow)) - 1];
  // Its GOPs are open, so B-pictures may fill the whole gap between two I-pictures.
  manner.habits.longest_gop_without_p = 1 + (settings.preset <= Preset::kSuperfast ? 3 : 4);
  return manner;
}

}  // namespace dctsim::hevc
