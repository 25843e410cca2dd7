#include "codec/h264/encoder/presets.h"

#include <algorithm>
#include <array>

namespace dctsim::h264 {
namespace {

constexpr double kSizePower = Fitted(1.03, 0.05);
constexpr double kNoiseOnset = Fitted(4.0, 2);
constexpr double kCavlcNoiseSize = Fitted(-0.21, 0.08);
constexpr double kCabacNoiseSize = Fitted(-0.37, 0.08);
constexpr double kDetailSize = Fitted(0.2, 0.1);
constexpr double kFineSize = Fitted(-0.25, 0.2);
constexpr double kSpan = Fitted(3.65, 0.3);
constexpr double kSpanLostToMotion = Fitted(4.0, 1.2);
constexpr double kSpanlessNovelty = Fitted(0.87, 0.04);

constexpr RateHabits Cavlc(double intra_size, double predicted_size, double starved_size) {
  return {.intra_size = intra_size,
          .predicted_size = predicted_size,
          .size_power = kSizePower,
          .noise_size = kCavlcNoiseSize,
          .noise_onset = kNoiseOnset,
          .starved_size = starved_size,
          .header_bits = 88};
}

// CAVLC takes six bits for an intra macroblock with no level, and CABAC under one. But CABAC takes
// a little for each skipped one. The presets that have it also have B-pictures.
constexpr RateHabits Cabac(double intra_size, double predicted_size, double starved_size,
                           double fine_size = kFineSize) {
  RateHabits rate = Cavlc(intra_size, predicted_size, starved_size);
  rate.noise_size = kCabacNoiseSize;
  rate.detail_size = kDetailSize;
  rate.fine_size = fine_size;
  rate.intra_floor = 5.4;
  rate.skip_bits = 0.052;
  rate.span = kSpan;
  rate.span_lost_to_motion = kSpanLostToMotion;
  rate.spanless_novelty = kSpanlessNovelty;
  rate.favours_lasting = true;
  return rate;
}

constexpr double kFinestQp = Fitted(-1.0, 0.5);
constexpr double kDenseGain = Fitted(1.5, 0.7);
constexpr double kSearchingWorth = Fitted(0.6, 0.2);
constexpr double kSkippingWorth = Fitted(0.27, 0.2);

constexpr RateHabits Trellis(double intra_size, double predicted_size, double starved_size) {
  RateHabits rate = Cabac(intra_size, predicted_size, starved_size);
  rate.finest_qp = kFinestQp;
  return rate;
}

// The lookahead, B-pictures, scene cuts and chroma offset are x264's own.
// clang-format off
constexpr Manner kUltrafast = {
    .habits = {.lookahead = 0, .b_pictures = false, .adaptive = false, .scene_cuts = false,
               .weights = false,
               .intra_offset = Fitted(0.00, 0.6), .predicted_offset = Fitted(-0.10, 0.6),
               .constant_qp_offset = Fitted(-0.18, 1.0),
               .rate = Cavlc(Fitted(-0.03, 0.2), Fitted(-0.16, 0.2), Fitted(-0.3, 0.3))},
    .care = Care::kBare, .chroma_qp_offset = 0, .scrutiny = Scrutiny::kQuick};
constexpr Manner kSuperfast = {
    .habits = {.lookahead = 0, .b_pictures = true, .adaptive = true, .scene_cuts = true,
               .intra_offset = Fitted(-0.43, 0.6), .predicted_offset = Fitted(0.09, 0.6),
               .constant_qp_offset = Fitted(0.03, 1.0),
               .rate = Cabac(Fitted(0.01, 0.2), Fitted(-0.43, 0.2), Fitted(-0.50, 0.3), 0)},
    .care = Care::kEager, .chroma_qp_offset = 0, .scrutiny = Scrutiny::kQuick};
constexpr Manner kVeryfast = {
    .habits = {.lookahead = 10, .b_pictures = true, .adaptive = true, .scene_cuts = true,
               .intra_offset = Fitted(-0.04, 0.6), .predicted_offset = Fitted(-0.07, 0.6),
               .constant_qp_offset = Fitted(0.07, 1.0),
               .rate = Cabac(Fitted(-0.12, 0.2), Fitted(-0.46, 0.2), Fitted(-0.35, 0.3))},
    .care = Care::kEager, .chroma_qp_offset = 0, .scrutiny = Scrutiny::kTransformed};
constexpr Manner kFaster = {
    .habits = {.lookahead = 20, .b_pictures = true, .adaptive = true, .scene_cuts = true,
               .intra_offset = Fitted(-0.54, 0.6), .predicted_offset = Fitted(0.47, 0.6),
               .constant_qp_offset = Fitted(0.45, 1.0), .dense_gain = kDenseGain,
               .rate = Trellis(Fitted(-0.07, 0.2), Fitted(-0.80, 0.2), Fitted(0.45, 0.3))},
    .care = Care::kCareful, .chroma_qp_offset = 0, .scrutiny = Scrutiny::kTransformed,
    .starved_vector_worth = kSearchingWorth};
constexpr Manner kFast = {
    .habits = {.lookahead = 30, .b_pictures = true, .adaptive = true, .scene_cuts = true,
               .intra_offset = Fitted(-0.69, 0.6), .predicted_offset = Fitted(0.41, 0.6),
               .constant_qp_offset = Fitted(0.49, 1.0), .dense_gain = kDenseGain,
               .rate = Trellis(Fitted(-0.19, 0.2), Fitted(-0.69, 0.2), Fitted(0.30, 0.3))},
    .care = Care::kCareful, .chroma_qp_offset = -2, .scrutiny = Scrutiny::kCodedPlainly,
    .starved_vector_worth = kSearchingWorth};
constexpr Manner kMedium = {
    .habits = {.lookahead = 40, .b_pictures = true, .adaptive = true, .scene_cuts = true,
               .intra_offset = Fitted(-0.52, 0.6), .predicted_offset = Fitted(0.69, 0.6),
               .constant_qp_offset = Fitted(0.53, 1.0), .dense_gain = kDenseGain,
               .rate = Trellis(Fitted(-0.14, 0.2), Fitted(-0.80, 0.2), Fitted(0.00, 0.3))},
    .care = Care::kCareful, .chroma_qp_offset = -2, .scrutiny = Scrutiny::kCodedPlainly,
    .starved_vector_worth = kSearchingWorth, .worth_per_b_picture = kSkippingWorth};
constexpr Manner kSlow = {
    .habits = {.lookahead = 50, .b_pictures = true, .adaptive = true, .scene_cuts = true,
               .intra_offset = Fitted(-0.46, 0.6), .predicted_offset = Fitted(0.71, 0.6),
               .constant_qp_offset = Fitted(0.63, 1.0), .dense_gain = kDenseGain,
               .rate = Trellis(Fitted(-0.07, 0.2), Fitted(-0.81, 0.2), Fitted(0.10, 0.3))},
    .care = Care::kCareful, .chroma_qp_offset = -2, .scrutiny = Scrutiny::kCoded,
    .starved_vector_worth = kSearchingWorth, .worth_per_b_picture = kSkippingWorth,
    .meticulous_below = Fitted(3.0, 2.0)};
// clang-format on

}  // namespace

Manner MannerOf(const Settings& settings) {
  if (settings.preset == Preset::kLive) {
    // A constant QP is that of superfast with no B-pictures.
    if (settings.qp >= 0) {
      return {
          .habits = {}, .care = Care::kEager, .chroma_qp_offset = 0, .scrutiny = Scrutiny::kQuick};
    }
    Manner manner = kMedium;
    manner.habits.scene_cuts = false;
    return manner;
  }
  // Those past slow mostly save bits.
  constexpr std::array kManners = {kUltrafast, kSuperfast, kVeryfast, kFaster,
                                   kFast,      kMedium,    kSlow};
  return kManners[static_cast<int>(std::min(settings.preset, Preset::kSlow)) - 1];
}

}  // namespace dctsim::h264
