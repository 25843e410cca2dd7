"""What PSNR does not show."""

import fractions

import av
import dctsim
import numpy as np
import pytest
from PIL import Image

PHOTO = "/usr/share/libjxl-testdata/external/wesaturate/500px/tmshre_riaphotographs_srgb8.png"


def roughness(frames):
    late = np.array(frames[50:], float)
    return sum(np.abs(np.diff(late, 2, axis)).mean() for axis in (1, 2))


def round_trip(frames, codec, decoder_name, crf):
    encoder = av.CodecContext.create(codec, "w")
    encoder.height, encoder.width = frames[0].shape
    encoder.pix_fmt, encoder.framerate, encoder.bit_rate = "yuv420p", 25, 0
    encoder.time_base = fractions.Fraction(1, 25)
    encoder.options = {"crf": str(crf), "threads": "1", "x265-params": "log-level=none:pools=1"}
    packets = []
    for index, luma in enumerate(frames):
        samples = np.vstack([luma, np.full_like(luma[::2], 128)])
        frame = av.VideoFrame.from_ndarray(samples, "yuv420p")
        frame.pts = index
        packets += encoder.encode(frame)
    decoder = av.CodecContext.create(decoder_name, "r")
    packets += encoder.encode()
    decoded = (frame for packet in [*packets, None] for frame in decoder.decode(packet))
    return [frame.to_ndarray()[: encoder.height] for frame in decoded]


@pytest.mark.parametrize("codec, decoder", [("libx264", "h264"), ("libx265", "hevc")])
def test_a_long_slow_zoom_ends_about_as_rough_as_with_the_real_encoder(codec, decoder):
    photo = Image.open(PHOTO).convert("L")
    boxes = [(i / 2, i / 2, 500 - i / 2, 500 - i / 2) for i in range(100)]
    frames = [np.asarray(photo.resize((256, 256), box=box)) for box in boxes]
    ours = dctsim.degrade(np.array(frames), channel_axis=None, **dctsim.like(codec, crf=32))
    theirs = round_trip(frames, codec, decoder, 32)
    assert roughness(ours) == pytest.approx(roughness(theirs), rel=0.25)
