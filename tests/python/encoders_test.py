"""Against x264, x265 and libwebp, where the comparison in tests/fidelity does not look."""

import functools
import io
import itertools

import dctsim
import numpy as np
import pytest
from PIL import Image

from clips import (
    PHOTO, SMOOTH_PHOTO, cockatoo, psnr, round_trip, slow_zoom, smooth_grey_photo, with_noise,
)

both_encoders = pytest.mark.parametrize(
    "codec, decoder", [("libx264", "h264"), ("libx265", "hevc")]
)


def roughness(frames):
    late = np.array(frames[50:], float)
    return sum(np.abs(np.diff(late, 2, axis)).mean() for axis in (1, 2))


def crf_gap_to_x264(frames, crf, preset="medium"):
    settings = dctsim.like("libx264", crf=crf, preset=preset)
    ours = dctsim.degrade(frames, channel_axis=None, **settings)
    theirs = round_trip(frames, "libx264", "h264", {"crf": str(crf), "preset": preset})
    return abs(psnr(ours, frames) - psnr(theirs, frames))


def bitrate_gap(codec, frames, preset, kbps, rate=25, gop_size=None):
    gop = {"gop_size": gop_size or 1} if gop_size or len(frames) == 1 else {}
    settings = dctsim.like(codec, preset=preset, bitrate=kbps, frame_rate=rate, **gop)
    ours = dctsim.degrade(frames, channel_axis=None, **settings)
    options = {"preset": preset} | ({"g": str(gop_size)} if gop_size else {})
    theirs = round_trip(frames, codec, settings["mode"], options, kbps, rate)
    return abs(psnr(ours, frames) - psnr(theirs, frames))


gap_to_x264 = functools.partial(bitrate_gap, "libx264")
gap_to_x265 = functools.partial(bitrate_gap, "libx265")


@both_encoders
def test_a_long_slow_zoom_ends_about_as_rough_as_with_the_real_encoder(codec, decoder):
    frames = slow_zoom(100)
    ours = dctsim.degrade(frames, channel_axis=None, **dctsim.like(codec, crf=32))
    theirs = round_trip(frames, codec, decoder, {"crf": "32"})
    assert roughness(ours) == pytest.approx(roughness(theirs), rel=0.08)


@pytest.mark.parametrize("crf", [26, 38])
def test_a_fade_costs_a_photo_about_as_much_as_with_x265(crf):
    def gap(last_brightness):
        shares = np.linspace(1, last_brightness, 40)[:, None, None]
        frames = (slow_zoom(1) * shares).round().astype(np.uint8)
        ours = dctsim.degrade(frames, channel_axis=None, **dctsim.like("libx265", crf=crf))
        theirs = round_trip(frames, "libx265", "hevc", {"crf": str(crf)})
        return psnr(ours, frames) - psnr(theirs, frames)

    assert gap(0.3) == pytest.approx(gap(1), abs=1.2)


@pytest.mark.parametrize("crf", [23, 32])
def test_a_still_area_is_spared_nearly_as_with_x264_beside_one_that_moves(crf):
    frames = with_noise(slow_zoom(1).repeat(100, 0), 1)
    frames[:, 128:] = cockatoo(100, 256, 128)
    ours = dctsim.degrade(frames, channel_axis=None, **dctsim.like("libx264", crf=crf))
    theirs = np.array(round_trip(frames, "libx264", "h264", {"crf": str(crf)}))

    def lead(coded):
        still, moving = np.s_[20:80, :128], np.s_[20:80, 128:]
        return psnr(coded[still], frames[still]) - psnr(coded[moving], frames[moving])

    assert lead(ours) == pytest.approx(lead(theirs), abs=1.5)


@pytest.mark.parametrize("gop_size", [2, 6, 12])
@pytest.mark.parametrize("preset", ["veryfast", "medium"])
def test_the_later_gops_of_a_clip_get_x264s_damage(preset, gop_size):
    frames = cockatoo(48, 256, 256)
    settings = dctsim.like("libx264", crf=30, preset=preset, gop_size=gop_size)
    ours = dctsim.degrade(frames, channel_axis=None, **settings)[gop_size:]
    options = {"crf": "30", "preset": preset, "g": str(gop_size)}
    theirs = round_trip(frames, "libx264", "h264", options)[gop_size:]
    assert psnr(ours, frames[gop_size:]) == pytest.approx(psnr(theirs, frames[gop_size:]), abs=0.5)


