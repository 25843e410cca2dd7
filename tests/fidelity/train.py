"""Tests whether training on dctsim's damage carries over to the real codec's.

One small network is trained on the real codec's damage, on dctsim's and on JPEG's, with several
seeds. All are tested on the real codec's damage of every third clip, which none has seen.
"""

import argparse
import dataclasses
import functools
import multiprocessing
import pathlib
import random
import sys
import tempfile
from typing import Iterator, NamedTuple

import dctsim
import numpy as np
import torch

import restorer
from calls import ENCODERS, Call
from shots import Samples, Shot, clips_in, small_shots_of

# What chooses the quality, over the range in which the damage shows and the picture survives.
RANGES = {
    "libx264": ("crf", 28, 40),
    "libx265": ("crf", 28, 40),
    "mpeg4": ("qscale", 6, 24),
    "mpeg2video": ("qscale", 6, 24),
    "webp": ("quality", 5, 60),
}
JPEG_QUALITIES = 10, 50
SHOTS_OF_A_CLIP = 8
LUMA_WEIGHTS = np.array([0.299, 0.587, 0.114])


class Source(NamedTuple):
    """Of damage: the real encoder's or dctsim's. The control is dctsim's "jpeg"."""

    encoder: str
    real: bool


CONTROL = Source("jpeg", real=False)


def luma_of(shot: Shot, frame: Samples) -> Samples:
    if not shot.rgb:
        return shot.planes(frame)[0]
    pixels = frame.reshape(shot.height, shot.width, 3)
    return np.asarray(np.rint(pixels @ LUMA_WEIGHTS), np.uint8)


def damaged_frames(source: Source, shot: Shot, frames: Samples) -> Iterator[Samples]:
    """The real encoder and dctsim get the same call."""
    draw = random.Random(shot.key)
    if source == CONTROL:
        settings = {"quality": draw.randint(*JPEG_QUALITIES)}
    else:
        control, low, high = RANGES[source.encoder]
        call = Call(source.encoder, control, draw.randint(low, high), "medium", 25)
        if source.real:
            for part in np.split(frames, len(frames) if shot.rgb else 1):
                yield from call.round_trip(shot, part)[0]
            return
        settings = call.settings(shot)
    simulator = dctsim.Simulator(post_messages=False, **settings)
    for frame in frames:
        if shot.rgb:
            yield simulator.process(frame.reshape(shot.height, -1, 3))[0].ravel()
        else:
            yield np.concatenate(simulator.process_yuv(*shot.planes(frame))[0], axis=None)


def pairs_of(cache: pathlib.Path, shots: list[Shot], source: Source) -> restorer.Pairs:
    clean, damaged = [], []
    for shot in shots:
        shot = dataclasses.replace(shot, rgb=source.encoder == "webp")
        frames = shot.load(cache)
        clean.append([luma_of(shot, frame) for frame in frames])
        damaged.append([luma_of(shot, frame) for frame in damaged_frames(source, shot, frames)])
    return restorer.Pairs(np.array(clean), np.array(damaged))


@dataclasses.dataclass(frozen=True)
class Experiment:
    cache: pathlib.Path
    seen: list[Shot]
    unseen: list[Shot]
    seeds: int
    steps: int

    def train(self, source: Source) -> list[restorer.Restorer]:
        pairs = pairs_of(self.cache, self.seen, source)
        return [restorer.train(pairs, seed, self.steps) for seed in range(self.seeds)]

    def test(self, networks: dict[Source, list[restorer.Restorer]], encoder: str) -> str:
        """Returns a row of the table."""
        pairs = pairs_of(self.cache, self.unseen, Source(encoder, real=True))
        pairs = restorer.Pairs(*(luma[:, ::3] for luma in pairs))
        real, ours, control = (
            np.array([restorer.gain(network, pairs) for network in networks[source]])
            for source in (Source(encoder, real=True), Source(encoder, real=False), CONTROL)
        )
        cells = [f"{each.mean():+.3f} ± {each.std(ddof=1):.3f}" for each in (real, ours, control)]
        # A gain that is within the seeds' spread has no share to speak of.
        clear = real.mean() > 2 * real.std(ddof=1)
        share = f"{ours.mean() / real.mean():.0%}" if clear else "no clear gain"
        return f"| `{encoder}` | {' | '.join(cells)} | {share} |"


def cut(cache: pathlib.Path, shot: Shot) -> None:
    shot.load(cache)


def main() -> None:
    parser = argparse.ArgumentParser("scripts/train", description=__doc__)
    add = parser.add_argument
    add("clips", nargs="+", type=pathlib.Path, help="videos, or folders of them: three or more")
    add("--encoders", nargs="+", choices=ENCODERS, default=["libx264", "libx265", "mpeg4", "webp"])
    add("--seeds", type=int, default=3, help="networks for each kind of damage (%(default)s)")
    add("--steps", type=int, default=2000, help="of training, for each network (%(default)s)")
    arguments = parser.parse_args()
    if arguments.seeds < 2 or arguments.steps < 10:
        parser.error("it takes two seeds to show a spread, and ten steps to train")
    cuts = (small_shots_of(clip, SHOTS_OF_A_CLIP) for clip in clips_in(arguments.clips))
    by_clip = list(filter(None, cuts))
    if len(by_clip) < 3:
        sys.exit(f"this needs three videos of 15 frames or more, and found {len(by_clip)}")
    unseen = by_clip[::3]
    seen = [shots for shots in by_clip if shots not in unseen]
    for label, clips in [("Trained", seen), ("Tested", unseen)]:
        print(f"{label} on {', '.join(shots[0].clip.name for shots in clips)}.", flush=True)

    sources = [Source(name, real) for name in arguments.encoders for real in (True, False)]
    sources.append(CONTROL)
    kinds = {name == "webp" for name, _ in sources}
    torch.set_num_threads(1)
    with tempfile.TemporaryDirectory() as scratch, multiprocessing.Pool() as pool:
        cache = pathlib.Path(scratch)
        shots = [dataclasses.replace(shot, rgb=rgb) for shot in sum(by_clip, []) for rgb in kinds]
        pool.map(functools.partial(cut, cache), shots)
        experiment = Experiment(
            cache, sum(seen, []), sum(unseen, []), arguments.seeds, arguments.steps
        )
        networks = dict(zip(sources, pool.imap(experiment.train, sources)))
        print("\nGain in luma PSNR on the real codec's damage, in dB: the seeds' mean ± deviation")
        print("\n| encoder | trained on it | on dctsim | on JPEG | dctsim's share of the gain |")
        print("|---|--:|--:|--:|--:|")
        for row in pool.imap(functools.partial(experiment.test, networks), arguments.encoders):
            print(row, flush=True)


if __name__ == "__main__":
    main()
