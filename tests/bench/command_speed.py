"""Times the command on a whole 1080p file against ffmpeg, which writes the same lossless format.

The two take turns, and the fastest run of each counts. Each writes a new file: one that replaced
the other's would wait for that to reach the disk.
"""

import os
import pathlib
import subprocess
import sys
import tempfile
import time

CLIP = "/usr/lib/python3/dist-packages/imageio/resources/images/cockatoo.mp4"
FFMPEG = ["ffmpeg", "-nostdin", "-v", "error", "-y"]
FORMATS = {"mkv": "-c:v ffv1", "mp4": "-c:v libx264 -preset veryfast -qp 0", "y4m": ""}
ROUNDS = {"mkv": 7, "mp4": 7, "y4m": 21}  # Short runs vary most.


def run(command: list[str]) -> tuple[float, float]:
    """Its seconds, and its peak memory in MB. The last word names its output."""
    pathlib.Path(command[-1]).unlink(missing_ok=True)
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"failed: {command}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def main() -> None:
    dctsim = [str(pathlib.Path(sys.argv[1]).resolve())]
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        form = "-an -frames:v 60 -s 1920x1080 -pix_fmt yuv420p -preset veryfast".split()
        run([*FFMPEG, "-i", CLIP, *form, "in.mp4"])
        run([*FFMPEG, "-stream_loop", "9", "-i", "in.mp4", "-c", "copy", "long.mp4"])
        print("| output | ffmpeg, s | dctsim, s | cost | MB | MB, ten times as long |")
        print("|---|--:|--:|--:|--:|--:|")
        for extension, options in FORMATS.items():
            output = f"out.{extension}"
            peer = [*FFMPEG, "-i", "in.mp4", *options.split(), output]
            commands = peer, [*dctsim, "in.mp4", output]
            rounds = [[run(command) for command in commands] for _ in range(ROUNDS[extension])]
            theirs, ours = map(min, zip(*rounds))
            _, long = run([*dctsim, "long.mp4", output])
            cells = f"{theirs[0]:.2f} | {ours[0]:.2f} | {ours[0] / theirs[0]:.2f}"
            print(f"| .{extension} | {cells} | {ours[1]:.0f} | {long:.0f} |")


main()
