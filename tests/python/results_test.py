"""The results are those of Pillow, of OpenCV and of the elements."""

import io
import itertools
import re
import subprocess

import cv2
import dctsim
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

RAMP = list(range(1, 65))
SETTINGS = [
    {"quality": 17, "chroma_quality": 80, "grid_x": 3, "grid_y": 9, "planes": "y+v"},
    {"mode": "uniform", "block_size": 16, "coefficients": 30, "field_mode": "field"},
    {"mode": "threshold", "transform": "chen", "luma_table": RAMP, "chroma_table": RAMP[::-1]},
    {"mode": "mpeg2", "qscale": 9, "gop_size": 4},
    {"mode": "h264", "crf": 32, "gop_size": 250},
    {"mode": "h264", "qp": 40, "deblock": False, "n_threads": 2},
    {"mode": "h264", "bitrate": 30},
    {"mode": "webp", "quality": 30},
    {"mode": "mpeg4", "bitrate": 30, "preset": "medium"},
    {"mode": "hevc", "crf": 32, "preset": "fast"},
]


def pillow(image, **options):
    file = io.BytesIO()
    Image.fromarray(image).save(file, "JPEG", **options)
    return np.asarray(Image.open(file))


def element(folder, name, video_format, data, settings):
    """The bytes and the messages that an element gives for frames of 72 by 52."""
    words = [
        f"{key.replace('_', '-')}={re.sub(r'[][]', lambda m: '<>'[m[0] == ']'], str(value))}"
        for key, value in settings.items()
    ]
    (folder / "in").write_bytes(data)
    launch = f"filesrc location=in ! rawvideoparse format={video_format} width=72 height=52 !"
    command = ["gst-launch-1.0", "-m", *launch.split(), name, *words, "post-messages=true"]
    command += ["!", "filesink", "location=out"]
    log = subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout
    messages = [line for line in log.splitlines() if "(element): dctsim," in line]
    fields = [dict(re.findall(r"([a-z-]+)=\(\w+\)([^,;]+)", line)) for line in messages]
    return (folder / "out").read_bytes(), fields


@pytest.mark.parametrize("quality", [1, 10, 50, 95, 100])
def test_jpeg_equals_pillow_and_opencv(photo, quality):
    for sampling in "4:2:0", "4:2:2", "4:4:4":
        ours = dctsim.degrade(photo, quality=quality, subsampling=sampling.replace(":", ""))
        assert_array_equal(ours, pillow(photo, quality=quality, subsampling=sampling))
    grey = photo[..., 1]
    assert_array_equal(dctsim.degrade(grey, quality=quality), pillow(grey, quality=quality))
    _, file = cv2.imencode(".jpg", photo, [cv2.IMWRITE_JPEG_QUALITY, quality])
    theirs = cv2.imdecode(file, cv2.IMREAD_COLOR)
    assert_array_equal(dctsim.degrade(photo, order="bgr", quality=quality), theirs)


def test_a_crop_gives_pillows_pixels_whatever_its_rows_and_the_layout_of_out(photo):
    photo.flags.writeable = False
    for crop in photo[3:70, 5:101], photo[70:3:-2, :80], photo[:40, 7:8], photo[9:10]:
        theirs = pillow(crop.copy(), quality=30)
        for out in None, np.empty(crop.shape, np.uint8, "F"), np.empty(crop.shape, np.uint8)[::-1]:
            assert_array_equal(dctsim.degrade(crop, quality=30, out=out), theirs)


@pytest.mark.parametrize("settings", SETTINGS)
def test_a_clip_equals_the_elements(tmp_path, clip, settings):
    expected, _ = element(tmp_path, "dctsimrgb", "rgb", clip.tobytes(), settings)
    assert dctsim.degrade(clip, **settings).tobytes() == expected
    grey = clip[..., 0]
    expected, _ = element(tmp_path, "dctsim", "gray8", grey.tobytes(), settings)
    assert dctsim.degrade(grey, channel_axis=None, **settings).tobytes() == expected


