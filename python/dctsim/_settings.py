"""The keywords that say what to simulate."""

from __future__ import annotations

import numbers
import sys
import textwrap
from typing import (
    TYPE_CHECKING,
    Any,
    Literal,
    Mapping,
    NamedTuple,
    Optional,
    SupportsFloat,
    SupportsIndex,
    TypedDict,
    Union,
    cast,
)

import numpy as np
from numpy.typing import ArrayLike

from . import _native

if TYPE_CHECKING:
    from typing_extensions import Unpack as Unpack
elif sys.version_info >= (3, 11):
    from typing import Unpack
else:

    class Unpack:
        """Enough for typing.get_type_hints."""

        def __class_getitem__(cls, _: object) -> object:
            return Any


Preset = Literal[
    "live", "ultrafast", "superfast", "veryfast", "faster", "fast", "medium", "slow", "slower",
    "veryslow", "placebo",
]
Level = Union[SupportsIndex, SupportsFloat]  # A fraction is rounded.
Transform = Literal["llm", "llm-coarse", "chen", "reference"]


class Settings(TypedDict, total=False):
    """The settings' types, for editors and type checkers. help(degrade) says what each means."""

    quality: Level
    chroma_quality: Level
    mode: Literal["jpeg", "mpeg2", "uniform", "threshold", "h264", "hevc", "webp", "mpeg4"]
    transform: Transform
    block_size: Literal["4", "8", "16", "32", 4, 8, 16, 32]
    coefficients: SupportsIndex
    luma_table: Optional[ArrayLike]
    chroma_table: Optional[ArrayLike]
    planes: str
    grid_x: SupportsIndex
    grid_y: SupportsIndex
    field_mode: Literal["auto", "frame", "field"]
    qscale: Level
    gop_size: SupportsIndex
    bitrate: Level
    post_messages: bool
    n_threads: SupportsIndex
    qp: Level
    crf: Level
    deblock: bool
    subsampling: Literal["420", "422", "444", 420, 422, 444]
    preset: Preset
    frame_rate: SupportsFloat


def is_table(value: object) -> bool:
    """Whether it is one value of a table setting, and not several."""
    if value is None:
        return True
    entries = np.asarray(value, object)
    return entries.size in (0, 64) and all(map(np.isscalar, entries.flat))


class Checked(NamedTuple):
    """Settings that have been found good. A change makes new ones."""

    values: _native.Values = _native.Values()
    frame_rate: float = 25.0

    def changed(self, changes: Mapping[str, object]) -> Checked:
        if not changes:
            return self
        others = dict(changes)
        if "frame_rate" not in others:
            return Checked(self.values.changed(others), self.frame_rate)
        rate = others.pop("frame_rate")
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


DEFAULTS = Checked()


def describe() -> str:
    """The part of a docstring that lists the settings."""
    defaults = dict(DEFAULTS.as_dict())
    # Two blurbs speak of things that only the element has.
    own = {
        "post_messages": "Measure each frame for its Report. A Simulator starts with True",
        "luma_table": "Base steps for Y, row by row, in place of the mode's own. Scaled by quality,"
        " so 50 uses them as given. Only in jpeg, uniform, threshold and mpeg2",
    }
    frame_rate = "frame_rate", "a number", "Frames a second, for bitrate and preset"
    rows = [*_native.descriptions(), frame_rate]
    text = "\n    Settings:\n"
    for keyword, allowed, blurb in rows:
        text += f"        {keyword}={defaults[keyword]!r}: {allowed}\n"
        indent = " " * 12
        meaning = own.get(keyword, blurb) + "."
        text += textwrap.fill(meaning, 84, initial_indent=indent, subsequent_indent=indent) + "\n"
    return text
