from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Any, Literal, Mapping, cast

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._frames import Layout, Pixels, as_pixels, check_size, code_into
from ._report import Report
from ._settings import Checked, Settings, describe

if TYPE_CHECKING:
    from typing_extensions import Unpack

Order = Literal["rgb", "bgr"]


def _code(
    stream: _native.Stream, settings: Checked, source: Pixels, layout: Layout, out: Pixels | None
) -> tuple[Pixels, dict[str, Any]]:
    def code(frames: Pixels) -> dict[str, Any]:
        return stream.code_pixels(frames, layout.blue_first, settings.values, settings.nanoseconds)

    return code_into(source, out, layout, code)


def degrade(
    array: ArrayLike,
    *,
    order: Order = "rgb",
    channel_axis: int | None = -1,
    out: Pixels | None = None,
    **settings: Unpack[Settings],
) -> Pixels:
    """Gives an image or a clip the damage of compression.

    With the default mode, the result has the pixels of Pillow's and OpenCV's JPEG. An image is
    coded as a single frame in every mode.

    Args:
        array: uint8. Grey (H, W), an image with 1, 3 or 4 channels, or a clip of those with a
            leading frame axis. A fourth channel is alpha, and stays as it is.
        order: "bgr" for OpenCV's arrays.
        channel_axis: -3 for PyTorch's. None for a grey clip (T, H, W).
        out: An array of the same shape to write to. It may be `array` itself.

    Returns:
        `out`, or else a new array of the same shape.

    Raises:
        TypeError, ValueError: For a bad argument, before anything is changed.
    """
    source = as_pixels(array, "array")
    layout = Layout(source.shape, order, channel_axis)
    checked = Checked().changed(cast(Mapping[str, object], settings))
    if not layout.is_clip:
        checked = Checked(checked.values.changed({"gop_size": 1}), checked.frame_rate)
    result, report = _code(_native.Stream(), checked, source, layout, out)
    if report["out_of_reach"]:
        warnings.warn("the bitrate is out of reach", RuntimeWarning, stacklevel=2)
    return result


class Simulator:
    """Serves one stream, frame by frame.

    Threads may share it, and then take turns. It pickles and copies as its settings alone, so the
    copy starts a new stream.
    """

    def __init__(self, **settings: Unpack[Settings]) -> None:
        self.__setstate__({"post_messages": True, **cast(Mapping[str, object], settings)})

    def __getstate__(self) -> Settings:
        return self.settings

    def __setstate__(self, settings: Mapping[str, object]) -> None:
        self._settings = Checked().changed(settings)
        self._stream = _native.Stream()

    def __repr__(self) -> str:
        defaults = dict(Simulator().settings)
        changes = [f"{k}={v!r}" for k, v in self.settings.items() if v != defaults[k]]
        return f"Simulator({', '.join(changes)})"

    @property
    def settings(self) -> Settings:
        """A copy of all the settings."""
        return self._settings.as_dict()

    def update(self, **settings: Unpack[Settings]) -> None:
        """Changes some settings, from the next frame on. If one is bad, none changes."""
        self._settings = self._settings.changed(cast(Mapping[str, object], settings))

    def start_gop(self) -> None:
        """Makes the next frame an I-frame."""
        self._stream.start_gop()

    def process(
        self,
        frame: ArrayLike,
        *,
        order: Order = "rgb",
        channel_axis: int | None = -1,
        out: Pixels | None = None,
    ) -> tuple[Pixels, Report]:
        """Codes the next frame, which is an image as `degrade` takes it."""
        source = as_pixels(frame, "frame")
        layout = Layout(source.shape, order, channel_axis)
        if layout.is_clip:
            raise ValueError(f"the shape {source.shape} is a clip's; pass its frames one by one")
        result, report = _code(self._stream, self._settings, source, layout, out)
        return result, Report(**report)

    def process_yuv(
        self, y: ArrayLike, u: ArrayLike, v: ArrayLike
    ) -> tuple[tuple[Pixels, Pixels, Pixels], Report]:
        """Codes the next frame as it comes, with no conversion, and returns new planes.

        The shapes tell 4:2:0, 4:2:2 and 4:4:4 apart. A halved size is rounded up.
        """
        sources = [as_pixels(y, "y"), as_pixels(u, "u"), as_pixels(v, "v")]
        shapes = [plane.shape for plane in sources]
        if len(shapes[0]) != 2:
            raise ValueError(f"y has the shape {shapes[0]}, but must have two axes")
        height, width = shapes[0]
        check_size(height, width)
        fitting = [((height + 1) // 2, (width + 1) // 2), (height, (width + 1) // 2), shapes[0]]
        if shapes[1] != shapes[2] or shapes[1] not in fitting:
            raise ValueError(f"u and v have the shapes {shapes[1:]}, but need one of {fitting}")
        planes = [np.empty(shape, np.uint8) for shape in shapes]
        for plane, source in zip(planes, sources):
            plane[...] = source
        settings = self._settings
        report = self._stream.code_planes(planes, settings.values, settings.nanoseconds)
        return (planes[0], planes[1], planes[2]), Report(**report)


for _documented in degrade, Simulator:
    _documented.__doc__ = (_documented.__doc__ or "").rstrip(" ") + describe()
