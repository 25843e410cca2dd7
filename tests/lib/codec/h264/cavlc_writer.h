// Writes a block of levels in CAVLC (ITU-T H.264, 7.3.5.3.2 and 9.2).

#ifndef DCTSIM_TESTS_LIB_CODEC_H264_CAVLC_WRITER_H_
#define DCTSIM_TESTS_LIB_CODEC_H264_CAVLC_WRITER_H_

#include <vector>

#include "lib/codec/bit_writer.h"

namespace dctsim::test {

// `levels` are in the order of the scan. `context` is nC. Returns how many are not zero.
int WriteLevels(const std::vector<int>& levels, int context, BitWriter& out);

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_LIB_CODEC_H264_CAVLC_WRITER_H_
