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

#include "console.h"

namespace dctsim::tool {

namespace fs = std::filesystem;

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

std::string ErrorText(int code);
// These throw for an error code, and for null.
int Check(int result);
template <class T>
T* Check(T* allocated) {
  return allocated != nullptr ? allocated : throw std::bad_alloc();
}

// Whether it has one of these extensions, as in "png,jpg", in either case.
inline bool HasExtension(const fs::path& name, const char* extensions) {
  return av_match_ext(name.filename().c_str(), extensions) != 0;
}
// A name such as frames/%03d.png with a number put in. Empty if it has no place for one.
std::optional<fs::path> Numbered(const fs::path& pattern, int number);
// FFmpeg would take "http:x" for an address.
inline std::string UrlOf(const fs::path& path) { return "file:" + path.string(); }

inline std::span<AVStream* const> StreamsOf(const AVFormatContext& format) {
  return {format.streams, format.nb_streams};
}

inline std::string_view BytesOf(const AVPacket& packet) {
  return {reinterpret_cast<const char*>(packet.data), static_cast<std::size_t>(packet.size)};
}

// Not yet open. Null if none is installed.
CodecPtr NewDecoder(const AVStream& stream);

// Null drains. Each passes on all that is ready, so the codec never refuses the next. Decode goes
// on after an error, and returns it.
int Decode(AVCodecContext& decoder, const AVPacket* packet,
           const std::function<void(FramePtr frame)>& sink);
void Encode(AVCodecContext& encoder, const AVFrame* frame, const PacketSink& sink);

std::int64_t& DurationOf(AVFrame& frame);
AVFieldOrder FieldOrderOf(const AVFrame& frame);
// Null if there is none.
const std::uint8_t* DisplayMatrixOf(const AVStream& stream, const AVFrame& frame);

// For the user: "an audio track (aac)".
std::string Describe(const AVStream& stream);

}  // namespace dctsim::tool

#endif  // DCTSIM_TOOLS_LIBAV_H_
