#include "motion/gop.h"

namespace dctsim {

FrameType Gop::Advance(const FrameFormat& format, const Settings& settings) {
  const Point grid = {settings.grid_x, settings.grid_y};
  if (!predicts_ || !format.Matches(format_) || grid != grid_) Restart();
  format_ = format;
  grid_ = grid;
  predicts_ = settings.gop_size > 1;

  int& length = LengthOf(format);
  restarted_ = length == 0;
  if (length >= settings.gop_size) length = 0;
  return length++ == 0 ? FrameType::kIntra : FrameType::kPredicted;
}

}  // namespace dctsim
