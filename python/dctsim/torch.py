"""`degrade` and `degrade_batch` on PyTorch's tensors, with a straight-through gradient.

The forward pass is exact, and the backward pass hands the gradient on unchanged. The work is done
on the CPU: a tensor on a GPU is copied there and back, and the call waits for the device.
"""

from __future__ import annotations

from typing import Any, Callable, Optional, Sequence, Union, cast

import torch

from . import _batch, _simulator
from ._frames import Pixels

__all__ = ["degrade", "degrade_batch"]


class _StraightThrough(torch.autograd.Function):
    @staticmethod
    def forward(ctx: Any, *args: Any, **kwargs: Any) -> torch.Tensor:
        source, result = args
        return torch.from_numpy(result).to(source.device, source.dtype)

    @staticmethod
    def backward(ctx: Any, *gradients: Any) -> tuple[torch.Tensor, None]:
        return gradients[0], None


def _pixels(tensor: torch.Tensor) -> Pixels:
    if not isinstance(tensor, torch.Tensor):
        raise TypeError(f"a {type(tensor).__name__} is no tensor; for that, use dctsim.degrade")
    plain = tensor.detach().cpu()
    # NumPy has no such type.
    return cast(Pixels, (plain.float() if plain.dtype == torch.bfloat16 else plain).numpy())


def _tensor(source: torch.Tensor, result: Pixels) -> torch.Tensor:
    return cast(Callable[..., torch.Tensor], _StraightThrough.apply)(source, result)


def degrade(
    tensor: torch.Tensor, *, channel_axis: Optional[int] = -3, **keywords: Any
) -> torch.Tensor:
    """`dctsim.degrade` on an image (C, H, W) or a clip (T, C, H, W), in its dtype and device."""
    result = _simulator.degrade(_pixels(tensor), channel_axis=channel_axis, out=None, **keywords)
    return _tensor(tensor, result)


def degrade_batch(
    batch: Union[torch.Tensor, Sequence[torch.Tensor]],
    *,
    channel_axis: Optional[int] = -3,
    **keywords: Any,
) -> Any:
    """`dctsim.degrade_batch` on (N, C, H, W) or (N, T, C, H, W), or on a list of tensors."""
    keywords["channel_axis"] = channel_axis
    if isinstance(batch, (list, tuple)):
        results = _batch.degrade_batch(list(map(_pixels, batch)), out=None, **keywords)
        return list(map(_tensor, batch, results))
    tensor = cast(torch.Tensor, batch)
    return _tensor(tensor, _batch.degrade_batch(_pixels(tensor), out=None, **keywords))
