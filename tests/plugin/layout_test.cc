// Where the samples lie in a buffer: formats, strides and crops.

#include "plugin/subject.h"
#include "support/expect.h"
#include "support/pipeline.h"

namespace dctsim::test {
namespace {

struct Format {
  GstVideoFormat video;
  ChromaFormat chroma;
};

constexpr std::array<Format, 8> kFormats = {{{GST_VIDEO_FORMAT_I420, ChromaFormat::k420},
                                             {GST_VIDEO_FORMAT_YV12, ChromaFormat::k420},
                                             {GST_VIDEO_FORMAT_NV12, ChromaFormat::k420},
                                             {GST_VIDEO_FORMAT_NV21, ChromaFormat::k420},
                                             {GST_VIDEO_FORMAT_Y42B, ChromaFormat::k422},
                                             {GST_VIDEO_FORMAT_Y444, ChromaFormat::k444},
                                             {GST_VIDEO_FORMAT_GRAY8, ChromaFormat::kGray},
                                             {GST_VIDEO_FORMAT_A420, ChromaFormat::k420}}};

constexpr std::array kRgbFormats = {"RGB",  "BGR",  "RGBx", "BGRx", "xRGB", "xBGR",
                                    "RGBA", "BGRA", "ARGB", "ABGR", "GBR"};

// Pushes a frame in the buffer, and expects that very memory back, changed only in its samples.
void ExpectCodedInPlace(const Harness& harness, BufferPtr buffer, const Image& image,
                        const Image& coded) {
  WriteImage(coded, harness.info(), buffer.get());
  const std::string expected = BytesOf(buffer.get());
  WriteImage(image, harness.info(), buffer.get());
  const GstMemory* const memory = gst_buffer_peek_memory(buffer.get(), 0);
  ASSERT_EQ(harness.Push(std::move(buffer)), GST_FLOW_OK);
  const BufferPtr out = harness.Pull();
  EXPECT_EQ(gst_buffer_peek_memory(out.get(), 0), memory);
  EXPECT_SAME(ReadImage(harness.info(), out.get()), coded);
  EXPECT_TRUE(BytesOf(out.get()) == expected) << "alpha or padding changed";
}

using Layout = OnEachElement;
RUN_ON_EACH_ELEMENT(Layout);

TEST(Formats, EachIsExactInPlaceAndKeepsItsAlphaAndPadding) {
  for (const Format& format : kFormats) {
    for (const auto& [width, height] : {std::pair{1, 1}, {7, 9}, {321, 241}, {404, 16}}) {
      SCOPED_TRACE(gst_video_format_to_string(format.video));
      const Image image = Generate(Pattern::kNoise, width, height, format.chroma);
      Harness harness("dctsim quality=20", InfoFor(image, format.video));
      ExpectCodedInPlace(harness, harness.NextBuffer(image), image,
                         JpegRoundTrip(image, {.quality = 20}));
      harness.Set("planes", "u");
      ExpectCodedInPlace(harness, harness.NextBuffer(image), image,
                         JpegRoundTrip(image, {.quality = 20, .planes = {false, true, false}}));
    }
  }
}

TEST(Formats, EachRgbOneIsExactInPlaceAndKeepsItsAlphaAndPadding) {
  for (const char* name : kRgbFormats) {
    for (const auto& [width, height] : {std::pair{1, 1}, {7, 9}, {321, 241}, {384, 16}}) {
      SCOPED_TRACE(name);
      const Image image = Generate(Pattern::kNoise, width, height, ChromaFormat::k444);
      Harness harness("dctsimrgb quality=20", InfoFor(image, gst_video_format_from_string(name)));
      for (const auto& [nick, subsampling] : {std::pair{"420", ChromaFormat::k420},
                                              {"422", ChromaFormat::k422},
                                              {"444", ChromaFormat::k444}}) {
        harness.Set("subsampling", nick);
        ExpectCodedInPlace(harness, harness.NextBuffer(image), image,
                           RgbJpegRoundTrip(image, {.quality = 20, .subsampling = subsampling}));
      }
    }
  }
}

TEST(Formats, EachGivesTheVideoModesAsThePlanarLibraryDoes) {
  for (const auto& [properties, settings] :
       {std::pair{"mode=mpeg2 qscale=9 gop-size=3",
                  Settings{.mode = Mode::kMpeg2, .qscale = 9, .gop_size = 3}},
        {"mode=h264 crf=35", {.mode = Mode::kH264, .crf = 35}},
        {"mode=webp", {.mode = Mode::kWebp}},
        {"mode=mpeg4", {.mode = Mode::kMpeg4}},
        {"mode=hevc crf=35", {.mode = Mode::kHevc, .crf = 35}},
        {"mode=h264 qp=40 deblock=false", {.mode = Mode::kH264, .qp = 40, .deblock = false}}}) {
    for (const Format& format : kFormats) {
      const Clip clip = MovingTexture(133, 71, 4, format.chroma);
      Harness harness(std::string("dctsim ") + properties, InfoFor(clip[0], format.video));
      EXPECT_SAME(harness.Process(clip), Simulate(clip, settings))
          << gst_video_format_to_string(format.video) << ", " << properties;
    }
    for (const char* name : kRgbFormats) {
      const Clip clip = MovingTexture(133, 71, 4, ChromaFormat::k444);
      Harness harness(std::string("dctsimrgb ") + properties,
                      InfoFor(clip[0], gst_video_format_from_string(name)));
      EXPECT_SAME(harness.Process(clip), SimulateRgb(clip, settings)) << name << ", " << properties;
    }
  }
}

TEST(Formats, OthersAndOversizedFramesAreNotAccepted) {
  const Harness harness("dctsim", InfoFor(Image(8, 8)));
  const auto accepts = [&](const std::string& fields) {
    g_autoptr(GstCaps) caps = gst_caps_from_string(("video/x-raw,framerate=1/1," + fields).c_str());
    return gst_pad_peer_query_accept_caps(harness.get()->srcpad, caps) != FALSE;
  };
  EXPECT_TRUE(accepts("format=I420,width=32768,height=32768"));
  EXPECT_FALSE(accepts("format=I420,width=32769,height=8"));
  EXPECT_FALSE(accepts("format=I420,width=8,height=32769"));
  for (const std::string format : {"RGB", "YUY2", "I420_10LE"}) {
    EXPECT_FALSE(accepts("width=8,height=8,format=" + format));
  }
}

TEST(Formats, TheLongestRowsAndColumnsAreExact) {
  for (const Image& image :
       {Generate(Pattern::kTexture, 32768, 9), Generate(Pattern::kTexture, 9, 32768)}) {
    EXPECT_SAME(Harness("dctsim", InfoFor(image)).Process(image), JpegRoundTrip(image, {}));
  }
}

// Wide strides, gaps before the planes, and more rows than the caps have.
BufferPtr PaddedBuffer(const GstVideoInfo& info, int rows, bool separate_memories) {
  BufferPtr buffer(gst_buffer_new());
  std::array<gsize, GST_VIDEO_MAX_PLANES> offsets = {};
  std::array<gint, GST_VIDEO_MAX_PLANES> strides = {};
  gsize size = 0;
  for (guint p = 0; p < info.finfo->n_planes; ++p) {
    strides[p] = info.stride[p] + 37;
    offsets[p] = size + 101;
    const gsize bytes = 101 + static_cast<gsize>(strides[p]) * (rows >> info.finfo->h_sub[p]);
    if (separate_memories) {
      gst_buffer_append_memory(buffer.get(), gst_allocator_alloc(nullptr, bytes, nullptr));
    }
    size += bytes;
  }
  if (!separate_memories) {
    gst_buffer_append_memory(buffer.get(), gst_allocator_alloc(nullptr, size, nullptr));
  }
  const std::string filler(size, static_cast<char>(kFiller));
  gst_buffer_fill(buffer.get(), 0, filler.data(), size);
  gst_buffer_add_video_meta_full(buffer.get(), GST_VIDEO_FRAME_FLAG_NONE, info.finfo->format,
                                 info.width, rows, info.finfo->n_planes, offsets.data(),
                                 strides.data());
  return buffer;
}

// 1076 rows end inside a block, so coding the meta's 1088 would show.
TEST_P(Layout, AVideoMetaIsFollowedAndItsPaddingLeftAlone) {
  for (const int height : {1080, 1076}) {
    const Image image = Generate(Pattern::kTexture, 204, height, chroma());
    for (const GstVideoFormat each :
         {format(), rgb() ? GST_VIDEO_FORMAT_BGR : GST_VIDEO_FORMAT_NV12}) {
      const Harness harness(Element(), InfoFor(image, each));
      for (const bool separate : {false, true}) {
        ExpectCodedInPlace(harness, PaddedBuffer(harness.info(), 1088, separate), image,
                           Jpeg(image));
      }
    }
  }
}

TEST_P(Layout, ACropMetaSetsThePictureAndItsGrid) {
  const Image whole = Noise(100, 80);
  const Image part = Crop(whole, 10, 6, 51, 41);
  const GstVideoInfo whole_info = Info(whole);
  const Harness harness(Element(), Info(part));
  BufferPtr buffer = MakeBuffer(whole, whole_info);
  gst_buffer_add_video_meta(buffer.get(), GST_VIDEO_FRAME_FLAG_NONE, format(), 100, 80);
  GstVideoCropMeta* const crop = gst_buffer_add_video_crop_meta(buffer.get());
  crop->x = 10;
  crop->y = 6;
  crop->width = 51;
  crop->height = 41;
  ASSERT_EQ(harness.Push(std::move(buffer)), GST_FLOW_OK);
  const Image out = ReadImage(whole_info, harness.Pull().get());
  EXPECT_SAME(Crop(out, 10, 6, 51, 41), Jpeg(part));
  EXPECT_SAME(Crop(out, 0, 0, 10, 80), Crop(whole, 0, 0, 10, 80));
}

TEST_P(Layout, VideocropGivesTheSamePictureWhetherOrNotTheSinkAcceptsCropMeta) {
  for (const std::string crop : {"left=10 top=6 right=4", "left=3 top=5 bottom=2"}) {
    const std::string source =
        "videotestsrc pattern=zone-plate kx2=30 ky2=30 num-buffers=2 ! videoconvert ! " + Caps() +
        ",width=160,height=120 ! videocrop " + crop;
    const Clip expected = Jpeg(Pipeline(source + " ! appsink name=out").Collect(), {});
    for (const bool accepts : {false, true}) {
      const Pipeline pipeline(source + " ! " + Element() + " ! appsink name=out");
      if (accepts) pipeline.AcceptMetas();
      EXPECT_SAME(pipeline.Collect(), expected) << crop << ", " << accepts;
    }
  }
}

}  // namespace
}  // namespace dctsim::test
