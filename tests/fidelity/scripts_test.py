"""The options of scripts/compare, and the steps of scripts/fit."""

import argparse
import csv
import pathlib
import shutil
import subprocess
import sys

import numpy as np
import pytest

import fit
import plans

CLIP = "/usr/lib/python3/dist-packages/imageio/resources/images/realshort.mp4"


def plan_for(options):
    parser = argparse.ArgumentParser()
    plans.add_arguments(parser)
    return plans.plan_of(parser.parse_args([CLIP, *options.split()]))


def compare(options):
    command = [sys.executable, pathlib.Path(__file__).with_name("compare.py"), CLIP]
    return subprocess.run(command + options.split(), capture_output=True, text=True)


def test_the_options_narrow_what_is_drawn():
    plan = plan_for("--lengths 4,7 --presets fast,slow --frame-rates 30 --by crf --range 20,22")
    assert {shot.frames for shot, _ in plan} == {4, 7}
    calls = [call for _, some in plan for call in some]
    assert {call.preset for call in calls} == {"fast", "slow"}
    assert {call.frame_rate for call in calls} == {30}
    assert {call.value for call in calls} == {20, 21, 22}


def test_bits_for_each_macroblock_give_each_size_and_frame_rate_its_bitrate():
    plan = plan_for("--lengths 1 --by bitrate --bits 100,100 --frame-rates 10,50 --calls 9")
    drawn = {(shot.width, call.frame_rate, call.value) for shot, calls in plan for call in calls}
    assert drawn == {(256, 10, 256), (256, 50, 1280), (640, 10, 880), (640, 50, 4400)}


def test_a_held_shot_shows_each_frame_so_many_times(tmp_path):
    plain, held = (
        plan_for(f"--lengths 9 --max-height 256 --hold {hold}")[0][0].load(tmp_path)
        for hold in (1, 3)
    )
    assert len(np.unique(plain, axis=0)) == 9
    assert any(np.array_equal(held, some.repeat(3, 0)) for some in (plain[:3], plain[-3:]))


def test_a_gop_size_reaches_both_sides(tmp_path):
    def bits(gop):
        table = tmp_path / "cases.csv"
        fixed = "--lengths 12 --max-height 256 --by qp --range 30,30 --presets medium --calls 1"
        assert compare(f"{fixed} {gop} --cache {tmp_path} --csv {table}").returncode == 0
        (row,) = csv.DictReader(table.read_text().splitlines())
        return np.array([float(row["real_bits"]), float(row["dctsim_bits"])])

    assert all(bits("--gop-size 2") > 2 * bits(""))


@pytest.mark.parametrize("options, cause", [
    ("--lengths 5,0", "'0' is not a whole number"),
    ("--presets medium,quick", "'quick' is none of"),
    ("--by crf --range 30", "not LOW,HIGH"),
    ("--by crf --range 30,20", "not LOW,HIGH"),
    ("--by crf --range 30,60", "past 51"),
    ("--range 20,30", "just one setting"),
    ("--by crf --bits 1,2", "needs bitrate"),
    ("--by qscale", "libx264 does not go by"),
])
def test_a_bad_option_is_refused_with_its_cause(options, cause):
    result = compare(options)
    assert result.returncode != 0
    assert cause in result.stderr.splitlines()[-1]


def test_the_fit_finds_every_marked_constant():
    found = [each for mode in ("h264", "hevc", "mpeg2", "mpeg4", "webp")
             for each in fit.find_constants(mode)]
    sources = [path for path in fit.SOURCE.rglob("*") if path.is_file() and path.name != "habits.h"]
    marks = sum(path.read_text().count("Fitted(") for path in sources)
    assert len(found) == marks


def test_the_fit_moves_each_presets_constants_to_where_its_own_gaps_vanish(tmp_path, monkeypatch):
    monkeypatch.setattr(fit, "SOURCE", shutil.copytree(fit.SOURCE, tmp_path / "src"))

    def constants():
        found = fit.find_constants("h264")
        return [each for each in found if each.name in ("kFast.rate", "kSlow.rate")]

    plan = plan_for("--presets fast,slow --by bitrate --calls 20")
    draw = np.random.default_rng(1)
    wanted = np.array([each.value for each in constants()]) + [0.3, -0.2, 0.1, -0.4, 0.5, 0.2]
    # In place of a build, each gap is a sum over the constants of its own preset.
    fast = np.array([call.preset == "fast" for _, calls in plan for call in calls])
    slopes = draw.normal(0, 10, (len(fast), 6)) * np.stack([fast, ~fast], 1).repeat(3, 1)
    monkeypatch.setattr(fit, "gaps", lambda _, values, *rest: slopes @ (values - wanted))
    fit.fit(constants(), plan, tmp_path, rounds=1)
    assert [each.value for each in constants()] == pytest.approx(wanted, abs=0.011)
