#include "bench/cases.h"

#include <turbojpeg.h>

extern "C" {
#include <libavutil/opt.h>
}

#include <cstring>
#include <memory>
#include <stdexcept>

#include "dctsim/transform.h"
#include "support/libav.h"
#include "support/media.h"
#include "support/rgb.h"

namespace dctsim::bench {
namespace {

using test::AvPtr;
using test::NewContext;
using test::NewFrame;
using test::Require;
using TurboJpeg = std::unique_ptr<void, int (*)(tjhandle)>;

AvPtr<AVCodecContext> NewEncoder(const char* name, const test::Image& image, int gop_size) {
  AvPtr<AVCodecContext> encoder = NewContext(avcodec_find_encoder_by_name(name));
  encoder->width = image.width();
  encoder->height = image.height();
  encoder->pix_fmt = AV_PIX_FMT_YUV420P;
  encoder->time_base = {1, 25};
  encoder->gop_size = gop_size;
  encoder->thread_count = 1;
  return encoder;
}

void TimeRoundTrip(benchmark::State& state, const test::Clip& clip,
                   const AvPtr<AVCodecContext>& encoder) {
  av_log_set_level(AV_LOG_ERROR);
  Require(avcodec_open2(encoder.get(), nullptr, nullptr) == 0, "opening the encoder");
  const AvPtr<AVCodecContext> decoder = NewContext(avcodec_find_decoder(encoder->codec_id));
  decoder->thread_count = 1;
  Require(avcodec_open2(decoder.get(), nullptr, nullptr) == 0, "opening the decoder");
  const AvPtr<AVPacket> packet = test::NewPacket();
  const AvPtr<AVFrame> decoded = NewFrame();
  const AvPtr<AVFrame> frame = NewFrame();
  frame->width = encoder->width;
  frame->height = encoder->height;
  frame->format = encoder->pix_fmt;
  frame->quality = encoder->global_quality;
  frame->pts = 0;
  Require(av_frame_get_buffer(frame.get(), 0) == 0, "allocation");

  const auto send = [&](const AVFrame* next) {
    Require(avcodec_send_frame(encoder.get(), next) == 0, "encoding");
    while (avcodec_receive_packet(encoder.get(), packet.get()) == 0) {
      Require(avcodec_send_packet(decoder.get(), packet.get()) == 0, "decoding");
      while (avcodec_receive_frame(decoder.get(), decoded.get()) == 0) {
        av_frame_unref(decoded.get());
      }
    }
  };
  for ([[maybe_unused]] auto iteration : state) {
    Require(av_frame_make_writable(frame.get()) == 0, "allocation");
    for (int p = 0; p < 3; ++p) {
      const test::Plane& plane = clip[frame->pts % std::ssize(clip)].planes[p];
      for (std::ptrdiff_t y = 0; y < plane.height; ++y) {
        std::memcpy(frame->data[p] + y * frame->linesize[p], &plane.samples[y * plane.width],
                    plane.width);
      }
    }
    TimeIteration(state, [&] {
      send(frame.get());
      if (frame->pts + 1 == state.max_iterations) send(nullptr);
    });
    ++frame->pts;
  }
}

}  // namespace

void TimeMemcpy(benchmark::State& state, const test::Image& image) {
  const std::string from = test::ToBytes({image});
  std::string to = from;
  for ([[maybe_unused]] auto iteration : state) {
    TimeIteration(state, [&] {
      std::memcpy(to.data(), from.data(), from.size());
      benchmark::DoNotOptimize(to.data());
      benchmark::ClobberMemory();
    });
  }
}

void TimeTurboJpeg(benchmark::State& state, const test::Image& image, int quality) {
  const TurboJpeg encoder(tjInitCompress(), tjDestroy);
  const TurboJpeg decoder(tjInitDecompress(), tjDestroy);
  const std::string bytes = test::ToBytes({image});
  const std::vector<unsigned char> source(bytes.begin(), bytes.end());
  std::vector<unsigned char> decoded(source.size());
  std::vector<unsigned char> file(tjBufSize(image.width(), image.height(), TJSAMP_420));
  for ([[maybe_unused]] auto iteration : state) {
    TimeIteration(state, [&] {
      unsigned char* data = file.data();
      unsigned long size = file.size();
      Require(tjCompressFromYUV(encoder.get(), source.data(), image.width(), 1, image.height(),
                                TJSAMP_420, &data, &size, quality,
                                TJFLAG_ACCURATEDCT | TJFLAG_NOREALLOC) == 0,
              "compression");
      Require(tjDecompressToYUV2(decoder.get(), data, size, decoded.data(), image.width(), 1,
                                 image.height(), TJFLAG_ACCURATEDCT) == 0,
              "decompression");
    });
  }
}

void TimeTurboJpegRgb(benchmark::State& state, const test::Image& rgb, int quality, int step) {
  const TurboJpeg encoder(tjInitCompress(), tjDestroy);
  const TurboJpeg decoder(tjInitDecompress(), tjDestroy);
  const int format = step == 3 ? TJPF_RGB : TJPF_BGRX;
  std::vector<unsigned char> source =
      test::PackedRgb(rgb, {.step = step, .blue_first = step == 4}).bytes();
  source.resize(rgb.planes[0].samples.size() * step);
  std::vector<unsigned char> decoded(source.size());
  std::vector<unsigned char> file(tjBufSize(rgb.width(), rgb.height(), TJSAMP_420));
  for ([[maybe_unused]] auto iteration : state) {
    TimeIteration(state, [&] {
      unsigned char* data = file.data();
      unsigned long size = file.size();
      Require(tjCompress2(encoder.get(), source.data(), rgb.width(), 0, rgb.height(), format, &data,
                          &size, TJSAMP_420, quality, TJFLAG_ACCURATEDCT | TJFLAG_NOREALLOC) == 0,
              "compression");
      Require(tjDecompress2(decoder.get(), data, size, decoded.data(), rgb.width(), 0, rgb.height(),
                            format, TJFLAG_ACCURATEDCT) == 0,
              "decompression");
    });
  }
}

void TimeFfmpegMpeg(benchmark::State& state, const test::Clip& clip, const char* name, int qscale,
                    int gop_size) {
  const AvPtr<AVCodecContext> encoder = NewEncoder(name, clip[0], gop_size);
  encoder->max_b_frames = 0;
  encoder->qmin = 1;
  encoder->flags |= AV_CODEC_FLAG_QSCALE;
  encoder->global_quality = FF_QP2LAMBDA * qscale;
  av_opt_set_int(encoder->priv_data, "sc_threshold", 1000000000, 0);
  TimeRoundTrip(state, clip, encoder);
}

void TimeX264(benchmark::State& state, const test::Clip& clip, const X264Options& options) {
  const AvPtr<AVCodecContext> encoder = NewEncoder(options.encoder, clip[0], options.gop_size);
  av_opt_set(encoder->priv_data, "preset", options.preset, 0);
  if (*options.tune != '\0') av_opt_set(encoder->priv_data, "tune", options.tune, 0);
  av_opt_set(encoder->priv_data, "x265-params", "log-level=none:pools=1:frame-threads=1", 0);
  av_opt_set(encoder->priv_data, "crf", "32", 0);
  TimeRoundTrip(state, clip, encoder);
}

void TimeSingleBlock(benchmark::State& state, Transform transform, BlockSize size) {
  const int n = static_cast<int>(size);
  const std::vector<std::uint8_t> photo = test::Photo(n, n).planes[0].samples;
  const std::vector<std::int16_t> samples(photo.begin(), photo.end());
  std::vector<std::int32_t> coefficients(samples.size());
  std::vector<std::int16_t> restored(samples.size());
  for ([[maybe_unused]] auto iteration : state) {
    ForwardDct(transform, size, samples, coefficients);
    InverseDct(transform, size, coefficients, restored);
  }
}

}  // namespace dctsim::bench
