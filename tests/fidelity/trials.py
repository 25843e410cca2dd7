"""Runs calls through the real encoder and through dctsim, on all cores."""

import functools
import json
import multiprocessing
import pathlib
import sys
from typing import NamedTuple

import dctsim
import numpy as np

from calls import Call
from damage import Damage, Judge, psnr
from plans import Plan
from shots import Samples, Shot


class Trial(NamedTuple):
    shot: Shot
    call: Call
    theirs: Damage
    ours: Damage

    def gap(self, figure: str = "luma") -> float:
        return float(getattr(self.ours, figure) - getattr(self.theirs, figure))


def simulate(shot: Shot, frames: Samples, call: Call, judge: Judge | None) -> Damage:
    """With no judge, dctsim's own reports give the luma alone, which is quicker."""
    simulator = dctsim.Simulator(**call.settings(shot))
    if shot.rgb:
        image, report = simulator.process(frames[0].reshape(shot.height, -1, 3))
        quick = Damage(report.psnr_rgb, 0, 0, 0, report.bits)
        return judge.damage([image.ravel()], report.bits) if judge else quick
    coded, bits, mean_square = [], 0, 0.0
    for frame in frames:
        planes, report = simulator.process_yuv(*shot.planes(frame))
        bits += report.bits
        mean_square += 255**2 / 10 ** (report.psnr_y / 10) / len(frames)
        if judge:
            coded.append(np.concatenate([plane.ravel() for plane in planes]))
    return judge.damage(coded, bits) if judge else Damage(psnr(mean_square), 0, 0, 0, bits)


def _try_shot(cache: pathlib.Path, luma_only: bool, work: tuple[Shot, list[Call]]) -> list[Trial]:
    shot, calls = work
    frames = shot.load(cache)
    judge = functools.cache(lambda: Judge(shot, frames))
    path = cache / f"{shot.key}.json"
    known = json.loads(path.read_text()) if path.exists() else {}
    trials = []
    for call in calls:
        key = f"{call.encoder} {call}"
        if key not in known:
            known[key] = judge().damage(*call.round_trip(shot, frames))
            path.write_text(json.dumps(known))
        ours = simulate(shot, frames, call, None if luma_only else judge())
        trials.append(Trial(shot, call, Damage(*known[key]), ours))
    return trials


def run(plan: Plan, cache: pathlib.Path, luma_only: bool = False) -> list[Trial]:
    cache.mkdir(parents=True, exist_ok=True)
    trials = []
    with multiprocessing.Pool() as pool:
        work = functools.partial(_try_shot, cache, luma_only)
        for done, some in enumerate(pool.imap(work, plan)):
            trials += some
            if sys.stderr.isatty():
                end = "\n" if done + 1 == len(plan) else ""
                print(f"\rShot {done + 1} of {len(plan)}", end=end, file=sys.stderr)
    return trials
