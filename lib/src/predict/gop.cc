#include "predict/gop.h"

#include <utility>

namespace dctsim {

FrameType Gop::Advance(const FrameView& frame, const Settings& settings) {
  const Layout layout = {
      {frame.planes[0].width, frame.planes[0].height}, frame.chroma, IsSingleField(frame.scan)};
  const Point grid = {settings.grid_x, settings.grid_y};
  const bool predicts = settings.mode == Mode::kMpeg2 && settings.gop_size > 1;
  if (layout != layout_ || !predicts) reference_.reset();
  if (!reference_ || grid != grid_) Restart();
  if (predicts && !reference_) reference_.emplace(frame);
  layout_ = layout;
  grid_ = grid;

  int& length = length_[frame.scan == Scan::kBottomField ? 1 : 0];
  if (length >= settings.gop_size) length = 0;
  return length++ == 0 ? FrameType::kIntra : FrameType::kPredicted;
}

MotionHistory& Gop::BeginPicture(const Picture& picture, FrameType type) {
  MotionHistory& history = motion_[picture.structure == Structure::kBottomField ? 1 : 0];
  std::swap(history.current, history.previous);
  // A GOP owes nothing to the one before it, and a field's vectors are no guide to a frame's.
  if (type == FrameType::kIntra || history.previous.size() != picture.macroblocks) {
    history.current.Reset(picture.macroblocks);
    history.previous.Reset(picture.macroblocks);
  }
  if (type == FrameType::kIntra && picture.structure == Structure::kFrame) {
    motion_[1].current.Reset({});
  }
  return history;
}

}  // namespace dctsim
