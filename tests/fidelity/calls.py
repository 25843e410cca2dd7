"""The calls that users make of a real encoder, and the settings that stand for each."""

import dataclasses
import fractions
import io
import math
import random
from typing import Any, Iterator, Sequence

import av
import numpy as np
from PIL import Image

from shots import Samples, Shot

PRESETS = ["ultrafast", "superfast", "veryfast", "faster", "fast", "medium", "slow"]
FRAME_RATES = [1, 10, 25, 60]


@dataclasses.dataclass(frozen=True)
class Encoder:
    mode: str
    gop_size: int
    ranges: dict[str, tuple[int, int]]  # Of each setting that can choose its quality.
    options: dict[str, str] = dataclasses.field(default_factory=dict)


ENCODERS = {
    "libx264": Encoder("h264", 250, {"crf": (18, 45), "bitrate": (10, 2000), "qp": (18, 45)}),
    "libx265": Encoder(
        "hevc", 250, {"crf": (22, 42), "bitrate": (10, 2000), "qp": (22, 42)},
        {"x265-params": "log-level=none:pools=1:frame-threads=1"},
    ),
    "mpeg2video": Encoder("mpeg2", 12, {"qscale": (2, 31), "bitrate": (10, 2000)}),
    "mpeg4": Encoder("mpeg4", 12, {"qscale": (2, 31), "bitrate": (10, 2000)}),
    "webp": Encoder("webp", 1, {"quality": (1, 100)}),  # Pillow's, on RGB.
}


@dataclasses.dataclass(frozen=True)
class Call:
    encoder: str
    control: str  # The setting that chooses the quality.
    value: int
    preset: str  # With "live", the encoder has its default.
    frame_rate: int
    gop_size: int | None = None  # By default, the encoder's.

    def __str__(self) -> str:
        gop = f" gop-size={self.gop_size}" if self.gop_size else ""
        return f"{self.control}={self.value} {self.preset} {self.frame_rate}fps{gop}"

    @property
    def kind(self) -> str:
        return "live" if self.preset == "live" else self.control

    def settings(self, shot: Shot) -> dict[str, Any]:
        encoder = ENCODERS[self.encoder]
        return {
            "mode": encoder.mode,
            "gop_size": (self.gop_size or encoder.gop_size) if shot.frames > 1 else 1,
            "frame_rate": self.frame_rate,
            self.control: self.value,
            **({} if self.preset == "live" else {"preset": self.preset}),
        }

    def round_trip(self, shot: Shot, frames: Samples) -> tuple[Iterator[Samples], int]:
        """Through Pillow, or through libavcodec on one thread. Also returns the bits."""
        if shot.rgb:
            file = io.BytesIO()
            image = Image.fromarray(frames[0].reshape(shot.height, -1, 3))
            image.save(file, self.encoder, quality=self.value)
            return iter([np.asarray(Image.open(file)).ravel()]), 8 * len(file.getvalue())
        encoder = av.CodecContext.create(self.encoder, "w")
        options = {"threads": "1", "preset": "medium" if self.preset == "live" else self.preset}
        encoder.bit_rate = 1000 * self.value if self.control == "bitrate" else 0
        if self.control == "qscale":
            options |= dict.fromkeys(["qmin", "qmax"], str(self.value))
            # As -q:v does, it also sets what a bit is worth in the search.
            options |= dict.fromkeys(["lmin", "lmax"], str(118 * self.value))
            encoder.bit_rate = 200_000
        elif self.control != "bitrate":
            options[self.control] = str(self.value)
        # A GOP as long as the shot is how dctsim learns of its end. The encoder sees that coming.
        if self.gop_size and self.gop_size != shot.frames:
            options["g"] = str(self.gop_size)
        encoder.options = options | ENCODERS[self.encoder].options
        encoder.width, encoder.height, encoder.pix_fmt = shot.width, shot.height, "yuv420p"
        encoder.global_header = True  # As for MP4. Headers in the stream would count in a bitrate.
        encoder.framerate = self.frame_rate
        encoder.time_base = fractions.Fraction(1, self.frame_rate)
        packets = []
        for index, samples in enumerate(frames):
            frame = av.VideoFrame.from_ndarray(samples.reshape(-1, shot.width), "yuv420p")
            frame.pts = index
            packets += encoder.encode(frame)
        packets += encoder.encode()
        name = ENCODERS[self.encoder].mode if self.encoder.startswith("lib") else self.encoder
        decoder = av.CodecContext.create(name, "r")
        decoder.extradata = encoder.extradata
        decoded = (frame for packet in [*packets, None] for frame in decoder.decode(packet))
        bits = 8 * sum(packet.size for packet in packets)
        return (frame.to_ndarray().ravel() for frame in decoded), bits


@dataclasses.dataclass(frozen=True)
class Scope:
    """What calls are drawn from."""

    encoder: str
    presets: Sequence[str] = (*PRESETS, "medium")  # The default is what most users have.
    frame_rates: Sequence[int] = tuple(FRAME_RATES)
    gop_size: int | None = None
    values: tuple[float, float] | None = None  # In place of the encoder's range...
    bits: tuple[float, float] | None = None  # ...and for a bitrate, those of a macroblock.

    def range_of(self, setting: str, shot: Shot, frame_rate: int) -> tuple[float, float]:
        if setting == "bitrate" and self.bits:
            scale = shot.width * shot.height / 256 * frame_rate / 1000
            return self.bits[0] * scale, self.bits[1] * scale
        return self.values or ENCODERS[self.encoder].ranges[setting]

    def calls_for(self, shot: Shot, control: str, count: int, seed: int) -> list[Call]:
        """Random ones. The control "live" is a CRF under preset=live."""
        draw = random.Random(f"{seed} {shot.key} {control}")
        setting = "crf" if control == "live" else control
        calls = []
        for _ in range(count):
            share = draw.random()
            preset, rate = draw.choice(self.presets), draw.choice(self.frame_rates)
            if control == "live":
                preset, rate = "live", 25
            elif not self.encoder.startswith("lib"):
                preset = "medium"  # It has no presets.
            low, high = self.range_of(setting, shot, rate)
            even, logarithmic = low + share * (high - low), low * math.pow(high / low, share)
            value = max(round(logarithmic if setting == "bitrate" else even), 1)
            calls.append(Call(self.encoder, setting, value, preset, rate, self.gop_size))
        return calls
