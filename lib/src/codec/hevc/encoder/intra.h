// Chooses the sizes and the modes of intra luma.

#ifndef DCTSIM_SRC_CODEC_HEVC_ENCODER_INTRA_H_
#define DCTSIM_SRC_CODEC_HEVC_ENCODER_INTRA_H_

#include <optional>

#include "codec/hevc/encoder/site.h"

namespace dctsim::hevc {

class IntraChooser {
 public:
  explicit IntraChooser(const Site& site) : site_(site) {}

  // Places and reconstructs units all over the block, and returns their cost. If that would not be
  // under the limit, it may leave them unfinished, and returns no less than the limit.
  double Code(Block block, double limit, int hint = kPlanar);

 private:
  struct Choice;

  // `hint` is the mode of the larger block.
  void Choose(Block block, int hint, Choice& choice);
  double CodeQuarters(Block block, double limit, int hint);
  Grain GrainOf(Block block);

  const Site& site_;
  std::array<std::optional<Grain>, 16> grains_ = {};  // By cell.
};

}  // namespace dctsim::hevc

#endif  // DCTSIM_SRC_CODEC_HEVC_ENCODER_INTRA_H_
