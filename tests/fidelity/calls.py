"""The calls that users make of a real encoder, and the settings that stand for each."""

import dataclasses
import fractions
import io
import math
import random
from typing import Any, Iterator

import av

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
}


@dataclasses.dataclass(frozen=True)
class Call:
    encoder: str
    control: str  # The setting that chooses the quality.
    value: int
    preset: str  # With "live", the encoder has its default.
    frame_rate: int

    def __str__(self) -> str:
        return f"{self.control}={self.value} {self.preset} {self.frame_rate}fps"

    @property
    def kind(self) -> str:
        return "live" if self.preset == "live" else self.control

    def settings(self, shot: Shot) -> dict[str, Any]:
        encoder = ENCODERS[self.encoder]
        return {
            "mode": encoder.mode,
            "gop_size": encoder.gop_size if shot.frames > 1 else 1,
            "frame_rate": self.frame_rate,
            self.control: self.value,
            **({} if self.preset == "live" else {"preset": self.preset}),
        }

    def round_trip(self, shot: Shot, frames: Samples) -> tuple[Iterator[Samples], int]:
        """Through libavcodec and an MP4 file, on one thread. Also returns the bits."""
        options = {"threads": "1", "preset": "medium" if self.preset == "live" else self.preset}
        options |= ENCODERS[self.encoder].options
        file = io.BytesIO()
        with av.open(file, "w", format="mp4") as container:
            stream = container.add_stream(self.encoder, rate=self.frame_rate, options=options)
            if self.control == "bitrate":
                stream.bit_rate = 1000 * self.value
            else:
                stream.options = {**options, self.control: str(self.value)}
            stream.width, stream.height, stream.pix_fmt = shot.width, shot.height, "yuv420p"
            packets = []
            for index, samples in enumerate(frames):
                frame = av.VideoFrame.from_ndarray(samples.reshape(-1, shot.width), "yuv420p")
                frame.pts, frame.time_base = index, fractions.Fraction(1, self.frame_rate)
                packets += stream.encode(frame)
            packets += stream.encode()
            bits = 8 * sum(packet.size for packet in packets)
            container.mux(packets)
        return _decode(file.getvalue()), bits


def _decode(file: bytes) -> Iterator[Samples]:
    with av.open(io.BytesIO(file)) as container:
        for frame in container.decode(video=0):
            yield frame.to_ndarray().ravel()


def calls_for(shot: Shot, encoder: str, control: str, count: int, seed: int) -> list[Call]:
    """Random ones. The control "live" is a CRF under preset=live."""
    draw = random.Random(f"{seed} {shot.key} {control}")
    setting = "crf" if control == "live" else control
    low, high = ENCODERS[encoder].ranges[setting]
    calls = []
    for _ in range(count):
        share = draw.random()
        even, logarithmic = low + share * (high - low), low * math.pow(high / low, share)
        value = logarithmic if setting == "bitrate" else even
        # The default is what most users have.
        preset, rate = draw.choice([*PRESETS, "medium"]), draw.choice(FRAME_RATES)
        if control == "live":
            preset, rate = "live", 25
        calls.append(Call(encoder, setting, round(value), preset, rate))
    return calls
