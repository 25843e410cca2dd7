#include "libav.h"

#include <array>

namespace dctsim::tool {

std::string ErrorText(int code) {
  std::array<char, AV_ERROR_MAX_STRING_SIZE> text = {};
  return av_make_error_string(text.data(), text.size(), code);
}

int Check(int result) { return result >= 0 ? result : throw std::runtime_error(ErrorText(result)); }

std::optional<fs::path> Numbered(const fs::path& pattern, int number) {
  const int size = static_cast<int>(pattern.native().size()) + 256;
  std::vector<char> name(size);
  if (av_get_frame_filename(name.data(), size, pattern.c_str(), number) < 0) return std::nullopt;
  return name.data();
}

CodecPtr NewDecoder(const AVStream& stream) {
  const AVCodec* const codec = avcodec_find_decoder(stream.codecpar->codec_id);
  if (codec == nullptr) return nullptr;
  CodecPtr decoder(Check(avcodec_alloc_context3(codec)));
  Check(avcodec_parameters_to_context(decoder.get(), stream.codecpar));
  decoder->pkt_timebase = stream.time_base;
  return decoder;
}

int Decode(AVCodecContext& decoder, const AVPacket* packet,
           const std::function<void(FramePtr frame)>& sink) {
  // An empty packet would drain it too.
  if (packet != nullptr && packet->size == 0) return 0;
  int error = avcodec_send_packet(&decoder, packet);
  // With frame threads, errors come between frames. One that fails for ever is given up.
  for (int errors = 0; errors < 100;) {
    FramePtr frame(Check(av_frame_alloc()));
    const int result = avcodec_receive_frame(&decoder, frame.get());
    if (result == AVERROR(EAGAIN) || result == AVERROR_EOF) break;
    if (result == 0) {
      sink(std::move(frame));
    } else {
      error = result;
      ++errors;
    }
  }
  return error;
}

void Encode(AVCodecContext& encoder, const AVFrame* frame, const PacketSink& sink) {
  Check(avcodec_send_frame(&encoder, frame));
  const PacketPtr packet(Check(av_packet_alloc()));
  while (true) {
    const int result = avcodec_receive_packet(&encoder, packet.get());
    if (result == AVERROR(EAGAIN) || result == AVERROR_EOF) return;
    Check(result);
    sink(*packet);
  }
}

#if LIBAVUTIL_VERSION_MAJOR >= 59
std::int64_t& DurationOf(AVFrame& frame) { return frame.duration; }

AVFieldOrder FieldOrderOf(const AVFrame& frame) {
  if ((frame.flags & AV_FRAME_FLAG_INTERLACED) == 0) return AV_FIELD_PROGRESSIVE;
  return (frame.flags & AV_FRAME_FLAG_TOP_FIELD_FIRST) != 0 ? AV_FIELD_TT : AV_FIELD_BB;
}

static const std::uint8_t* DisplayMatrixOf(const AVStream& stream) {
  const AVPacketSideData* const data =
      av_packet_side_data_get(stream.codecpar->coded_side_data, stream.codecpar->nb_coded_side_data,
                              AV_PKT_DATA_DISPLAYMATRIX);
  return data != nullptr ? data->data : nullptr;
}
#else
// Version 6 has these, but warns of them.
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
std::int64_t& DurationOf(AVFrame& frame) { return frame.pkt_duration; }

AVFieldOrder FieldOrderOf(const AVFrame& frame) {
  if (frame.interlaced_frame == 0) return AV_FIELD_PROGRESSIVE;
  return frame.top_field_first != 0 ? AV_FIELD_TT : AV_FIELD_BB;
}

static const std::uint8_t* DisplayMatrixOf(const AVStream& stream) {
  return av_stream_get_side_data(&stream, AV_PKT_DATA_DISPLAYMATRIX, nullptr);
}
#endif

const std::uint8_t* DisplayMatrixOf(const AVStream& stream, const AVFrame& frame) {
  const AVFrameSideData* const own = av_frame_get_side_data(&frame, AV_FRAME_DATA_DISPLAYMATRIX);
  return own != nullptr ? own->data : DisplayMatrixOf(stream);
}

std::string Describe(const AVStream& stream) {
  const AVMediaType type = stream.codecpar->codec_type;
  if (type == AVMEDIA_TYPE_ATTACHMENT || (stream.disposition & AV_DISPOSITION_ATTACHED_PIC) != 0) {
    return "attached files";
  }
  if (type == AVMEDIA_TYPE_DATA || type == AVMEDIA_TYPE_UNKNOWN) {
    const bool timecode = av_dict_get(stream.metadata, "timecode", nullptr, 0) != nullptr;
    return timecode ? "the timecode track" : "a data track";
  }
  std::array<char, AV_FOURCC_MAX_STRING_SIZE> tag = {};
  const char* const codec = stream.codecpar->codec_id == AV_CODEC_ID_NONE
                                ? av_fourcc_make_string(tag.data(), stream.codecpar->codec_tag)
                                : avcodec_get_name(stream.codecpar->codec_id);
  return Text(type == AVMEDIA_TYPE_AUDIO ? "an " : "a ", av_get_media_type_string(type), " track (",
              codec, ")");
}

}  // namespace dctsim::tool
