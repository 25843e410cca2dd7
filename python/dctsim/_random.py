"""A transform that draws a codec and its settings for each sample."""

from __future__ import annotations

import importlib
import math
import numbers
import random
import sys
from typing import Any, Iterator, Literal, Mapping, Optional, Sequence, TypeVar, Union, cast

import numpy as np

from ._draws import Draws
from ._floats import Scale, ValueRange
from ._frames import Order, layout_of
from ._images import image_of, is_image, is_image_list
from ._settings import DEFAULTS, is_table
from ._simulator import degrade

Sample = TypeVar("Sample")


def _is_fixed(keyword: str, value: object) -> bool:
    return not isinstance(value, (list, tuple)) or (keyword.endswith("_table") and is_table(value))


def _extremes(keyword: str, value: Any) -> Iterator[object]:
    """Values such that, if they are good, so is every draw."""
    if _is_fixed(keyword, value):
        yield value
    elif isinstance(value, list):
        if not value:
            raise ValueError(f"{keyword} is an empty list, so there is nothing to pick")
        for each in value:
            yield from _extremes(keyword, each)
    else:
        is_range = len(value) == 2 and all(isinstance(end, numbers.Real) for end in value)
        if not is_range or value[0] > value[1] or keyword in ("block_size", "subsampling"):
            raise ValueError(
                f"{keyword} is {value!r}, but a tuple is (least, most); to pick, use a list"
            )
        yield from value


def _draw(keyword: str, value: Any, generator: random.Random) -> object:
    if _is_fixed(keyword, value):
        return value
    if isinstance(value, list):
        return _draw(keyword, generator.choice(value), generator)
    if all(isinstance(end, numbers.Integral) for end in value):
        return generator.randint(*map(int, value))
    return generator.uniform(*map(float, value))


def _weights(weights: Optional[Sequence[float]], count: int) -> Optional[list[float]]:
    if weights is None:
        return None
    values = [float(weight) for weight in weights]
    if len(values) != count or min(values) < 0 or not 0 < sum(values) < math.inf:
        raise ValueError(
            f"weights is {weights!r}, but must have a number for each of the {count} choices,"
            " none negative and not all zero"
        )
    return values


class RandomCompression:
    """Gives each sample the damage of one of the choices, with settings drawn at random.

        RandomCompression(like("jpeg", quality=(30, 95)), like("libx264", crf=(20, 40)), p=0.8)

    A sample is an image or a clip: an array, a PIL image, a tensor, or a list of such frames.
    It comes back as the same kind, and a clip gets one draw for all its frames.

    Args:
        choices: Dicts of settings. A tuple is a range, with both ends; a list is a set to pick
            from.
        weights: How often each choice comes up. By default, all as often.
        p: The chance that a sample is damaged at all.
        seed: Makes a run repeat. With or without it, workers and epochs draw differently.
        channel_axis: By default -3 for tensors, and -1 for the rest.
        order, value_range: As in `degrade`.

    Attributes:
        last: The settings of this process's last call, or None if it left the sample alone.
    """

    def __init__(
        self,
        *choices: Mapping[str, Any],
        weights: Optional[Sequence[float]] = None,
        p: float = 1.0,
        seed: Optional[int] = None,
        order: Order = "rgb",
        channel_axis: Union[int, None, Literal["auto"]] = "auto",
        value_range: ValueRange = (0, 1),
    ) -> None:
        if not choices:
            raise TypeError("there is no choice; pass one such as like('jpeg', quality=(30, 95))")
        for choice in choices:
            if not isinstance(choice, Mapping):
                raise TypeError(f"a choice is {choice!r}, but must be a dict of settings")
            for keyword, value in choice.items():
                for extreme in _extremes(keyword, value):
                    DEFAULTS.changed({keyword: extreme})
        if not (isinstance(p, (float, numbers.Real)) and 0 <= float(p) <= 1):
            raise ValueError(f"p is {p!r}, but must be from 0 to 1")
        Scale(value_range)
        layout_of((1, 1), order, -1 if channel_axis == "auto" else channel_axis)
        self._choices = [dict(choice) for choice in choices]
        self._weights = _weights(weights, len(choices))
        self._p = float(p)
        self._draws = Draws(seed)
        self._format: dict[str, Any] = {"order": order, "value_range": tuple(value_range)}
        if channel_axis != "auto":
            self._format["channel_axis"] = channel_axis
        self.last: Optional[dict[str, Any]] = None

    def __repr__(self) -> str:
        given = {"weights": self._weights, "p": self._p, "seed": self._draws.seed, **self._format}
        defaults = {"weights": None, "p": 1, "seed": None, "order": "rgb", "value_range": (0, 1)}
        words = [f"{k}={v!r}" for k, v in given.items() if k not in defaults or v != defaults[k]]
        return f"RandomCompression({', '.join([*map(repr, self._choices), *words])})"

    def draw(self) -> Optional[dict[str, Any]]:
        """The next settings, as `degrade` takes them, or None for a sample to be left alone."""
        generator = self._draws.generator()
        if generator.random() >= self._p:
            return None
        (choice,) = generator.choices(self._choices, self._weights)
        return {keyword: _draw(keyword, value, generator) for keyword, value in choice.items()}

    def __call__(self, sample: Sample) -> Sample:
        self.last = settings = self.draw()
        return sample if settings is None else cast(Sample, self._apply(sample, settings))

    def _apply(self, sample: Any, settings: dict[str, Any]) -> object:
        keywords = {**self._format, **settings}
        if is_image(sample) or is_image_list(sample):
            keywords.update(order="rgb", channel_axis=-1)
            result = degrade(sample, **keywords)
            return image_of(result) if is_image(sample) else type(sample)(map(image_of, result))
        if isinstance(sample, (list, tuple)) and len(sample) > 0:
            stack = sys.modules["torch"].stack if _is_tensor(sample[0]) else np.stack
            frames: Any = stack(sample)
            if frames.ndim == 3:
                settings = {**settings, "channel_axis": None}
            return type(sample)(cast(Any, self._apply(frames, settings)))
        if _is_tensor(sample):
            return importlib.import_module(".torch", __package__).degrade(sample, **keywords)
        return degrade(sample, **keywords)


def _is_tensor(thing: object) -> bool:
    return "torch" in sys.modules and isinstance(thing, sys.modules["torch"].Tensor)
