"""The scale of float pixels."""

from __future__ import annotations

import math
from typing import Any, Tuple

import numpy as np
from numpy.typing import NDArray

from . import _native

ValueRange = Tuple[float, float]


class Scale:
    def __init__(self, value_range: ValueRange) -> None:
        try:
            low, high = map(float, value_range)
        except (TypeError, ValueError):
            raise TypeError(f"value_range is {value_range!r}, but must be two numbers") from None
        if not (1e-30 < high - low < 1e30 and math.isfinite(low)):
            raise ValueError(f"value_range is {value_range!r}, but must be finite and rise")
        self._range = low, high
        self.native = low, 255 / (high - low)

    def check(self, frames: NDArray[Any], target: NDArray[np.uint8] | None = None) -> None:
        """Of an array with all four axes. `target` gets the samples of one grey frame."""
        if not _native.round_floats(frames, target, self.native):
            raise self.refusal(frames)

    def check_fit(self, dtype: np.dtype[Any]) -> None:
        if dtype == np.float16 and max(-self._range[0], self._range[1]) > 65504:
            raise ValueError(f"value_range is {self._range}, which float16 cannot hold")

    def refusal(self, frames: NDArray[Any]) -> ValueError:
        least, most = float(frames.min()), float(frames.max())
        if math.isnan(least):
            return ValueError("the pixels hold a NaN")
        return ValueError(
            f"the pixels run from {least:.4g} to {most:.4g}, far outside value_range={self._range};"
            " pass their real range, such as value_range=(0, 255) or (-1, 1)"
        )

    def values_of(self, samples: NDArray[np.uint8], dtype: np.dtype[Any]) -> NDArray[Any]:
        real = np.promote_types(dtype, np.float32).type
        low, factor = map(real, self.native)
        return np.asarray((np.arange(256, dtype=real) / factor + low).astype(dtype)[samples])


UNIT_RANGE: ValueRange = (0, 1)
_UNIT = Scale(UNIT_RANGE)


def scale_of(value_range: ValueRange) -> Scale:
    """Most calls have the default, and a small image leaves no time to check it again."""
    return _UNIT if value_range is UNIT_RANGE else Scale(value_range)
