// What a real encoder does at one preset, as far as the amount of damage goes.

#ifndef DCTSIM_SRC_PLANNING_HABITS_H_
#define DCTSIM_SRC_PLANNING_HABITS_H_

#include <optional>

#include "quantize/qp.h"

namespace dctsim {

// Marks a constant that scripts/fit sets, trying it a nudge higher. docs/accuracy.md names the
// clips.
constexpr double Fitted(double value, double /*nudge*/) { return value; }

// How it goes about a bitrate.
struct RateHabits {
  // Its bits against ours, in octaves...
  double intra_size = 0;
  double predicted_size = 0;
  // ...and the power of ours, for each macroblock, that a P-picture's go with.
  double size_power = 1;
  // Many bits go to noise, which its B-pictures predict no better. So predicted_size nears this...
  double noise_size = 0;
  // ...and goes half the way so many times for each 1,000 bits in a macroblock.
  double noise_onset = 0;
  // What noise_size gains for each doubling of the detail, in a picture that mostly lives on.
  double detail_size = 0;
  // What predicted_size gains at fine steps with few levels, where we skip less than it does.
  double fine_size = 0;
  double starved_size = 0;  // What predicted_size gains far past kMaxQp.
  double intra_floor = 0;   // Bits of ours for each intra macroblock that it saves.
  // It spends this on a picture that is all skipped, and this more for each macroblock.
  double header_bits = 120;
  double skip_bits = 0;
  // Pictures from one P-picture to the next: in a calm scene, so many fewer as the blocks' means
  // shift by as much as their intra cost, and one past this Survey::Novelty, as under heavy noise.
  double span = 1;
  double span_lost_to_motion = 0;
  double spanless_novelty = 1;
  // What lasts gets the finest of the steps around it: that of its I-picture, or of the next P-one.
  bool favours_lasting = false;
  double first_qp_limit = kLastQp;
  // If its rate takes note of a new scene, it starts one at no finer QP.
  std::optional<double> new_scene_qp = std::nullopt;
  // However many bits are to spare, its B-pictures keep the damage at that of this QP of ours.
  double finest_qp = -kLastQp;
  double large_picture_caution = 1;  // It starts with a step so much coarser, above 720p.
  double deferred_share = 0;  // Of an I-picture's bits: it counts them over the next pictures.
};

struct Habits {
  // It gives a block a finer step the more of this many pictures will inherit from it. With none,
  // it gives a picture a finer step the easier it is.
  int lookahead = 0;
  double first_share = 1;  // Of the gain that Inheritance finds for a scene's first picture.
  bool b_pictures = false;
  bool adaptive = false;    // Whether it gives flat blocks a finer step than busy ones.
  bool scene_cuts = false;  // Whether one gets an I-picture.
  bool weights = true;      // Whether it predicts a change of brightness.
  // In a longer GOP, an I-picture after the first goes by the QP of the pictures before it.
  int longest_gop_without_p = 1;
  // Our QP less its own for the same damage: in an I-picture, in the others, and in those under
  // Settings::qp.
  double intra_offset = 0;
  double predicted_offset = 0;
  double constant_qp_offset = 0;
  // Where most coefficients get a level, predicted_offset is so much lower. A trellis, for one,
  // then rounds to the nearest.
  double dense_gain = 0;
  RateHabits rate = {};
};

// An I-picture's step is 1.4 times as fine as that of the P-pictures around it.
inline constexpr double kIntraQpGain = 2.9;

}  // namespace dctsim

#endif  // DCTSIM_SRC_PLANNING_HABITS_H_