@pytest.mark.parametrize("gop_size", [1, 4])
@both_encoders
def test_a_bitrate_with_short_gops_gives_the_real_encoders_damage(codec, decoder, gop_size):
    frames = slow_zoom(30)
    settings = dctsim.like(codec, bitrate=400, gop_size=gop_size)
    ours = dctsim.degrade(frames, channel_axis=None, **settings)
    theirs = round_trip(frames, codec, decoder, {"g": str(gop_size)}, kbps=400)
    assert psnr(ours, frames) == pytest.approx(psnr(theirs, frames), abs=2)


@pytest.mark.parametrize("preset", ["ultrafast", "medium"])
def test_i_frames_that_are_starved_of_bits_keep_as_much_of_the_picture_as_x265s(preset):
    assert gap_to_x265(slow_zoom(30), preset, 10, gop_size=1) <= 1.5


@pytest.mark.parametrize("count", [2, 5])
@both_encoders
def test_a_gop_as_long_as_a_very_short_clip_gives_the_real_encoders_damage(codec, decoder, count):
    frames = slow_zoom(count)
    ours = dctsim.degrade(frames, channel_axis=None, **dctsim.like(codec, crf=32, gop_size=count))
    theirs = round_trip(frames, codec, decoder, {"crf": "32"})
    assert psnr(ours, frames) == pytest.approx(psnr(theirs, frames), abs=1)


@pytest.mark.parametrize("crf", [4, 8, 12, 16])
def test_a_clip_at_a_fine_step_gets_x264s_damage(crf):
    assert crf_gap_to_x264(cockatoo(30, 256, 256), crf) <= 0.6


@pytest.mark.parametrize("preset", ["faster", "medium"])
def test_a_clip_at_the_finest_step_comes_as_near_to_lossless_as_with_x264(preset):
    assert gap_to_x264(cockatoo(15, 256, 256), preset, 1000, rate=1) <= 0.6


@pytest.mark.parametrize("crf", [18, 23])
def test_the_key_frames_of_a_compressed_source_get_x264s_damage(crf):
    grainy = with_noise(slow_zoom(1).repeat(60, 0), 4)
    once = {"crf": "24", "g": "10"}
    frames = np.array(round_trip(grainy, "libx264", "h264", once))
    assert crf_gap_to_x264(frames, crf) <= 1


@pytest.mark.parametrize("preset", ["faster", "medium"])
def test_a_frozen_picture_by_bitrate_makes_up_for_most_of_what_x264_foresees(preset):
    frames = slow_zoom(1).repeat(40, 0)
    assert np.mean([gap_to_x264(frames, preset, kbps) for kbps in (50, 100, 200, 400)]) <= 0.8


@pytest.mark.parametrize("contrast", [0.1, 1])
@pytest.mark.parametrize("crf", [38, 44])
def test_a_still_scene_gets_ultrafasts_damage_after_a_change_of_exposure(contrast, crf):
    exposure = 100 + 1.5 * np.minimum(np.arange(40), 4)[:, None, None]
    frames = (exposure + contrast * (slow_zoom(1) - 128.0)).clip(0, 255).round().astype(np.uint8)
    assert crf_gap_to_x264(frames, crf, "ultrafast") <= 1


@pytest.mark.parametrize("crf", [20, 32])
def test_a_still_scene_that_flickers_is_as_busy_as_it_is_to_ultrafast(crf):
    flicker = np.random.default_rng(1).normal(0, 1.5, (40, 1, 1))
    frames = (slow_zoom(1) + flicker).clip(0, 255).round().astype(np.uint8)
    assert crf_gap_to_x264(frames, crf, "ultrafast") <= 1


