// Images into and out of GStreamer buffers.

#ifndef DCTSIM_TESTS_SUPPORT_BUFFERS_H_
#define DCTSIM_TESTS_SUPPORT_BUFFERS_H_

#include <gst/video/video.h>

#include <string>

#include "support/image.h"
#include "support/owned.h"

namespace dctsim::test {

inline constexpr GstClockTime kFrameTime = GST_SECOND / 25;

// At 25 frames a second.
GstVideoInfo InfoFor(const Image& image, GstVideoFormat format = GST_VIDEO_FORMAT_I420,
                     GstVideoInterlaceMode interlace = GST_VIDEO_INTERLACE_MODE_PROGRESSIVE);

// These follow the buffer's video meta, if it has one. Alpha and padding are left alone.
void WriteImage(const Image& image, const GstVideoInfo& info, GstBuffer* buffer);
Image ReadImage(const GstVideoInfo& info, GstBuffer* buffer);

// The rest of the buffer is `kFiller`.
inline constexpr std::uint8_t kFiller = 0xA5;
BufferPtr MakeBuffer(const Image& image, const GstVideoInfo& info);

std::string BytesOf(GstBuffer* buffer);

}  // namespace dctsim::test

#endif  // DCTSIM_TESTS_SUPPORT_BUFFERS_H_
