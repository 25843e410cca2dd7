#include "codec/jpeg/bits.h"

namespace dctsim::jpeg {
namespace {

// `symbols` lists the AC symbols, run * 16 + size, with codes of 2 bits, then of 3, and so on. All
// others have 16.
constexpr CodeLengths MakeCodes(const DcTable& dc, Lists symbols) {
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

}  // namespace

// ITU-T T.81, tables K.3 and K.5.
constinit const CodeLengths kLumaCodes = MakeCodes({2, 3, 3, 3, 3, 3, 4, 5, 6, 7, 8, 9},  //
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
constinit const CodeLengths kChromaCodes =
    MakeCodes({2, 2, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}, {{0x00, 0x01},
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

// libjpeg gives a filler block the DC of the block before it and no AC, so it costs the same
// wherever it stands. Only the luma has several blocks in an MCU.
std::uint64_t FillerBits(const Picture& picture) {
  const PicturePlane& luma = picture.planes[0];
  if (!luma.coded) return 0;
  const Size unit = LumaBlocksInMcu(picture.chroma);
  const Size blocks = {luma.grid.width / 8, luma.grid.height / 8};
  const std::uint64_t fillers = DivideUp(blocks.width, unit.width) * unit.width *
                                    DivideUp(blocks.height, unit.height) * unit.height -
                                blocks.width * blocks.height;
  return fillers * (kLumaCodes.Dc(0) + kLumaCodes.end_of_block);
}

}  // namespace dctsim::jpeg
