"""Runs the Python example, and every launch line and command in the README and the manual."""

import os
import random
import re
import shutil
import sys
import unittest

from sandbox import CLIP_WITH_AUDIO, DCTSIM, MEDIA, ROOT, Sandbox

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
STAND_INS = {
    "autovideosink": "fakesink",
    "v4l2src": "videotestsrc num-buffers=5",
    "--sshlogin host1,host2": "--sshlogin :",  # GNU parallel's name for this machine, without ssh.
}


class Docs(Sandbox):
    def test_every_launch_line_runs_and_writes_what_it_names(self):
        (self.folder / "clips").mkdir()
        for name in "in.mp4", "clips/a.mp4", "clips/b c.mp4":
            shutil.copy(CLIP_WITH_AUDIO, self.folder / name)
        shutil.copy(MEDIA / "chelsea.png", self.folder / "in.png")
        blocks = [
            block
            for page in PAGES
            for block in re.findall(r"```sh\n(.*?)```", page.read_text(), re.S)
            if re.search(r"gst-launch-1.0|dctsim (--sweep )?(in\.|clips/|\{\})", block)
        ]
        self.assertGreater(len(blocks), 10)
        path = f"{DCTSIM.parent}:{os.environ['PATH']}"
        for block in blocks:
            for real, stand_in in STAND_INS.items():
                block = block.replace(real, stand_in)
            errors = self.succeed(block, PATH=path).stderr
            self.assertNotRegex(errors, "WARNING|dctsim: warning", block)

        for name in "out.mkv", "degraded/b c.mkv", "clips/a.q10.mkv", "c40.mkv", "k51.mkv":
            video, audio = self.streams(name)
            self.assertEqual((video, audio[:5]), ("video,320,36", "audio"))
        for quality in 25, 18, 15, 10, 7:
            self.assertEqual(self.streams(f"q{quality}.png"), ["video,451,1"])

    def qualities(self, how):
        output = self.succeed([sys.executable, ROOT / "examples/vary_quality.py", how]).stdout
        return [int(quality) for quality in re.findall(r"quality (\d+): \d+ bits", output)]

    def test_the_python_example_ramps(self):
        self.assertEqual(self.qualities("ramp"), list(range(90, 9, -4)))

    def test_the_python_example_gives_each_frame_its_random_quality(self):
        generator = random.Random(1)
        self.assertEqual(self.qualities("random"), [generator.randint(5, 95) for _ in range(21)])

    def test_links_lead_somewhere(self):
        for page in PAGES:
            prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.S)
            for target in re.findall(r"\]\(([^)#]+)[^)]*\)", prose):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")


unittest.main()
