// Between two bands lies a seam: rows of RGB that need coded samples from both, because upsampling
// looks at the next row of chroma, or because a shifted grid starts the planes' bands on different
// rows. Each band leaves its share of a seam in a small buffer, and the seam is written when both
// have. Bands read no rows of RGB but their own and those of their seams, so none finds its input
// overwritten.
//
// Each thread takes strips of consecutive bands. The seams between strips are written last.

#include "colour/rgb_bands.h"

#include <algorithm>
#include <bit>

namespace dctsim {
namespace {

constexpr int kMaxStrips = 32;

// Lends each running strip a workspace: the first that is free, so that few are ever touched and
// those stay in the cache.
class Workspaces {
 public:
  int Take() {
    for (std::uint32_t taken = taken_;;) {
      const int first_free = std::countr_one(taken);
      if (taken_.compare_exchange_weak(taken, taken | 1U << first_free)) return first_free;
    }
  }

  void Return(int index) { taken_ &= ~(1U << index); }

 private:
  static_assert(kMaxStrips <= 32);
  std::atomic<std::uint32_t> taken_ = 0;
};

class Strips {
 public:
  Strips(RgbPicture& rgb, const Picture& outline, bool threaded)
      : rgb_(rgb),
        outline_(outline),
        size_(rgb.conversion().size()),
        count_(threaded ? std::min(outline.bands, kMaxStrips) : 1),
        // Two planes' bands start less than a band apart.
        seam_bytes_(YccRows::BytesFor(size_.width, outline.chroma, outline.band_height)),
        band_bytes_(YccRows::BytesFor(size_.width, outline.chroma, 2 * outline.band_height)),
        memory_(rgb.memory().Reserve((threaded ? kMaxStrips : 1) * BytesForEach())) {}

  int count() const { return count_; }

  void Code(int strip, const BandWork& work) {
    const int workspace = workspaces_.Take();
    std::uint8_t* const inner_seam = memory_ + workspace * BytesForEach() + seam_bytes_;
    const int first = FirstBand(strip);
    const int last = FirstBand(strip + 1) - 1;
    for (int band = first; band <= last; ++band) {
      const YccRows coded = CodeBand(band, inner_seam + seam_bytes_, work);
      if (band > 0) {
        const YccRows above =
            Share(coded, band, band, band == first ? SeamAbove(strip) : inner_seam);
        if (band > first) rgb_.Write(above, above.rows(0));
      }
      rgb_.Write(coded, {Seam(band).end, Seam(band + 1).begin});
      if (band + 1 < outline_.bands) {
        Share(coded, band, band + 1, band == last ? SeamAbove(strip + 1) : inner_seam);
      }
    }
    workspaces_.Return(workspace);
  }

  void WriteSeamAbove(int strip) const {
    const Rows rows = Seam(FirstBand(strip));
    rgb_.Write(RoomFor(rows, SeamAbove(strip)), rows);
  }

 private:
  // A strip's upper seam, then a workspace: a seam and a band.
  std::size_t BytesForEach() const { return 2 * seam_bytes_ + band_bytes_; }
  std::uint8_t* SeamAbove(int strip) const { return memory_ + strip * BytesForEach(); }
  YccRows RoomFor(Rows rows, std::uint8_t* memory) const {
    return {memory, size_.width, outline_.chroma, rows};
  }

  int FirstBand(int strip) const { return strip * outline_.bands / count_; }

  // The rows of a plane that a band has.
  Rows RowsIn(int plane, int band) const {
    const int height = outline_.planes[plane].view.height;
    const Rect area = outline_.BandOf(plane, band);
    return {std::clamp(area.y, 0, height), std::clamp(area.y + area.height, 0, height)};
  }

  // The seam above a band, in luma rows.
  Rows Seam(int band) const {
    if (band == 0) return {};
    if (band == outline_.bands) return {size_.height, size_.height};
    const int luma = RowsIn(0, band).begin;
    const int chroma = RowsIn(1, band).begin;
    if (outline_.chroma != ChromaFormat::k420) {
      return {std::min(luma, chroma), std::max(luma, chroma)};
    }
    // Rows are converted in pairs.
    return {std::min(luma & ~1, 2 * chroma - 1),
            std::min(std::max(RoundUp(luma, 2), 2 * chroma + 1), size_.height)};
  }

  YccRows CodeBand(int band, std::uint8_t* memory, const BandWork& work) const {
    const int rows_for_chroma = outline_.planes[1].subsampling.y;
    const Rows luma = RowsIn(0, band);
    const Rows chroma = RowsIn(1, band);
    const Rows rows = {
        std::min(luma.begin / rows_for_chroma, chroma.begin) * rows_for_chroma,
        std::min(std::max(DivideUp(luma.end, rows_for_chroma), chroma.end) * rows_for_chroma,
                 size_.height)};
    YccRows samples = RoomFor(rows, memory);
    // So that the two can share a tile. Rows of such widths are converted without running over.
    if (size_.width % 16 == 0 && size_.width >= kRowUnit) {
      samples.JoinChroma(outline_.planes[1].view.width);
    }
    rgb_.conversion().ToYcc(rows, samples);

    Picture picture = outline_;
    for (int p = 0; p < kMaxPlanes; ++p) {
      PicturePlane& plane = picture.planes[p];
      const Rows own = p == 0 ? luma : chroma;
      // libjpeg pads before it subsamples, which is not the same as repeating the last sample.
      plane.padding = RoundUp(size_.width, 16) / plane.subsampling.x - plane.view.width;
      plane.view = samples.View(p, {0, own.begin, plane.view.width + plane.padding, own.count()});
      plane.grid.y -= own.begin;
      plane.cached = true;
    }
    work(picture, band);
    return samples;
  }

  // Puts a band's share into the seam above `seam_band`.
  YccRows Share(const YccRows& coded, int band, int seam_band, std::uint8_t* memory) const {
    const YccRows seam = RoomFor(Seam(seam_band), memory);
    for (int p = 0; p < kMaxPlanes; ++p) seam.CopyFrom(coded, p, RowsIn(p, band));
    return seam;
  }

  RgbPicture& rgb_;
  const Picture& outline_;
  Size size_;
  int count_;
  std::size_t seam_bytes_;
  std::size_t band_bytes_;
  std::uint8_t* memory_;
  Workspaces workspaces_;
};

}  // namespace

void CodeRgbBands(RgbPicture& rgb, const Picture& outline, const Threads& threads, Effort effort,
                  const BandWork& work) {
  Strips strips(rgb, outline, threads.Help(outline, effort));
  threads.Run(outline, effort, strips.count(), [&](int strip) { strips.Code(strip, work); });
  threads.Run(outline, effort, strips.count() - 1,
              [&](int seam) { strips.WriteSeamAbove(seam + 1); });
}

}  // namespace dctsim
