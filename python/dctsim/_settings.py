"""The keywords that say what to simulate."""

from __future__ import annotations

import numbers
import textwrap
from typing import Literal, Mapping, NamedTuple, SupportsFloat, SupportsIndex, TypedDict, cast

from numpy.typing import ArrayLike

from . import _native

Transform = Literal["llm", "llm-coarse", "chen", "reference"]


class Settings(TypedDict, total=False):
    """The settings' types, for editors and type checkers. help(degrade) says what each means."""

    quality: SupportsIndex
    chroma_quality: SupportsIndex
    mode: Literal["jpeg", "mpeg2", "uniform", "threshold", "h264"]
    transform: Transform
    block_size: Literal["4", "8", "16", "32", 4, 8, 16, 32]
    coefficients: SupportsIndex
    luma_table: ArrayLike | None
    chroma_table: ArrayLike | None
    planes: str
    grid_x: SupportsIndex
    grid_y: SupportsIndex
    field_mode: Literal["auto", "frame", "field"]
    qscale: SupportsIndex
    gop_size: SupportsIndex
    bitrate: SupportsIndex
    post_messages: bool
    n_threads: SupportsIndex
    qp: SupportsIndex
    crf: SupportsIndex
    deblock: bool
    subsampling: Literal["420", "422", "444", 420, 422, 444]
    preset: str
    frame_rate: SupportsFloat


class Checked(NamedTuple):
    """Settings that have been found good. A change makes new ones."""

    values: _native.Values = _native.Values()
    frame_rate: float = 25.0

    def changed(self, changes: Mapping[str, object]) -> Checked:
        others = dict(changes)
        rate = others.pop("frame_rate", self.frame_rate)
        if isinstance(rate, bool) or not isinstance(rate, (float, numbers.Real)):
            raise TypeError(f"frame_rate is {rate!r}, but must be a number of frames a second")
        if not 0.001 <= float(rate) <= 100_000:
            raise ValueError(f"frame_rate is {rate!r}, but must be from 0.001 to 100000")
        return Checked(self.values.changed(others), float(rate))

    def as_dict(self) -> Settings:
        return cast(Settings, {**self.values.as_dict(), "frame_rate": self.frame_rate})

    @property
    def nanoseconds(self) -> int:
        return int(1e9 / self.frame_rate)


def describe() -> str:
    """The part of a docstring that lists the settings."""
    defaults = dict(Checked().as_dict())
    # Two blurbs speak of things that only the element has.
    own = {
        "post_messages": "Measure each frame for its Report. A Simulator starts with True",
        "luma_table": "Base steps for Y, row by row, in place of the mode's own. Scaled by quality,"
        " so 50 uses them as given. All modes but h264",
    }
    rows = [*_native.descriptions(), ("frame_rate", "a number", "Frames a second, for bitrate")]
    text = "\n    Settings:\n"
    for keyword, allowed, blurb in rows:
        text += f"        {keyword}={defaults[keyword]!r}: {allowed}\n"
        indent = " " * 12
        meaning = own.get(keyword, blurb) + "."
        text += textwrap.fill(meaning, 84, initial_indent=indent, subsequent_indent=indent) + "\n"
    return text
