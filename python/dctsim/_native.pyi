from typing import Any, Mapping

import numpy as np
from numpy.typing import NDArray

version: str
max_dimension: int
max_threads: int

class Values:
    def changed(self, changes: dict[str, object]) -> Values: ...
    def as_dict(self) -> dict[str, Any]: ...

class Stream:
    def code_pixels(
        self,
        source: NDArray[np.uint8],
        target: NDArray[np.uint8],
        blue_first: bool,
        values: Values,
        nanoseconds: int,
    ) -> dict[str, Any]: ...
    def code_floats(
        self,
        source: NDArray[Any],
        target: NDArray[Any],
        scale: tuple[float, float],
        blue_first: bool,
        values: Values,
        nanoseconds: int,
    ) -> dict[str, Any] | None: ...
    def code_planes(
        self, planes: list[NDArray[np.uint8]], values: Values, nanoseconds: int
    ) -> dict[str, Any]: ...
    def start_gop(self) -> None: ...

# Each call to these is a whole stream. Its report is empty unless the bitrate is out of reach.
each_image: Stream
each_clip: Stream

def code_image(
    source: NDArray[np.uint8],
    target: NDArray[np.uint8],
    blue_first: bool,
    changes: Mapping[str, object],
    nanoseconds: int,
) -> bool: ...
def descriptions() -> list[tuple[str, str, str]]: ...
def zigzag_order(n: int) -> list[int]: ...
def round_floats(
    source: NDArray[Any], target: NDArray[np.uint8] | None, scale: tuple[float, float]
) -> bool: ...
def forward(source: NDArray[Any], target: NDArray[Any]) -> None: ...
def inverse(source: NDArray[Any], target: NDArray[Any]) -> None: ...
def forward_fixed(source: NDArray[Any], target: NDArray[Any], values: Values) -> None: ...
def inverse_fixed(source: NDArray[Any], target: NDArray[Any], values: Values) -> None: ...
