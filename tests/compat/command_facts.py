"""Prints what the command takes, returns and writes: one fact on each line."""

import hashlib
import os
import pathlib
import re
import subprocess
import tempfile

import numpy as np
from PIL import Image

COMMAND = pathlib.Path(os.environ["DCTSIM_BUILD_DIR"], "tools/dctsim").resolve()


def output_of(*words):
    return subprocess.run(words, check=True, capture_output=True).stdout


def make_inputs():
    ramp = np.arange(12 * 48 * 64 * 3 // 2, dtype=np.int64)
    samples = ((ramp % 67) ** 2 // 20 + ramp // 197).astype(np.uint8)
    frames = b"".join(b"FRAME\n" + frame.tobytes() for frame in samples.reshape(12, -1))
    pathlib.Path("in.y4m").write_bytes(b"YUV4MPEG2 W64 H48 F25:1 Ip A1:1 C420jpeg\n" + frames)
    for name, channels in ("rgb.png", 3), ("rgba.png", 4), ("grey.png", 1):
        Image.fromarray(samples[: 37 * 50 * channels].reshape(37, 50, -1).squeeze()).save(name)
    Image.open("rgb.png").save("in.bmp")
    pathlib.Path("junk.mp4").write_text("not a video" * 9)


def print_file(line, name, with_pixels):
    entries = "stream=codec_name,width,height,pix_fmt,nb_read_frames"
    probe = ["ffprobe", "-v", "error", "-count_frames", "-of", "csv=p=0", "-show_entries", entries]
    print(f"{line}: {name} is {output_of(*probe, name).decode().strip()}")
    if with_pixels:
        raw = output_of("ffmpeg", "-i", name, "-vsync", "passthrough", "-f", "rawvideo", "-")
        print(f"{line}: {name} holds {hashlib.sha256(raw).hexdigest()[:16]}")


def run(line, *written):
    result = subprocess.run([COMMAND, *line.split()], capture_output=True, text=True)
    print(f"{line}: status {result.returncode}")
    exact = "h264" not in line
    if result.returncode != 0:
        print(f"{line}: {len(result.stderr.splitlines())} line of error, output {result.stdout!r}")
    elif written:
        print(f"{line}: says {result.stdout if exact else re.sub('[0-9.]+', '#', result.stdout)!r}")
    for name in written:
        if name.endswith(".csv"):
            for row in pathlib.Path(name).read_text().splitlines():
                print(f"{line}: {row}")
        else:
            print_file(line, name, exact and name != "costs/sweep.png")
    return result.stdout


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    make_inputs()
    for word in re.findall(r"--[a-z]+|^  [a-z-]+=", run("--help"), re.M):
        print(f"--help lists: {word.strip()}")
    print(f"--version says: {re.sub('[0-9]+', '#', run('--version'))!r}")

    for mode in "jpeg", "mpeg2", "uniform", "threshold", "h264":
        run(f"in.y4m {mode}.mkv mode={mode} quality=20", f"{mode}.mkv")
    run("in.y4m out.y4m mode=mpeg2 qscale=9 gop-size=5 planes=y+u", "out.y4m")
    run("in.y4m h.y4m mode=h264 crf=32 qp=-1 deblock=false", "h.y4m")
    run("--overwrite --compare pair.png -- in.y4m out.y4m", "out.y4m")
    print_file("--compare", "pair.png", False)
    for still in "rgb.png", "rgba.png", "grey.png", "in.bmp":
        run(f"--overwrite {still} out.png quality=10", "out.png")
    run("rgb.png long.mkv --repeat 3 subsampling=444", "long.mkv")
    run("--sweep in.y4m costs mode=mpeg2", "costs/sweep.csv", "costs/sweep.png")
    run("--sweep rgb.png still", "still/sweep.csv")

    for bad in [
        "",
        "in.y4m",
        "absent.mp4 new.mkv",
        "junk.mp4 new.mkv",
        "in.y4m out.y4m",
        "--overwrite in.y4m in.y4m",
        "in.y4m new.txt",
        "in.y4m new.mkv --colour",
        "in.y4m new.mkv colour=1",
        "in.y4m new.mkv quality=101",
        "--sweep in.y4m other crf=3",
    ]:
        run(bad)
