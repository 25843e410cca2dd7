// FFmpeg's objects, names of files and coding loops, alike for its versions 5.1 to 7.

#ifndef DCTSIM_TOOLS_LIBAV_H_
#define DCTSIM_TOOLS_LIBAV_H_

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/avstring.h>
#include <libavutil/opt.h>
#include <libavutil/pixdesc.h>
}

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "console.h"

namespace dctsim::tool {

namespace fs = std::filesystem;

inline constexpr AVRational kMicroseconds = {1, AV_TIME_BASE};

// For any C library's object. FFmpeg's own are freed through their pointers, as AvPtr does.
template <auto kFree, class T>
auto Own(T* object) {
  return std::unique_ptr<T, decltype([](T* each) { kFree(each); })>(object);
}

template <class T, auto kFree>
struct Freeing {
  void operator()(T* object) const { kFree(&object); }
};
template <class T, auto kFree>
using AvPtr = std::unique_ptr<T, Freeing<T, kFree>>;
using FramePtr = AvPtr<AVFrame, av_frame_free>;
using PacketPtr = AvPtr<AVPacket, av_packet_free>;
using CodecPtr = AvPtr<AVCodecContext, avcodec_free_context>;
using IoPtr = AvPtr<AVIOContext, avio_closep>;
using PacketSink = std::function<void(AVPacket& packet)>;

inline std::string ErrorText(int code) {
  std::array<char, AV_ERROR_MAX_STRING_SIZE> text = {};
  return av_make_error_string(text.data(), text.size(), code);
}

// These throw for an error code, and for null.
inline int Check(int code) { return code >= 0 ? code : throw std::runtime_error(ErrorText(code)); }
template <class T>
T* Check(T* allocated) {
  return allocated != nullptr ? allocated : throw std::bad_alloc();
}

// Whether it has one of these extensions, as in "png,jpg", in either case.
inline bool HasExtension(const fs::path& name, const char* extensions) {
  return av_match_ext(name.filename().c_str(), extensions) != 0;
}
// A name such as frames/%03d.png with a number put in. Empty if it has no place for one.
inline std::optional<fs::path> Numbered(const fs::path& pattern, int number) {
  const int size = static_cast<int>(pattern.native().size()) + 256;
  std::vector<char> name(size);
  if (av_get_frame_filename(name.data(), size, pattern.c_str(), number) < 0) return std::nullopt;
  return name.data();
}
// FFmpeg would take "http:x" for an address.
inline std::string UrlOf(const fs::path& path) { return "file:" + path.string(); }

inline std::span<AVStream* const> StreamsOf(const AVFormatContext& format) {
  return {format.streams, format.nb_streams};
}

inline std::string_view BytesOf(const AVPacket& packet) {
  return {reinterpret_cast<const char*>(packet.data), static_cast<std::size_t>(packet.size)};
}

// Not yet open.
inline CodecPtr NewCodec(const AVCodec* of) { return CodecPtr(Check(avcodec_alloc_context3(of))); }
// Null if none is installed.
inline CodecPtr NewDecoder(const AVStream& stream) {
  const AVCodec* const codec = avcodec_find_decoder(stream.codecpar->codec_id);
  if (codec == nullptr) return nullptr;
  CodecPtr decoder = NewCodec(codec);
  Check(avcodec_parameters_to_context(decoder.get(), stream.codecpar));
  decoder->pkt_timebase = stream.time_base;
  return decoder;
}

// Null drains. Each passes on all that is ready, so the codec never refuses the next. Decode goes
// on after an error, and returns it.
inline int Decode(AVCodecContext& decoder, const AVPacket* packet,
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

inline void Encode(AVCodecContext& encoder, const AVFrame* frame, const PacketSink& sink) {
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
inline std::int64_t& DurationOf(AVFrame& frame) { return frame.duration; }
inline bool HasFields(const AVFrame& frame) { return frame.flags & AV_FRAME_FLAG_INTERLACED; }
inline bool TopIsFirst(const AVFrame& frame) { return frame.flags & AV_FRAME_FLAG_TOP_FIELD_FIRST; }
inline const std::uint8_t* DisplayMatrixOf(const AVStream& stream) {
  const AVPacketSideData* const data =
      av_packet_side_data_get(stream.codecpar->coded_side_data, stream.codecpar->nb_coded_side_data,
                              AV_PKT_DATA_DISPLAYMATRIX);
  return data != nullptr ? data->data : nullptr;
}
#else
// Version 6 has these, but warns of them.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
inline std::int64_t& DurationOf(AVFrame& frame) { return frame.pkt_duration; }
inline bool HasFields(const AVFrame& frame) { return frame.interlaced_frame; }
inline bool TopIsFirst(const AVFrame& frame) { return frame.top_field_first; }
inline const std::uint8_t* DisplayMatrixOf(const AVStream& stream) {
  return av_stream_get_side_data(&stream, AV_PKT_DATA_DISPLAYMATRIX, nullptr);
}
#pragma GCC diagnostic pop
#endif

// For the user: "an audio track (aac)".
inline std::string Describe(const AVStream& stream) {
  const AVMediaType type = stream.codecpar->codec_type;
  const bool cover = (stream.disposition & AV_DISPOSITION_ATTACHED_PIC) != 0;
  if (type == AVMEDIA_TYPE_ATTACHMENT || cover) return "attached files";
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

#endif  // DCTSIM_TOOLS_LIBAV_H_
