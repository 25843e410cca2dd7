"""Cuts clips into shots of the lengths and sizes that users code."""

import dataclasses
import hashlib
import pathlib
import random
import subprocess
import sys
from typing import Sequence

import numpy as np
from numpy.typing import NDArray

Samples = NDArray[np.uint8]
Planes = tuple[Samples, Samples, Samples]
SIZES = [(256, 256), (640, 352), (1280, 720)]
LENGTHS = [1, 15, 100]


@dataclasses.dataclass(frozen=True)
class Shot:
    """A stretch of a clip, cropped and scaled, and perhaps reversed or sped up."""

    clip: pathlib.Path
    digest: str  # Of the clip's bytes.
    frames: int
    width: int
    height: int
    start: int
    step: int  # Frames of the clip for each of the shot. Negative in reverse.
    zoom: float  # Of an RGB one, which is a still: 0 if it is only cropped.
    rgb: bool = False
    noise: float = 0  # The deviation of Gaussian noise that is added, in levels.
    hold: int = 1  # How often each frame is shown.

    def __str__(self) -> str:
        return (
            f"{self.clip.name} {self.frames}x{self.width}x{self.height}"
            f" from {self.start} by {self.step} zoom {self.zoom}{' in RGB' * self.rgb}"
            + f" with noise {self.noise}" * (self.noise > 0)
            + f" held for {self.hold}" * (self.hold > 1)
        )

    @property
    def key(self) -> str:
        return hashlib.sha256(f"{self.digest} {self}".encode()).hexdigest()[:16]

    def load(self, cache: pathlib.Path) -> Samples:
        """I420 or packed RGB, a frame in each row."""
        path = cache / f"{self.key}.npy"
        if not path.exists():
            np.save(path.with_suffix(".new.npy"), self._with_noise(self._cut()))
            path.with_suffix(".new.npy").rename(path)
        return np.asarray(np.load(path, mmap_mode="r"))

    def planes(self, frame: Samples) -> Planes:
        y, u, v = np.split(frame, [frame.size * 4 // 6, frame.size * 5 // 6])
        half = self.height // 2
        return y.reshape(self.height, -1), u.reshape(half, -1), v.reshape(half, -1)

    def _with_noise(self, frames: Samples) -> Samples:
        if not self.noise:
            return frames
        draw = np.random.default_rng(int(self.key, 16))
        deviations = np.full(frames.shape[1], self.noise, float)
        if not self.rgb:
            deviations[self.width * self.height:] /= 2  # A chroma sample is the mean of four.
        for frame in frames:
            frame[:] = draw.normal(frame, deviations).round().clip(0, 255)
        return frames

    def _cut(self) -> Samples:
        shape = self.width / self.height
        filters = f"select='gte(n,{self.start})*not(mod(n-{self.start},{abs(self.step)}))',"
        if self.zoom:
            filters += (
                f"crop='min(iw,ih*{shape})/{self.zoom}':'min(ih,iw/{shape})/{self.zoom}',"
                f"scale={self.width}:{self.height}:flags=bicubic+bitexact+accurate_rnd"
            )
        else:
            filters += f"format=rgb24,crop={self.width}:{self.height}"
        pixels, half_bytes = ("rgb24", 6) if self.rgb else ("yuv420p", 3)
        raw = subprocess.run(
            ["ffmpeg", "-nostdin", "-v", "fatal", "-i", self.clip.resolve(), "-vf", filters]
            + ["-vsync", "passthrough", "-frames:v", str(self.frames), "-pix_fmt", pixels]
            + ["-f", "rawvideo", "-"],
            check=True,
            stdout=subprocess.PIPE,
        ).stdout
        frame_bytes = self.width * self.height * half_bytes // 2
        frames = np.frombuffer(raw, np.uint8).reshape(-1, frame_bytes)
        # A clip that is too short plays to and fro.
        order = np.pad(np.arange(len(frames)), (0, self.frames - len(frames)), "reflect")
        order = order[np.arange(self.frames) // self.hold]
        return frames[order[::-1] if self.step < 0 else order]


def clips_in(paths: list[pathlib.Path]) -> list[pathlib.Path]:
    """The files among them, and those in the folders."""
    clips = []
    for path in paths:
        if not path.exists():
            sys.exit(f"no such file or folder: {path}")
        clips += sorted(filter(pathlib.Path.is_file, [path, *path.rglob("*")]))
    return clips


def probe(clip: pathlib.Path) -> tuple[int, int, int]:
    """Its width, height and count of frames. All are zero unless it is a video or an image."""
    words = subprocess.run(
        ["ffprobe", "-v", "quiet", "-select_streams", "v:0", "-count_packets", "-of", "csv=p=0"]
        + ["-show_entries", "stream=width,height,nb_read_packets", clip.resolve()],
        stdout=subprocess.PIPE,
        text=True,
    ).stdout.replace(",", " ").split()
    if len(words) < 3 or not words[2].isdigit():
        return 0, 0, 0
    return int(words[0]), int(words[1]), int(words[2])


def stills_of(clip: pathlib.Path, max_height: int, seed: int) -> list[Shot]:
    """The middle of a frame at its own scale, and a whole one made smaller."""
    width, height, count = probe(clip)
    if min(width, height) < 32:
        return []
    digest = hashlib.sha256(clip.read_bytes()).hexdigest()
    draw = random.Random(f"{seed} {digest}")
    middle = min(width, 1280) // 16 * 16, min(height, max_height) // 16 * 16
    return [
        Shot(clip, digest, 1, *size, draw.randrange(count * 9 // 10 + 1), 1, zoom, rgb=True)
        for size, zoom in [(middle, 0.0), (SIZES[0], 1.0)]
    ]


def shots_of(
    clip: pathlib.Path, max_height: int, seed: int, lengths: Sequence[int] = LENGTHS
) -> list[Shot]:
    """One of each length and size. Only a clip that has the detail is shown at the largest."""
    _, height, count = probe(clip)
    digest = hashlib.sha256(clip.read_bytes()).hexdigest() if count else ""
    shots = []
    for frames in lengths:
        for size in SIZES:
            draw = random.Random(f"{seed} {digest} {frames} {size}")
            step = draw.choice([1, 1, 1, -1, 2 if count >= 2 * frames else 1])
            start = draw.randrange(max(count * 9 // 10 - frames * abs(step), 0) + 1)
            zoom = draw.choice([1.0, 1.5, 2.0]) if height > 1.2 * size[1] else 1.0
            fits = size[1] <= max_height and (size != SIZES[-1] or height >= 540)
            if fits and count >= min(frames, 10):
                shots.append(Shot(clip, digest, frames, *size, start, step, zoom))
    return shots


def small_shots_of(clip: pathlib.Path, wanted: int) -> list[Shot]:
    """Short, small ones, as for training. They are scaled down to lose the clip's own damage."""
    _, height, count = probe(clip)
    frames = LENGTHS[1]
    if count < frames:
        return []
    digest = hashlib.sha256(clip.read_bytes()).hexdigest()
    zooms = [1.0, 1.5] if height > 2 * SIZES[0][1] else [1.0]
    last = min(count - frames, 600)  # FFmpeg decodes all that comes before.
    shots = (
        Shot(clip, digest, frames, *SIZES[0], i * last // wanted, 1, zooms[i % len(zooms)])
        for i in range(wanted)
    )
    return list(dict.fromkeys(shots))
