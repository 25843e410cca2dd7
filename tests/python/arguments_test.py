"""What the package takes, and how it refuses the rest."""

import itertools
import typing

import dctsim
import numpy as np
import pytest
from numpy.lib.stride_tricks import as_strided
from numpy.testing import assert_array_equal
from PIL import Image


class Tensor:
    """Stands for PyTorch's, which NumPy also reads through __array__."""

    def __init__(self, array):
        self.array = array

    def __array__(self):
        return self.array


def test_anything_that_asarray_takes_works_and_stays_unchanged(photo):
    expected = dctsim.degrade(photo)
    before = photo.copy()
    frozen = photo.copy()
    frozen.flags.writeable = False
    for given in Image.fromarray(photo), Tensor(photo), memoryview(photo), frozen, list(photo):
        assert_array_equal(dctsim.degrade(given), expected)
    assert_array_equal(photo, before)
    repeated = np.broadcast_to(photo[:1], photo.shape)
    assert_array_equal(dctsim.degrade(repeated), dctsim.degrade(repeated.copy()))


def test_any_view_in_any_order_of_axes_works_in_place_too():
    random = np.random.default_rng(2)
    for _ in range(400):
        channels = random.choice([1, 3, 4])
        shape = np.array([*random.integers(1, 4, random.integers(2)), *random.integers(1, 40, 2)])
        shape = np.append(shape, channels)
        # A random layout in memory, with gaps and flips, under a random place for the channels.
        layout = random.permutation(len(shape)) if random.integers(2) else np.arange(len(shape))
        steps = random.choice([1, 1, 1, 1, -1, 2], len(shape))
        whole = random.integers(0, 256, (shape * abs(steps))[layout], np.uint8)
        view = whole.transpose(np.argsort(layout))[tuple(slice(None, None, s) for s in steps)]
        axis = int(random.integers(len(shape)))
        settings = {"mode": random.choice(["jpeg", "h264"]), "order": random.choice(["rgb", "bgr"])}

        expected = np.moveaxis(dctsim.degrade(view.copy(), **settings), -1, axis)
        moved = np.moveaxis(view, -1, axis)
        assert_array_equal(dctsim.degrade(moved, channel_axis=axis, **settings), expected)
        before, original = whole.copy(), moved.copy()
        assert dctsim.degrade(moved, channel_axis=axis, out=moved, **settings) is moved
        assert_array_equal(moved, expected)
        moved[...] = original
        assert_array_equal(whole, before)


def test_channels_mean_the_same_wherever_they_are(photo):
    expected = dctsim.degrade(photo)
    assert_array_equal(dctsim.degrade(photo[..., ::-1], order="bgr"), expected[..., ::-1])
    planar = np.ascontiguousarray(photo.transpose(2, 0, 1))
    assert_array_equal(dctsim.degrade(planar, channel_axis=-3), expected.transpose(2, 0, 1))
    alpha = photo[..., :1] // 2
    assert_array_equal(dctsim.degrade(np.dstack([photo, alpha])), np.dstack([expected, alpha]))
    assert_array_equal(dctsim.degrade(alpha)[..., 0], dctsim.degrade(alpha[..., 0]))
    assert dctsim.degrade(photo[np.newaxis][:0]).shape == (0, *photo.shape)


def test_out_may_overlap_the_input_or_itself(photo):
    expected = dctsim.degrade(photo[:-5])
    assert_array_equal(dctsim.degrade(photo[:-5], out=photo[5:]), expected)
    memory = np.zeros(4096, np.uint8)
    for strides in itertools.product([0, 1, 3, 48], repeat=3):
        out = as_strided(memory, (16, 16, 3), strides)
        assert dctsim.degrade(photo[:16, :16], out=out) is out


def test_numpys_own_scalars_work_as_settings(photo):
    table = np.full((8, 8), 16, np.uint8)
    given = {"quality": np.int64(20), "block_size": np.uint8(16), "deblock": np.bool_(False)}
    ours = dctsim.degrade(photo, luma_table=table, chroma_table=table.ravel(), **given)
    assert_array_equal(ours, dctsim.degrade(photo, mode="uniform", quality=20, block_size="16"))


def test_a_fraction_for_a_quality_is_rounded():
    given = {"quality": 19.6, "crf": np.float32(31.4), "bitrate": 0.2, "qp": np.array(2.5)}
    settings = dctsim.Simulator(**given).settings
    assert [settings[keyword] for keyword in given] == [20, 31, 1, 2]


IMAGE = np.zeros((8, 8, 3), np.uint8)


