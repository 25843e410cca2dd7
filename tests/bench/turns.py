"""Times calls that take turns, so that a busy moment falls on all alike."""

import math
import time
from typing import Callable, Sequence


def fastest(calls: Sequence[Callable[[], object]], rounds: int) -> list[float]:
    """The least seconds that each took."""
    best = [math.inf] * len(calls)
    for _ in range(rounds):
        for i, call in enumerate(calls):
            start = time.perf_counter()
            call()
            best[i] = min(best[i], time.perf_counter() - start)
    return best
