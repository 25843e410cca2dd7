"""Random numbers that differ from worker to worker, however the workers came by them."""

from __future__ import annotations

import operator
import os
import random
from typing import Any


class _Process:
    """What tells this process from its relatives."""

    token = os.urandom(16)
    forks = 0  # Those of its ancestors before its birth count too.
    births: list[int] = []  # That count at the birth of each forked ancestor, and at its own.

    @classmethod
    def before_fork(cls) -> None:
        cls.forks += 1

    @classmethod
    def in_child(cls) -> None:
        cls.token = os.urandom(16)
        cls.births.append(cls.forks)


os.register_at_fork(before=_Process.before_fork, after_in_child=_Process.in_child)


class Draws:
    """With no seed, every draw is the system's own, so there is no state to copy.

    With one, a copy that finds itself in another process starts a sequence of its own, from the
    seed and from which copy it is: the third fork, or the fifth pickle. That is the same in every
    run, and new for each worker of each epoch.
    """

    def __init__(self, seed: int | None) -> None:
        try:
            self.seed = None if seed is None else operator.index(seed)
        except TypeError:
            raise TypeError(f"seed is {seed!r}, but must be an integer or None") from None
        self._start(str(self.seed))

    def _start(self, key: str) -> None:
        self._key, self._token, self._pickles = key, _Process.token, 0
        self._random = random.Random(key)
        self._forks, self._births = _Process.forks, len(_Process.births)

    def __getstate__(self) -> dict[str, Any]:
        self.generator()
        self._pickles += 1
        return dict(vars(self))

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._key += f"/pickle {self._pickles}"
        self._pickles = 0
        if self._token != _Process.token:
            self._start(self._key)

    def generator(self) -> random.Random:
        if self.seed is None:
            return random.SystemRandom()
        if self._token != _Process.token:
            births = [birth - self._forks for birth in _Process.births[self._births:]]
            self._start(f"{self._key}/fork {births}")
        return self._random
