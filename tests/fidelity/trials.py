"""Runs calls through the real encoder and through dctsim, on all cores."""

import argparse
import dataclasses
import functools
import json
import multiprocessing
import pathlib
import random
import sys
from typing import NamedTuple

import dctsim
import numpy as np

from calls import ENCODERS, Call, calls_for
from damage import Damage, Judge, psnr
from shots import Samples, Shot, clips_in, shots_of, stills_of

Plan = list[tuple[Shot, list[Call]]]


class Trial(NamedTuple):
    shot: Shot
    call: Call
    theirs: Damage
    ours: Damage

    def gap(self, figure: str = "luma") -> float:
        return float(getattr(self.ours, figure) - getattr(self.theirs, figure))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("clips", nargs="+", type=pathlib.Path, help="videos, or folders of them")
    add("--encoder", choices=ENCODERS, default="libx264")
    add("--by", help="some of crf, qp, qscale, quality, bitrate and live; by default the usual")
    add("--calls", type=int, default=3, help="for each shot and each of those (%(default)s)")
    add("--max-height", type=int, default=720, help="256, 352 or 720 (%(default)s)")
    add("--noise", type=float, default=0, help="add Gaussian noise of up to this deviation first")
    add("--seed", type=int, default=0, help="another gives other shots and calls")
    add("--cache", type=pathlib.Path, help="a folder to keep the shots and the real results in")


def plan_of(arguments: argparse.Namespace) -> Plan:
    known = list(ENCODERS[arguments.encoder].ranges)
    arguments.by = arguments.by or ",".join(known[:2])
    controls = arguments.by.split(",")
    for control in set(controls) - {*known, *["live"] * ("crf" in known)}:
        sys.exit(f"--by has {control!r}, which {arguments.encoder} does not go by")
    if not 0 <= arguments.noise <= 255:
        sys.exit(f"--noise is {arguments.noise}, but must be from 0 to 255")
    plan = []
    for clip in clips_in(arguments.clips):
        cut = stills_of if arguments.encoder == "webp" else shots_of
        shots = cut(clip, arguments.max_height, arguments.seed)
        if not shots:
            print(f"Passing over {clip}: FFmpeg finds no picture in it.", file=sys.stderr)
        for clean in shots:
            noise = round(random.Random(clean.key).uniform(0, arguments.noise), 1)
            shot = dataclasses.replace(clean, noise=noise)
            draws = [
                calls_for(shot, arguments.encoder, control, arguments.calls, arguments.seed)
                for control in controls
            ]
            plan.append((shot, sum(draws, [])))
    if not plan:
        sys.exit("there is no clip to compare on")
    return sorted(plan, key=lambda each: -each[0].frames * each[0].width * each[0].height)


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
