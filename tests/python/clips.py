"""Grey clips, and their round trips through the real video encoders."""

import fractions
import itertools

import av
import numpy as np
from PIL import Image

from conftest import MEDIA

PHOTO = "/usr/share/libjxl-testdata/external/wesaturate/500px/tmshre_riaphotographs_srgb8.png"
SMOOTH_PHOTO = "/usr/share/libjxl-testdata/jxl/flower/flower.png"


def decoded(frames, codec, decoder_name, options, kbps=0, rate=25):
    encoder = av.CodecContext.create(codec, "w")
    encoder.height, encoder.width = frames[0].shape
    encoder.pix_fmt, encoder.framerate, encoder.bit_rate = "yuv420p", rate, 1000 * kbps
    encoder.time_base = fractions.Fraction(1, rate)
    encoder.options = options | {"threads": "1", "x265-params": "log-level=none:pools=1"}
    packets = []
    for index, luma in enumerate(frames):
        samples = np.vstack([luma, np.full_like(luma[::2], 128)])
        frame = av.VideoFrame.from_ndarray(samples, "yuv420p")
        frame.pts = index
        packets += encoder.encode(frame)
    decoder = av.CodecContext.create(decoder_name, "r")
    decoder.extradata = encoder.extradata
    packets += encoder.encode()
    return [frame for packet in [*packets, None] for frame in decoder.decode(packet)]


def round_trip(*call, **more):
    return [frame.to_ndarray()[: frame.height] for frame in decoded(*call, **more)]


def psnr(frames, source):
    return 10 * np.log10(255**2 / np.mean((np.array(frames, float) - source) ** 2))


def smooth_grey_photo():
    return np.asarray(Image.open(SMOOTH_PHOTO).convert("L"))


def slow_zoom(count):
    photo = Image.open(PHOTO).convert("L")
    boxes = [(i / 2, i / 2, 500 - i / 2, 500 - i / 2) for i in range(count)]
    return np.array([np.asarray(photo.resize((256, 256), box=box)) for box in boxes])


def cockatoo(count, width, height, start=0):
    with av.open(str(MEDIA / "cockatoo.mp4")) as container:
        first = itertools.islice(container.decode(video=0), start, start + count)
        return np.array([f.to_ndarray(width=width, height=height, format="gray") for f in first])


def with_noise(frames, deviation):
    return np.random.default_rng(1).normal(frames, deviation).clip(0, 255).astype(np.uint8)
