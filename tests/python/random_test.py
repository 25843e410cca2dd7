"""RandomCompression."""

import collections
import multiprocessing
import pickle

import dctsim
import numpy as np
import pytest
from dctsim import RandomCompression, like
from numpy.testing import assert_array_equal
from PIL import Image

WIDE = {"bitrate": (1, 10**9)}


def draws(transform, count=5):
    return tuple(transform.draw()["bitrate"] for _ in range(count))


def test_it_draws_as_the_choices_weights_and_chance_say():
    jpeg = like("jpeg", quality=(10, 12), block_size=[4, 16], luma_table=list(range(1, 65)))
    x264 = like("h264", crf=[5, (20.0, 21.0)])
    transform = RandomCompression(jpeg, x264, weights=[3, 1], p=0.8, seed=1)
    all_drawn = [transform.draw() for _ in range(4000)]
    modes = collections.Counter(each and each["mode"] for each in all_drawn)
    assert modes == pytest.approx({None: 800, "jpeg": 2400, "h264": 800}, abs=100)
    jpegs = [each for each in all_drawn if each and each["mode"] == "jpeg"]
    assert {each["quality"] for each in jpegs} == {10, 11, 12}
    assert {each["block_size"] for each in jpegs} == {4, 16}
    assert jpegs[0]["luma_table"] == jpeg["luma_table"]
    crfs = {each["crf"] for each in all_drawn if each and each["mode"] == "h264"}
    assert 5 in crfs and len(crfs) > 100 and all(20 <= crf <= 21 for crf in crfs - {5})


def test_it_returns_the_kind_that_it_got_and_tells_what_it_drew(clip):
    transform = RandomCompression(like("jpeg", quality=(5, 95)), like("h264", crf=(20, 40)), seed=2)
    images = [Image.fromarray(frame) for frame in clip]
    grey = [image.convert("L") for image in images]
    for sample in clip, clip[0] / 255, images[0], images, grey, list(clip):
        result = transform(sample)
        assert type(result) is type(sample)
        expected = dctsim.degrade(sample, **transform.last)
        if isinstance(sample, list):
            assert isinstance(result[0], type(sample[0]))
            result = np.stack(result)
        assert_array_equal(result, expected)
    never = RandomCompression({}, p=0)
    assert never(clip) is clip and never.last is None


def test_it_passes_the_format_on(photo):
    keywords = {"order": "bgr", "channel_axis": 0, "value_range": (-1, 1)}
    sample = photo.transpose(2, 0, 1) / 127.5 - 1
    expected = dctsim.degrade(sample, **keywords)
    assert_array_equal(RandomCompression({}, **keywords)(sample), expected)


@pytest.mark.parametrize(
    "choices, keywords, error, words",
    [
        ([], {}, TypeError, "no choice"),
        (["jpeg"], {}, TypeError, "dict"),
        ([{"qualty": 5}], {}, TypeError, "no setting"),
        ([{"quality": (5, 101)}], {}, ValueError, "quality is 101"),
        ([{"quality": (50, 5)}], {}, ValueError, "least, most"),
        ([{"quality": []}], {}, ValueError, "empty"),
        ([{"mode": ["jpeg", "av1"]}], {}, ValueError, "av1"),
        ([{"mode": ("jpeg", "h264")}], {}, ValueError, "use a list"),
        ([{"block_size": (4, 32)}], {}, ValueError, "use a list"),
        ([{"gop_size": (1, 5.5)}], {}, TypeError, "integer"),
        ([{}, {}], {"weights": [1]}, ValueError, "weights"),
        ([{}], {"weights": [0]}, ValueError, "weights"),
        ([{}], {"p": 2}, ValueError, "from 0 to 1"),
        ([{}], {"seed": "a"}, TypeError, "seed"),
        ([{}], {"order": "grb"}, ValueError, "order"),
        ([{}], {"value_range": (1, 1)}, ValueError, "value_range"),
    ],
)
def test_it_checks_its_arguments_when_it_is_made(choices, keywords, error, words):
    with pytest.raises(error, match=words):
        RandomCompression(*choices, **keywords)


def test_its_repr_and_its_pickle_make_a_twin():
    transform = RandomCompression(WIDE, {"bitrate": [1, 2]}, weights=[9, 1], seed=3, order="bgr")
    twins = eval(repr(transform)), pickle.loads(pickle.dumps(transform))
    assert repr(twins[0]) == repr(twins[1]) == repr(transform)
    assert draws(twins[0]) == draws(twins[1]) == draws(transform)
    assert repr(RandomCompression({"quality": 9})) == "RandomCompression({'quality': 9})"


def work(transform, queue):
    queue.put(draws(transform))


def run(method, seed):
    """The draws of the parent, and of four workers that each get a copy."""
    context = multiprocessing.get_context(method)
    transform, queue = RandomCompression(WIDE, seed=seed), context.Queue()
    results = []
    for _ in range(4):
        process = context.Process(target=work, args=(transform, queue))
        process.start()
        results.append(queue.get(timeout=60))
        process.join()
    return [*results, draws(transform)]


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_workers_draw_differently_and_only_a_seed_makes_a_run_repeat(method):
    assert len({*run(method, None), *run(method, None)}) == 10
    seeded = run(method, 7)
    assert len(set(seeded)) == 5
    assert run(method, 7) == seeded
