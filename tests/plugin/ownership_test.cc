// Working in place never changes memory that someone else still holds.

#include <gst/app/gstappsrc.h>

#include "support/expect.h"
#include "support/ffmpeg.h"
#include "support/harness.h"
#include "support/libjpeg.h"
#include "support/media.h"
#include "support/patterns.h"
#include "support/pipeline.h"
#include "support/shell.h"

namespace dctsim::test {
namespace {

const std::string kSource =
    "videotestsrc num-buffers=5 ! video/x-raw,format=I420,width=160,height=120";

TEST(Ownership, TheOtherBranchOfATeeIsUnchanged) {
  const Clip source = Pipeline(kSource + " ! appsink name=out").Collect();
  const Pipeline pipeline(kSource +
                          " ! tee name=t ! queue ! dctsim ! appsink name=out "
                          "t. ! queue ! appsink name=other sync=false wait-on-eos=false");
  EXPECT_SAME(pipeline.Collect(), JpegRoundTrip(source, {}));
  EXPECT_SAME(pipeline.Collect("other"), source);
}

TEST(Ownership, ReadOnlyAppsrcMemoryIsUnchanged) {
  const Image image = Generate(Pattern::kNoise, 64, 48);
  std::string bytes = ToBytes({image});
  const Pipeline pipeline(
      "appsrc name=in format=time caps=video/x-raw,format=I420,width=64,height=48,framerate=1/1 "
      "! dctsim ! appsink name=out");
  gst_element_set_state(pipeline.get(), GST_STATE_PAUSED);
  const ObjectPtr<GstElement> element = pipeline.Find("in");
  GstAppSrc* const source = GST_APP_SRC(element.get());
  gst_app_src_push_buffer(
      source, gst_buffer_new_wrapped_full(GST_MEMORY_FLAG_READONLY, bytes.data(), bytes.size(), 0,
                                          bytes.size(), nullptr, nullptr));
  gst_app_src_end_of_stream(source);
  EXPECT_SAME(pipeline.Collect(), Clip{JpegRoundTrip(image, {})});
  EXPECT_TRUE(bytes == ToBytes({image}));
}

// Two instances with different grids would pile damage onto a frame that was changed.
TEST(Ownership, ImagefreezesFrameIsUnchanged) {
  const Image source = Pipeline(kSource + " ! appsink name=out").Collect()[0];
  const Pipeline pipeline(
      kSource +
      " ! imagefreeze num-buffers=4 ! dctsim quality=10 ! dctsim grid-x=3 ! appsink name=out");
  EXPECT_SAME(pipeline.Collect(),
              Clip(4, JpegRoundTrip(JpegRoundTrip(source, {.quality = 10}), {.grid_x = 3})));
}

TEST(Ownership, AnH264DecodersReferenceFramesAreUnchanged) {
  const TemporaryFolder folder;
  const std::string file = folder.PathOf("clip.mp4");
  Ffmpeg(FfmpegInput(folder.PathOf("clip.yuv"), RealClip(24, 320, 184, "scale=320:184")) +
         " -c:v libx264 -x264-params bframes=3:b-adapt=0:ref=4 " + file);
  ASSERT_NE(Shell("ffprobe -v error -show_entries frame=pict_type -of csv " + file).find(",B"),
            std::string::npos);
  const Clip decoded = FfmpegDecode(file, 320, 184);
  // With video meta accepted, the decoder hands out the very memory that it predicts from.
  for (const bool accepts : {false, true}) {
    const Pipeline pipeline("filesrc location=" + file +
                            " ! qtdemux ! avdec_h264 ! dctsim quality=5 ! appsink name=out");
    if (accepts) pipeline.AcceptMetas();
    EXPECT_SAME(pipeline.Collect(), JpegRoundTrip(decoded, {.quality = 5}));
  }
}

}  // namespace
}  // namespace dctsim::test
