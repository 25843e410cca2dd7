// The first frame, as a PNG file.

#include <utility>

#include "destination.h"
#include "raster.h"

namespace dctsim::tool {
namespace {

class Png final : public Destination {
 public:
  Png(const OutputFile& file, const ImageFile* image, Warnings& warnings)
      : file_(file), image_(image), warnings_(warnings) {}

  Capacity capacity() const override {
    return {.yuv = false, .many_frames = false, .many_videos = false};
  }

  GstElement* AddVideo(Pipeline& pipeline) override {
    GstElement* const sink = pipeline.AddDrain();
    pipeline.Watch(
        sink, "sink", GST_PAD_PROBE_TYPE_BUFFER,
        [this, &pipeline](GstPad* pad, GstPadProbeInfo* info) {
          if (std::exchange(written_, true)) {
            warnings_.Lose("the later frames");
            pipeline.Finish();
          } else {
            g_autoptr(GstCaps) caps = gst_pad_get_current_caps(pad);
            file_.Write(EncodePng(WithAlpha(RasterOf(caps, GST_PAD_PROBE_INFO_BUFFER(info)))));
          }
          return GST_PAD_PROBE_OK;
        });
    return sink;
  }

 private:
  // GStreamer has no format for grey with alpha, so that alpha has gone around it.
  Raster WithAlpha(Raster raster) const {
    if (raster.channels != 1 || image_ == nullptr || !image_->has_alpha()) return raster;
    Raster both = {raster.width, raster.height, 2};
    for (int y = 0; y < raster.height; ++y) {
      for (int x = 0; x < raster.width; ++x) {
        both.samples.insert(both.samples.end(),
                            {raster.samples[y * raster.stride() + x], image_->AlphaAt(x, y)});
      }
    }
    return both;
  }

  const OutputFile& file_;
  const ImageFile* image_;
  Warnings& warnings_;
  bool written_ = false;
};

}  // namespace

std::unique_ptr<Destination> MakePng(const OutputFile& file, const ImageFile* image,
                                     Warnings& warnings) {
  return std::make_unique<Png>(file, image, warnings);
}

}  // namespace dctsim::tool
