"""From the options of scripts/compare and scripts/fit to the shots and the calls for each."""

import argparse
import dataclasses
import math
import pathlib
import random
import sys

from calls import ENCODERS, FRAME_RATES, PRESETS, Call, Scope
from shots import LENGTHS, Shot, clips_in, shots_of, stills_of

Plan = list[tuple[Shot, list[Call]]]
# The most that the real encoders take.
HIGHEST = {"crf": 51, "live": 51, "qp": 51, "qscale": 31, "quality": 100, "bitrate": 2_000_000}


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 on")
    return int(text)


def _counts(text: str) -> list[int]:
    return [_count(each) for each in text.split(",")]


def _presets(text: str) -> list[str]:
    for preset in set(text.split(",")) - set(PRESETS):
        raise argparse.ArgumentTypeError(f"{preset!r} is none of {', '.join(PRESETS)}")
    return text.split(",")


def _range(text: str) -> tuple[float, float]:
    try:
        low, high = map(float, text.split(","))
    except ValueError:
        low = high = 0
    if not 0 < low <= high < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not LOW,HIGH with 0 < LOW <= HIGH")
    return low, high


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("clips", nargs="+", type=pathlib.Path, help="videos, or folders of them")
    add("--encoder", choices=ENCODERS, default="libx264")
    add("--by", help="some of crf, qp, qscale, quality, bitrate and live; by default the usual")
    add("--calls", type=int, default=3, help="for each shot and each of those (%(default)s)")
    add("--seed", type=int, default=0, help="another gives other shots and calls")
    add("--cache", type=pathlib.Path, help="a folder to keep the shots and the real results in")

    add = parser.add_argument_group("the shots").add_argument
    add("--max-height", type=int, default=720, help="256, 352 or 720 (%(default)s)")
    add("--lengths", type=_counts, default=LENGTHS, help="in frames (1,15,100)")
    add("--hold", type=_count, default=1, help="show each frame so many times")
    add("--noise", type=float, default=0, help="add Gaussian noise of up to this deviation first")

    add = parser.add_argument_group("the calls").add_argument
    add("--presets", type=_presets, default=Scope.presets, help="some of ultrafast to slow")
    add("--frame-rates", type=_counts, default=FRAME_RATES, help="in frames a second (1,10,25,60)")
    add("--gop-size", type=_count, help="for both sides; at a shot's length, for dctsim alone")
    add("--range", type=_range, metavar="LOW,HIGH", help="of the one setting in --by")
    add("--bits", type=_range, metavar="LOW,HIGH", help="bitrates, as bits for each macroblock")


def _controls_of(arguments: argparse.Namespace) -> list[str]:
    known = list(ENCODERS[arguments.encoder].ranges)
    arguments.by = arguments.by or ",".join(known[:2])
    controls: list[str] = arguments.by.split(",")
    for control in set(controls) - {*known, *["live"] * ("crf" in known)}:
        sys.exit(f"--by has {control!r}, which {arguments.encoder} does not go by")
    if arguments.bits and "bitrate" not in controls:
        sys.exit("--bits needs bitrate in --by")
    if arguments.range and (len(controls) > 1 or arguments.bits):
        sys.exit("--range needs just one setting in --by, and no --bits")
    if arguments.range and arguments.range[1] > HIGHEST[controls[0]]:
        sys.exit(f"--range goes past {HIGHEST[controls[0]]}, the most for {controls[0]}")
    return controls


def _shots_of(clip: pathlib.Path, arguments: argparse.Namespace) -> list[Shot]:
    if arguments.encoder == "webp":
        shots = stills_of(clip, arguments.max_height, arguments.seed)
    else:
        shots = shots_of(clip, arguments.max_height, arguments.seed, arguments.lengths)
    if not shots:
        print(f"Passing over {clip}: FFmpeg finds too few pictures in it.", file=sys.stderr)
    noises = (round(random.Random(shot.key).uniform(0, arguments.noise), 1) for shot in shots)
    return [
        dataclasses.replace(shot, noise=noise, hold=arguments.hold)
        for shot, noise in zip(shots, noises)
    ]


def plan_of(arguments: argparse.Namespace) -> Plan:
    controls = _controls_of(arguments)
    if not 0 <= arguments.noise <= 255:
        sys.exit(f"--noise is {arguments.noise}, but must be from 0 to 255")
    scope = Scope(
        arguments.encoder, arguments.presets, arguments.frame_rates, arguments.gop_size,
        arguments.range, arguments.bits,
    )
    plan = []
    for clip in clips_in(arguments.clips):
        for shot in _shots_of(clip, arguments):
            draws = [scope.calls_for(shot, by, arguments.calls, arguments.seed) for by in controls]
            plan.append((shot, sum(draws, [])))
    if not plan:
        sys.exit("there is no clip to compare on")
    return sorted(plan, key=lambda each: -each[0].frames * each[0].width * each[0].height)
