#include "plot.h"

#include <cairo.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>
#include <sstream>

namespace dctsim::tool {
namespace {

constexpr int kWidth = 900;
constexpr int kHeight = 600;

// Maps values, with a margin, onto pixels.
class Axis {
 public:
  Axis(const std::vector<PlotPoint>& points, double PlotPoint::*member, double first_pixel,
       double last_pixel)
      : first_pixel_(first_pixel), last_pixel_(last_pixel) {
    if (points.empty()) return;
    const auto [least, most] = std::minmax_element(
        points.begin(), points.end(),
        [&](const PlotPoint& a, const PlotPoint& b) { return a.*member < b.*member; });
    const double margin = std::max(((*most).*member - (*least).*member) * 0.05, 0.001);
    low_ = (*least).*member - margin;
    high_ = (*most).*member + margin;
  }

  double first_pixel() const { return first_pixel_; }
  double last_pixel() const { return last_pixel_; }
  double PixelOf(double value) const {
    return first_pixel_ + (value - low_) / (high_ - low_) * (last_pixel_ - first_pixel_);
  }

  // Four to ten multiples of 1, 2 or 5 times a power of ten.
  std::vector<double> Ticks() const {
    double step = std::pow(10, std::floor(std::log10((high_ - low_) / 4)));
    if (high_ - low_ > 10 * step) step *= high_ - low_ > 20 * step ? 5 : 2;
    std::vector<double> ticks;
    for (auto i = std::llround(std::ceil(low_ / step)); static_cast<double>(i) * step <= high_;
         ++i) {
      ticks.push_back(static_cast<double>(i) * step);
    }
    return ticks;
  }

 private:
  double first_pixel_;
  double last_pixel_;
  double low_ = 0;
  double high_ = 1;
};

template <class Value>
void Label(cairo_t* cairo, double x, double y, const Value& value, double angle = 0) {
  std::ostringstream text;
  text << value;
  cairo_text_extents_t size;
  cairo_text_extents(cairo, text.str().c_str(), &size);
  cairo_save(cairo);
  cairo_set_source_rgb(cairo, 0, 0, 0);
  cairo_translate(cairo, x, y);
  cairo_rotate(cairo, angle);
  cairo_move_to(cairo, -size.width / 2, 5);
  cairo_show_text(cairo, text.str().c_str());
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
    line(x.PixelOf(tick), y.first_pixel(), x.PixelOf(tick), y.last_pixel());
    Label(cairo, x.PixelOf(tick), y.first_pixel() + 16, tick);
  }
  for (const double tick : y.Ticks()) {
    line(x.first_pixel(), y.PixelOf(tick), x.last_pixel(), y.PixelOf(tick));
    Label(cairo, x.first_pixel() - 24, y.PixelOf(tick), tick);
  }
  cairo_set_source_rgb(cairo, 0, 0, 0);
  cairo_rectangle(cairo, x.first_pixel(), y.last_pixel(), x.last_pixel() - x.first_pixel(),
                  y.first_pixel() - y.last_pixel());
  cairo_stroke(cairo);
  Label(cairo, kWidth / 2.0, 24, "Rate and distortion, labelled by quality");
  Label(cairo, kWidth / 2.0, kHeight - 20, "kbit a frame");
  Label(cairo, 18, kHeight / 2.0, "PSNR (dB)", -std::numbers::pi / 2);
}

}  // namespace

FramePtr Plot(const std::vector<PlotPoint>& points) {
  FramePtr frame = NewFrame(AV_PIX_FMT_BGR0, kWidth, kHeight);
  const std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)> surface(
      cairo_image_surface_create_for_data(frame->data[0], CAIRO_FORMAT_RGB24, kWidth, kHeight,
                                          frame->linesize[0]),
      cairo_surface_destroy);
  const std::unique_ptr<cairo_t, void (*)(cairo_t*)> owner(cairo_create(surface.get()),
                                                           cairo_destroy);
  cairo_t* const cairo = owner.get();
  cairo_set_source_rgb(cairo, 1, 1, 1);
  cairo_paint(cairo);
  cairo_set_font_size(cairo, 14);
  const Axis x(points, &PlotPoint::kbits, 80, kWidth - 25);
  const Axis y(points, &PlotPoint::psnr, kHeight - 65, 45);
  DrawAxes(cairo, x, y);
  cairo_set_source_rgb(cairo, 0.1, 0.35, 0.7);
  cairo_set_line_width(cairo, 2);
  for (const PlotPoint& point : points) {
    cairo_line_to(cairo, x.PixelOf(point.kbits), y.PixelOf(point.psnr));
  }
  cairo_stroke(cairo);
  for (const PlotPoint& point : points) {
    cairo_arc(cairo, x.PixelOf(point.kbits), y.PixelOf(point.psnr), 4, 0, 2 * std::numbers::pi);
    cairo_fill(cairo);
    Label(cairo, x.PixelOf(point.kbits) + 14, y.PixelOf(point.psnr) + 14, point.quality);
  }
  return frame;
}

}  // namespace dctsim::tool
