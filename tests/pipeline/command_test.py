"""How the dctsim command behaves: its help, its errors, and what it leaves behind."""

import os
import re
import shutil
import signal
import subprocess
import time
import unittest

from sandbox import CLIP_WITH_AUDIO, DCTSIM, MEDIA, ROOT, Sandbox

LONG_CLIP = MEDIA / "cockatoo.mp4"


class Command(Sandbox):
    def setUp(self):
        super().setUp()
        shutil.copy(CLIP_WITH_AUDIO, self.folder / "in.mp4")

    def test_help_lists_every_property_and_the_manual_every_option(self):
        text = self.succeed([DCTSIM, "--help"]).stdout
        listing = self.succeed("gst-inspect-1.0 --no-colors dctsimrgb").stdout
        properties = set(re.findall(r"^  ([a-z-]+) +: ", listing.split("Properties:")[1], re.M))
        listed = set(re.findall(r"^  ([a-z-]+)=", text, re.M))
        self.assertEqual(listed, properties - {"name", "parent", "qos"})
        manual = (ROOT / "tools/dctsim.1").read_text().replace("\\-", "-")
        for option in re.findall(r"--[a-z]+", text.split("Properties:")[0]):
            self.assertIn(option, manual)

    def test_any_file_name_will_do(self):
        for name in "-a b'\"!%d#?=é\n.mp4", os.fsdecode(b"\xff\xfe"), "q=1", "x" * 250 + ".mp4":
            shutil.copy(CLIP_WITH_AUDIO, self.folder / name)
            output = name[:250] + ".y4m"
            self.dctsim("--", name, output)
            self.assertGreater((self.folder / output).stat().st_size, 36 * 320 * 240)

    def test_a_fraction_for_a_quality_is_rounded(self):
        for fraction, whole in [
            ("quality=19.6", "quality=20"),
            ("mode=h264 preset=fast crf=31.4", "mode=h264 preset=fast crf=31"),
            ("bitrate=2.497e2", "bitrate=250"),
        ]:
            self.dctsim("in.mp4", "fraction.y4m", *fraction.split())
            self.dctsim("in.mp4", "whole.y4m", *whole.split())
            self.assert_same_bytes("fraction.y4m", "whole.y4m")
        self.assert_refused(["in.mp4", "out.mkv", "quality=100.6"], 'is "100.6", but must be 0 to')
        self.assert_refused(["in.mp4", "out.mkv", "gop-size=2.5"], "must be 1 to 600")

    def test_a_leading_zero_does_not_make_a_number_octal(self):
        self.dctsim("in.mp4", "zeros.y4m", "quality=050", "block-size=08", "grid-x=009")
        self.dctsim("in.mp4", "plain.y4m", "quality=50", "block-size=8", "grid-x=9")
        self.assert_same_bytes("zeros.y4m", "plain.y4m")
        self.dctsim(MEDIA / "chelsea.png", "ten.y4m", "--repeat", "010")
        self.assertEqual(self.streams("ten.y4m"), ["video,451,10"])

    def test_each_error_is_one_line_with_its_cause(self):
        (self.folder / "junk.mp4").write_text("not a video" * 9)
        (self.folder / "empty.mp4").touch()
        (self.folder / "cut.mp4").write_bytes(CLIP_WITH_AUDIO.read_bytes()[:3000])
        (self.folder / "cut.png").write_bytes((MEDIA / "chelsea.png").read_bytes()[:9000])
        os.mkfifo(self.folder / "pipe")
        self.ffmpeg("-i in.mp4 sound.wav -frames:v 1 cut.jpg")
        os.truncate(self.folder / "cut.jpg", 3000)
        for arguments, cause in [
            ([], "INPUT is required"),
            (["in.mp4", "out.mkv", "--colour"], "--colour"),
            (["absent.mp4", "out.mkv"], "no such file: absent.mp4"),
            (["pipe", "out.mkv"], "not a regular file"),
            (["empty.mp4", "out.mkv"], "it is empty"),
            (["junk.mp4", "out.mkv"], "cannot decode junk.mp4"),
            (["cut.mp4", "out.mkv"], "cannot decode cut.mp4"),
            (["cut.png", "out.png"], "cannot decode cut.png"),
            (["cut.jpg", "out.png"], "cut short"),
            (["sound.wav", "out.mkv"], "no video or image"),
            (["in.mp4", "out.avi"], 'unknown extension ".avi"'),
            (["in.mp4", "out.mkv", "--compare", "pair.jpg"], "unknown extension"),
            (["in.mp4", "out.png", "--compare", "./out.png"], "the same file"),
            (["in.mp4", "absent/out.mkv"], "No such file or directory"),
            (["in.mp4", "out.mkv", "quality"], "expected PROPERTY=VALUE"),
            (["in.mp4", "out.mkv", "name=x"], 'no property "name"'),
            (["in.mp4", "out.mkv", "quality=101"], "must be 0 to 100"),
            (["in.mp4", "out.mkv", "mode=av1"], "must be jpeg|mpeg2"),
            (["in.mp4", "out.mkv", "luma-table=<1,2>"], "2 entries"),
            (["--sweep", "in.mp4", "folder", "crf=3"], "crf cannot be set"),
            (["--sweep", "junk.mp4", "folder"], "cannot decode"),
        ]:
            self.assert_refused(arguments, cause)

    def test_a_missing_decoder_is_named(self):
        self.ffmpeg("-i in.mp4 -an -c:v mpeg4 -vtag XVID known.avi")
        unknown = (self.folder / "known.avi").read_bytes().replace(b"XVID", b"ABCD")
        (self.folder / "unknown.avi").write_bytes(unknown[:5700] + bytes(len(unknown) - 5700))
        self.assert_refused(["unknown.avi", "out.mkv"], "no decoder is installed for a video track")

    def test_the_lack_of_a_lossless_encoder_is_named(self):
        (self.folder / "none.c").write_text("void* avcodec_find_encoder_by_name() { return 0; }")
        self.succeed("cc -shared -fPIC none.c -o none.so")
        self.assert_refused(["in.mp4", "out.mp4"], "no lossless encoder", LD_PRELOAD="./none.so")

    def test_a_full_disk_is_named_and_spoils_no_earlier_result(self):
        for name in "out.mkv", "out.mp4", "out.y4m", "out.png":
            (self.folder / name).write_text("an earlier result")
            command = f"ulimit -f 20; exec '{DCTSIM}' --overwrite in.mp4 {name}"
            self.assert_refused(command, f"cannot write {name}: File too large")
            (self.folder / f"full-{name}").symlink_to("/dev/full")
            self.assert_refused(["--overwrite", "in.mp4", f"full-{name}"], "No space left")

    def test_a_file_is_replaced_only_when_asked_and_the_input_never(self):
        self.dctsim("in.mp4", "in.mkv")
        self.assert_refused(["in.mp4", "in.mkv"], "--overwrite")
        (self.folder / "soft.mkv").symlink_to("in.mkv")
        os.link(self.folder / "in.mkv", self.folder / "hard.png")
        for name in "in.mkv", f"../{self.folder.name}/in.mkv", "soft.mkv", "hard.png":
            self.assert_refused(["--overwrite", "in.mkv", name], "it is the input")
        self.assert_refused(["--overwrite", "in.mkv", "a.mkv", "--compare=hard.png"], "the input")

    def test_an_interruption_leaves_nothing(self):
        for number in signal.SIGINT, signal.SIGTERM:
            command = [DCTSIM, LONG_CLIP, "out.mkv", "--compare", "pair.png"]
            with subprocess.Popen(command, cwd=self.folder, stderr=subprocess.PIPE) as process:
                while not any(path.stat().st_size for path in self.folder.glob(".dctsim-*")):
                    self.assertIsNone(process.poll())
                    time.sleep(0.01)
                process.send_signal(number)
                self.assertEqual(process.communicate(timeout=60)[1], b"dctsim: interrupted\n")
            self.assertEqual(process.returncode, -number)
            self.assertEqual(os.listdir(self.folder), ["in.mp4"])

    def test_progress_shows_on_a_terminal(self):
        text = self.on_terminal("in.mp4", "out.mkv", "transform=reference", "block-size=32")
        self.assertRegex(text, r"\r\S+frame \d+, \d+%\r\S+36 frames, PSNR \S+ dB, \S+ kbit/s")


unittest.main()
