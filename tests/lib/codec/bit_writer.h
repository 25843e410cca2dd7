// The bits of one NAL unit (ITU-T H.264 and H.265, 7.2 and annex B).

#ifndef DCTSIM_TESTS_LIB_CODEC_BIT_WRITER_H_
#define DCTSIM_TESTS_LIB_CODEC_BIT_WRITER_H_

#include <bit>
#include <string>
#include <string_view>
#include <vector>

namespace dctsim::test {

class BitWriter {
 public:
  std::size_t size() const { return bits_.size(); }

  void Flag(bool value) { bits_.push_back(value); }

  void Fixed(int count, int value) {
    while (count-- > 0) Flag((value >> count & 1) != 0);
  }

  void Word(std::string_view digits) {
    for (const char digit : digits) {
      if (digit != ' ') Flag(digit == '1');
    }
  }

  void Unsigned(int value) {
    const auto count = static_cast<int>(std::bit_width(static_cast<unsigned>(value) + 1));
    Fixed(count - 1, 0);
    Fixed(count, value + 1);
  }

  void Signed(int value) { Unsigned(value > 0 ? 2 * value - 1 : -2 * value); }

  // An H.264 unit, with its start code.
  std::string Finish(int unit_type) {
    return std::string{0, 0, 0, 1, static_cast<char>(0x60 | unit_type)} + Bytes();
  }

  // With the trailing bits, and with no start code inside.
  std::string Bytes() {
    Flag(true);
    while (size() % 8 != 0) Flag(false);
    std::string unit;
    for (const char byte : Packed()) {
      if ((byte & ~3) == 0 && unit.ends_with(std::string_view("\0\0", 2))) unit += '\3';
      unit += byte;
    }
    return unit;
  }

  // As they are. They must fill whole bytes.
  std::string Packed() const {
    std::string bytes(size() / 8, '\0');
    for (std::size_t i = 0; i < size(); ++i) {
      bytes[i / 8] = static_cast<char>(2 * bytes[i / 8] + (bits_[i] ? 1 : 0));
    }
    return bytes;
  }

 private:
  std::vector<bool> bits_;
};

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_LIB_CODEC_BIT_WRITER_H_
