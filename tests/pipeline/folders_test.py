"""The dctsim command on folders, sequences and pipes."""

import os
import signal
import unittest

from PIL import Image
from sandbox import CLIP, DCTSIM, MEDIA, Sandbox

PHOTO = Image.open(MEDIA / "chelsea.png").convert("RGB").resize((70, 38))
RESULTS = ["A b.png", "deep/er/100%d.png", "deep/clip.mkv", "moving.mkv", "single.png"]


class Folders(Sandbox):
    def setUp(self):
        super().setUp()
        self.source = self.folder / "photos"
        (self.source / "deep/er").mkdir(parents=True)
        for name in "A b.JPG", "deep/er/100%d.Tiff", "single.gif":
            PHOTO.save(self.source / name)
        PHOTO.save(self.source / "moving.gif", save_all=True, append_images=[PHOTO.rotate(9)])
        self.ffmpeg(f"{CLIP} photos/deep/clip.MOV")

    def written(self, folder="out"):
        files = (path for path in (self.folder / folder).rglob("*") if path.is_file())
        return sorted(str(path.relative_to(self.folder / folder)) for path in files)

    def test_the_tree_is_mirrored_and_each_file_is_as_it_would_be_alone(self):
        (self.source / "notes.txt").write_text("no picture\n" * 99)
        (self.source / "._A b.JPG").write_text("a resource fork")
        result = self.succeed([DCTSIM, "photos/", "out/", "quality=10"])
        self.assertEqual(self.written(), sorted(RESULTS))
        self.assertRegex(result.stderr, r"^dctsim: warning: passing over photos/notes.txt.*\n$")
        self.dctsim("photos/A b.JPG", "alone.png", "quality=10")
        self.assert_same_bytes("alone.png", "out/A b.png")
        self.dctsim("photos/deep/clip.MOV", "alone.mkv", "quality=10")
        self.assertTrue(self.frames("alone.mkv") == self.frames("out/deep/clip.mkv"))

    def test_two_inputs_for_one_output_are_refused_before_any_is_written(self):
        PHOTO.save(self.source / "A b.png")
        self.assert_refused(["photos", "out"], "would both become out/A b.png")
        self.assert_refused(["photos", "photos/."], "OUTPUT is the input folder")
        self.assert_refused(["photos", "out.mkv"], "%03d.png")

    def test_a_bad_file_is_named_and_the_rest_are_done(self):
        (self.source / "bad.jpg").write_text("no picture")
        result = self.attempt([DCTSIM, "photos", "out"])
        self.assertEqual((result.returncode, self.written()), (1, sorted(RESULTS)))
        self.assertRegex(result.stderr, r"^dctsim: cannot decode photos/bad.jpg: .*\n$")

    def test_a_second_run_does_only_what_is_missing_even_inside_the_input(self):
        self.succeed([DCTSIM, "photos", "photos/out"])
        (self.source / "out/single.png").unlink()
        (self.source / "out/A b.png").write_text("kept")
        result = self.succeed([DCTSIM, "photos", "photos/out"])
        self.assertEqual(result.stdout, "1 written, 4 there already, 0 failed\n")
        self.assertEqual(self.written("photos/out"), sorted(RESULTS))
        self.assertEqual((self.source / "out/A b.png").read_text(), "kept")
        overwritten = self.succeed([DCTSIM, "--overwrite", "photos", "photos/out"])
        self.assertIn("5 written", overwritten.stdout)

    def test_a_bar_shows_on_a_terminal(self):
        self.assertRegex(self.on_terminal("photos", "out"), r"\[[# ]{30}\] \d/5")


class Sequences(Sandbox):
    def test_frames_go_in_and_out_as_a_clip(self):
        self.ffmpeg(f"{CLIP} -pix_fmt rgb24 -c:v png clip.mov -start_number 0 in%03d.png")
        self.assertEqual(self.dctsim("in%03d.png", "new/%02d.png", "mode=mpeg2"), "")
        numbered = [f"{i:02}.png" for i in range(1, 26)]
        self.assertEqual(sorted(os.listdir(self.folder / "new")), numbered)
        self.dctsim("clip.mov", "out.mkv", "mode=mpeg2")
        self.assertTrue(self.frames("new/%02d.png") == self.frames("out.mkv", "-pix_fmt rgb24"))
        self.assert_refused(["--overwrite", "in%03d.png", "in%3d.png"], "it is the input")
        (self.folder / "new/01.png").unlink()
        self.assert_refused(["in%03d.png", "new/%02d.png"], "new/02.png: it exists")
        os.truncate(self.folder / "in007.png", 500)
        self.assert_refused(["in%03d.png", "other/%02d.png"], "cut short")
        self.assert_refused(["none%03d.png", "other.mkv"], "no such file")

    def test_it_stands_between_two_ffmpegs(self):
        self.ffmpeg(f"{CLIP} in.y4m")
        self.dctsim("in.y4m", "expected.y4m", "mode=h264")
        for form in "yuv4mpegpipe", "matroska -c:v ffv1", "nut -c:v rawvideo":
            result = self.succeed(
                f"ffmpeg -v error -i in.y4m -f {form} - | '{DCTSIM}' - - mode=h264"
                " | ffmpeg -v error -y -i - -c:v ffv1 out.mkv"
            )
            self.assertRegex(result.stderr, r"^25 frames, PSNR .*\n$")
            self.assertTrue(self.frames("out.mkv") == self.frames("expected.y4m"), form)

    def test_a_still_comes_through_a_pipe(self):
        PHOTO.save(self.folder / "in.jpg")
        self.dctsim("in.jpg", "expected.png")
        self.succeed(f"cat in.jpg | '{DCTSIM}' - out.png")
        self.assert_same_bytes("out.png", "expected.png")

    def test_a_closed_pipe_ends_it_quietly(self):
        self.ffmpeg(f"{CLIP} in.y4m")
        result = self.attempt(f"'{DCTSIM}' in.y4m - --compare pair.png | head -c 9")
        self.assertEqual((result.stdout, result.stderr), ("YUV4MPEG2", ""))
        self.assertEqual(result.returncode, 128 + signal.SIGPIPE)
        self.assertEqual(os.listdir(self.folder), ["in.y4m"])


unittest.main()
