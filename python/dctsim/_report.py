from __future__ import annotations

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Report:
    """What a frame was coded as, and what that cost. The fields are those of the element's message.

    `qscale` is None outside mpeg2, `qp` outside h264, and `psnr_rgb` unless the frame is RGB. All
    from `bits` on are None under post_messages=False, unless there is a bitrate. A PSNR is in dB,
    and infinite for a plane that is unchanged or absent. `out_of_reach` says that the bitrate
    cannot be held.
    """

    frame_type: Literal["I", "P"]
    quality: int
    out_of_reach: bool
    qscale: int | None = None
    qp: float | None = None
    bits: int | None = None
    psnr: float | None = None
    psnr_y: float | None = None
    psnr_u: float | None = None
    psnr_v: float | None = None
    psnr_rgb: float | None = None
    zero_fraction: float | None = None
