// Gives another lossless form to audio and subtitles that a container cannot hold as they are.

#ifndef DCTSIM_TOOLS_OUTPUT_RECODER_H_
#define DCTSIM_TOOLS_OUTPUT_RECODER_H_

extern "C" {
#include <libswresample/swresample.h>
}

#include <utility>

#include "libav.h"

namespace dctsim::tool {

class Recoder {
 public:
  // None if the track cannot be decoded, or is not sound or text.
  static std::optional<Recoder> For(const AVStream& source, bool mp4) {
    Recoder recoder;
    const CodecPtr& decoder = recoder.decoder_ = NewDecoder(source);
    if (decoder == nullptr || avcodec_open2(decoder.get(), nullptr, nullptr) < 0) return {};
    const bool text = (decoder->codec_descriptor->props & AV_CODEC_PROP_TEXT_SUB) != 0;
    if (!text && decoder->sample_rate == 0) return {};
    const AVSampleFormat packed = av_get_packed_sample_fmt(decoder->sample_fmt);
    const AVCodecID id = text  ? (mp4 ? AV_CODEC_ID_MOV_TEXT : AV_CODEC_ID_SUBRIP)
                         : mp4 ? AV_CODEC_ID_ALAC
                               : av_get_pcm_codec(packed, 0);
    const CodecPtr& encoder = recoder.encoder_ = NewCodec(avcodec_find_encoder(id));
    encoder->time_base = text ? source.time_base : AVRational{1, decoder->sample_rate};
    if (text) {
      encoder->subtitle_header = reinterpret_cast<std::uint8_t*>(
          av_strdup(reinterpret_cast<char*>(decoder->subtitle_header)));
      encoder->subtitle_header_size = decoder->subtitle_header_size;
    } else {
      encoder->sample_rate = decoder->sample_rate;
      encoder->sample_fmt = !mp4                                  ? packed
                            : av_get_bytes_per_sample(packed) > 2 ? AV_SAMPLE_FMT_S32P
                                                                  : AV_SAMPLE_FMT_S16P;
      Check(av_channel_layout_copy(&encoder->ch_layout, &decoder->ch_layout));
      if (mp4 || encoder->ch_layout.order == AV_CHANNEL_ORDER_UNSPEC) {
        av_channel_layout_default(&encoder->ch_layout, decoder->ch_layout.nb_channels);
      }
    }
    if (avcodec_open2(encoder.get(), nullptr, nullptr) < 0) return {};
    return recoder;
  }

  const AVCodecContext& encoder() const { return *encoder_; }

  // Null drains. Returns whether all could be decoded.
  bool Recode(AVPacket* packet, const PacketSink& sink) {
    if (decoder_->codec_type == AVMEDIA_TYPE_AUDIO) {
      const int error = Decode(*decoder_, packet, [&](FramePtr frame) {
        Resample(*frame);
        EncodeSamples(encoder_->frame_size == 0, sink);
      });
      if (packet == nullptr && resampler_ != nullptr) EncodeSamples(true, sink);
      if (packet == nullptr) Encode(*encoder_, nullptr, sink);
      return error >= 0;
    }
    if (packet == nullptr) return true;
    AVSubtitle subtitle = {};
    int found = 0;
    int size = avcodec_decode_subtitle2(decoder_.get(), &subtitle, &found, packet);
    const PacketPtr text(Check(av_packet_alloc()));
    Check(av_new_packet(text.get(), 16 * packet->size + 1024));
    if (found) size = avcodec_encode_subtitle(encoder_.get(), text->data, text->size, &subtitle);
    avsubtitle_free(&subtitle);
    if (found == 0 || size <= 0) return size >= 0;
    av_shrink_packet(text.get(), size);
    Check(av_packet_copy_props(text.get(), packet));
    sink(*text);
    return true;
  }

 private:
  void Resample(const AVFrame& frame) {
    const std::array form = {frame.format, frame.sample_rate, frame.ch_layout.nb_channels};
    if (std::exchange(form_, form) != form) {
      SwrContext* resampler = nullptr;
      // Channels that are as many as before keep their places.
      AVChannelLayout layout =
          form[2] == encoder_->ch_layout.nb_channels ? encoder_->ch_layout : frame.ch_layout;
      Check(swr_alloc_set_opts2(
          &resampler, &encoder_->ch_layout, encoder_->sample_fmt, encoder_->sample_rate, &layout,
          static_cast<AVSampleFormat>(frame.format), frame.sample_rate, 0, nullptr));
      resampler_.reset(resampler);
      Check(swr_init(resampler));
    }
    // Times are coarser than samples, so they count only at a gap.
    const std::int64_t time = av_rescale_q(frame.pts, decoder_->pkt_timebase, encoder_->time_base) -
                              swr_get_delay(resampler_.get(), encoder_->sample_rate);
    if (frame.pts != AV_NOPTS_VALUE && time > time_ + encoder_->sample_rate / 100) time_ = time;
    Check(swr_convert(resampler_.get(), nullptr, 0,
                      const_cast<const std::uint8_t**>(frame.extended_data), frame.nb_samples));
  }

  void EncodeSamples(bool all, const PacketSink& sink) {
    const int size = encoder_->frame_size > 0 ? encoder_->frame_size : 4096;
    while (all || swr_get_delay(resampler_.get(), encoder_->sample_rate) / 2 >= size) {
      const FramePtr frame(Check(av_frame_alloc()));
      frame->format = encoder_->sample_fmt;
      frame->nb_samples = size;
      Check(av_channel_layout_copy(&frame->ch_layout, &encoder_->ch_layout));
      Check(av_frame_get_buffer(frame.get(), 0));
      // With null for its input, it would take the stream to have ended.
      std::array<const std::uint8_t*, 64> none = {};
      frame->nb_samples =
          Check(swr_convert(resampler_.get(), frame->extended_data, size, none.data(), 0));
      if (frame->nb_samples == 0) return;
      frame->pts = std::exchange(time_, time_ + frame->nb_samples);
      Encode(*encoder_, frame.get(), sink);
    }
  }

  CodecPtr decoder_;
  CodecPtr encoder_;
  AvPtr<SwrContext, swr_free> resampler_;  // It also holds the samples that wait for a whole frame.
  std::array<int, 3> form_ = {};           // Its input's format, rate and channels.
  std::int64_t time_ = 0;
};

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_OUTPUT_RECODER_H_
