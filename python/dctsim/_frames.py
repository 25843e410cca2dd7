"""From whatever a caller hands in to arrays that the library can code in place."""

from __future__ import annotations

import operator
from typing import Any, Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native

Pixels = NDArray[np.uint8]


def as_pixels(array: ArrayLike, name: str) -> Pixels:
    pixels = np.asarray(array)
    if pixels.dtype != np.uint8:
        remedy = f"use np.asarray({name}).astype(np.uint8) if its values are from 0 to 255"
        if pixels.dtype.kind == "f":
            remedy = f"for values from 0 to 1, use ({name} * 255).round().astype(np.uint8)"
        raise TypeError(f"{name} is {pixels.dtype}, but must be uint8; {remedy}")
    if getattr(array, "mode", None) in ("P", "CMYK", "YCbCr", "HSV", "LAB"):
        raise ValueError(f"{name} is neither RGB nor grey; use {name}.convert('RGB')")
    return pixels


def check_size(height: int, width: int) -> None:
    if not (0 < height <= _native.max_dimension and 0 < width <= _native.max_dimension):
        raise ValueError(
            f"a frame is {width} wide and {height} high,"
            f" but each must be from 1 to {_native.max_dimension}"
        )


def check_out(out: object, shape: tuple[int, ...]) -> None:
    if not isinstance(out, np.ndarray) or out.dtype != np.uint8:
        raise TypeError("out must be a NumPy array of uint8; for a tensor, pass tensor.numpy()")
    if out.shape != shape:
        raise ValueError(f"out has the shape {out.shape}, but must have the input's, {shape}")
    if not out.flags.writeable:
        raise ValueError("out is read-only; leave it out to get a new array")


class Layout:
    """How an array's axes map to frames, rows, columns and channels."""

    def __init__(self, shape: tuple[int, ...], order: str, channel_axis: int | None) -> None:
        if not isinstance(order, str) or order not in ("rgb", "bgr"):
            raise ValueError(f"order is {order!r}, but must be 'rgb' or 'bgr'")
        self.blue_first = order == "bgr"
        try:
            axis = None if channel_axis is None else operator.index(channel_axis)
        except TypeError:
            raise TypeError(f"channel_axis is {channel_axis!r}, not an integer or None") from None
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


def _is_codable(frames: Pixels) -> bool:
    """Whether its rows are packed pixels, or planes, that do not overlap."""
    _, _, width, channels = frames.shape
    _, row, column, channel = frames.strides
    packed = channels > 1 and column == channels and abs(channel) == 1
    return (column == 1 or packed) and width * column <= abs(row) < 2**31


def code_into(
    source: Pixels, out: Pixels | None, layout: Layout, code: Callable[[Pixels], dict[str, Any]]
) -> tuple[Pixels, dict[str, Any]]:
    """Returns the array that holds the result, and what `code` returns."""
    if out is None:
        out = np.empty(source.shape, np.uint8)
    else:
        check_out(out, source.shape)
    target = np.asarray(out)
    frames = layout.frames(target)
    if not _is_codable(frames):
        packed = np.empty(frames.shape, np.uint8)
        packed[...] = layout.frames(source)
        result = code(packed)
        frames[...] = packed
        return out, result
    if target is not source:
        np.copyto(target, source)
    return out, code(frames)