@pytest.mark.parametrize(
    "array, keywords, error, words",
    [
        (IMAGE / 255, {}, TypeError, "out must be a NumPy array of float64"),
        (IMAGE, {"value_range": 255}, TypeError, "two numbers"),
        (IMAGE, {"value_range": (1, 0)}, ValueError, "value_range"),
        (IMAGE.astype(int), {}, TypeError, "astype"),
        (None, {}, TypeError, "uint8"),
        (Image.new("LAB", (8, 8)), {}, ValueError, "convert"),
        (IMAGE[0, 0], {}, ValueError, "shape"),
        (IMAGE[None, None], {}, ValueError, "shape"),
        (IMAGE.transpose(2, 0, 1), {}, ValueError, "channel_axis=-3"),
        (IMAGE[:0], {}, ValueError, "from 1 to 32768"),
        (np.zeros((1, 32769), np.uint8), {}, ValueError, "from 1 to 32768"),
        (np.zeros((32769, 1, 3), np.uint8), {}, ValueError, "from 1 to 32768"),
        (IMAGE, {"channel_axis": -1.0}, TypeError, "integer"),
        (IMAGE, {"channel_axis": 3}, ValueError, "axis 3"),
        (IMAGE, {"channel_axis": "last"}, TypeError, "integer"),
        (IMAGE, {"order": "grb"}, ValueError, "'rgb' or 'bgr'"),
        (IMAGE, {"out": IMAGE[:4]}, ValueError, "shape"),
        (IMAGE, {"out": IMAGE.tolist()}, TypeError, "NumPy array"),
        (IMAGE, {"out": np.broadcast_to(IMAGE, IMAGE.shape)}, ValueError, "read-only"),
        (IMAGE, {"qualty": 5}, TypeError, "no setting 'qualty'.* quality,"),
        (IMAGE, {"quality": 101}, ValueError, "from 0 to 100"),
        (IMAGE, {"quality": 10**30}, ValueError, "from 0 to 100"),
        (IMAGE, {"gop_size": 5.0}, TypeError, "integer"),
        (IMAGE, {"quality": 100.6}, ValueError, "from 0 to 100"),
        (IMAGE, {"crf": float("nan")}, ValueError, "from -1 to 51"),
        (IMAGE, {"quality": "5.5"}, TypeError, "number"),
        (IMAGE, {"quality": True}, TypeError, "number"),
        (IMAGE, {"gop_size": 0}, ValueError, "from 1 to 600"),
        (IMAGE, {"mode": "h265"}, ValueError, "one of 'jpeg'"),
        (IMAGE, {"mode": "\udc80"}, ValueError, "one of 'jpeg'"),
        (IMAGE, {"mode": None}, TypeError, "one of 'jpeg'"),
        (IMAGE, {"planes": "y+a"}, ValueError, "joined by"),
        (IMAGE, {"deblock": "no"}, TypeError, "True or False"),
        (IMAGE, {"luma_table": [1] * 63}, ValueError, "64 integers"),
        (IMAGE, {"luma_table": [0] * 64}, ValueError, "from 1 to 255"),
        (IMAGE, {"frame_rate": 0}, ValueError, "frame_rate"),
        (IMAGE, {"frame_rate": "25"}, TypeError, "frame_rate"),
    ],
)
def test_a_bad_argument_names_its_cause_and_changes_nothing(array, keywords, error, words):
    out = np.full(np.shape(array), 7, np.uint8)
    with pytest.raises(error, match=words):
        dctsim.degrade(array, **{"out": out, **keywords})
    assert (out == 7).all()
    if not words.startswith("out must"):
        with pytest.raises(error, match=words):
            dctsim.degrade(array, **keywords)


def test_a_simulator_is_unchanged_by_what_it_refuses(clip):
    simulator = dctsim.Simulator(mode="h264")
    first, _ = simulator.process(clip[0])
    plane = clip[0, ..., 0]
    for call in [
        lambda: simulator.update(quality=5, crf=99),
        lambda: simulator.process(clip),
        lambda: simulator.process_yuv(plane, plane[:5], plane[:5]),
        lambda: simulator.process_yuv(clip[0], plane, plane),
        lambda: dctsim.dct(np.zeros((8, 4))),
        lambda: dctsim.dct(np.full((8, 8), 40000), transform="llm"),
        lambda: dctsim.zigzag_order(33),
    ]:
        with pytest.raises(ValueError):
            call()
    second, _ = simulator.process(clip[1])
    assert_array_equal([first, second], dctsim.degrade(clip[:2], mode="h264"))


def test_numpys_booleans_are_booleans_and_no_numbers():
    assert dctsim.Simulator(deblock=np.False_).settings["deblock"] is False
    assert dctsim.Simulator(deblock=np.True_).settings["deblock"] is True
    with pytest.raises(TypeError, match="number"):
        dctsim.Simulator(quality=np.True_)


def test_type_hints_can_be_read_at_run_time():
    simulator, random = dctsim.Simulator, dctsim.RandomCompression
    methods = [simulator.__init__, simulator.update, simulator.process, simulator.process_yuv]
    functions = [dctsim.degrade, dctsim.degrade_batch, dctsim.like, dctsim.dct, dctsim.idct]
    for each in *methods, *functions, random.__init__, random.__call__:
        assert "return" in typing.get_type_hints(each)
    assert "bits" in typing.get_type_hints(dctsim.Report)
    assert "preset" in typing.get_type_hints(dctsim.Settings)


def test_the_types_and_the_help_have_every_setting():
    settings = dctsim.Simulator().settings
    assert set(dctsim.Settings.__annotations__) == set(settings)
    for keyword in settings:
        assert f" {keyword}=" in dctsim.degrade.__doc__
        assert f" {keyword}=" in dctsim.Simulator.__doc__
