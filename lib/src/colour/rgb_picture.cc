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
    plane.view = staged_.View(p, {0, 0, plane.view.width, plane.view.height});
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
  // As many as stay in the nearest cache.
  const int at_once = std::max(12288 / (runs * bytes), 1);
  std::uint64_t error = 0;
  for (int top = rows.begin; top < rows.end; top += at_once) {
    const Rows some = {top, std::min(top + at_once, rows.end)};
    const auto for_each_run = [&](const auto& work) {
      std::uint8_t* copy = before.data();
      for (int y = some.begin; y < some.end; ++y) {
        for (int run = 0; run < runs; ++run, copy += bytes) {
          work(copy, packed ? At(rgb[1], 0, y) - 1 : At(rgb[run], 0, y));
        }
      }
    };
    for_each_run(
        [&](std::uint8_t* copy, const std::uint8_t* run) { std::memcpy(copy, run, bytes); });
    conversion_.ToRgb(from, some);
    for_each_run([&](const std::uint8_t* copy, const std::uint8_t* run) {
      error += measure(copy, run, bytes);
    });
  }
  squared_error_ += error;
}

}  // namespace dctsim
