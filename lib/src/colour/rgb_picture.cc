#include "colour/rgb_picture.h"

#include <algorithm>
#include <cstring>

#include "colour/row_ends.h"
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
  const YccRows staged(memory_.Reserve(YccRows::BytesFor(width, picture.chroma, rows)), width,
                       picture.chroma, {0, rows});
  for (int p = 0; p < kMaxPlanes; ++p) {
    PicturePlane& plane = picture.planes[p];
    plane.view = staged.View(p, {0, 0, plane.view.width, plane.view.height});
    plane.roomy =
        plane.grid.x == 0 && plane.grid.y == 0 && plane.grid.height * plane.subsampling.y <= rows;
  }
  ForEachRun(picture, threads, [&](Rows rows) { conversion_.ToYcc(rows, staged); });
}

void RgbPicture::Unstage(const Picture& picture, const PlaneViews& coded, const Threads& threads) {
  const YccRows from(coded);
  ForEachRun(picture, threads, [&](Rows rows) { Write(from, rows); });
}

void RgbPicture::Write(const YccRows& from, Rows rows) {
  const PlaneView& first = back_.rgb[0];
  if (first.data != conversion_.rgb[0].data && (measuring_ || first.step == 4) &&
      rows.count() > 0) {
    const Rect area = {0, rows.begin, first.width, rows.count()};
    CopyPixels(Cropped(conversion_.rgb, area), Cropped(back_.rgb, area));
  }
  if (measuring_) return WriteMeasured(from, rows);
  back_.ToRgb(from, rows);
}

// Spare bytes stay, so they add no error.
void RgbPicture::WriteMeasured(const YccRows& from, Rows rows) {
  constexpr int kCachedBytes = 12 << 10;  // With their copy, they stay in the nearest cache.
  const PlaneViews planes = BytesOf(back_.rgb);
  const int at_once =
      std::max(kCachedBytes / (planes[0].width + planes[1].width + planes[2].width), 1);
  const SquaredError measure = ChooseSquaredError(conversion_.target);
  std::array<std::uint8_t, std::size_t{4} * kMaxDimension> before;
  const int bytes = planes[0].width;
  std::uint64_t error = 0;
  for (int top = rows.begin; top < rows.end; top += at_once) {
    const Rows some = {top, std::min(top + at_once, rows.end)};
    const auto for_each_row = [&](const auto& work) {
      std::uint8_t* copy = before.data();
      for (const PlaneView& plane : planes) {
        for (int y = some.begin; y < std::min(some.end, plane.height); ++y, copy += bytes) {
          work(copy, At(plane, 0, y));
        }
      }
    };
    for_each_row(
        [&](std::uint8_t* copy, const std::uint8_t* row) { std::memcpy(copy, row, bytes); });
    back_.ToRgb(from, some);
    for_each_row([&](const std::uint8_t* copy, const std::uint8_t* row) {
      error += measure(copy, row, bytes);
    });
  }
  squared_error_ += error;
}

}  // namespace dctsim
