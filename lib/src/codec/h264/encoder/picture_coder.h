// Codes one picture, a row of macroblocks at a time.

#ifndef DCTSIM_SRC_CODEC_H264_ENCODER_PICTURE_CODER_H_
#define DCTSIM_SRC_CODEC_H264_ENCODER_PICTURE_CODER_H_

#include "codec/codec.h"
#include "codec/h264/encoder/inter.h"
#include "codec/h264/standard/bits.h"
#include "frame/wavefront.h"

namespace dctsim::h264 {

// How a picture is to be coded.
struct PicturePlan {
  PictureHeader header;
  int qp = 0;          // In kQpUnit, before adaptation.
  int adaptation = 0;  // Its strength, in kQpUnit.
  Care care = Care::kEager;
  bool smooth = false;              // Whether vectors that soften the prediction are favoured.
  MotionVector common_vector = {};  // One to try for every macroblock.
};

// What a picture or a row came to.
struct Totals {
  std::array<Tally, kMaxPlanes> planes = {};  // Only when measuring.
  std::int64_t qp = 0;  // Summed over the macroblocks, as they were quantized.

  void operator+=(const Totals& other) {
    for (int p = 0; p < kMaxPlanes; ++p) planes[p] += other.planes[p];
    qp += other.qp;
  }
};

struct PictureCoder {
  Target target;
  const Picture& picture;
  PicturePlan plan;
  StoredPicture reference;
  StoredPicture reconstruction;
  Record* records;  // They come with the vectors of the picture before.
  bool is_reference;
  bool measuring;
  Witness* witness;  // May be null.

  Totals Code(const Threads& threads, Wavefront& wavefront) const;
};

}  // namespace dctsim::h264

#endif  // DCTSIM_SRC_CODEC_H264_ENCODER_PICTURE_CODER_H_
