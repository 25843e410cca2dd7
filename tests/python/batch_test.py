"""degrade_batch and like."""

import io

import dctsim
import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PIL import Image


@pytest.mark.parametrize("n_threads", [0, 1, 4, 64])
def test_each_item_equals_its_own_degrade(clip, n_threads):
    modes, qualities = ["jpeg", "h264", "mpeg2"] * 2, np.linspace(5, 90, 6)
    clips = np.stack([clip[i:i + 1].repeat(2, 0) for i in range(6)])
    unequal = [frame[: 9 + 7 * i] for i, frame in enumerate(clip[:5])] + [clip / 255]
    for batch in clip, clip / 255, clip[..., 0], clips, unequal:
        result = dctsim.degrade_batch(
            batch, mode=modes, quality=qualities, grid_x=np.array(3), n_threads=n_threads
        )
        assert type(result) is type(batch) and len(result) == 6
        for ours, item, mode, quality in zip(result, batch, modes, qualities):
            assert_array_equal(ours, dctsim.degrade(item, mode=mode, quality=quality, grid_x=3))


def test_the_channel_axis_is_an_items_and_out_may_be_the_batch(clip):
    expected = np.stack([dctsim.degrade(frame) for frame in clip]).transpose(0, 3, 1, 2)
    batch = clip.transpose(0, 3, 1, 2).copy()
    assert dctsim.degrade_batch(batch, channel_axis=-3, out=batch) is batch
    assert_array_equal(batch, expected)
    assert dctsim.degrade_batch(clip[:0]).shape == clip[:0].shape
    assert dctsim.degrade_batch([], quality=[]) == []


def test_a_table_is_one_value_even_in_a_batch_of_8_or_64(photo):
    table = np.arange(1, 65)
    for count, given in (64, table), (8, table.reshape(8, 8)):
        result = dctsim.degrade_batch([photo[:16, :16]] * count, luma_table=given)
        assert_array_equal(result[-1], dctsim.degrade(photo[:16, :16], luma_table=table))
    for tables in [None, table], np.stack([table, table[::-1]]):
        for ours, each in zip(dctsim.degrade_batch([photo] * 2, luma_table=tables), tables):
            assert_array_equal(ours, dctsim.degrade(photo, luma_table=each))


def test_a_bad_batch_names_its_cause_and_changes_nothing(clip):
    out = np.full_like(clip, 7)
    for batch, keywords, error, words in [
        (clip, {"quality": [1, 2]}, ValueError, "quality has 2 values.* 6 items"),
        (clip, {"quality": [1] * 5 + [101]}, ValueError, "quality is 101"),
        (clip, {"n_threads": -1}, ValueError, "n_threads"),
        (clip[0, 0], {}, ValueError, "no batch"),
        (list(clip), {}, TypeError, "one array"),
    ]:
        with pytest.raises(error, match=words):
            dctsim.degrade_batch(batch, out=out, **keywords)
    assert (out == 7).all()
    with pytest.raises(TypeError, match=r"batch\[1\] is int64"):
        dctsim.degrade_batch([clip[0], clip[1].astype(np.int64)])


def test_like_jpeg_is_pillows_default(photo):
    file = io.BytesIO()
    Image.fromarray(photo).save(file, "JPEG")
    assert_array_equal(dctsim.degrade(photo, **dctsim.like("JPEG")), Image.open(file))


def test_like_fills_in_only_what_the_caller_leaves_open():
    x264 = {"mode": "h264", "preset": "medium", "gop_size": 250}
    assert dctsim.like("libx264") == dctsim.like("h264") == {**x264, "crf": 23}
    assert dctsim.like("libx264", quality=9, gop_size=5) == {**x264, "quality": 9, "gop_size": 5}
    assert dctsim.like("mpeg2video")["bitrate"] == 200
    assert "bitrate" not in dctsim.like("mpeg2video", qscale=4)
    assert dctsim.like("libx265") == dctsim.like("hevc") == {**x264, "mode": "hevc", "crf": 28}
    with pytest.raises(ValueError, match="'av1'.*jpeg, libx264, h264"):
        dctsim.like("av1")


def test_an_encoder_knows_that_a_clip_of_one_frame_ends(clip):
    settings = dctsim.like("libx264", crf=35)
    assert_array_equal(dctsim.degrade(clip[:1], **settings)[0], dctsim.degrade(clip[0], **settings))