@pytest.mark.parametrize("settings", SETTINGS)
def test_a_stream_has_the_elements_frames_and_messages(tmp_path, clip, settings):
    def check(name, video_format, data, results):
        expected, messages = element(tmp_path, name, video_format, data, settings)
        assert b"".join(part.tobytes() for parts, _ in results for part in parts) == expected
        for (_, report), message in zip(results, messages, strict=True):
            ours = {key.replace("_", "-"): value for key, value in vars(report).items()}
            assert ours.pop("frame-type") == message["frame-type"]
            del ours["out-of-reach"]
            assert ours == {key: float(message[key]) if key in message else None for key in ours}

    simulator = dctsim.Simulator(**settings)
    check("dctsimrgb", "rgb", clip.tobytes(), [simulator.process(frame) for frame in clip])
    for video_format, down, across in ("i420", 2, 2), ("y42b", 1, 2), ("y444", 1, 1):
        frames = [(f[..., 0], f[::down, ::across, 1], f[::down, ::across, 2]) for f in clip]
        data = b"".join(plane.tobytes() for plane in itertools.chain(*frames))
        simulator = dctsim.Simulator(**settings)
        check("dctsim", video_format, data, [simulator.process_yuv(*frame) for frame in frames])


def test_an_image_in_h264_is_a_single_frame(tmp_path, clip):
    settings = {"mode": "h264", "gop_size": 1}
    expected, _ = element(tmp_path, "dctsimrgb", "rgb", clip[0].tobytes(), settings)
    assert dctsim.degrade(clip[0], mode="h264", gop_size=250).tobytes() == expected


def test_settings_change_from_the_next_frame_on(clip):
    simulator = dctsim.Simulator(mode="mpeg2")
    assert [simulator.process(frame)[1].frame_type for frame in clip[:2]] == ["I", "P"]
    simulator.start_gop()
    assert simulator.process(clip[2])[1].frame_type == "I"
    simulator.update(mode="jpeg", quality=12, post_messages=False)
    frame, report = simulator.process(clip[3])
    assert_array_equal(frame, pillow(clip[3], quality=12))
    assert (report.quality, report.bits) == (12, None)


def test_a_bitrate_goes_by_the_frame_rate_and_warns_when_out_of_reach(clip):
    long_clip = np.concatenate([clip] * 10)
    simulator = dctsim.Simulator(bitrate=60, frame_rate=10)
    bits = [simulator.process(frame)[1].bits for frame in long_clip]
    assert sum(bits[20:]) / 4000 == pytest.approx(60, rel=0.05)
    with pytest.warns(RuntimeWarning, match="out of reach"):
        dctsim.degrade(long_clip, bitrate=1)


def test_the_dcts_follow_the_definition():
    random = np.random.default_rng(1)
    for n in 1, 5, 8, 32:
        basis = np.cos(np.pi * np.outer(np.arange(n), np.arange(n) + 0.5) / n) * np.sqrt(2 / n)
        basis[0] /= np.sqrt(2)
        blocks = random.integers(-128, 128, (2, 3, n, n))
        coefficients = basis @ blocks @ basis.T
        assert_allclose(dctsim.dct(blocks), coefficients, atol=1e-9)
        assert_allclose(dctsim.idct(coefficients), blocks, atol=1e-9)
        if n >= 8:
            assert_allclose(dctsim.dct(blocks, transform="llm") / 8, coefficients, atol=0.3)
            fixed = (8 * coefficients).round().astype(int)
            assert_allclose(dctsim.idct(fixed, transform="chen"), blocks, atol=1)


def test_the_zigzag_is_jpegs():
    assert list(dctsim.zigzag_order()[:10]) == [0, 1, 8, 16, 9, 2, 3, 10, 17, 24]
    assert list(dctsim.zigzag_order(np.int8(3))) == [0, 1, 3, 6, 4, 2, 5, 7, 8]
