"""How far coded frames are from a shot's."""

import math
from typing import Iterable, NamedTuple

import numpy as np

from shots import Samples, Shot


class Damage(NamedTuple):
    """PSNRs in dB. The halves are the flatter and the busier half of each frame's macroblocks.

    Of RGB, "luma" is that of all three colours, and "chroma" that of red and blue less green.
    """

    luma: float
    chroma: float
    flat: float
    busy: float
    bits: float


def psnr(mean_square: float) -> float:
    """A shot that comes through unchanged counts as 100 dB."""
    return 10 * math.log10(255**2 / max(mean_square, 255**2 / 1e10))


class Judge:
    def __init__(self, shot: Shot, frames: Samples) -> None:
        self._shot, self._frames = shot, frames
        self._flat = []
        for frame in frames:
            plane = frame[1::3] if shot.rgb else shot.planes(frame)[0]
            luma = self._blocks(plane.astype(np.float32))
            variance = np.einsum("aybx,aybx->ab", luma, luma) - luma.sum((1, 3)) ** 2 / 256
            self._flat.append(variance.ravel().argsort(kind="stable")[: variance.size // 2])

    def _blocks(self, luma: np.ndarray) -> np.ndarray:
        return luma.reshape(self._shot.height // 16, 16, -1, 16)

    def damage(self, coded: Iterable[Samples], bits: float) -> Damage:
        area = self._shot.width * self._shot.height
        luma = chroma = flat = 0.0
        for source, result, flat_half in zip(self._frames, coded, self._flat, strict=True):
            errors = np.subtract(source, result, dtype=np.float32)
            if self._shot.rgb:
                pixels = errors.reshape(-1, 3)
                colours = (pixels[:, ::2] - pixels[:, 1:2]).ravel() / 2
                errors = np.concatenate([np.sqrt(np.square(pixels).mean(1)), colours])
            blocks = self._blocks(errors[:area])
            squares = np.einsum("aybx,aybx->ab", blocks, blocks).ravel()
            luma += float(squares.sum())
            flat += float(squares[flat_half].sum())
            chroma += float(np.square(errors[area:]).sum())
        half = area * len(self._frames) / 2
        return Damage(
            psnr(luma / half / 2), psnr(chroma / half), psnr(flat / half),
            psnr((luma - flat) / half), bits,
        )
