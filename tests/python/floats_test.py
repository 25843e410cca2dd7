"""Float pixels: the result is that of rounding to 8 bits, degrading, and scaling back."""

import dctsim
import numpy as np
import pytest
from numpy.testing import assert_array_equal

DTYPES = [np.float16, np.float32, np.float64]


def by_hand(values, value_range=(0, 1), **keywords):
    real = np.promote_types(values.dtype, np.float32).type
    low, factor = real(value_range[0]), real(255 / (value_range[1] - value_range[0]))
    samples = ((values.astype(real) - low) * factor).round().clip(0, 255).astype(np.uint8)
    return (dctsim.degrade(samples, **keywords).astype(real) / factor + low).astype(values.dtype)


def assert_same(actual, expected):
    assert actual.dtype == expected.dtype
    assert_array_equal(actual, expected)


@pytest.mark.parametrize("dtype", DTYPES)
@pytest.mark.parametrize("value_range", [(0, 1), (-1, 1), (0, 255), (16, 235.5), (0, 1e-4)])
def test_any_type_range_and_layout_is_exact_and_overshoots_clip(dtype, value_range):
    random = np.random.default_rng(3)
    low, high = value_range
    for _ in range(40):
        frames = random.integers(1, 4, random.integers(2))
        shape = np.array([*frames, *random.integers(1, 70, 2), random.choice([1, 3, 4])])
        layout = random.permutation(len(shape)) if random.integers(2) else np.arange(len(shape))
        steps = random.choice([1, 1, 1, 1, -1, 2], len(shape))
        whole = low + (high - low) * random.uniform(-0.1, 1.1, (shape * abs(steps))[layout])
        view = whole.astype(dtype).transpose(np.argsort(layout))
        view = view[tuple(slice(None, None, step) for step in steps)]
        keywords = {"mode": random.choice(["jpeg", "h264"]), "order": random.choice(["rgb", "bgr"])}
        expected = by_hand(view, value_range, **keywords)
        keywords["value_range"] = value_range
        assert_same(dctsim.degrade(view, **keywords), expected)
        assert_same(dctsim.degrade(view, out=np.empty(view.shape, dtype), **keywords), expected)
        assert dctsim.degrade(view, out=view, **keywords) is view
        assert_same(view, expected)


def test_every_float16_and_every_tie_rounds_as_numpy_does():
    halves = np.arange(0x3C01, dtype=np.uint16).view(np.float16)[np.newaxis]
    assert_same(dctsim.degrade(halves, planes=""), by_hand(halves, planes=""))
    ties = np.arange(0.5, 255, dtype=np.float32)[np.newaxis]
    assert_same(dctsim.degrade(ties, planes="", value_range=(0, 255)), ties.round())


def test_the_usual_division_by_255_comes_back(photo):
    for dtype in np.float32, np.float64:
        expected = dctsim.degrade(photo).astype(dtype) / 255
        assert_same(dctsim.degrade(photo.astype(dtype) / 255), expected)
    assert_same(dctsim.degrade((photo / 255).astype(">f8")), dctsim.degrade(photo) / 255)


@pytest.mark.parametrize("dtype", DTYPES)
def test_another_scale_or_a_nan_is_refused_before_anything_changes(clip, dtype):
    values = (clip / 255).astype(dtype)
    dark, nan, infinite = np.zeros_like(values), values.copy(), values.copy()
    dark[-1, 3, 3], nan[-1, -1, -1, -1], infinite[2, 0, 0, 0] = 200, np.nan, -np.inf
    for bad, words in [
        (clip.astype(dtype), "value_range"),
        (values**4 * 2 - 1, "value_range"),
        (dark, "from 0 to 200.*value_range"),
        (infinite, "value_range"),
        (nan, "NaN"),
    ]:
        out = np.full_like(values, 7)
        for call in dctsim.degrade, dctsim.degrade_batch:
            for keywords in {}, {"out": out}:
                with pytest.raises(ValueError, match=words):
                    call(bad, **keywords)
        assert (out == 7).all()


def test_heavy_noise_is_no_other_scale():
    noisy = np.random.default_rng(1).normal(1, 50 / 255, (256, 256, 3))
    assert_same(dctsim.degrade(noisy), by_hand(noisy))


def test_out_may_overlap_a_clip(clip):
    values = clip / 255
    expected = dctsim.degrade(values[:-1])
    assert_same(dctsim.degrade(values[:-1], out=values[1:]), expected)


def test_a_simulator_takes_floats_and_is_unchanged_by_a_nan(clip):
    simulator = dctsim.Simulator(mode="h264")
    values = clip[:2] / 127.5 - 1
    first, _ = simulator.process(values[0], value_range=(-1, 1))
    with pytest.raises(ValueError, match="NaN"):
        simulator.process(values[1] * np.nan)
    second, _ = simulator.process(values[1], value_range=(-1, 1))
    assert_same(np.stack([first, second]), by_hand(values, (-1, 1), mode="h264"))

    planes = clip[0, ..., 0], clip[0, ::2, ::2, 1], clip[0, ::2, ::2, 2]
    expected, _ = dctsim.Simulator().process_yuv(*planes)
    actual, _ = dctsim.Simulator().process_yuv(*(p.astype(np.float32) / 255 for p in planes))
    for ours, theirs in zip(actual, expected):
        assert_same(ours, theirs.astype(np.float32) / 255)
