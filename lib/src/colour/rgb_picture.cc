#include "colour/rgb_picture.h"

#include <algorithm>
#include <cstring>

#include "measure/squared_error.h"

namespace dctsim {
namespace {

template <class Work>
void ForEachRun(const Picture& picture, const Threads& threads, const Work& work) {
  constexpr int kRows = 32;
  const int height = picture.planes[0].view.height;
  threads.Run(picture, Effort::kLight, DivideUp(height, kRows), [&](int run) {
    work(Rows{run * kRows, std::min((run + 1) * kRows, height)});
  });
}

}  // namespace

PlaneViews RgbPicture::Outline() const {
  PlaneViews planes;
  for (int p = 0; p < kMaxPlanes; ++p) {
    const Size size = PlaneSize(conversion_.size(), SubsamplingOf(conversion_.chroma, p));
    planes[p] = {.width = size.width, .height = size.height};
  }
  return planes;
}

void RgbPicture::Stage(Picture& picture, const Threads& threads) {
  const auto [width, height] = conversion_.size();
  const int rows = RoundUp(height, kMacroblockSize);
  staged_ = YccRows(memory_.Reserve(YccRows::BytesFor(width, picture.chroma, rows)), width,
                    picture.chroma, {0, rows});
  for (int p = 0; p < kMaxPlanes; ++p) {
    PicturePlane& plane = picture.planes[p];
    plane.view = staged_.View(p, plane.view.width, {0, plane.view.height});
    plane.roomy =
        plane.grid.x == 0 && plane.grid.y == 0 && plane.grid.height * plane.subsampling.y <= rows;
  }
  ForEachRun(picture, threads, [this](Rows rows) { conversion_.ToYcc(rows, staged_); });
}

void RgbPicture::Unstage(const Picture& picture, const Threads& threads) {
  ForEachRun(picture, threads, [this](Rows rows) { Write(staged_, rows); });
}

void RgbPicture::Write(const YccRows& from, Rows rows) {
  if (measuring_) return WriteMeasured(from, rows);
  conversion_.ToRgb(from, rows);
}

// A row is three runs of bytes, or one if packed. Its spare bytes stay, so they add no error.
void RgbPicture::WriteMeasured(const YccRows& from, Rows rows) {
  const PlaneViews& rgb = conversion_.rgb;
  const bool packed = rgb[0].step > 1;
  const int bytes = packed ? (rgb[0].width - 1) * rgb[0].step + 3 : rgb[0].width;
  const int runs = packed ? 1 : kMaxPlanes;
  const SquaredError measure = ChooseSquaredError(conversion_.target);
  std::array<std::uint8_t, std::size_t{4} * kMaxDimension> before;
  std::uint64_t error = 0;
  for (int y = rows.begin; y < rows.end; ++y) {
    const auto run_at = [&](int run) { return packed ? At(rgb[1], 0, y) - 1 : At(rgb[run], 0, y); };
    for (int run = 0; run < runs; ++run) std::memcpy(&before[run * bytes], run_at(run), bytes);
    conversion_.ToRgb(from, {y, y + 1});
    for (int run = 0; run < runs; ++run) error += measure(&before[run * bytes], run_at(run), bytes);
  }
  squared_error_ += error;
}

}  // namespace dctsim
