// Working in place never changes memory that someone else still holds.

#include <gst/app/gstappsrc.h>

#include "plugin/subject.h"
#include "support/expect.h"
#include "support/ffmpeg.h"
#include "support/media.h"
#include "support/pipeline.h"
#include "support/shell.h"

namespace dctsim::test {
namespace {

class Ownership : public OnEachElement {
 protected:
  static std::string Source() {
    return "videotestsrc num-buffers=5 ! " + Caps() + ",width=160,height=120";
  }
};

RUN_ON_EACH_ELEMENT(Ownership);

TEST_P(Ownership, TheOtherBranchOfATeeIsUnchanged) {
  const Clip source = Pipeline(Source() + " ! appsink name=out").Collect();
  const Pipeline pipeline(Source() + " ! tee name=t ! queue ! " + Element() +
                          " ! appsink name=out "
                          "t. ! queue ! appsink name=other sync=false wait-on-eos=false");
  EXPECT_SAME(pipeline.Collect(), Jpeg(source));
  EXPECT_SAME(pipeline.Collect("other"), source);
}

TEST_P(Ownership, ReadOnlyAppsrcMemoryIsUnchanged) {
  const Image image = Noise(64, 48);
  std::string bytes = BytesOf(MakeBuffer(image, Info(image)).get());
  const std::string before = bytes;
  const Pipeline pipeline("appsrc name=in format=time caps=" + Caps() +
                          ",width=64,height=48,framerate=1/1 "
                          "! " +
                          Element() + " ! appsink name=out");
  gst_element_set_state(pipeline.get(), GST_STATE_PAUSED);
  const ObjectPtr<GstElement> element = pipeline.Find("in");
  GstAppSrc* const source = GST_APP_SRC(element.get());
  gst_app_src_push_buffer(
      source, gst_buffer_new_wrapped_full(GST_MEMORY_FLAG_READONLY, bytes.data(), bytes.size(), 0,
                                          bytes.size(), nullptr, nullptr));
  gst_app_src_end_of_stream(source);
  EXPECT_SAME(pipeline.Collect(), Clip{Jpeg(image)});
  EXPECT_TRUE(bytes == before);
}

// Two instances with different grids would pile damage onto a frame that was changed.
TEST_P(Ownership, ImagefreezesFrameIsUnchanged) {
  const Image source = Pipeline(Source() + " ! appsink name=out").Collect()[0];
  const Pipeline pipeline(Source() + " ! imagefreeze num-buffers=4 ! " + Element() +
                          " quality=10 ! " + Element() + " grid-x=3 ! appsink name=out");
  EXPECT_SAME(pipeline.Collect(), Clip(4, Jpeg(Jpeg(source, {.quality = 10}), {.grid_x = 3})));
}

TEST_P(Ownership, AnH264DecodersReferenceFramesAreUnchanged) {
  const TemporaryFolder folder;
  const std::string file = folder.PathOf("clip.mp4");
  Ffmpeg(FfmpegInput(folder.PathOf("clip.yuv"), RealClip(24, 320, 184, "scale=320:184")) +
         (rgb() ? " -c:v libx264rgb" : " -c:v libx264") +
         " -x264-params bframes=3:b-adapt=0:ref=4 " + file);
  ASSERT_NE(Shell("ffprobe -v error -show_entries frame=pict_type -of csv " + file).find(",B"),
            std::string::npos);
  const Clip decoded = rgb() ? FfmpegDecodeRgb(file, 320, 184) : FfmpegDecode(file, 320, 184);
  // With video meta accepted, the decoder hands out the very memory that it predicts from.
  for (const bool accepts : {false, true}) {
    const Pipeline pipeline("filesrc location=" + file + " ! qtdemux ! avdec_h264 ! " + Element() +
                            " quality=5 ! appsink name=out");
    if (accepts) pipeline.AcceptMetas();
    EXPECT_SAME(pipeline.Collect(), Jpeg(decoded, {.quality = 5}));
  }
}

}  // namespace
}  // namespace dctsim::test
