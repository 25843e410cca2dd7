// Chooses the sizes and the vectors of a P-picture's luma, or hands a block to the intra chooser.

#ifndef DCTSIM_SRC_CODEC_HEVC_ENCODER_INTER_H_
#define DCTSIM_SRC_CODEC_HEVC_ENCODER_INTER_H_

#include "codec/hevc/encoder/intra.h"

namespace dctsim::hevc {

class InterChooser {
 public:
  // `energies` are those of the macroblocks' luma.
  InterChooser(const Site& site, MotionVector common_vector, const std::array<int, 4>& energies);

  // As IntraChooser::Code.
  double Code(Block block, double limit);

 private:
  // What one vector predicts, in as many of the macroblocks as have asked.
  struct Motion {
    Samples samples;
    MotionVector vector;
    std::array<std::array<int, 4>, 4> errors;  // By macroblock and cell.
    unsigned known;
  };

  struct Match {
    Unit unit;
    int error = 0;
    double cost = kAnyCost;  // With no levels.
  };

  static int MacroblockOf(Block block) { return block.corner.y / 16 * 2 + block.corner.x / 16; }

  // It may be overwritten by the next call.
  const Motion& MotionOf(MotionVector vector, Block block);
  bool IsKnown(MotionVector vector, Block block) const;
  int ErrorOf(MotionVector vector, Block block);
  bool IsQuiet(int error, Block block) const;
  bool IsEven(const Match& match);

  Match BestMerge(Block block);
  void TryVector(MotionVector vector, Match& best);
  MotionVector Search(Block macroblock, MotionVector start);
  // Returns how much less error the quarters would have with vectors of their own.
  int Improve(Match& best);
  double Judge(const Match& match, Trial& trial);
  double CodeQuarters(Block block, double limit);

  const Site& site_;
  IntraChooser intra_;
  MotionVector common_vector_;
  const std::array<int, 4>& energies_;
  double quiet_step_;                         // The squared step that kQuiet and kLoudCell go by.
  std::array<MotionVector, 4> earlier_ = {};  // Of the macroblocks, in the picture before.
  std::array<std::optional<MotionVector>, 4> found_ = {};
  int motion_count_ = 0;
  std::array<Motion, 12> motions_;
};

}  // namespace dctsim::hevc

#endif  // DCTSIM_SRC_CODEC_HEVC_ENCODER_INTER_H_
