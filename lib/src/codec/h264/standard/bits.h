// The length of a picture's slice data (7.3.4 and 7.3.5).

#ifndef DCTSIM_SRC_CODEC_H264_STANDARD_BITS_H_
#define DCTSIM_SRC_CODEC_H264_STANDARD_BITS_H_

#include <utility>

#include "codec/h264/standard/neighbours.h"
#include "measure/tally.h"

namespace dctsim::h264 {

// 9.1.
constexpr int UnsignedBits(int value) { return 2 * SizeOf(value + 1) - 1; }

// All but what depends on the macroblock before it in the stream: the run of skips, and the QP.
// Fills in the record's level counts, and adds to the tallies of Y, U and V.
void CountMacroblock(FrameType type, const Neighbours& neighbours, const Levels& levels,
                     Record& record, std::array<Tally, kMaxPlanes>& tallies);

// Follows the macroblocks in the order of the stream.
class SliceState {
 public:
  explicit SliceState(int qp) : qp_(qp) {}

  // Gives the macroblock the QP that a decoder would have for it.
  void Pass(Macroblock& macroblock) {
    const int sent = -static_cast<int>(macroblock.sends_qp());  // It cannot be foreseen.
    qp_ += (macroblock.qp - qp_) & sent;
    macroblock.qp = static_cast<std::uint8_t>(qp_);
  }

  // The same, and counts its bits.
  void Add(FrameType type, Macroblock& macroblock) {
    if (macroblock.type == MacroblockType::kSkip) {
      ++skips_;
    } else if (type == FrameType::kPredicted) {
      bits_ += UnsignedBits(std::exchange(skips_, 0));
    }
    // The difference wraps around, to lie between -26 and 25.
    if (macroblock.sends_qp()) bits_ += ComponentBits((macroblock.qp - qp_ + 78) % 52 - 26);
    Pass(macroblock);
  }

  // What CountMacroblock leaves out, once all are added.
  std::uint64_t bits() const { return bits_ + (skips_ > 0 ? UnsignedBits(skips_) : 0); }

 private:
  int qp_;
  int skips_ = 0;
  std::uint64_t bits_ = 0;
};

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_STANDARD_BITS_H_
