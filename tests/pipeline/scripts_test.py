"""scripts/demo and scripts/sweep, as a user runs them."""

import csv
import re
import shutil
import unittest

from sandbox import CLIP_WITH_AUDIO, MEDIA, ROOT, Sandbox

DEMO = ROOT / "scripts/demo"
SWEEP = ROOT / "scripts/sweep"


class Scripts(Sandbox):
    def demo(self, *arguments):
        """The streams of the two files that the demo says it wrote."""
        paths = re.findall(r": +(/.*)", self.succeed([DEMO, *arguments]).stdout)
        return [self.streams(path) for path in paths]

    def test_demo_generates_a_clip(self):
        self.assertEqual(self.demo("mode=mpeg2"), [["video,640,75"], ["video,1280,1"]])

    def test_demo_keeps_audio_and_takes_any_file_name(self):
        shutil.copy(CLIP_WITH_AUDIO, self.folder / 'my "best" clip!.mp4')
        result, picture = self.demo('my "best" clip!.mp4', "quality=20")
        self.assertEqual(result[0], "video,320,36")
        self.assertRegex(result[1], "^audio,")
        self.assertEqual(picture, ["video,640,1"])

    def test_demo_result_is_the_exact_round_trip(self):
        self.demo(CLIP_WITH_AUDIO, "quality=20")
        self.succeed(
            "ffmpeg -i dctsim-demo/result.mkv -vsync passthrough -f rawvideo ours\n"
            f"gst-launch-1.0 filesrc location={CLIP_WITH_AUDIO} ! decodebin ! videoconvert"
            " ! jpegenc quality=20 idct-method=islow ! jpegdec idct-method=islow"
            " ! filesink location=theirs"
        )
        self.assert_same_bytes("ours", "theirs")

    def test_demo_takes_images(self):
        for name in "cat.png", "cat.jpg", "cat.bmp", "cat.tiff":
            self.succeed(["ffmpeg", "-i", MEDIA / "chelsea.png", name])
            self.assertEqual(self.demo(name), [["video,451,50"], ["video,902,1"]], name)

    def test_bad_input_gets_one_line(self):
        (self.folder / "junk.mp4").write_text("not a video")
        self.succeed(["ffmpeg", "-i", CLIP_WITH_AUDIO, "sound.wav"])
        for script in DEMO, SWEEP:
            self.assert_one_line_error([script, "absent.mp4"], "no such file: absent.mp4")
            self.assert_one_line_error([script, "junk.mp4"], "cannot decode")
            self.assert_one_line_error([script, "sound.wav"], "cannot decode")
            self.assert_one_line_error([script, CLIP_WITH_AUDIO, "colour=1"], "colour")
            self.assert_one_line_error([script, CLIP_WITH_AUDIO, "grid-x=99"], "grid-x")
            self.assert_one_line_error([script, CLIP_WITH_AUDIO, "luma-table=<1>"], "1 entries")
        self.assert_one_line_error([SWEEP, CLIP_WITH_AUDIO, "bitrate=5"], "bitrate")
        self.assertEqual(list(self.folder.glob("dctsim-*")), [])

    def test_a_busy_apt_is_waited_for(self):
        fake = self.folder / "apt-get"
        fake.write_text(
            '#!/bin/sh\necho "$@" >>calls\n[ $(($(wc -l <calls) % 2)) = 0 ]'
            ' || { echo "E: Could not get lock /var/lib/dpkg/lock-frontend."; exit 100; }\n'
        )
        fake.chmod(0o755)
        (self.folder / "sudo").symlink_to(shutil.which("env"))
        result = self.succeed(
            f"PATH=$PWD:$PATH; source '{ROOT}/scripts/setup.sh'; need_packages no-such-package"
        )
        self.assertIn("Waiting", result.stderr)
        calls = (self.folder / "calls").read_text().splitlines()
        self.assertEqual([call.split()[1] for call in calls], 2 * ["update"] + 2 * ["install"])

    def test_sweep_writes_a_rising_curve_that_ffmpeg_confirms(self):
        progress = self.succeed([SWEEP, CLIP_WITH_AUDIO, "mode=mpeg2"]).stderr
        self.assertIn("[11/11]", progress)
        self.assertEqual(self.streams("dctsim-sweep/sweep.png"), ["video,900,1"])
        table = (self.folder / "dctsim-sweep/sweep.csv").read_text().splitlines()
        rows = {int(row["quality"]): row for row in csv.DictReader(table)}
        for column in "bits_per_frame", "kbit_per_s", "psnr":
            values = [float(row[column]) for row in rows.values()]
            self.assertEqual(values, sorted(set(values)), column)

        raw = "-f rawvideo -s 320x240 -i"
        log = self.succeed(
            f"ffmpeg -i {CLIP_WITH_AUDIO} -vsync passthrough -f rawvideo source\n"
            "gst-launch-1.0 filesrc location=source ! rawvideoparse width=320 height=240"
            " ! dctsim mode=mpeg2 ! filesink location=coded\n"
            f"ffmpeg {raw} source {raw} coded -lavfi psnr -f null -"
        ).stderr
        expected = float(re.search(r"average:([\d.]+)", log)[1])
        self.assertAlmostEqual(float(rows[50]["psnr"]), expected, delta=0.01)


unittest.main()
