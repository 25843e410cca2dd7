from __future__ import annotations

import warnings
from typing import Mapping, Optional, cast

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._floats import UNIT_RANGE, ValueRange, scale_of
from ._frames import Job, Order, Pixels, as_pixels, check_size, is_plain_image
from ._report import Report
from ._settings import DEFAULTS, Settings, Unpack, describe

_INTERVAL = DEFAULTS.nanoseconds


def warn_of_bitrate() -> None:
    warnings.warn("the bitrate is out of reach", RuntimeWarning, stacklevel=3)


def degrade(
    array: ArrayLike,
    *,
    order: Order = "rgb",
    channel_axis: Optional[int] = -1,
    value_range: ValueRange = UNIT_RANGE,
    out: Optional[Pixels] = None,
    **settings: Unpack[Settings],
) -> Pixels:
    """Gives an image or a clip the damage of compression.

    With the default mode, the result has the pixels of Pillow's and OpenCV's JPEG. An image is
    coded as a single frame in every mode.

    Args:
        array: uint8 or float. Grey (H, W), an image with 1, 3 or 4 channels, or a clip of those
            with a leading frame axis. A fourth channel is alpha, and is not coded. A PIL image
            will do, and a list of them is a clip.
        order: "bgr" for OpenCV's arrays.
        channel_axis: -3 for PyTorch's. None for a grey clip (T, H, W).
        value_range: Black and white in floats, which are rounded to 8 bits and scaled back.
        out: An array of the same shape and dtype to write to. It may be `array` itself.

    Returns:
        `out`, or else a new array of the same shape and dtype.

    Raises:
        TypeError, ValueError: For a bad argument, before anything is changed.
    """
    scale = scale_of(value_range)
    # A Job would take a tenth of a small image's time.
    if (
        out is None
        and type(array) is np.ndarray
        and "frame_rate" not in settings
        and is_plain_image(array, order, channel_axis)
    ):
        result = np.empty(array.shape, np.uint8)
        out_of_reach = _native.code_image(array, result, order == "bgr", settings, _INTERVAL)
    else:
        checked = DEFAULTS.changed(cast("Mapping[str, object]", settings))
        job = Job(array, "array", order, channel_axis, scale)
        result, report = job.code(job.whole, checked, out)
        out_of_reach = bool(report)
    if out_of_reach:
        warn_of_bitrate()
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
        self._settings = DEFAULTS.changed(settings)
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
        channel_axis: Optional[int] = -1,
        value_range: ValueRange = UNIT_RANGE,
        out: Optional[Pixels] = None,
    ) -> tuple[Pixels, Report]:
        """Codes the next frame, which is an image as `degrade` takes it."""
        job = Job(frame, "frame", order, channel_axis, scale_of(value_range))
        if job.layout.is_clip:
            shape = job.source.shape
            raise ValueError(f"the shape {shape} is a clip's; pass its frames one by one")
        result, report = job.code(self._stream, self._settings, out)
        return result, Report(**report)

    def process_yuv(
        self, y: ArrayLike, u: ArrayLike, v: ArrayLike, *, value_range: ValueRange = UNIT_RANGE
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
        scale = scale_of(value_range)
        planes: list[Pixels] = [np.empty(shape, np.uint8) for shape in shapes]
        for plane, source in zip(planes, sources):
            scale.check_fit(source.dtype)
            if source.dtype == np.uint8:
                plane[...] = source
            else:
                scale.check(source[np.newaxis, ..., np.newaxis], plane)
        settings = self._settings
        report = self._stream.code_planes(planes, settings.values, settings.nanoseconds)
        y, u, v = (
            plane if source.dtype == np.uint8 else scale.values_of(plane, source.dtype)
            for plane, source in zip(planes, sources)
        )
        return (y, u, v), Report(**report)


for _documented in degrade, Simulator:
    _documented.__doc__ = (_documented.__doc__ or "").rstrip(" ") + describe()
