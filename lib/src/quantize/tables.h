// The standards' base tables, row-major.

#ifndef DCTSIM_SRC_QUANTIZE_TABLES_H_
#define DCTSIM_SRC_QUANTIZE_TABLES_H_

#include "dctsim/settings.h"

namespace dctsim {

// ITU-T T.81, table K.1.
inline constexpr Table kJpegLuma = {
    16, 11, 10, 16, 24,  40,  51,  61,   //
    12, 12, 14, 19, 26,  58,  60,  55,   //
    14, 13, 16, 24, 40,  57,  69,  56,   //
    14, 17, 22, 29, 51,  87,  80,  62,   //
    18, 22, 37, 56, 68,  109, 103, 77,   //
    24, 35, 55, 64, 81,  104, 113, 92,   //
    49, 64, 78, 87, 103, 121, 120, 101,  //
    72, 92, 95, 98, 112, 100, 103, 99,
};

// ITU-T T.81, table K.2.
inline constexpr Table kJpegChroma = {
    17, 18, 24, 47, 99, 99, 99, 99,  //
    18, 21, 26, 66, 99, 99, 99, 99,  //
    24, 26, 56, 99, 99, 99, 99, 99,  //
    47, 66, 99, 99, 99, 99, 99, 99,  //
    99, 99, 99, 99, 99, 99, 99, 99,  //
    99, 99, 99, 99, 99, 99, 99, 99,  //
    99, 99, 99, 99, 99, 99, 99, 99,  //
    99, 99, 99, 99, 99, 99, 99, 99,
};

// ISO/IEC 13818-2, 6.3.11: the default intra matrix, for luma and chroma.
inline constexpr Table kMpeg2Intra = {
    8,  16, 19, 22, 26, 27, 29, 34,  //
    16, 16, 22, 24, 27, 29, 34, 37,  //
    19, 22, 26, 27, 29, 34, 34, 38,  //
    22, 22, 26, 27, 29, 34, 37, 40,  //
    22, 26, 27, 29, 32, 35, 40, 48,  //
    26, 27, 29, 32, 35, 40, 48, 58,  //
    26, 27, 29, 34, 38, 46, 56, 69,  //
    27, 29, 35, 38, 46, 56, 69, 83,
};

// The base of the uniform and threshold modes, and MPEG-2's default non-intra matrix.
inline constexpr Table kFlat = [] {
  Table table = {};
  table.fill(16);
  return table;
}();

}  // namespace dctsim

#endif  // DCTSIM_SRC_QUANTIZE_TABLES_H_
