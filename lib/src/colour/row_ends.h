// The last pixels of some rows of RGB, which a vector cannot take where they lie. They are copied
// to a narrow picture of their own, in the same layout.

#ifndef DCTSIM_SRC_COLOUR_ROW_ENDS_H_
#define DCTSIM_SRC_COLOUR_ROW_ENDS_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "colour/ycc_rows.h"

namespace dctsim {

// Between pictures of one layout and height, as many as the narrower has.
void CopyPixels(const PlaneViews& from, const PlaneViews& to);

class RowEnds {
 public:
  static constexpr int kMaxRows = 32;

  // Takes the columns from `x` on, of the first kMaxRows of `rows`. The copy has `width` columns,
  // which are at least as many, and at most kRowUnit.
  RowEnds(const PlaneViews& rgb, int x, Rows rows, int width);
  RowEnds(const RowEnds&) = delete;
  RowEnds& operator=(const RowEnds&) = delete;

  const PlaneViews& rgb() const { return copy_; }

  // To a multiple of 16.
  void RepeatLastPixels() const;

  void WriteBack() const;

 private:
  PlaneViews ends_;
  PlaneViews copy_;
  std::array<std::uint8_t, std::size_t{4} * kRowUnit * kMaxRows> bytes_;
};

}  // namespace dctsim

#endif  // DCTSIM_SRC_COLOUR_ROW_ENDS_H_
