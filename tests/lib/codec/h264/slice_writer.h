// Writes the data of one slice (ITU-T H.264, 7.3.4 and 7.3.5). It takes only decisions from the
// simulator: every prediction of a vector, a mode or a count is derived afresh from the standard.

#ifndef DCTSIM_TESTS_LIB_CODEC_H264_SLICE_WRITER_H_
#define DCTSIM_TESTS_LIB_CODEC_H264_SLICE_WRITER_H_

#include <vector>

#include "codec/h264/standard/macroblock.h"
#include "lib/codec/bit_writer.h"
#include "lib/codec/testimony.h"

namespace dctsim::test {

class SliceWriter {
 public:
  SliceWriter(const h264::PictureHeader& header, BitWriter& out, Coverage& met);

  // Throws if a skipped macroblock has another vector than the standard gives it.
  void Add(const h264::Macroblock& macroblock, const h264::Levels& levels);
  bool complete() const {
    return std::ssize(macroblocks_) == header_.macroblocks.width * header_.macroblocks.height;
  }

 private:
  // A value for each 4x4 block of a plane, which is -1 outside the picture.
  class BlockMap {
   public:
    explicit BlockMap(Size size)
        : width_(size.width), values_(static_cast<std::size_t>(size.width) * size.height) {}
    int& operator[](Point at) { return values_[at.y * width_ + at.x]; }
    int Left(Point at) { return at.x > 0 ? (*this)[{at.x - 1, at.y}] : -1; }
    int Above(Point at) { return at.y > 0 ? (*this)[{at.x, at.y - 1}] : -1; }

   private:
    int width_;
    std::vector<int> values_;
  };

  const h264::Macroblock* Neighbour(int dx, int dy) const;
  MotionVector PredictedVector() const;
  MotionVector SkipVector() const;
  void WriteCoded(const h264::Macroblock& macroblock, const h264::Levels& levels);
  void WriteBlockModes(const h264::Macroblock& macroblock);
  void WriteLuma(const h264::Macroblock& macroblock, const h264::Levels& levels, int pattern);
  void WriteChroma(const h264::Macroblock& macroblock, const h264::Levels& levels, int pattern);
  int ContextOf(int plane, Point block);
  void NoteMotion(const h264::Macroblock& macroblock);
  void NoteStrengths(const h264::Macroblock& q);

  h264::PictureHeader header_;
  BitWriter& out_;
  Coverage& met_;
  std::vector<h264::Macroblock> macroblocks_;
  Point at_;
  int qp_;
  int skips_ = 0;
  BlockMap modes_;
  std::vector<BlockMap> counts_;  // For each plane.
};

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_LIB_CODEC_H264_SLICE_WRITER_H_
