#include "plot.h"

#include <cairo.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace dctsim::tool {
namespace {

constexpr int kWidth = 900;
constexpr int kHeight = 600;

// Maps values, with a margin, onto the pixels from `first` to `last`.
struct Axis {
  void Fit(const std::vector<PlotPoint>& points, double PlotPoint::*member) {
    if (points.empty()) return;
    const auto [least, most] = std::ranges::minmax(points, {}, member);
    const double margin = std::max((most.*member - least.*member) * 0.05, 0.001);
    low = least.*member - margin;
    high = most.*member + margin;
  }

  double At(double value) const { return std::lerp(first, last, (value - low) / (high - low)); }

  // Four to ten multiples of 1, 2 or 5 times a power of ten.
  std::vector<double> Ticks() const {
    double step = std::pow(10, std::floor(std::log10((high - low) / 4)));
    if (high - low > 10 * step) step *= high - low > 20 * step ? 5 : 2;
    std::vector<double> ticks;
    // Adding zero keeps a tick from reading "-0".
    for (double i = std::ceil(low / step) + 0.0; i * step <= high; ++i) ticks.push_back(i * step);
    return ticks;
  }

  double first;
  double last;
  double low = 0;
  double high = 1;
};

void Label(cairo_t* cairo, double x, double y, const std::string& text, double angle = 0) {
  cairo_text_extents_t size;
  cairo_text_extents(cairo, text.c_str(), &size);
  cairo_save(cairo);
  cairo_set_source_rgb(cairo, 0, 0, 0);
  cairo_translate(cairo, x, y);
  cairo_rotate(cairo, angle);
  cairo_move_to(cairo, -size.width / 2, 5);
  cairo_show_text(cairo, text.c_str());
  cairo_new_path(cairo);
  cairo_restore(cairo);
}

void DrawAxes(cairo_t* cairo, const Axis& x, const Axis& y) {
  const auto line = [&](double x0, double y0, double x1, double y1) {
    cairo_move_to(cairo, x0, y0);
    cairo_line_to(cairo, x1, y1);
    cairo_stroke(cairo);
  };
  cairo_set_line_width(cairo, 1);
  cairo_set_source_rgb(cairo, 0.8, 0.8, 0.8);
  for (const double tick : x.Ticks()) {
    line(x.At(tick), y.first, x.At(tick), y.last);
    Label(cairo, x.At(tick), y.first + 16, Text(tick));
  }
  for (const double tick : y.Ticks()) {
    line(x.first, y.At(tick), x.last, y.At(tick));
    Label(cairo, x.first - 24, y.At(tick), Text(tick));
  }
  cairo_set_source_rgb(cairo, 0, 0, 0);
  cairo_rectangle(cairo, x.first, y.last, x.last - x.first, y.first - y.last);
  cairo_stroke(cairo);
  Label(cairo, kWidth / 2.0, 24, "Rate and distortion, labelled by quality");
  Label(cairo, kWidth / 2.0, kHeight - 20, "kbit a frame");
  Label(cairo, 18, kHeight / 2.0, "PSNR (dB)", -std::numbers::pi / 2);
}

}  // namespace

FramePtr Plot(const std::vector<PlotPoint>& points) {
  FramePtr frame = NewFrame(AV_PIX_FMT_BGR0, kWidth, kHeight);
  const auto surface = Own<cairo_surface_destroy>(cairo_image_surface_create_for_data(
      frame->data[0], CAIRO_FORMAT_RGB24, kWidth, kHeight, frame->linesize[0]));
  cairo_t* const cairo = cairo_create(surface.get());
  const auto owner = Own<cairo_destroy>(cairo);
  cairo_set_source_rgb(cairo, 1, 1, 1);
  cairo_paint(cairo);
  cairo_set_font_size(cairo, 14);
  Axis x = {80, kWidth - 25};
  Axis y = {kHeight - 65, 45};
  x.Fit(points, &PlotPoint::kbits);
  y.Fit(points, &PlotPoint::psnr);
  DrawAxes(cairo, x, y);
  cairo_set_source_rgb(cairo, 0.1, 0.35, 0.7);
  cairo_set_line_width(cairo, 2);
  for (const PlotPoint& point : points) cairo_line_to(cairo, x.At(point.kbits), y.At(point.psnr));
  cairo_stroke(cairo);
  for (const auto [quality, kbits, psnr] : points) {
    cairo_arc(cairo, x.At(kbits), y.At(psnr), 4, 0, 2 * std::numbers::pi);
    cairo_fill(cairo);
    Label(cairo, x.At(kbits) + 14, y.At(psnr) + 14, Text(quality));
  }
  return frame;
}

}  // namespace dctsim::tool
