"""The damage of JPEG, MPEG-2 and H.264 compression on NumPy arrays, without a codec.

    damaged = dctsim.degrade(image, quality=10)  # The pixels of Pillow's JPEG.
    damaged = dctsim.degrade(clip, mode="h264", crf=32, gop_size=250)

`degrade` takes a whole image or clip, and `Simulator` a stream frame by frame. Their docstrings
list the settings.
"""

from ._blocks import dct, idct, zigzag_order
from ._native import version as __version__
from ._report import Report
from ._settings import Settings
from ._simulator import Simulator, degrade

__all__ = [
    "Report",
    "Settings",
    "Simulator",
    "__version__",
    "dct",
    "degrade",
    "idct",
    "zigzag_order",
]
