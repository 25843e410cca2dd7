#include "measure/code_lengths.h"

#include <algorithm>
#include <initializer_list>

namespace dctsim {
namespace {

using DcTable = std::array<int, 12>;
using Lists = std::initializer_list<std::initializer_list<int>>;

// Only blocks larger than 8x8 have sizes beyond the table.
constexpr void FillDc(const DcTable& table, CodeLengths& lengths) {
  for (int size = 0; size < std::ssize(lengths.dc); ++size) {
    lengths.dc[size] = static_cast<std::uint8_t>(table[std::min(size, 11)] + size);
  }
}

constexpr CodeLengths::ByRun LongRuns(int bits_for_sixteen) {
  CodeLengths::ByRun bits = {};
  for (int i = 0; i < 16; ++i) bits[i] = static_cast<std::uint8_t>(i * bits_for_sixteen);
  return bits;
}

// `symbols` lists the AC symbols, run * 16 + size, with codes of 2 bits, then of 3, and so on. All
// others have 16.
constexpr CodeLengths Jpeg(const DcTable& dc, Lists symbols) {
  std::array<int, 256> code = {};
  code.fill(16);
  int length = 2;
  for (const auto& list : symbols) {
    for (const int symbol : list) code[symbol] = length;
    ++length;
  }
  CodeLengths lengths = {.long_runs = LongRuns(code[0xF0]), .end_of_block = code[0x00]};
  for (int size = 1; size <= CodeLengths::kMaxAcSize; ++size) {
    for (int run = 0; run < 16; ++run) {
      lengths.ac[size - 1][run] = static_cast<std::uint8_t>(code[run * 16 + size] + size);
    }
  }
  FillDc(dc, lengths);
  return lengths;
}

// ISO/IEC 13818-2, table B-14, fitted to JPEG's scheme: a size costs what its smallest level does,
// and sixteen more zeros about eight bits.
constexpr CodeLengths Mpeg2(const DcTable& dc) {
  constexpr int kEscape = 24;
  CodeLengths lengths = {.long_runs = LongRuns(8), .end_of_block = 2, .always_ends_block = true};
  for (auto& runs : lengths.ac) runs.fill(kEscape);
  // For levels 1, 2, 4, 8, 16 and 32: the code for each run, without its sign bit.
  const Lists codes = {{2, 3, 4, 5, 5, 6, 6, 6, 7, 7, 8, 8, 8, 8, 10, 10},
                       {4, 6, 7, 8, 10, 10, 12, 12, 12, 13, 13, 16, 16, 16, 16, 16},
                       {7, 10, 12, 13},
                       {12, 15},
                       {14, 16},
                       {15}};
  int size = 0;
  for (const auto& runs : codes) {
    std::transform(runs.begin(), runs.end(), lengths.ac[size++].begin(),
                   [](int code) { return static_cast<std::uint8_t>(code + 1); });
  }
  FillDc(dc, lengths);
  return lengths;
}

// ITU-T T.81, tables K.3 and K.5.
constexpr CodeLengths kJpegLuma = Jpeg({2, 3, 3, 3, 3, 3, 4, 5, 6, 7, 8, 9},  //
                                       {{0x01, 0x02},
                                        {0x03},
                                        {0x00, 0x04, 0x11},
                                        {0x05, 0x12, 0x21},
                                        {0x31, 0x41},
                                        {0x06, 0x13, 0x51, 0x61},
                                        {0x07, 0x22, 0x71},
                                        {0x14, 0x32, 0x81, 0x91, 0xA1},
                                        {0x08, 0x23, 0x42, 0xB1, 0xC1},
                                        {0x15, 0x52, 0xD1, 0xF0},
                                        {0x24, 0x33, 0x62, 0x72},
                                        {},
                                        {},
                                        {0x82}});

// Tables K.4 and K.6.
constexpr CodeLengths kJpegChroma =
    Jpeg({2, 2, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}, {{0x00, 0x01},
                                                  {0x02},
                                                  {0x03, 0x11},
                                                  {0x04, 0x05, 0x21, 0x31},
                                                  {0x06, 0x12, 0x41, 0x51},
                                                  {0x07, 0x61, 0x71},
                                                  {0x13, 0x22, 0x32, 0x81},
                                                  {0x08, 0x14, 0x42, 0x91, 0xA1, 0xB1, 0xC1},
                                                  {0x09, 0x23, 0x33, 0x52, 0xF0},
                                                  {0x15, 0x62, 0x72, 0xD1},
                                                  {0x0A, 0x16, 0x24, 0x34},
                                                  {},
                                                  {0xE1},
                                                  {0x25, 0xF1}});

// ISO/IEC 13818-2, tables B-12 and B-13.
constexpr CodeLengths kMpeg2Luma = Mpeg2({3, 2, 2, 3, 3, 4, 5, 6, 7, 8, 9, 9});
constexpr CodeLengths kMpeg2Chroma = Mpeg2({2, 2, 2, 3, 4, 5, 6, 7, 8, 9, 10, 10});

}  // namespace

const CodeLengths& CodeLengthsFor(Mode mode, Component component) {
  const bool luma = component == Component::kLuma;
  if (mode == Mode::kMpeg2) return luma ? kMpeg2Luma : kMpeg2Chroma;
  return luma ? kJpegLuma : kJpegChroma;
}

}  // namespace dctsim
