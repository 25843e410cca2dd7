"""The damage of JPEG, WebP, MPEG, H.264 and HEVC on arrays and tensors, without a codec.

    damaged = dctsim.degrade(image, quality=10)  # The pixels of Pillow's JPEG.
    damaged = dctsim.degrade(clip, **dctsim.like("libx264", crf=32))

`degrade` takes a whole image or clip, `degrade_batch` many, and `Simulator` a stream frame by
frame. Their docstrings list the settings. `RandomCompression` is a transform for data loaders, and
`dctsim.torch` takes tensors.
"""

import importlib
from typing import TYPE_CHECKING

from ._batch import degrade_batch
from ._blocks import dct, idct, zigzag_order
from ._like import like
from ._native import version as __version__
from ._random import RandomCompression
from ._report import Report
from ._settings import Settings
from ._simulator import Simulator, degrade

__all__ = [
    "RandomCompression",
    "Report",
    "Settings",
    "Simulator",
    "__version__",
    "dct",
    "degrade",
    "degrade_batch",
    "idct",
    "like",
    "zigzag_order",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """PyTorch is imported only once dctsim.torch is used."""
        if name == "torch":
            return importlib.import_module(".torch", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
