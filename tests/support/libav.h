// Owning pointers to libavcodec's objects.

#ifndef DCTSIM_TESTS_SUPPORT_LIBAV_H_
#define DCTSIM_TESTS_SUPPORT_LIBAV_H_

extern "C" {
#include <libavcodec/avcodec.h>
}

#include <memory>
#include <stdexcept>
#include <string>

namespace dctsim::test {

inline void Require(bool succeeded, const char* what) {
  if (!succeeded) throw std::runtime_error(std::string(what) + " failed");
}

template <class T>
using AvPtr = std::unique_ptr<T, void (*)(T*)>;

inline AvPtr<AVCodecContext> NewContext(const AVCodec* codec) {
  return {avcodec_alloc_context3(codec), [](AVCodecContext* c) { avcodec_free_context(&c); }};
}

inline AvPtr<AVFrame> NewFrame() {
  return {av_frame_alloc(), [](AVFrame* frame) { av_frame_free(&frame); }};
}

inline AvPtr<AVPacket> NewPacket() {
  return {av_packet_alloc(), [](AVPacket* packet) { av_packet_free(&packet); }};
}

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_LIBAV_H_
