// CABAC's encoder, for one substream (ITU-T H.265, 9.3.4.3, in reverse).

#ifndef DCTSIM_TESTS_LIB_CODEC_HEVC_ARITHMETIC_CODER_H_
#define DCTSIM_TESTS_LIB_CODEC_HEVC_ARITHMETIC_CODER_H_

#include <utility>

#include "codec/hevc/standard/contexts.h"
#include "lib/codec/bit_writer.h"

namespace dctsim::test {

class ArithmeticCoder {
 public:
  void Bin(hevc::Context& context, bool bin) {
    const int unlikely = kUnlikelyRanges[4 * context.state + (range_ >> 6 & 3)];
    range_ -= unlikely;
    if (bin != context.likely) {
      low_ += range_;
      range_ = unlikely;
    }
    context.Learn(bin);
    Renormalize();
  }

  void Bypass(int count, int bits) {
    while (count-- > 0) Shift(2 * low_ + (bits >> count & 1) * range_);
  }

  void GoOn() {
    range_ -= 2;
    Renormalize();
  }

  // Codes an end, whose last bit is also the one that starts the alignment.
  std::string End() {
    low_ += range_ - 2;
    range_ = 2;
    Renormalize();
    Put(low_ >= 512);
    out_.Fixed(1, low_ >> 8);
    return out_.Bytes();
  }

 private:
  // Table 9-46.
  static constexpr std::array<std::uint8_t, 252> kUnlikelyRanges = {
      128, 176, 208, 240, 128, 167, 197, 227, 128, 158, 187, 216, 123, 150, 178, 205, 116, 142,
      169, 195, 111, 135, 160, 185, 105, 128, 152, 175, 100, 122, 144, 166, 95,  116, 137, 158,
      90,  110, 130, 150, 85,  104, 123, 142, 81,  99,  117, 135, 77,  94,  111, 128, 73,  89,
      105, 122, 69,  85,  100, 116, 66,  80,  95,  110, 62,  76,  90,  104, 59,  72,  86,  99,
      56,  69,  81,  94,  53,  65,  77,  89,  51,  62,  73,  85,  48,  59,  69,  80,  46,  56,
      66,  76,  43,  53,  63,  72,  41,  50,  59,  69,  39,  48,  56,  65,  37,  45,  54,  62,
      35,  43,  51,  59,  33,  41,  48,  56,  32,  39,  46,  53,  30,  37,  43,  50,  29,  35,
      41,  48,  27,  33,  39,  45,  26,  31,  37,  43,  24,  30,  35,  41,  23,  28,  33,  39,
      22,  27,  32,  37,  21,  26,  30,  35,  20,  24,  29,  33,  19,  23,  27,  31,  18,  22,
      26,  30,  17,  21,  25,  28,  16,  20,  23,  27,  15,  19,  22,  25,  14,  18,  21,  24,
      14,  17,  20,  23,  13,  16,  19,  22,  12,  15,  18,  21,  12,  14,  17,  20,  11,  14,
      16,  19,  11,  13,  15,  18,  10,  12,  15,  17,  10,  12,  14,  16,  9,   11,  13,  15,
      9,   11,  12,  14,  8,   10,  12,  14,  8,   9,   11,  13,  7,   9,   11,  12,  7,   9,
      10,  12,  7,   8,   10,  11,  6,   8,   9,   11,  6,   7,   9,   10,  6,   7,   8,   9};

  void Renormalize() {
    for (; range_ < 256; range_ *= 2) Shift(2 * low_);
  }

  // Takes the top off a value of eleven bits. A bit that a carry may still change is held back.
  void Shift(int low) {
    if (low >= 512 && low < 1024) {
      ++held_;
      low_ = low - 512;
    } else {
      Put(low >= 1024);
      low_ = low % 1024;
    }
  }

  void Put(bool bit) {
    if (!std::exchange(first_, false)) out_.Flag(bit);
    for (; held_ > 0; --held_) out_.Flag(!bit);
  }

  BitWriter out_;
  int low_ = 0;
  int range_ = 510;
  int held_ = 0;
  bool first_ = true;
};

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_LIB_CODEC_HEVC_ARITHMETIC_CODER_H_
