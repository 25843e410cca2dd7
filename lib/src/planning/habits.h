// What a real encoder does at one preset, as far as the amount of damage goes.

#ifndef DCTSIM_SRC_PLANNING_HABITS_H_
#define DCTSIM_SRC_PLANNING_HABITS_H_

namespace dctsim {

// Marks a constant that scripts/fit sets, trying it a nudge higher. docs/accuracy.md names the
// clips.
constexpr double Fitted(double value, double /*nudge*/) { return value; }

struct Habits {
  // It gives a block a finer step the more of this many pictures will inherit from it. With none,
  // it gives a picture a finer step the easier it is.
  int lookahead = 0;
  bool b_pictures = false;
  bool adaptive = false;    // Whether it gives flat blocks a finer step than busy ones.
  bool scene_cuts = false;  // Whether one gets an I-picture.
  // Our QP less its own for the same damage: in an I-picture, and in the others.
  double intra_offset = 0;
  double predicted_offset = 0;
  // Its bits against ours, in octaves.
  double intra_size = 0;
  double predicted_size = 0;
  double intra_floor =
      0;  // Bits of ours for each intra macroblock that its arithmetic coder saves.
};

// An I-picture's step is 1.4 times as fine as that of the P-pictures around it.
inline constexpr double kIntraQpGain = 2.9;

}  // namespace dctsim

#endif  // DCTSIM_SRC_PLANNING_HABITS_H_
