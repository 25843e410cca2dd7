// Draws a rate-distortion curve.

#ifndef DCTSIM_TOOLS_PLOT_H_
#define DCTSIM_TOOLS_PLOT_H_

#include <cairo.h>

#include <cmath>
#include <numbers>

#include "frames.h"

namespace dctsim::tool {

struct PlotPoint {
  int quality;
  double kbits;  // A frame.
  double psnr;
};

// Maps values, with a margin, onto the pixels from `first` to `last`.
struct Axis {
  Axis(const std::vector<PlotPoint>& points, double PlotPoint::*member, double first, double last)
      : first(first), last(last) {
    if (points.empty()) return;
    const auto [least, most] = std::ranges::minmax(points, {}, member);
    const double margin = std::max((most.*member - least.*member) * 0.05, 0.001);
    low = least.*member - margin;
    high = most.*member + margin;
    double step = std::pow(10, std::floor(std::log10((high - low) / 4)));
    if (high - low > 10 * step) step *= high - low > 20 * step ? 5 : 2;
    // Adding zero keeps a tick from reading "-0".
    for (double i = std::ceil(low / step) + 0.0; i * step <= high; ++i) ticks.push_back(i * step);
  }

  double At(double value) const { return std::lerp(first, last, (value - low) / (high - low)); }

  double first;
  double last;
  double low = 0;
  double high = 1;
  std::vector<double> ticks;  // Four to ten multiples of 1, 2 or 5 times a power of ten.
};

// The points are finite. There may be none.
inline FramePtr Plot(const std::vector<PlotPoint>& points) {
  FramePtr frame = NewFrame(AV_PIX_FMT_BGR0, 900, 600);
  const auto surface = Own<cairo_surface_destroy>(cairo_image_surface_create_for_data(
      frame->data[0], CAIRO_FORMAT_RGB24, frame->width, frame->height, frame->linesize[0]));
  const auto owner = Own<cairo_destroy>(cairo_create(surface.get()));
  cairo_t* const cairo = owner.get();
  const auto box = [&](double left, double top, double right, double bottom, double grey) {
    cairo_set_source_rgb(cairo, grey, grey, grey);
    cairo_rectangle(cairo, left, top, right - left, bottom - top);
    cairo_fill(cairo);
  };
  const auto label = [&](double x, double y, const std::string& text) {
    cairo_text_extents_t size;
    cairo_text_extents(cairo, text.c_str(), &size);
    cairo_set_source_rgb(cairo, 0, 0, 0);
    cairo_move_to(cairo, x - size.width / 2, y + 5);
    cairo_show_text(cairo, text.c_str());
  };
  const Axis x(points, &PlotPoint::kbits, 80, frame->width - 25);
  const Axis y(points, &PlotPoint::psnr, frame->height - 65, 45);
  cairo_set_font_size(cairo, 14);
  box(0, 0, frame->width, frame->height, 1);
  box(x.first - 1, y.last - 1, x.last + 1, y.first + 1, 0);
  box(x.first, y.last, x.last, y.first, 1);
  for (const double tick : x.ticks) {
    box(x.At(tick), y.last, x.At(tick) + 1, y.first, 0.8);
    label(x.At(tick), y.first + 16, Text(tick));
  }
  for (const double tick : y.ticks) {
    box(x.first, y.At(tick), x.last, y.At(tick) + 1, 0.8);
    label(x.first - 24, y.At(tick), Text(tick));
  }
  label(frame->width / 2.0, 24, "Rate and distortion, labelled by quality");
  label(frame->width / 2.0, frame->height - 20, "kbit a frame");
  label(x.first - 30, 24, "PSNR (dB)");
  for (const auto& at : points) label(x.At(at.kbits) + 14, y.At(at.psnr) + 14, Text(at.quality));
  cairo_new_path(cairo);
  cairo_set_source_rgb(cairo, 0.1, 0.35, 0.7);
  for (const auto [quality, kbits, psnr] : points) {
    cairo_line_to(cairo, x.At(kbits), y.At(psnr));
    cairo_arc(cairo, x.At(kbits), y.At(psnr), 2, 0, 2 * std::numbers::pi);
    cairo_move_to(cairo, x.At(kbits), y.At(psnr));
  }
  cairo_stroke(cairo);
  return frame;
}

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_PLOT_H_
