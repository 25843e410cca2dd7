"""The block transforms and the zigzag order."""

from __future__ import annotations

import operator
from typing import Any, Callable, Optional, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._settings import Transform


def _stack(blocks: NDArray[Any], dtype: type[np.generic]) -> NDArray[Any]:
    """The blocks along one axis, as `dtype`."""
    fixed = dtype is not np.float64
    if blocks.dtype.kind not in ("iu" if fixed else "iuf"):
        wanted = "integers; round it, or leave transform out" if fixed else "real numbers"
        raise TypeError(f"the array is {blocks.dtype}, but must hold {wanted}")
    sizes = (4, 8, 16, 32) if fixed else range(1, 33)
    if blocks.ndim < 2 or blocks.shape[-2] != blocks.shape[-1] or blocks.shape[-1] not in sizes:
        wanted = "4, 8, 16 or 32" if fixed else "from 1 to 32"
        raise ValueError(f"the shape is {blocks.shape}, but must end in (n, n), with n {wanted}")
    stack = np.ascontiguousarray(blocks.reshape(-1, *blocks.shape[-2:]), dtype)
    if fixed and not np.array_equal(stack.reshape(blocks.shape), blocks):
        raise ValueError(f"the values must fit {dtype.__name__}")
    return stack


def _apply(
    function: Callable[..., None],
    blocks: NDArray[Any],
    source: type[np.generic],
    target: type[np.generic],
    *values: _native.Values,
) -> NDArray[Any]:
    stack = _stack(blocks, source)
    result = np.empty(stack.shape, target)
    function(stack, result, *values)
    return result.reshape(blocks.shape)


def _choose(transform: Transform) -> _native.Values:
    return _native.Values().changed({"transform": transform})


def dct(samples: ArrayLike, *, transform: Optional[Transform] = None) -> NDArray[Any]:
    """The two-dimensional DCT-II of each block, over the last two axes.

    By default it is the orthonormal definition, in float64, for sizes from 1 to 32. A `transform`
    gives the simulator's own fixed-point arithmetic instead, for sizes 4, 8, 16 and 32: integers
    within 256 of zero go in, and eight times the orthonormal coefficients come out, as int32.
    """
    blocks = np.asarray(samples)
    if transform is None:
        return _apply(_native.forward, blocks, np.float64, np.float64)
    return _apply(_native.forward_fixed, blocks, np.int16, np.int32, _choose(transform))


def idct(coefficients: ArrayLike, *, transform: Optional[Transform] = None) -> NDArray[Any]:
    """The inverse of `dct`. With a `transform`, the samples are int16."""
    blocks = np.asarray(coefficients)
    if transform is None:
        return _apply(_native.inverse, blocks, np.float64, np.float64)
    return _apply(_native.inverse_fixed, blocks, np.int32, np.int16, _choose(transform))


def zigzag_order(n: SupportsIndex = 8) -> NDArray[np.intp]:
    """The flat indices of an n by n block in JPEG's zigzag order: block.ravel()[zigzag_order()]."""
    size = operator.index(n)
    if not 1 <= size <= 32:
        raise ValueError(f"n is {size}, but must be from 1 to 32")
    return np.array(_native.zigzag_order(size), np.intp)
