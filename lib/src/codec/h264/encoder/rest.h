// A macroblock that was searched and quantized, and came out unchanged, is at rest. The same work
// would give the same answer, so it is skipped untried until it fits worse or its step gets finer.

#ifndef DCTSIM_SRC_CODEC_H264_ENCODER_REST_H_
#define DCTSIM_SRC_CODEC_H264_ENCODER_REST_H_

#include <array>
#include <cstdint>

namespace dctsim::h264 {

class Rest {
 public:
  // Sums of absolute differences, over the four 8x8 areas of the luma, U and V.
  using Errors = std::array<int, 6>;

  Rest() = default;
  Rest(int qp, const Errors& errors) : least_qp_(qp - kQpLeeway) {
    for (int i = 0; i < 6; ++i) {
      limits_[i] = static_cast<std::uint16_t>(errors[i] + errors[i] / 8 + kErrorLeeway);
    }
  }

  bool LastsAt(int qp) const { return qp >= least_qp_; }
  bool Bears(const Errors& errors) const {
    int spare = 0;
    for (int i = 0; i < 6; ++i) spare |= limits_[i] - errors[i];
    return spare >= 0;
  }

 private:
  // Room for what noise does to the adaptive QP and to an error.
  static constexpr int kQpLeeway = 2;
  static constexpr int kErrorLeeway = 16;

  std::array<std::uint16_t, 6> limits_ = {};
  int least_qp_ = INT32_MAX;
};

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_REST_H_
