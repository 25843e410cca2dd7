// Reads JPEG's entropy-coded data (ITU-T T.81, F.2.2) with the file's own Huffman tables.

#ifndef DCTSIM_TESTS_SUPPORT_SCAN_READER_H_
#define DCTSIM_TESTS_SUPPORT_SCAN_READER_H_

#include <cstdint>
#include <cstdio>
#include <stdexcept>

// It needs FILE and size_t declared first.
#include <jpeglib.h>

namespace dctsim::test {

class ScanReader {
 public:
  explicit ScanReader(const unsigned char* data) : next_(data) {}

  std::uint64_t bits_read() const { return bits_read_; }
  bool at_end_marker() const { return next_[0] == 0xFF && next_[1] == JPEG_EOI; }

  // Returns the block's count of nonzero levels.
  int ReadBlock(const JHUFF_TBL& dc_table, const JHUFF_TBL& ac_table, int& dc) {
    dc += ReadValue(ReadSymbol(dc_table));
    int nonzero = dc != 0 ? 1 : 0;
    for (int k = 1; k < 64; ++k) {
      const int symbol = ReadSymbol(ac_table);
      if (symbol == 0) break;
      k += symbol >> 4;
      nonzero += ReadValue(symbol & 15) != 0 ? 1 : 0;
    }
    return nonzero;
  }

 private:
  int ReadBit() {
    if (bits_read_ % 8 == 0) {
      byte_ = *next_;
      next_ += byte_ == 0xFF ? 2 : 1;
    }
    return byte_ >> (7 - bits_read_++ % 8) & 1;
  }

  int ReadValue(int size) {
    int value = 0;
    for (int i = 0; i < size; ++i) value = 2 * value + ReadBit();
    return size > 0 && value < 1 << (size - 1) ? value + 1 - (1 << size) : value;
  }

  int ReadSymbol(const JHUFF_TBL& table) {
    for (int length = 1, offset = 0, shorter = 0; length <= 16; ++length) {
      offset = 2 * offset + ReadBit();
      if (offset < table.bits[length]) return table.huffval[shorter + offset];
      offset -= table.bits[length];
      shorter += table.bits[length];
    }
    throw std::runtime_error("bad Huffman code");
  }

  const unsigned char* next_;
  int byte_ = 0;
  std::uint64_t bits_read_ = 0;
};

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_SCAN_READER_H_
