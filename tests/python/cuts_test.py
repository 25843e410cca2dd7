"""Scene cuts get an I-frame where the real encoders give them one."""

import dctsim
import numpy as np
import pytest

from clips import cockatoo, decoded, psnr, round_trip, slow_zoom, smooth_grey_photo, with_noise


def fast_pan(count):
    photo = smooth_grey_photo()
    return np.array([photo[600:856, 40 * i:40 * i + 256] for i in range(count)])


def spliced(before):
    return np.concatenate([before, slow_zoom(10)])


def between_bars(frames):
    return np.pad(frames, [(0, 0), (0, 0), (192, 192)], constant_values=16)


def unrelated(count):
    photo = smooth_grey_photo()
    corners = np.random.default_rng(1).integers(0, 1200, (count, 2))
    return np.array([photo[y:y + 256, x:x + 256] for y, x in corners])


CLIPS = {
    "after a hand-held scene": lambda: spliced(cockatoo(30, 256, 256)),
    "after the first frame": lambda: spliced(cockatoo(1, 256, 256)),
    "out of fast motion": lambda: spliced(fast_pan(30)),
    "between wide bars": lambda: between_bars(spliced(cockatoo(30, 256, 256))),
    "under noise": lambda: with_noise(spliced(cockatoo(30, 256, 256)), 10),
    "none, where a bird lunges": lambda: cockatoo(38, 256, 256, start=120),
}


def types_of(frames, codec):
    """dctsim's and the encoder's."""
    settings = dctsim.like(codec, crf=30)
    simulator = dctsim.Simulator(**settings)
    ours = [simulator.process(frame, channel_axis=None)[1].frame_type for frame in frames]
    theirs = [frame.pict_type.name for frame in decoded(frames, codec, settings["mode"], {})]
    return "".join(ours), "".join(theirs).replace("B", "P")


@pytest.mark.parametrize("clip", CLIPS)
@pytest.mark.parametrize("codec", ["libx264", "libx265"])
def test_the_i_frames_are_the_real_encoders(codec, clip):
    ours, theirs = types_of(CLIPS[clip](), codec)
    assert theirs.count("I") == (1 if clip.startswith("none") else 2)
    assert ours == theirs


def test_unrelated_pictures_get_at_most_one_cut_more_than_from_x264():
    ours, theirs = types_of(unrelated(40), "libx264")
    assert ours.count("I") <= theirs.count("I") + 1


@pytest.mark.parametrize("preset", ["veryfast", "medium"])
def test_with_bits_to_spare_a_new_scene_starts_as_coarsely_as_with_x265(preset):
    frames = spliced(cockatoo(20, 256, 256))
    settings = dctsim.like("libx265", preset=preset, bitrate=1000, frame_rate=1)
    ours = dctsim.degrade(frames, channel_axis=None, **settings)
    theirs = round_trip(frames, "libx265", "hevc", {"preset": preset}, kbps=1000, rate=1)
    assert psnr(ours[20:], frames[20:]) == pytest.approx(psnr(theirs[20:], frames[20:]), abs=2)
