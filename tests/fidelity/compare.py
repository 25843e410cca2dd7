"""Compares dctsim's damage with a real encoder's at the same options, on shots from your clips.

Each figure is dctsim's PSNR less the encoder's, in dB.
"""

import argparse
import collections
import csv
import pathlib
import sys
import tempfile
from typing import Callable

import numpy as np

import plans
import trials
from calls import PRESETS
from damage import Damage
from trials import Trial

# Of the mean, of nine cases in ten, and of all.
BOUNDS = {
    "crf": (0.4, 1.0, 3.0),
    "qp": (0.4, 1.0, 3.0),
    "live": (0.4, 1.0, 3.0),
    "bitrate": (0.5, 2.0, 3.0),
    "qscale": (0.5, 0.5, 1.0),
    "quality": (0.3, 0.3, 0.6),
}
GROUPINGS: list[Callable[[Trial], tuple[int, str]]] = [
    lambda trial: (trial.shot.frames, f"{trial.shot.frames} frame{'s' * (trial.shot.frames > 1)}"),
    lambda trial: (trial.shot.height, f"{trial.shot.width}×{trial.shot.height}"),
    lambda trial: (trial.call.frame_rate, f"{trial.call.frame_rate} fps"),
    lambda trial: ([*PRESETS, "live"].index(trial.call.preset), trial.call.preset),
    lambda trial: (0, trial.shot.clip.name),
]


def summarize(some: list[Trial], near: float) -> tuple[float, float, float]:
    """The luma's mean gap, the share of cases that are near, and the worst."""
    gaps = np.array([trial.gap() for trial in some])
    return gaps.mean(), np.mean(np.abs(gaps) <= near), gaps[np.abs(gaps).argmax()]


def print_row(name: str, some: list[Trial], near: float) -> None:
    mean, share, worst = summarize(some, near)
    others = [np.mean([trial.gap(each) for trial in some]) for each in ("chroma", "flat", "busy")]
    cells = " | ".join(f"{value:+.2f}" for value in others)
    cells += f" | {np.mean([trial.gap() ** 2 for trial in some]) ** 0.5:.2f}"
    print(f"| {name} | {len(some)} | {mean:+.2f} | {share:.0%} | {worst:+.2f} | {cells} |")


def report(control: str, some: list[Trial]) -> bool:
    """Prints a table. Returns whether the bounds hold."""
    mean_bound, near, worst_bound = BOUNDS[control]
    heads = ["cases", "mean", f"within {near:g} dB", "worst", "chroma", "flat", "busy", "RMS"]
    print(f"\n| by {control} | {' | '.join(heads)} |")
    print("|---" + "|--:" * len(heads) + "|")
    print_row("all", some, near)
    for grouping in GROUPINGS:
        groups = collections.defaultdict(list)
        for trial in some:
            groups[grouping(trial)].append(trial)
        for key in sorted(groups) if len(groups) > 1 else []:
            print_row(key[1], groups[key], near)
    mean, share, worst = summarize(some, near)
    return abs(mean) <= mean_bound and share >= 0.9 and abs(worst) < worst_bound


def write_table(path: pathlib.Path, results: list[Trial]) -> None:
    with path.open("w", newline="") as file:
        table = csv.writer(file)
        figures = [f"{who}_{name}" for who in ("real", "dctsim") for name in Damage._fields]
        table.writerow(["shot", "call", *figures])
        for shot, call, theirs, ours in results:
            table.writerow([shot, call, *(round(value, 3) for value in theirs + ours)])


def main() -> None:
    parser = argparse.ArgumentParser("scripts/compare", description=__doc__)
    plans.add_arguments(parser)
    parser.add_argument("--csv", type=pathlib.Path, help="write every case to this file")
    parser.add_argument("--check", action="store_true", help="fail unless the manual's bounds hold")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        results = trials.run(plans.plan_of(arguments), arguments.cache or pathlib.Path(scratch))
    if arguments.csv:
        write_table(arguments.csv, results)
    missed = []
    for control in arguments.by.split(","):
        if not report(control, [trial for trial in results if trial.call.kind == control]):
            missed.append(control)
    if arguments.check and missed:
        sys.exit(f"The bounds do not hold by {' or '.join(missed)}.")


if __name__ == "__main__":
    main()
