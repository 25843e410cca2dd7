#include "image_file.h"

#include <algorithm>
#include <stdexcept>

#include "image_header.h"

namespace dctsim::tool {
namespace {

constexpr int kStillFps = 25;

// Steps through an animation once. Its clock has no replacement that is not deprecated.
G_GNUC_BEGIN_IGNORE_DEPRECATIONS
class Playback {
 public:
  explicit Playback(GdkPixbufAnimation* animation)
      : iterator_(gdk_pixbuf_animation_get_iter(animation, &now_)) {}

  bool ended() const { return ended_; }
  GdkPixbuf* frame() const { return gdk_pixbuf_animation_iter_get_pixbuf(iterator_.get()); }
  GstClockTime time() const { return GST_TIMEVAL_TO_TIME(now_); }

  // A last frame that stays for ever gets a tenth of a second.
  GstClockTime duration() const {
    const int delay = gdk_pixbuf_animation_iter_get_delay_time(iterator_.get());
    return (delay > 0 ? delay : 100) * GST_MSECOND;
  }

  void Advance() {
    // Once all is loaded, that is the last frame.
    ended_ = gdk_pixbuf_animation_iter_on_currently_loading_frame(iterator_.get()) ||
             gdk_pixbuf_animation_iter_get_delay_time(iterator_.get()) < 0;
    g_time_val_add(&now_, static_cast<glong>(duration() / GST_USECOND));
    gdk_pixbuf_animation_iter_advance(iterator_.get(), &now_);
  }