# x264 puts B-frames in the detailed clip and none in the faint one, so their rates move otherwise.
@pytest.mark.parametrize("contrast", [1, 0.05])
@pytest.mark.parametrize("kbps", [40, 70])
def test_a_noisy_clip_at_one_frame_a_second_gets_x264s_damage(contrast, kbps):
    frames = with_noise(128 + contrast * (slow_zoom(15) - 128.0), 16)
    assert gap_to_x264(frames, "medium", kbps, rate=1) <= 1.2


@pytest.mark.parametrize("contrast, kbps", [(0.6, 100), (0.6, 40), (0.02, 30), (0.02, 60)])
def test_noise_is_a_new_scene_to_x265s_bitrate_only_if_it_drowns_the_picture(contrast, kbps):
    frames = with_noise(128 + contrast * (slow_zoom(15) - 128.0), 16)
    assert gap_to_x265(frames, "medium", kbps, rate=1) <= 1.5


@pytest.mark.parametrize("kbps", [100, 200])
def test_an_early_debt_moves_the_step_no_faster_than_it_does_x265s(kbps):
    assert gap_to_x265(with_noise(slow_zoom(40), 10), "medium", kbps, rate=1) <= 2


@pytest.mark.parametrize("preset", ["ultrafast", "veryfast", "slow"])
def test_a_noisy_clip_with_bits_to_spare_gets_x264s_damage(preset):
    assert gap_to_x264(with_noise(slow_zoom(40), 10), preset, 400, rate=1) <= 2


@pytest.mark.parametrize("crf", [14, 18])
def test_noise_that_is_worth_coding_gets_x264s_damage(crf):
    frames = with_noise(slow_zoom(15), 16)
    assert crf_gap_to_x264(frames, crf) <= 1


@pytest.mark.parametrize("kbps", [10, 15, 20])
@pytest.mark.parametrize("preset", ["ultrafast", "superfast", "faster"])
def test_a_pan_at_a_rate_out_of_reach_falls_apart_as_far_as_with_x264(preset, kbps):
    photo = Image.open(PHOTO).convert("L").resize((900, 900))
    boxes = [(6 * i, 4 * i, 6 * i + 512, 4 * i + 512) for i in range(40)]
    frames = np.array([np.asarray(photo.crop(box)) for box in boxes])
    assert gap_to_x264(frames, preset, kbps) <= 1


@pytest.mark.parametrize("kbps", [30, 40])
@pytest.mark.parametrize("preset", ["veryfast", "faster", "medium"])
def test_a_clip_at_a_rate_out_of_reach_ends_about_as_rough_as_with_x264(preset, kbps):
    frames = cockatoo(100, 640, 352)
    settings = dctsim.like("libx264", preset=preset, bitrate=kbps)
    ours = dctsim.degrade(frames, channel_axis=None, **settings)
    theirs = round_trip(frames, "libx264", "h264", {"preset": preset}, kbps)
    assert 0.7 < roughness(ours) / roughness(theirs) < 1.3


@pytest.mark.parametrize("kbps", [8, 10, 12, 14, 16])
@pytest.mark.parametrize("preset", ["faster", "medium"])
def test_a_clip_that_starts_grey_for_want_of_bits_is_repainted_with_no_checkerboard(preset, kbps):
    def patchiness(frame):
        means = frame.reshape(16, 16, 16, 16).mean((1, 3))
        return sum(np.abs(np.diff(means, 2, axis)).mean() for axis in (0, 1))

    frames = (2 * slow_zoom(60).astype(int) - 128).clip(0, 255).astype(np.uint8)
    settings = dctsim.like("libx264", preset=preset, bitrate=kbps, frame_rate=60)
    ours = dctsim.degrade(frames, channel_axis=None, **settings)
    as_for_mp4 = {"preset": preset, "flags": "global_header"}
    theirs = round_trip(frames, "libx264", "h264", as_for_mp4, kbps, 60)
    assert patchiness(ours[-1]) < 1.5 * patchiness(theirs[-1])
    assert psnr(ours, frames) == pytest.approx(psnr(theirs, frames), abs=3)


