// An RGB picture on its way to YCbCr and back.

#ifndef DCTSIM_SRC_COLOUR_RGB_PICTURE_H_
#define DCTSIM_SRC_COLOUR_RGB_PICTURE_H_

#include <atomic>
#include <cstdint>

#include "colour/conversion.h"
#include "frame/threads.h"

namespace dctsim {

class RgbPicture {
 public:
  // `result` is the conversion's own planes, or others like them. `memory` serves as room for
  // YCbCr.
  RgbPicture(const Conversion& conversion, const PlaneViews& result, RowMemory& memory,
             bool measuring)
      : conversion_(conversion),
        back_{conversion.target, result, conversion.chroma, conversion.range},
        memory_(memory),
        measuring_(measuring) {}

  const Conversion& conversion() const { return conversion_; }
  RowMemory& memory() const { return memory_; }

  // The planes in YCbCr, with their sizes alone.
  PlaneViews Outline() const;

  // For a codec that needs the whole picture at once: gives `picture` its samples, and takes them
  // back when they are coded. Other codecs go through CodeRgbBands.
  void Stage(Picture& picture, const Threads& threads);
  void Unstage(const Picture& picture, const PlaneViews& coded, const Threads& threads);

  // Writes those rows of the result. Any thread may call it.
  void Write(const YccRows& from, Rows rows);

  // Between the result and the source, if measuring.
  std::uint64_t squared_error() const { return squared_error_; }

 private:
  void WriteMeasured(const YccRows& from, Rows rows);

  Conversion conversion_;
  Conversion back_;
  RowMemory& memory_;
  bool measuring_;
  std::atomic<std::uint64_t> squared_error_ = 0;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_COLOUR_RGB_PICTURE_H_
