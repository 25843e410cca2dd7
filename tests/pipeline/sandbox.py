"""A test case that runs commands in a folder of its own."""

import os
import pathlib
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
MEDIA = pathlib.Path("/usr/lib/python3/dist-packages/imageio/resources/images")
CLIP_WITH_AUDIO = MEDIA / "realshort.mp4"  # 36 frames of 320x240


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
            timeout=120,
        )

    def succeed(self, command, **env):
        result = self.attempt(command, **env)
        self.assertEqual(result.returncode, 0, f"{command}\n{result.stdout[-2000:]}{result.stderr}")
        return result

    def streams(self, path):
        """Each stream's type, width and frame count, as FFmpeg decodes it."""
        return self.succeed(
            ["ffprobe", "-v", "error", "-count_frames", "-of", "csv=p=0"]
            + ["-show_entries", "stream=codec_type,width,nb_read_frames", path]
        ).stdout.split()

    def assert_same_bytes(self, first, second):
        data = (self.folder / first).read_bytes()
        self.assertTrue(data and data == (self.folder / second).read_bytes(), (first, second))
