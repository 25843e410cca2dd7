"""Fits the constants that lib/src marks as Fitted(...) to a real encoder, and rewrites them there.

It moves each constant a little, builds, and measures. A damped Gauss-Newton step then follows.
"""

import argparse
import dataclasses
import multiprocessing
import os
import pathlib
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor

import dctsim
import numpy as np
from numpy.typing import NDArray

import plans
import trials
from calls import ENCODERS, PRESETS

SOURCE = pathlib.Path(__file__).resolve().parents[2] / "lib/src"
Vector = NDArray[np.float64]
# Moving a constant by its nudge must gain as much as mending a gap of this many dB in one case.
DAMPING = 0.7


@dataclasses.dataclass
class Constant:
    path: pathlib.Path
    index: int  # Among those of its file.
    name: str
    value: float
    nudge: float


# Fitted(value, nudge), and the name of what it is part of.
PATTERN = re.compile(r"Fitted\((-?[\d.]+), ([\d.]+)\)")


def find_constants(mode: str) -> list[Constant]:
    """Those of the mode's folder. The shared ones were found with H.264, and go with it."""
    found = []
    folders = [SOURCE / "codec" / mode] + [SOURCE / "planning"] * (mode == "h264")
    for path in sorted(path for folder in folders for path in folder.rglob("*.[ch]*")):
        text = path.read_text()
        for index, match in enumerate(PATTERN.finditer(text)):
            before = text[: match.start()]
            owner, field = (re.findall(each, before)[-1] for each in (r"\b(k\w+) =", r"(\w+) ="))
            name = owner if field == owner else f"{owner}.{field}"
            found.append(Constant(path, index, name, float(match[1]), float(match[2])))
    return found


def store(constants: list[Constant], values: Vector) -> None:
    for constant, value in zip(constants, values):
        text = constant.path.read_text()
        start, end = list(PATTERN.finditer(text))[constant.index].span(1)
        if float(text[start:end]) != round(value, 2):
            constant.path.write_text(f"{text[:start]}{value:.2f}{text[end:]}")


def measure(plan: plans.Plan, cache: pathlib.Path) -> Vector:
    """A bitrate has twice the room that a CRF has."""
    results = trials.run(plan, cache, luma_only=True)
    return np.array([each.gap() / (2 if each.call.kind == "bitrate" else 1) for each in results])


def gaps(
    constants: list[Constant], values: Vector, plan: plans.Plan, cache: pathlib.Path
) -> Vector:
    store(constants, values)
    library = f"lib/libdctsim.so.{dctsim.__version__}"
    build = ["ninja", "-C", os.environ["DCTSIM_BUILD_DIR"], library]
    subprocess.run(build, check=True, stdout=subprocess.DEVNULL)
    # A new process loads the new library.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(measure, plan, cache).result()


def fit(constants: list[Constant], plan: plans.Plan, cache: pathlib.Path, rounds: int) -> None:
    values = np.array([constant.value for constant in constants])
    nudges = np.array([constant.nudge for constant in constants])
    presets = np.array([call.preset for _, calls in plan for call in calls])
    try:
        errors = gaps(constants, values, plan, cache)
        print(f"RMS {errors.std():.3f} dB about a mean of {errors.mean():+.3f}", flush=True)
        for _ in range(rounds):
            # A preset's constants touch its own calls alone, so all presets share a measurement.
            # Those of one name, such as the arguments of its rate, go by their order.
            names = [constant.name for constant in constants]
            fields = [f"{each.split('.')[-1]} {names[:i].count(each)}"
                      for i, each in enumerate(names)]
            slopes = np.zeros((len(errors), len(constants)))
            for field in dict.fromkeys(fields):
                moved = np.array(fields) == field
                change = gaps(constants, values + nudges * moved, plan, cache) - errors
                for i in np.flatnonzero(moved):
                    owner = constants[i].name.split(".")[0][1:].lower()
                    own = np.where(presets == "live", "medium", presets) == owner
                    slopes[:, i] = change * own if owner in PRESETS else change
            normal = slopes.T @ slopes + DAMPING**2 * np.eye(len(constants))
            step = -nudges * np.linalg.solve(normal, slopes.T @ errors)
            for share in 1, 0.5, 0.25:
                tried = gaps(constants, values + share * step, plan, cache)
                if tried @ tried < errors @ errors:
                    values, errors = (values + share * step).round(2), tried
                    break
            print(f"RMS {errors.std():.3f} dB about a mean of {errors.mean():+.3f}", flush=True)
    finally:
        store(constants, values)
    for constant, value in zip(constants, values):
        print(f"{constant.name}: {constant.value:.2f} to {value:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser("scripts/fit", description=__doc__)
    plans.add_arguments(parser)
    parser.add_argument("--only", default="", help="a pattern for the names of the constants")
    parser.add_argument("--rounds", type=int, default=2)
    arguments = parser.parse_args()
    constants = find_constants(ENCODERS[arguments.encoder].mode)
    constants = [each for each in constants if re.search(arguments.only, each.name)]
    if not constants:
        sys.exit(f"no constant of {arguments.encoder} matches --only {arguments.only}")
    with tempfile.TemporaryDirectory() as scratch:
        cache = arguments.cache or pathlib.Path(scratch)
        fit(constants, plans.plan_of(arguments), cache, arguments.rounds)


if __name__ == "__main__":
    main()
