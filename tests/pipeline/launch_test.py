"""The element in real gst-launch-1.0 pipelines."""

import re
import unittest

from PIL import Image
from sandbox import CLIP_WITH_AUDIO, MEDIA, Sandbox

PHOTO = (
    "filesrc location=/usr/share/libjxl-testdata/jxl/flower/flower.png ! pngdec ! videoconvert"
    " ! videoscale ! video/x-raw,format=I420,width=1920,height=1080"
)
CLIP = f"filesrc location={CLIP_WITH_AUDIO} ! decodebin ! videoconvert ! video/x-raw,format=I420"


class Launch(Sandbox):
    def write(self, chain, name):
        return self.succeed(f"gst-launch-1.0 -q {chain} ! filesink location={name}")

    def test_equals_jpegenc_and_jpegdec(self):
        for source, quality in (PHOTO, 50), (PHOTO, 0), (CLIP, 10):
            codec = f"jpegenc quality={quality} idct-method=islow ! jpegdec idct-method=islow"
            self.write(f"{source} ! {codec}", "theirs")
            self.write(f"{source} ! dctsim quality={quality}", "ours")
            self.assert_same_bytes("ours", "theirs")

    def test_dctsimrgb_equals_pillow_and_keeps_alpha(self):
        photo = Image.open(MEDIA / "chelsea.png").convert("RGB")
        alpha = Image.linear_gradient("L").resize(photo.size)
        Image.merge("RGBA", (*photo.split(), alpha)).save(self.folder / "in.png")
        for sampling in "4:2:0", "4:2:2", "4:4:4":
            photo.save(self.folder / "real.jpg", quality=10, subsampling=sampling)
            element = f"dctsimrgb quality=10 subsampling={sampling.replace(':', '')}"
            self.write(f"filesrc location=in.png ! pngdec ! {element} ! pngenc", "out.png")
            with Image.open(self.folder / "real.jpg") as real:
                expected = Image.merge("RGBA", (*real.split(), alpha))
            with Image.open(self.folder / "out.png") as ours:
                self.assertTrue(ours.tobytes() == expected.tobytes(), sampling)

    def test_takes_a_table_from_the_command_line(self):
        flat = "<" + ",".join(["16"] * 64) + ">"
        self.write(f'{CLIP} ! dctsim luma-table="{flat}" chroma-table="{flat}"', "table")
        self.write(f"{CLIP} ! dctsim mode=uniform", "uniform")
        self.assert_same_bytes("table", "uniform")

    def test_warns_of_a_bad_table_on_the_command_line(self):
        result = self.write(f'{CLIP} ! dctsim luma-table="<16,11>"', "refused")
        self.assertIn("luma-table refused: it has 2 entries", result.stderr)
        self.write(f"{CLIP} ! dctsim", "default")
        self.assert_same_bytes("refused", "default")

    def test_fails_to_negotiate_other_formats_and_sizes(self):
        for caps in "format=RGB", "format=I420,width=32769,height=2":
            source = f"videotestsrc num-buffers=1 ! video/x-raw,{caps}"
            result = self.attempt(f"gst-launch-1.0 {source} ! dctsim ! fakesink")
            self.assertNotEqual(result.returncode, 0)
            self.assertRegex(result.stderr, "could not link|not-negotiated")

    def test_copies_a_frame_only_when_it_is_shared(self):
        def log_of(chain):
            command = f"gst-launch-1.0 -q videotestsrc num-buffers=3 ! {chain}"
            return self.succeed(command, GST_DEBUG="GST_PERFORMANCE:5").stderr

        self.assertNotIn("memcpy", log_of("dctsim ! fakesink"))
        shared = "tee name=t ! dctsim ! fakesink async=0 t. ! fakesink async=0"
        self.assertIn("memcpy", log_of(shared))

    def test_leaks_nothing(self):
        log = self.succeed(
            "gst-launch-1.0 -q videotestsrc num-buffers=30 ! video/x-raw,width=1280,height=720"
            " ! dctsim mode=mpeg2 bitrate=1 post-messages=true n-threads=2 ! dctsim ! fakesink",
            GST_TRACERS="leaks",
            GST_DEBUG="GST_TRACER:7",
        ).stderr
        self.assertIn("object-alive.class", log)
        self.assertEqual(re.findall(r"object-alive, type-name=\(string\)(\w+)", log), [])

    def test_every_blurb_says_which_modes_it_applies_to(self):
        listing = self.succeed("gst-inspect-1.0 --no-colors dctsimrgb").stdout
        blurbs = dict(re.findall(r"^  ([a-z-]+) +: (.*)", listing.split("Properties:")[1], re.M))
        for name in "name", "parent", "qos", "mode":
            del blurbs[name]
        self.assertEqual(len(blurbs), 21)
        for name, blurb in blurbs.items():
            self.assertRegex(blurb, "All modes|Only in (jpeg|mpeg2|h264)", name)


unittest.main()
