#include "codec/h264/encoder/presets.h"

namespace dctsim::h264 {
namespace {

// CAVLC takes six bits for an intra macroblock with no level, and CABAC under one. But CABAC takes
// a little for each skipped one.
constexpr double kCabacFloor = 5.4;
constexpr double kCabacSkip = 0.052;
constexpr double kHeaderBits = 88;
constexpr double kSizePower = Fitted(1.03, 0.05);
constexpr double kNoiseDiscount = Fitted(0.85, 0.2);
constexpr double kEagerStarvedSize = Fitted(-0.5, 0.3);
constexpr int kSpan = 3;
constexpr double kSearchingWorth = Fitted(0.6, 0.2);
constexpr double kSkippingWorth = Fitted(1.6, 0.6);

// The lookahead, B-pictures, scene cuts and chroma offset are x264's own.
// clang-format off
constexpr Manner kUltrafast = {
    .habits = {.lookahead = 0, .b_pictures = false, .adaptive = false, .scene_cuts = false,
               .intra_offset = Fitted(0.00, 0.6), .predicted_offset = Fitted(0.09, 0.6),
               .constant_qp_offset = Fitted(-0.18, 1.0),
               .rate = {.intra_size = Fitted(-0.03, 0.2), .predicted_size = Fitted(-0.16, 0.2),
                        .size_power = kSizePower, .noise_discount = kNoiseDiscount,
                        .header_bits = kHeaderBits}},
    .care = Care::kBare, .chroma_qp_offset = 0, .may_drift = false};
constexpr Manner kSuperfast = {
    .habits = {.lookahead = 0, .b_pictures = true, .adaptive = true, .scene_cuts = true,
               .intra_offset = Fitted(-0.43, 0.6), .predicted_offset = Fitted(0.09, 0.6),
               .constant_qp_offset = Fitted(0.03, 1.0),
               .rate = {.intra_size = Fitted(0.16, 0.2), .predicted_size = Fitted(-0.49, 0.2),
                        .size_power = kSizePower, .noise_discount = kNoiseDiscount,
                        .starved_size = kEagerStarvedSize, .intra_floor = kCabacFloor,
                        .header_bits = kHeaderBits, .skip_bits = kCabacSkip, .span = kSpan}},
    .care = Care::kEager, .chroma_qp_offset = 0, .may_drift = false};
constexpr Manner kVeryfast = {
    .habits = {.lookahead = 10, .b_pictures = true, .adaptive = true, .scene_cuts = true,
               .intra_offset = Fitted(-0.04, 0.6), .predicted_offset = Fitted(-0.07, 0.6),
               .constant_qp_offset = Fitted(0.07, 1.0),
               .rate = {.intra_size = Fitted(-0.07, 0.2), .predicted_size = Fitted(-0.52, 0.2),
                        .size_power = kSizePower, .noise_discount = kNoiseDiscount,
                        .starved_size = kEagerStarvedSize, .intra_floor = kCabacFloor,
                        .header_bits = kHeaderBits, .skip_bits = kCabacSkip, .span = kSpan}},
    .care = Care::kEager, .chroma_qp_offset = 0};
constexpr Manner kFaster = {
    .habits = {.lookahead = 20, .b_pictures = true, .adaptive = true, .scene_cuts = true,
               .intra_offset = Fitted(-0.54, 0.6), .predicted_offset = Fitted(0.32, 0.6),
               .constant_qp_offset = Fitted(0.45, 1.0),
               .rate = {.intra_size = Fitted(-0.19, 0.2), .predicted_size = Fitted(-0.86, 0.2),
                        .size_power = kSizePower, .noise_discount = kNoiseDiscount,
                        .intra_floor = kCabacFloor,
                        .header_bits = kHeaderBits, .skip_bits = kCabacSkip, .span = kSpan}},
    .care = Care::kCareful, .chroma_qp_offset = 0, .starved_vector_worth = kSearchingWorth};
constexpr Manner kFast = {
    .habits = {.lookahead = 30, .b_pictures = true, .adaptive = true, .scene_cuts = true,
               .intra_offset = Fitted(-0.69, 0.6), .predicted_offset = Fitted(0.26, 0.6),
               .constant_qp_offset = Fitted(0.49, 1.0),
               .rate = {.intra_size = Fitted(-0.28, 0.2), .predicted_size = Fitted(-0.75, 0.2),
                        .size_power = kSizePower, .noise_discount = kNoiseDiscount,
                        .intra_floor = kCabacFloor,
                        .header_bits = kHeaderBits, .skip_bits = kCabacSkip, .span = kSpan}},
    .care = Care::kCareful, .chroma_qp_offset = -2, .starved_vector_worth = kSearchingWorth};
constexpr Manner kMedium = {
    .habits = {.lookahead = 40, .b_pictures = true, .adaptive = true, .scene_cuts = true,
               .intra_offset = Fitted(-0.52, 0.6), .predicted_offset = Fitted(0.54, 0.6),
               .constant_qp_offset = Fitted(0.53, 1.0),
               .rate = {.intra_size = Fitted(-0.19, 0.2), .predicted_size = Fitted(-0.86, 0.2),
                        .size_power = kSizePower, .noise_discount = kNoiseDiscount,
                        .intra_floor = kCabacFloor,
                        .header_bits = kHeaderBits, .skip_bits = kCabacSkip, .span = kSpan}},
    .care = Care::kCareful, .chroma_qp_offset = -2, .starved_vector_worth = kSkippingWorth};
constexpr Manner kSlow = {
    .habits = {.lookahead = 50, .b_pictures = true, .adaptive = true, .scene_cuts = true,
               .intra_offset = Fitted(-0.46, 0.6), .predicted_offset = Fitted(0.56, 0.6),
               .constant_qp_offset = Fitted(0.63, 1.0),
               .rate = {.intra_size = Fitted(0.03, 0.2), .predicted_size = Fitted(-0.87, 0.2),
                        .size_power = kSizePower, .noise_discount = kNoiseDiscount,
                        .intra_floor = kCabacFloor,
                        .header_bits = kHeaderBits, .skip_bits = kCabacSkip, .span = kSpan}},
    .care = Care::kCareful, .chroma_qp_offset = -2, .starved_vector_worth = kSkippingWorth,
    .meticulous_below = Fitted(3.0, 2.0)};
// clang-format on

}  // namespace

Manner MannerOf(const Settings& settings) {
  switch (settings.preset) {
    case Preset::kLive: {
      // A constant QP is that of superfast with no B-pictures.
      if (settings.qp >= 0) {
        return {.habits = {}, .care = Care::kEager, .chroma_qp_offset = 0, .may_drift = false};
      }
      Manner manner = kMedium;
      manner.habits.scene_cuts = false;
      return manner;
    }
    case Preset::kUltrafast:
      return kUltrafast;
    case Preset::kSuperfast:
      return kSuperfast;
    case Preset::kVeryfast:
      return kVeryfast;
    case Preset::kFaster:
      return kFaster;
    case Preset::kFast:
      return kFast;
    case Preset::kMedium:
      return kMedium;
    default:
      // The slower ones mostly save bits.
      return kSlow;
  }
}

}  // namespace dctsim::h264
