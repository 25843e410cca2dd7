// How each container holds a picture without loss.

#ifndef DCTSIM_TOOLS_OUTPUT_LOSSLESS_H_
#define DCTSIM_TOOLS_OUTPUT_LOSSLESS_H_

#include "frames.h"

namespace dctsim::tool {

// The last drops all that it is given.
enum class Container { kMatroska, kMp4, kY4m, kPng, kNone };

inline Container ContainerOf(const fs::path& name) {
  if (HasExtension(name, "mkv")) return Container::kMatroska;
  if (HasExtension(name, "mp4")) return Container::kMp4;
  if (HasExtension(name, "y4m") || name == "-") return Container::kY4m;
  return HasExtension(name, "png") ? Container::kPng : Container::kNone;
}

// A frame with no pixels: the nearest to `first` that the container holds. A conversion comes
// before the damage, so that what is stored is exactly the damaged picture.
inline FramePtr NearestIn(Container container, const AVFrame& first, Warnings& warnings) {
  using enum Container;
  FramePtr model(Check(av_frame_alloc()));
  Check(av_frame_copy_props(model.get(), &first));
  Layout layout = Layout::Of(first);
  if (layout.alpha && (container == kMp4 || container == kY4m)) {
    warnings.Lose("alpha");
    layout.alpha = false;
  }
  if (container == kY4m && layout.colours == Colours::kRgb) {
    warnings.Lose("RGB (it is coded as YUV)");
    layout = {Colours::kYuv, false, true, true};
    model->color_range = AVCOL_RANGE_MPEG;
    model->colorspace = AVCOL_SPC_UNSPECIFIED;
  } else if (layout.colours == Colours::kYuv ? container == kPng
                                             : layout.alpha && container != kPng) {
    if (container == kPng) warnings.Lose("YUV (it is coded as RGB)");
    layout.colours = Colours::kRgb;
    model->color_range = AVCOL_RANGE_JPEG;
  }
  model->format = layout.Plain();
  model->width = first.width;
  model->height = first.height;
  // Y4M cannot name a matrix, and players guess it from the size.
  AVFrame unstated = *model;
  unstated.colorspace = AVCOL_SPC_UNSPECIFIED;
  const bool guessed =
      VideoInfoOf(unstated).colorimetry.matrix == VideoInfoOf(*model).colorimetry.matrix;
  if (container == kY4m && !guessed) warnings.Lose("the colour matrix");
  return model;
}

struct LosslessEncoder {
  Container container;
  const char* name;
  const char* options = "";
  AVPixelFormat rgb = AV_PIX_FMT_NONE;  // If it does not take the plain formats of RGB.
};

// In the order in which they are tried. x264 takes no odd sizes in 4:2:0.
inline constexpr auto kLosslessEncoders = std::to_array<LosslessEncoder>({
    {Container::kMatroska, "ffv1"},
    {Container::kMp4, "libx264", "preset=veryfast,qp=0"},
    {Container::kMp4, "libx264rgb", "preset=veryfast,qp=0"},
    {Container::kMp4, "libvpx-vp9", "lossless=1,cpu-used=5", AV_PIX_FMT_GBRP},
    {Container::kMp4, "libx265", "preset=veryfast,x265-params=lossless=1:log-level=none",
     AV_PIX_FMT_GBRP},
    {Container::kY4m, "wrapped_avframe"},
    {Container::kPng, "png", "pred=up", AV_PIX_FMT_RGB24},
    {Container::kNone, "wrapped_avframe"},
});

// Null if none that is installed takes such frames.
inline CodecPtr OpenEncoder(Container container, const AVFrame& model, AVRational rate,
                            int threads) {
  const Layout layout = Layout::Of(model);
  for (const auto [its_container, name, options, rgb] : kLosslessEncoders) {
    const AVCodec* const codec = avcodec_find_encoder_by_name(name);
    if (its_container != container || codec == nullptr) continue;
    CodecPtr encoder = NewCodec(codec);
    AVCodecContext& e = *encoder;
    const bool plain = layout.colours != Colours::kRgb || rgb == AV_PIX_FMT_NONE;
    e.pix_fmt = plain ? FormatOf(model) : layout.alpha ? AV_PIX_FMT_RGBA : rgb;
    e.width = model.width;
    e.height = model.height;
    e.sample_aspect_ratio = model.sample_aspect_ratio;
    e.time_base = container == Container::kY4m ? av_inv_q(rate) : model.time_base;
    e.framerate = rate;
    e.color_range = model.color_range;
    e.colorspace = layout.colours == Colours::kRgb ? AVCOL_SPC_RGB : model.colorspace;
    e.color_primaries = model.color_primaries;
    e.color_trc = model.color_trc;
    e.chroma_sample_location = model.chroma_location;
    e.field_order = TopIsFirst(model) ? AV_FIELD_TT : AV_FIELD_BB;
    if (!HasFields(model)) e.field_order = AV_FIELD_PROGRESSIVE;
    const bool fields = container == Container::kMp4 && HasFields(model);
    e.flags |= AV_CODEC_FLAG_GLOBAL_HEADER | (fields ? AV_CODEC_FLAG_INTERLACED_DCT : 0);
    e.thread_count = threads;
    if (fields && !TopIsFirst(model)) av_opt_set(e.priv_data, "x264-params", "bff=1", 0);
    Check(av_set_options_string(&e, options, "=", ","));
    if (avcodec_open2(&e, nullptr, nullptr) >= 0) return encoder;
  }
  return nullptr;
}

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_OUTPUT_LOSSLESS_H_
