"""From whatever a caller hands in to arrays that the library can code."""

from __future__ import annotations

import functools
import operator
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._floats import Scale
from ._images import clip_of, is_image, is_image_list, pixels_of
from ._settings import Checked

Pixels = NDArray[Any]  # Of uint8, float16, float32 or float64.
Order = Literal["rgb", "bgr"]

_LARGEST = _native.max_dimension


def as_pixels(array: ArrayLike, name: str) -> Pixels:
    if not isinstance(array, np.ndarray):
        if is_image(array):
            array = pixels_of(array, name)
        elif is_image_list(array):
            array = clip_of(array, name)
    pixels = np.asarray(array)
    if pixels.dtype.char not in "Befd":
        raise TypeError(
            f"{name} is {pixels.dtype}, but must be uint8, float16, float32 or float64; use"
            f" np.asarray({name}).astype(np.uint8) if its values are from 0 to 255, or else divide"
            " by the value of white"
        )
    if pixels.itemsize > 1 and not (pixels.dtype.isnative and pixels.flags.aligned):
        return pixels.astype(pixels.dtype.newbyteorder("="))
    return pixels


def check_size(height: int, width: int) -> None:
    if not (0 < height <= _native.max_dimension and 0 < width <= _native.max_dimension):
        raise ValueError(
            f"a frame is {width} wide and {height} high,"
            f" but each must be from 1 to {_native.max_dimension}"
        )


def check_out(out: object, source: Pixels) -> None:
    if not isinstance(out, np.ndarray) or out.dtype != source.dtype or not out.flags.aligned:
        raise TypeError(
            f"out must be a NumPy array of {source.dtype}; for a tensor, pass tensor.numpy()"
        )
    if out.shape != source.shape:
        raise ValueError(f"out has the shape {out.shape}, but needs the input's, {source.shape}")
    if not out.flags.writeable:
        raise ValueError("out is read-only; leave it out to get a new array")


class Layout:
    """How an array's axes map to frames, rows, columns and channels."""

    def __init__(self, shape: tuple[int, ...], blue_first: bool, axis: int | None) -> None:
        self.blue_first = blue_first
        self._axes = list(range(len(shape)))
        self._has_channels = axis is not None and len(shape) > 2
        if len(shape) - self._has_channels not in (2, 3):
            raise ValueError(
                f"the shape is {shape}, but must be that of a grey image (H, W), of an image with"
                " a channel axis, or of a clip of those with a leading frame axis"
            )
        self.is_clip = len(shape) - self._has_channels == 3
        if axis is not None and self._has_channels:
            if not -len(shape) <= axis < len(shape) or shape[axis] not in (1, 3, 4):
                raise ValueError(
                    f"the shape is {shape}, but axis {axis} must have 1, 3 or 4 channels; use"
                    " channel_axis=-3 for channels first, or None for a grey clip with no channels"
                )
            self._axes.append(self._axes.pop(axis))
        rows = int(self.is_clip)
        check_size(shape[self._axes[rows]], shape[self._axes[rows + 1]])

    def frames(self, array: Pixels) -> Pixels:
        """A view with all four axes."""
        view = array.transpose(self._axes)
        view = view if self._has_channels else view[..., np.newaxis]
        return view if self.is_clip else view[np.newaxis]


_known_layout = functools.lru_cache(maxsize=64)(Layout)


def layout_of(shape: tuple[int, ...], order: str, channel_axis: int | None) -> Layout:
    if not isinstance(order, str) or order not in ("rgb", "bgr"):
        raise ValueError(f"order is {order!r}, but must be 'rgb' or 'bgr'")
    try:
        axis = None if channel_axis is None else operator.index(channel_axis)
    except TypeError:
        raise TypeError(f"channel_axis is {channel_axis!r}, not an integer or None") from None
    return _known_layout(shape, order == "bgr", axis)


def is_plain_image(array: Pixels, order: str, channel_axis: int | None) -> bool:
    """Whether it is one good image of packed 8-bit colours, which needs no Job."""
    shape, strides = array.shape, array.strides
    return (
        array.dtype.char == "B"
        and len(shape) == 3
        and shape[2] == 3
        and 0 < shape[0] <= _LARGEST
        and 0 < shape[1] <= _LARGEST
        and strides[1:] == (3, 1)
        and 3 * shape[1] <= strides[0] < 2**31
        and type(order) is str
        and (order == "rgb" or order == "bgr")
        and type(channel_axis) is int
        and channel_axis == -1
    )


def _is_codable(frames: Pixels) -> bool:
    """Whether its rows are packed pixels, or planes, that do not overlap."""
    _, _, width, channels = frames.shape
    _, row, column, channel = frames.strides
    packed = channels > 1 and column == channels and abs(channel) == 1
    return (column == 1 or packed) and width * column <= abs(row) < 2**31


def new_like(source: Pixels) -> Pixels:
    """Floats keep their order in memory, which makes them quick to convert."""
    return np.empty(source.shape, np.uint8) if source.dtype.char == "B" else np.empty_like(source)


def apart(source: Pixels, out: Pixels) -> Pixels:
    """The source, or a copy of it if writing one frame of `out` could spoil another of its own."""
    if not np.may_share_memory(source, out):
        return source
    same = source.ctypes.data == out.ctypes.data and source.strides == out.strides
    return source if same else source.copy()


class Job:
    """An image or a clip that has been found good, but for its values."""

    def __init__(
        self, array: ArrayLike, name: str, order: Order, channel_axis: int | None, scale: Scale
    ) -> None:
        self.source = as_pixels(array, name)
        if self.source is not array and self.source.ndim == 3 and is_image_list(array):
            channel_axis = None
        self.layout = layout_of(self.source.shape, order, channel_axis)
        self._scale = scale
        self._is_float = self.source.dtype.char != "B"
        if self._is_float:
            scale.check_fit(self.source.dtype)

    def check_values(self, source: Pixels) -> None:
        if self._is_float:
            self._scale.check(self.layout.frames(source))

    @property
    def whole(self) -> _native.Stream:
        """A stream that begins and ends with this job."""
        return _native.each_clip if self.layout.is_clip else _native.each_image

    def run(
        self, stream: _native.Stream, settings: Checked, source: Pixels, out: Pixels
    ) -> dict[str, Any]:
        """Codes `source`, which is laid out as the job's own. Returns what the stream reports."""
        task = self.layout.blue_first, settings.values, settings.nanoseconds
        frames, results = self.layout.frames(source), self.layout.frames(out)
        if self._is_float:
            report = stream.code_floats(frames, results, self._scale.native, *task)
            if report is None:
                raise self._scale.refusal(frames)
            return report
        if not _is_codable(results):
            packed = np.array(frames, order="C")
            report = stream.code_pixels(packed, packed, *task)
            results[...] = packed
            return report
        alike = frames.shape[3] == 3 and frames.strides[2:] == results.strides[2:]
        if alike and _is_codable(frames):
            return stream.code_pixels(frames, results, *task)
        if out is not source:
            out[...] = source
        return stream.code_pixels(results, results, *task)

    def code(
        self, stream: _native.Stream, settings: Checked, out: Pixels | None
    ) -> tuple[Pixels, dict[str, Any]]:
        """Into `out`, which an error leaves as it was, or else into a new array."""
        if out is None:
            out = new_like(self.source)
            return out, self.run(stream, settings, self.source, out)
        check_out(out, self.source)
        if self.layout.is_clip:
            self.check_values(self.source)
        target = np.asarray(out)
        return out, self.run(stream, settings, apart(self.source, target), target)