@pytest.mark.parametrize("kbps", [20, 40])
@pytest.mark.parametrize("preset", ["medium", "slow"])
def test_motion_too_fast_for_b_frames_is_followed_at_a_rate_out_of_reach(preset, kbps):
    assert gap_to_x264(cockatoo(15, 1280, 720, start=17), preset, kbps, rate=10) <= 2


@pytest.mark.parametrize("kbps", [3, 8])
@pytest.mark.parametrize("preset", ["superfast", "veryfast", "medium"])
def test_a_fade_at_a_rate_out_of_reach_darkens_as_with_x264(preset, kbps):
    frames = (slow_zoom(40) * np.linspace(1, 0.3, 40)[:, None, None]).astype(np.uint8)
    assert gap_to_x264(frames, preset, kbps) <= 2


@pytest.mark.parametrize(
    "preset, kbps", [("ultrafast", 4), ("veryfast", 16), ("medium", 8), ("slow", 8)]
)
def test_photos_that_are_short_of_bits_get_x264s_damage(preset, kbps):
    photo = smooth_grey_photo()
    corners = itertools.product(range(0, 1200, 300), range(0, 2000, 400))
    gaps = [gap_to_x264(photo[None, y:y + 256, x:x + 256], preset, kbps) for y, x in corners]
    assert np.mean(gaps) <= 0.5


@pytest.mark.parametrize("kbps", [3, 6, 10])
@pytest.mark.parametrize("preset", ["ultrafast", "superfast", "veryfast"])
def test_a_flat_picture_that_is_short_of_bits_drifts_to_x264s_brightness(preset, kbps):
    settings = dctsim.like("libx264", preset=preset, bitrate=kbps, gop_size=1)
    for brightness in range(30, 128, 3):
        frames = np.full((1, 128, 128), brightness, np.uint8)
        ours = dctsim.degrade(frames, channel_axis=None, **settings)
        theirs = round_trip(frames, "libx264", "h264", {"preset": preset}, kbps)
        assert ours.mean() == pytest.approx(np.mean(theirs), abs=3), brightness


@pytest.mark.parametrize("kbps", [5, 8, 12])
@pytest.mark.parametrize("preset", ["fast", "slow"])
def test_a_flat_picture_mostly_gets_the_grey_that_x264s_first_macroblock_chooses(preset, kbps):
    settings = dctsim.like("libx264", preset=preset, bitrate=kbps, gop_size=1)

    def agrees(brightness):
        frames = np.full((1, 128, 128), brightness, np.uint8)
        ours = dctsim.degrade(frames, channel_axis=None, **settings)
        theirs = round_trip(frames, "libx264", "h264", {"preset": preset}, kbps)
        return abs(ours.mean() - np.mean(theirs)) <= 3

    assert np.mean([agrees(brightness) for brightness in range(96, 161)]) >= 0.85


@pytest.mark.parametrize("quality", [2, 5, 8, *range(92, 99)])
def test_quick_webp_is_near_libwebp_at_both_ends_of_its_scale(quality):
    photo = Image.open(SMOOTH_PHOTO).convert("RGB").crop((0, 0, 1024, 768))
    file = io.BytesIO()
    photo.save(file, "WEBP", quality=quality)
    source = np.asarray(photo)
    ours = dctsim.degrade(source, **dctsim.like("webp", quality=quality, preset="fast"))
    assert psnr(ours, source) == pytest.approx(psnr(Image.open(file), source), abs=0.3)


@pytest.mark.parametrize("seed", range(40))
def test_webp_has_pillows_bytes_on_flat_colours(seed):
    draw = np.random.default_rng(seed)
    source = np.full((256, 256, 3), draw.integers(12, 244, 3), np.uint8)
    for x, y in draw.integers(1, 200, (4, 2)):
        faint = source[0, 0] + draw.integers(-12, 12, 3)
        source[y:y + 90, x:x + 90] = faint if seed % 2 else draw.integers(0, 256, 3)
    quality = int(draw.integers(1, 101))
    file = io.BytesIO()
    Image.fromarray(source).save(file, "WEBP", quality=quality)
    ours = dctsim.degrade(source, **dctsim.like("webp", quality=quality))
    np.testing.assert_array_equal(ours, Image.open(file))
