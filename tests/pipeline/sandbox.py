"""A test case that runs commands in a folder of its own."""

import os
import pathlib
import pty
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
MEDIA = pathlib.Path("/usr/lib/python3/dist-packages/imageio/resources/images")
DCTSIM = pathlib.Path(os.environ["DCTSIM_BUILD_DIR"]) / "tools/dctsim"
CLIP_WITH_AUDIO = MEDIA / "realshort.mp4"  # 36 frames of 320x240
CLIP = "-f lavfi -i testsrc2=s=160x96:r=25:d=1"
TONE = "-f lavfi -i sine=d=1"
UNTOUCHED = "planes=0"


class Sandbox(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def attempt(self, command, **env):
        """Runs a list of words, or a string through bash."""
        if isinstance(command, str):
            command = ["bash", "-euo", "pipefail", "-c", command]
        return subprocess.run(
            command,
            cwd=self.folder,
            env={**os.environ, **env},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=120,
        )

    def succeed(self, command, **env):
        result = self.attempt(command, **env)
        self.assertEqual(result.returncode, 0, f"{command}\n{result.stdout[-2000:]}{result.stderr}")
        return result

    def assert_one_line_error(self, command, cause, **env):
        result = self.attempt(command, **env)
        self.assertNotEqual(result.returncode, 0, command)
        self.assertEqual(len(result.stderr.splitlines()), 1, result.stderr)
        self.assertIn(cause, result.stderr)

    def assert_refused(self, arguments, cause, **env):
        """And no file comes, goes or changes."""

        def contents():
            return {path: path.is_file() and path.read_bytes() for path in self.folder.rglob("*")}

        before = contents()
        command = arguments if isinstance(arguments, str) else [DCTSIM, *arguments]
        self.assert_one_line_error(command, cause, **env)
        self.assertTrue(contents() == before, arguments)

    def on_terminal(self, *arguments):
        """What the command shows there."""
        ours, theirs = pty.openpty()
        command = [DCTSIM, *arguments]
        subprocess.run(command, cwd=self.folder, stdout=theirs, stderr=theirs, check=True)
        text = os.read(ours, 1 << 16).decode()
        for descriptor in ours, theirs:
            os.close(descriptor)
        return text

    def frames(self, path, options=""):
        """As FFmpeg decodes them, upright."""
        self.ffmpeg(f"-i {path} {options} -vsync passthrough -f rawvideo raw")
        return (self.folder / "raw").read_bytes()

    def ffmpeg(self, arguments):
        self.succeed(f"ffmpeg -v error -y {arguments}")

    def dctsim(self, *arguments):
        """Returns its warning, if any, without the prefix."""
        result = self.succeed([DCTSIM, "--overwrite", *arguments])
        self.assertRegex(result.stdout, r"^\d+ frames?, (RGB )?PSNR \S+ dB, \S+ k?bit\S*.*\n$")
        self.assertLessEqual(len(result.stderr.splitlines()), 1, result.stderr)
        return result.stderr.strip().removeprefix("dctsim: warning: ")

    def probe(self, path, entries, *options):
        command = ["ffprobe", "-v", "error", "-of", "csv=p=0", "-show_entries", entries]
        return self.succeed([*command, *options, path]).stdout.split()

    def streams(self, path):
        """Each stream's type, width and frame count, as FFmpeg decodes it."""
        return self.probe(path, "stream=codec_type,width,nb_read_frames", "-count_frames")

    def assert_same_bytes(self, first, second):
        data = (self.folder / first).read_bytes()
        self.assertTrue(data and data == (self.folder / second).read_bytes(), (first, second))
