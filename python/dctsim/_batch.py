"""Many images or clips in one call, each with settings of its own."""

from __future__ import annotations

import os
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Callable, Mapping, Optional, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._floats import UNIT_RANGE, ValueRange, scale_of
from ._frames import Job, Order, Pixels, apart, as_pixels, check_out, new_like
from ._settings import DEFAULTS, Checked, is_table
from ._simulator import warn_of_bitrate


def _settings_for(count: int, settings: Mapping[str, Any]) -> list[Checked]:
    common, each = {}, {}
    for keyword, given in settings.items():
        value = given.tolist() if hasattr(given, "tolist") else given
        is_one = isinstance(value, str) or not isinstance(value, Sequence)
        if is_one or (keyword.endswith("_table") and is_table(value)):
            common[keyword] = value
        elif len(value) == count:
            each[keyword] = [one.tolist() if hasattr(one, "tolist") else one for one in value]
        else:
            raise ValueError(f"{keyword} has {len(value)} values, but the batch has {count} items")
    base = DEFAULTS.changed(common)
    if not each:
        return [base] * count
    return [base.changed(dict(zip(each, values))) for values in zip(*each.values())]


def _spread(work: Callable[[int], Any], count: int, threads: int) -> list[Any]:
    if threads <= 1:
        return list(map(work, range(count)))
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(work, range(count)))


def degrade_batch(
    batch: Union[ArrayLike, Sequence[ArrayLike]],
    *,
    order: Order = "rgb",
    channel_axis: Optional[int] = -1,
    value_range: ValueRange = UNIT_RANGE,
    out: Optional[Pixels] = None,
    n_threads: int = 1,
    **settings: Any,
) -> Any:
    """`degrade` for each item of a batch.

    Args:
        batch: Images or clips along the first axis of an array, or a list of them in any sizes.
        channel_axis: That of an item, so -3 serves (N, C, H, W) and (N, T, C, H, W).
        out: Only for a batch that is one array.
        n_threads: The items are spread over this many; 0 is one for each CPU.
        settings: As in `degrade`. Each is one value, or one for each item in a list, an array or
            a tensor.

    Returns:
        An array for an array, and a list of arrays for a list.
    """
    form = order, channel_axis, scale_of(value_range)
    threads = DEFAULTS.changed({"n_threads": n_threads}).as_dict()["n_threads"].__index__()
    # Each is a list or an array.
    sources: Any
    targets: Any
    result: Any
    if isinstance(batch, (list, tuple)):
        if out is not None:
            raise TypeError("out needs a batch that is one array, not a list")
        jobs = [Job(item, f"batch[{i}]", *form) for i, item in enumerate(batch)]
        sources = [job.source for job in jobs]
        result = targets = list(map(new_like, sources))
    else:
        sources = as_pixels(batch, "batch")  # type: ignore[arg-type]
        if sources.ndim < 3:
            raise ValueError(f"the shape is {sources.shape}, which is no batch of images or clips")
        # All are laid out alike.
        jobs = [Job(item, "batch", *form) for item in sources[:1]] * len(sources)
        if out is None:
            result = targets = new_like(sources)
        else:
            check_out(out, sources)
            for job, item in zip(jobs, sources):
                job.check_values(item)
            result, targets = out, np.asarray(out)
            sources = apart(sources, targets)

    # Threads that the items leave over work within them.
    threads = threads or min(os.cpu_count() or 1, _native.max_threads)
    spare = max(threads // max(len(jobs), 1), 1)
    checked = _settings_for(len(jobs), {**settings, "n_threads": spare})

    def work(i: int) -> dict[str, Any]:
        return jobs[i].run(jobs[i].whole, checked[i], sources[i], targets[i])

    if any(_spread(work, len(jobs), min(threads, len(jobs)))):
        warn_of_bitrate()
    return result
