// FFmpeg's objects and its coding loops, alike for its versions 5.1 to 7.

#ifndef DCTSIM_TOOLS_LIBAV_H_
#define DCTSIM_TOOLS_LIBAV_H_

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/avstring.h>
#include <libavutil/opt.h>
#include <libavutil/pixdesc.h>
}

#include <functional>
#include <memory>
#include <string>

namespace dctsim::tool {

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