 private:
  GTimeVal now_ = {};
  ObjectPtr<GdkPixbufAnimationIter> iterator_;
  bool ended_ = false;
};
G_GNUC_END_IGNORE_DEPRECATIONS

const std::uint8_t* PixelAt(const GdkPixbuf* pixbuf, std::ptrdiff_t x, std::ptrdiff_t y) {
  return gdk_pixbuf_read_pixels(pixbuf) + y * gdk_pixbuf_get_rowstride(pixbuf) +
         x * gdk_pixbuf_get_n_channels(pixbuf);
}

template <class Predicate>
bool AllPixels(const GdkPixbuf* pixbuf, const Predicate& holds) {
  const int width = gdk_pixbuf_get_width(pixbuf);
  const int channels = gdk_pixbuf_get_n_channels(pixbuf);
  for (int y = 0; y < gdk_pixbuf_get_height(pixbuf); ++y) {
    const std::uint8_t* pixel = PixelAt(pixbuf, 0, y);
    for (int x = 0; x < width; ++x, pixel += channels) {
      if (!holds(pixel)) return false;
    }
  }
  return true;
}

bool IsGrey(const GdkPixbuf* pixbuf) {
  return AllPixels(pixbuf, [](const std::uint8_t* pixel) {
    return pixel[0] == pixel[1] && pixel[1] == pixel[2];
  });
}

bool IsOpaque(const GdkPixbuf* pixbuf) {
  return !gdk_pixbuf_get_has_alpha(pixbuf) ||
         AllPixels(pixbuf, [](const std::uint8_t* pixel) { return pixel[3] == 255; });
}

MiniPtr<GstBuffer> BufferOf(const GdkPixbuf* pixbuf, const GstVideoInfo& info, GstClockTime time,
                            GstClockTime duration) {
  auto* const bytes = static_cast<std::uint8_t*>(g_malloc0(info.size));
  MiniPtr<GstBuffer> buffer(gst_buffer_new_wrapped(bytes, info.size));
  const std::ptrdiff_t from_step = gdk_pixbuf_get_n_channels(pixbuf);
  const std::ptrdiff_t to_step = GST_VIDEO_INFO_COMP_PSTRIDE(&info, 0);
  for (std::ptrdiff_t y = 0; y < info.height; ++y) {
    const std::uint8_t* const from = PixelAt(pixbuf, 0, y);
    for (int x = 0; x < info.width; ++x) {
      std::copy_n(from + x * from_step, to_step, bytes + y * info.stride[0] + x * to_step);
    }
  }
  GST_BUFFER_PTS(buffer.get()) = time;
  GST_BUFFER_DURATION(buffer.get()) = duration;
  return buffer;
}

}  // namespace

bool ImageFile::CanRead(const std::filesystem::path& path) {
  return gdk_pixbuf_get_file_info(path.c_str(), nullptr, nullptr) != nullptr;
}

ImageFile::ImageFile(const std::filesystem::path& path, Warnings& warnings) {
  g_autoptr(GError) error = nullptr;
  g_autoptr(GMappedFile) file = g_mapped_file_new(path.c_str(), FALSE, &error);
  if (file != nullptr) animation_.reset(gdk_pixbuf_animation_new_from_file(path.c_str(), &error));
  GdkPixbuf* const image =
      animation_ != nullptr ? gdk_pixbuf_animation_get_static_image(animation_.get()) : nullptr;
  if (image == nullptr) {
    throw std::runtime_error("cannot decode " + path.string() + ": " +
                             (error != nullptr ? error->message : "it has no picture"));
  }

  const ImageHeader header =
      ReadImageHeader({g_mapped_file_get_contents(file), g_mapped_file_get_length(file)});
  if (header.cut_short) {
    throw std::runtime_error("cannot decode " + path.string() + ": it is cut short");
  }
  if (header.bits > 8) warnings.Lose(std::to_string(header.bits) + " bits a sample");
  if (header.animated) warnings.Lose("the animation's later frames");
  if (gdk_pixbuf_get_option(image, "multipage") != nullptr) warnings.Lose("the later pages");
  if (gdk_pixbuf_get_option(image, "icc-profile") != nullptr) warnings.Lose("the colour profile");
  if (header.orientation != 1) {
    gdk_pixbuf_set_option(image, "orientation", std::to_string(header.orientation).c_str());
  }
  const ObjectPtr<GdkPixbuf> upright(gdk_pixbuf_apply_embedded_orientation(image));
  // An animation draws each frame over the last.
  first_.reset(gdk_pixbuf_copy(upright.get()));
  if (first_ == nullptr) throw std::bad_alloc();

  grey_ = header.grey ? *header.grey : IsGrey(first_.get());
  has_alpha_ =
      header.has_true_alpha ? gdk_pixbuf_get_has_alpha(first_.get()) != 0 : !IsOpaque(first_.get());
  if (gdk_pixbuf_animation_is_static_image(animation_.get())) {
    animation_.reset();
    return;
  }
  for (Playback playback(animation_.get()); !playback.ended(); playback.Advance()) {
    ThrowIfInterrupted();
    grey_ = grey_ && IsGrey(playback.frame());
    has_alpha_ = has_alpha_ || !IsOpaque(playback.frame());
  }
}

GstVideoInfo ImageFile::Info(bool as_grey) const {
  GstVideoInfo info;
  const GstVideoFormat colour = has_alpha_ ? GST_VIDEO_FORMAT_RGBA : GST_VIDEO_FORMAT_RGB;
  if (!gst_video_info_set_format(&info, as_grey ? GST_VIDEO_FORMAT_GRAY8 : colour,
                                 gdk_pixbuf_get_width(first_.get()),
                                 gdk_pixbuf_get_height(first_.get()))) {
    throw std::runtime_error("the picture is too large");
  }
  const GstClockTime duration =
      animated() ? Playback(animation_.get()).duration() : GST_SECOND / kStillFps;
  gst_util_fraction_multiply(1000, 1, 1, static_cast<int>(duration / GST_MSECOND), &info.fps_n,
                             &info.fps_d);
  return info;
}

ImageFile::Frames ImageFile::Play(const GstVideoInfo& info, int repeat) const {
  if (!animated()) {
    return [this, info, repeat, shown = 0]() mutable {
      constexpr GstClockTime kDuration = GST_SECOND / kStillFps;
      return shown == repeat ? nullptr
                             : BufferOf(first_.get(), info, shown++ * kDuration, kDuration);
    };
  }
  return [info, playback = std::make_shared<Playback>(animation_.get())]() -> MiniPtr<GstBuffer> {
    if (playback->ended()) return nullptr;
    MiniPtr<GstBuffer> buffer =
        BufferOf(playback->frame(), info, playback->time(), playback->duration());
    playback->Advance();
    return buffer;
  };
}

std::uint8_t ImageFile::AlphaAt(int x, int y) const { return PixelAt(first_.get(), x, y)[3]; }

}  // namespace dctsim::tool
