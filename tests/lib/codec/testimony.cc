#include "lib/codec/testimony.h"

#include <algorithm>
#include <stdexcept>

#include "support/libav.h"

namespace dctsim::test {
namespace {

Image ImageOf(const AVFrame& frame) {
  if (frame.decode_error_flags != 0 || (frame.flags & AV_FRAME_FLAG_CORRUPT) != 0) {
    throw std::runtime_error("the decoder concealed an error");
  }
  Image image(frame.width, frame.height);
  for (int p = 0; p < 3; ++p) {
    Plane& plane = image.planes[p];
    for (int y = 0; y < plane.height; ++y) {
      std::copy_n(frame.data[p] + y * frame.linesize[p], plane.width, &plane.at(0, y));
    }
  }
  return image;
}

}  // namespace

void Testimony::Take(const StreamCoder::CodecMaker& make_codec, const SettingsByFrame& settings) {
  StreamCoder coder(make_codec);
  const ParallelFor one_thread;
  for (Image& image : output) {
    FrameView view = image.View();
    view.duration = std::chrono::milliseconds(40);
    Settings measuring = settings(static_cast<int>(reports.size()));
    measuring.measure = true;
    reports.push_back(coder.Process(view, measuring, Threads(one_thread)));
  }
}

Clip Decode(Mode mode, const std::vector<std::string>& pictures) {
  const AvPtr<AVCodecContext> decoder =
      NewContext(avcodec_find_decoder(mode == Mode::kH264   ? AV_CODEC_ID_H264
                                      : mode == Mode::kHevc ? AV_CODEC_ID_HEVC
                                                            : AV_CODEC_ID_MPEG4));
  decoder->err_recognition =
      AV_EF_EXPLODE | AV_EF_BITSTREAM | AV_EF_BUFFER | AV_EF_COMPLIANT | AV_EF_AGGRESSIVE;
  decoder->error_concealment = 0;
  decoder->idct_algo = FF_IDCT_SIMPLE;
  decoder->flags |= AV_CODEC_FLAG_BITEXACT;
  Require(avcodec_open2(decoder.get(), nullptr, nullptr) == 0, "opening the decoder");
  const AvPtr<AVFrame> frame = NewFrame();
  Clip clip;
  const auto send = [&](const AVPacket* packet) {
    Require(avcodec_send_packet(decoder.get(), packet) == 0, "decoding");
    while (avcodec_receive_frame(decoder.get(), frame.get()) == 0) clip.push_back(ImageOf(*frame));
  };
  for (const std::string& picture : pictures) {
    const AvPtr<AVPacket> packet = NewPacket();
    Require(av_new_packet(packet.get(), static_cast<int>(picture.size())) == 0, "allocation");
    std::ranges::copy(picture, packet->data);
    send(packet.get());
  }
  send(nullptr);
  return clip;
}

}  // namespace dctsim::test
