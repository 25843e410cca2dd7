"""PIL's images, without importing PIL."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

# The mode that has the same look in channels that can be coded.
_CONVERSIONS = {
    "1": "L",
    "LA": "RGBA",
    "PA": "RGBA",
    "RGBa": "RGBA",
    "P": "RGB",
    "CMYK": "RGB",
    "YCbCr": "RGB",
    "HSV": "RGB",
}
_ADVICE = {
    "I": "has no stated scale; for 16 bits, pass np.asarray({name}) / 65535",
    "La": "is premultiplied; pass {name}.convert('LA')",
    "LAB": "needs a colour profile; convert it to sRGB with PIL.ImageCms",
}


def is_image(thing: object) -> bool:
    module = sys.modules.get("PIL.Image")
    return module is not None and isinstance(thing, module.Image)


def is_image_list(thing: object) -> bool:
    return isinstance(thing, (list, tuple)) and len(thing) > 0 and all(map(is_image, thing))


def pixels_of(image: Any, name: str) -> NDArray[Any]:
    if image.mode in _ADVICE:
        advice = _ADVICE[image.mode].format(name=name)
        raise ValueError(f"{name} is in mode {image.mode}, which {advice}")
    if image.mode.startswith("I;16"):
        return np.asarray((np.asarray(image, np.uint32) + 128) // 257, np.uint8)
    if image.mode == "P" and ("transparency" in image.info or image.palette.mode == "RGBA"):
        return np.asarray(image.convert("RGBA"))
    if image.mode in _CONVERSIONS:
        return np.asarray(image.convert(_CONVERSIONS[image.mode]))
    return np.asarray(image)


def clip_of(images: Any, name: str) -> NDArray[Any]:
    frames = [pixels_of(image, f"{name}[{index}]") for index, image in enumerate(images)]
    kinds = {(frame.shape, frame.dtype.name) for frame in frames}
    if len(kinds) > 1:
        raise ValueError(
            f"the frames of {name} differ in size or mode: {sorted(kinds)};"
            " for separate images, use degrade_batch"
        )
    return np.stack(frames)


def image_of(pixels: NDArray[Any]) -> Any:
    return sys.modules["PIL.Image"].fromarray(pixels)
