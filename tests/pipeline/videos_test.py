"""The dctsim command on videos."""

import csv
import itertools
import re
import unittest

import numpy as np
from PIL import Image
from sandbox import CLIP, DCTSIM, TONE, UNTOUCHED, Sandbox

VARIABLE = (
    "-f lavfi -i testsrc2=s=320x240:r=30:d=12 -preset ultrafast"
    " -vf \"select='lt(n,90)+not(mod(n,5))'\" -fps_mode vfr"
)


class Videos(Sandbox):
    def test_the_comparison_is_always_the_tenth_frame(self):
        for codec in "libx265 -x265-params log-level=none", "libx264":
            self.ffmpeg(f"{CLIP} {TONE} -c:v {codec} in.mp4")
            source = np.frombuffer(self.frames("in.mp4", "-pix_fmt rgb24"), np.uint8)
            for _ in range(2):
                self.dctsim("in.mp4", "out.mkv", "quality=3", "--compare", "pair.png")
                with Image.open(self.folder / "pair.png") as pair:
                    before, after = np.split(np.asarray(pair, int), 2, axis=1)
                errors = np.abs(source.reshape(25, 96, 160, 3) - before).mean(axis=(1, 2, 3))
                self.assertEqual(errors.argmin(), 9)
                self.assertGreater(np.abs(after - before).mean(), 2 * errors.min())

    def test_interlaced_video_becomes_pngs_and_a_comparison(self):
        self.ffmpeg(f"{CLIP} -vf setfield=tff -pix_fmt yuv444p in.y4m")
        source = np.frombuffer(self.frames("in.y4m", "-pix_fmt rgb24"), np.uint8).astype(int)
        self.dctsim("in.y4m", "%02d.png", UNTOUCHED, "subsampling=444", "--compare", "pair.png")
        result = np.frombuffer(self.frames("%02d.png"), np.uint8)
        self.assertLess(np.abs(result - source).mean(), 2)
        self.assertEqual(self.streams("pair.png"), ["video,320,1"])
        self.ffmpeg("-i in.y4m -s 8x1 -pix_fmt gray -c:v ffv1 row.mkv")
        self.dctsim("row.mkv", "row%02d.png", UNTOUCHED)
        self.assertTrue(self.frames("row%02d.png") == self.frames("row.mkv"))

    def test_each_format_is_kept_and_coded_as_the_element_codes_it(self):
        formats = {"yuv420p": "i420", "yuv422p": "y42b", "yuv444p": "y444", "gray": "gray8"}
        for theirs, ours in formats.items():
            self.ffmpeg(f"{CLIP} -pix_fmt {theirs} -c:v ffv1 in.mkv")
            (self.folder / "source").write_bytes(self.frames("in.mkv"))
            self.succeed(
                f"gst-launch-1.0 filesrc location=source ! rawvideoparse format={ours} width=160"
                " height=96 ! dctsim mode=h264 ! filesink location=expected"
            )
            for output in "out.mkv", "OUT.Y4M":
                self.assertEqual(self.dctsim("in.mkv", output, "mode=h264"), "")
                self.assertEqual(self.probe(output, "stream=pix_fmt"), [theirs])
                self.frames(output)
                self.assert_same_bytes("raw", "expected")

    def test_odd_sizes_and_rgb_are_kept(self):
        # Rows with padding, and planes without that are larger than a write.
        for size, output in itertools.product(["71x39", "768x401"], ["out.y4m", "out.mkv"]):
            self.ffmpeg(f"{CLIP} -s {size} -pix_fmt yuv420p in.y4m")
            self.dctsim("in.y4m", output, UNTOUCHED)
            self.assertTrue(self.frames(output) == self.frames("in.y4m"), output)
        self.ffmpeg(f"{CLIP} -pix_fmt rgba -c:v png in.mov")
        self.assertEqual(self.dctsim("in.mov", "out.mkv"), "")
        self.assertEqual(self.probe("out.mkv", "stream=pix_fmt"), ["bgra"])

    def test_mp4_is_lossless_in_every_format_and_size(self):
        for size, pixels in itertools.product(
            ["160x96", "71x39"], ["yuv420p", "yuv422p", "yuv444p", "gray", "bgr0"]
        ):
            codecs = "-c:v ffv1 -c:a pcm_s16le"
            self.ffmpeg(f"{CLIP} {TONE} -s {size} -pix_fmt {pixels} {codecs} in.mkv")
            for output in "out.mkv", "out.mp4":
                self.assertEqual(self.dctsim("in.mkv", output, "quality=20"), "")
            shown = {"bgr0": "-pix_fmt rgb24", "gray": "-vf extractplanes=y"}.get(pixels, "")
            same = self.frames("out.mp4", shown) == self.frames("out.mkv", shown)
            self.assertTrue(same, (size, pixels))
        self.ffmpeg("-i in.mkv -f s16le before")
        self.ffmpeg("-i out.mp4 -f s16le after")
        self.assert_same_bytes("before", "after")

    def test_range_and_matrix_are_kept(self):
        for given, expected in [
            ("-pix_fmt yuvj420p -colorspace smpte170m", "pc,smpte170m"),
            ("-color_range pc -colorspace bt709", "pc,bt709"),
            ("-color_range tv -colorspace bt709", "tv,bt709"),
            ("-color_range tv -colorspace bt2020nc -color_primaries bt2020", "tv,bt2020nc"),
        ]:
            self.ffmpeg(f"{CLIP} {given} in.mp4")
            self.dctsim("in.mp4", "out.mkv", UNTOUCHED)
            self.assertEqual(self.probe("out.mkv", "stream=color_range,color_space"), [expected])
            self.assertTrue(self.frames("out.mkv") == self.frames("in.mp4"), given)
            warning = self.dctsim("in.mp4", "out.y4m")
            self.assertEqual(self.probe("out.y4m", "stream=color_range"), [expected[:2]])
            self.assertEqual(warning, "" if "170m" in expected else "not kept: the colour matrix")

    def test_every_rotation_comes_upright(self):
        self.ffmpeg(f"{CLIP} plain.mp4")
        for angle in 0, 90, 180, 270:
            self.ffmpeg(f"-i plain.mp4 -c copy -metadata:s:v rotate={angle} in.mp4")
            for output in "out.mkv", "out.y4m", "out.mp4":
                self.dctsim("in.mp4", output, UNTOUCHED)
                self.assertTrue(self.frames(output) == self.frames("in.mp4"), (angle, output))

    def test_every_track_is_kept_or_named(self):
        (self.folder / "text.srt").write_text("1\n00:00:00,200 --> 00:00:00,700\nTom & Jerry\n")
        inputs = f"{CLIP} {CLIP} {TONE} {TONE} {TONE} -i text.srt"
        maps = " ".join(f"-map {i}" for i in range(6))
        codecs = "-c:a:0 aac -c:a:1 flac -c:a:2 wavpack -c:s srt -metadata:s:a:1 language=fin"
        self.ffmpeg(f"{inputs} {maps} {codecs} in.mkv")
        self.assertEqual(self.dctsim("in.mkv", "out.mkv"), "")
        names = sorted(self.probe("out.mkv", "stream=codec_name"))
        self.assertEqual(names, ["aac", "ffv1", "ffv1", "flac", "subrip", "wavpack"])
        self.assertIn("fin", self.probe("out.mkv", "stream_tags=language"))
        for name in "in", "out":
            self.ffmpeg(f"-i {name}.mkv {name}.srt")
        self.assert_same_bytes("in.srt", "out.srt")
        self.assertEqual(self.dctsim("in.mkv", "text.mp4"), "")
        self.assertEqual(self.dctsim("text.mp4", "text.mkv"), "")
        self.ffmpeg("-i text.mkv out.srt")
        self.assert_same_bytes("in.srt", "out.srt")
        warning = self.dctsim("in.mkv", "out.y4m")
        for kind in "a video track", "an audio track", "a subtitle":
            self.assertIn(kind, warning)

    def test_audio_survives_every_common_container(self):
        for name in "in.mp4", "in.webm", "in.ts", "in.avi", "in.mpg", "in.ogv":
            self.ffmpeg(f"{CLIP} {TONE} {name}")
            self.assertEqual(self.dctsim(name, "out.mkv"), "", name)
            video, audio = self.streams("out.mkv")
            self.assertEqual((video, audio[:6]), ("video,160,25", "audio,"), name)

    def test_a_track_that_ends_early_or_starts_late_holds_nothing_up(self):
        long_clip = "-f lavfi -i testsrc2=s=64x48:r=25:d=40"
        for offset, name in (0, "early.mp4"), (38, "late.mkv"):
            self.ffmpeg(f"{long_clip} -itsoffset {offset} {TONE} -preset ultrafast {name}")
            self.dctsim(name, "out.mkv")
            self.assertEqual(self.streams("out.mkv")[0], "video,64,1000")

    def test_more_than_eight_bits_are_named(self):
        self.ffmpeg(f"{CLIP} -pix_fmt yuv420p10le in.mp4")
        self.assertEqual(self.dctsim("in.mp4", "out.mkv"), "not kept: 10 bits a sample")
        self.assertEqual(self.probe("out.mkv", "stream=pix_fmt"), ["yuv420p"])

    def test_a_change_of_size_keeps_every_frame_at_the_first(self):
        self.ffmpeg(f"{CLIP} -c:v libx264 small.ts")
        self.ffmpeg("-f lavfi -i testsrc2=s=640x480:r=50:d=1 -c:v libx264 large.ts")
        (self.folder / "list").write_text("file small.ts\nfile large.ts\n")
        self.ffmpeg("-f concat -i list -c copy in.ts")
        for output in "out.mkv", "out.y4m":
            self.assertIn("a later change of size", self.dctsim("in.ts", output))
            self.assertEqual(self.streams(output), ["video,160,75"])

    def test_a_variable_rate_goes_by_its_timestamps(self):
        self.ffmpeg(f"{VARIABLE} in.mp4")
        self.ffmpeg("-i in.mp4 -c copy in.mkv")
        for name in "in.mp4", "in.mkv":
            messages = self.succeed(
                f"gst-launch-1.0 -m filesrc location={name} ! decodebin"
                " ! dctsim bitrate=800 post-messages=true ! fakesink"
            ).stdout
            spans = [0, 0, 0, 0]
            pattern = r"stream-time=\(guint64\)(\d+).*bits=\(guint64\)(\d+)"
            for time, bits in re.findall(pattern, messages):
                spans[(int(time) + 10**6) // (3 * 10**9)] += int(bits) / 3000
            for kbps in spans:
                self.assertAlmostEqual(kbps, 800, delta=80, msg=(name, spans))

        self.dctsim("in.mp4", "out.mkv")
        before, after = (self.probe(name, "packet=pts_time") for name in ("in.mp4", "out.mkv"))
        np.testing.assert_allclose(np.array(after, float), np.array(before, float), atol=0.001)
        self.assertEqual(self.dctsim("in.mp4", "out.y4m"), "not kept: the variable frame rate")

        self.succeed([DCTSIM, "--sweep", "in.mkv", "."])
        for row in csv.DictReader((self.folder / "sweep.csv").read_text().splitlines()):
            kbps = int(row["bits_per_frame"]) * int(row["frames"]) / 12000
            self.assertAlmostEqual(float(row["kbit_per_s"]) / kbps, 1, delta=0.015)


unittest.main()
