from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, Optional


@dataclass(frozen=True)
class Report:
    """What a frame was coded as, and what that cost. The fields are those of the element's message.

    `qscale` is None outside mpeg2, `qp` outside h264 and hevc, and `psnr_rgb` unless it is RGB. All
    from `bits` on are None under post_messages=False, unless there is a bitrate. A PSNR is in dB,
    and infinite for a plane that is unchanged or absent. `out_of_reach` says that the bitrate
    cannot be held.
    """

    frame_type: Literal["I", "P"]
    quality: int
    out_of_reach: bool
    qscale: Optional[int] = None
    qp: Optional[float] = None
    bits: Optional[int] = None
    psnr: Optional[float] = None
    psnr_y: Optional[float] = None
    psnr_u: Optional[float] = None
    psnr_v: Optional[float] = None
    psnr_rgb: Optional[float] = None
    zero_fraction: Optional[float] = None
