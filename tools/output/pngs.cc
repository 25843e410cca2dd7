#include <deque>

#include "output/destination.h"

namespace dctsim::tool {
namespace {

class PngEncoder {
 public:
  using Sink = std::function<void(std::string_view file)>;

  PngEncoder(const AVFrame& first, int threads, Sink sink)
      : encoder_(Check(avcodec_alloc_context3(avcodec_find_encoder(AV_CODEC_ID_PNG)))),
        sink_(std::move(sink)) {
    const Layout layout = Layout::Of(first);
    encoder_->pix_fmt = layout.colours == Layout::Colours::kGrey ? layout.Plain()
                        : layout.alpha                           ? AV_PIX_FMT_RGBA
                                                                 : AV_PIX_FMT_RGB24;
    encoder_->width = first.width;
    encoder_->height = first.height;
    encoder_->sample_aspect_ratio = first.sample_aspect_ratio;
    encoder_->time_base = {1, 1};
    encoder_->thread_count = threads;
    av_opt_set(encoder_->priv_data, "pred", "up", 0);
    Check(avcodec_open2(encoder_.get(), nullptr, nullptr));
  }

  // Null drains.
  void Add(const AVFrame* frame) const {
    FramePtr packed;
    if (frame != nullptr) {
      packed = NewFrame(encoder_->pix_fmt, frame->width, frame->height);
      packed->color_range = frame->format == packed->format ? frame->color_range : AVCOL_RANGE_JPEG;
      packed = Convert(*frame, std::move(packed));
    }
    Encode(*encoder_, packed.get(), [&](const AVPacket& packet) { sink_(BytesOf(packet)); });
  }

 private:
  CodecPtr encoder_;
  Sink sink_;
};

class Pngs final : public Destination {
 public:
  explicit Pngs(const OutputRequest& request)
      : request_(request),
        numbered_(request.may_number && Numbered(request.name, 1)),
        folder_(
            MakeFolder(numbered_ ? fs::absolute(*Numbered(request.name, 1)).parent_path() : ".")) {
    files_.emplace_back(numbered_ ? *Numbered(request.name, 1) : request.name, request.permission);
  }

  Capacity capacity() const override {
    return {.yuv = false, .grey_with_alpha = true, .many_frames = numbered_};
  }

  void AddVideo(const AVStream& /*source*/, const AVFrame& first, AVRational /*rate*/) override {
    encoder_.emplace(first, numbered_ ? request_.threads : 1, [this](std::string_view file) {
      if (++count_ > 1) files_.emplace_back(*Numbered(request_.name, count_), request_.permission);
      files_.back().Write(file);
    });
  }

  void WriteFrame(int /*track*/, AVFrame& frame) override { encoder_->Add(&frame); }
  void End() override { encoder_->Add(nullptr); }
  void Commit() override {
    for (const OutputFile& file : files_) file.Commit();
  }

 private:
  OutputRequest request_;
  bool numbered_;
  Provisional folder_;
  std::deque<OutputFile> files_;
  std::optional<PngEncoder> encoder_;
  int count_ = 0;
};

}  // namespace

std::unique_ptr<Destination> MakePngs(const OutputRequest& request) {
  return std::make_unique<Pngs>(request);
}

std::string EncodePng(const AVFrame& frame) {
  std::string bytes;
  const PngEncoder encoder(frame, 1, [&](std::string_view file) { bytes = file; });
  encoder.Add(&frame);
  encoder.Add(nullptr);
  return bytes;
}

}  // namespace dctsim::tool
