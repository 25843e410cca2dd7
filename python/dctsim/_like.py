"""The settings that stand for a real encoder."""

from __future__ import annotations

from typing import Any

# An encoder's defaults, and the one that chooses its quality unless the caller does.
_X264 = {"mode": "h264", "preset": "medium", "gop_size": 250}, {"crf": 23}
_X265 = {"mode": "hevc", "preset": "medium", "gop_size": 250}, {"crf": 28}
_ENCODERS: dict[str, tuple[dict[str, Any], dict[str, int]]] = {
    "jpeg": ({"mode": "jpeg", "subsampling": "420"}, {"quality": 75}),
    "libx264": _X264,
    "h264": _X264,
    "libx265": _X265,
    "hevc": _X265,
    "mpeg2video": ({"mode": "mpeg2", "preset": "medium", "gop_size": 12}, {"bitrate": 200}),
    "mpeg4": ({"mode": "mpeg4", "preset": "medium", "gop_size": 12}, {"bitrate": 200}),
    "webp": ({"mode": "webp"}, {"quality": 80}),  # Pillow's.
    "libwebp": ({"mode": "webp"}, {"quality": 75}),  # FFmpeg's.
}
_QUALITIES = {"quality", "qscale", "qp", "crf", "bitrate"}


def like(codec: str, **settings: Any) -> dict[str, Any]:
    """The settings that stand for a real encoder, with its defaults filled in.

        degrade(clip, **like("libx264", bitrate=30, frame_rate=1))

    Args:
        codec: Its name in FFmpeg or Pillow, in either case.
        settings: As in `degrade`, so a bitrate is in kbit/s. They are checked where they are used,
            and may be the ranges of `RandomCompression` or the lists of `degrade_batch`.
    """
    if not isinstance(codec, str) or codec.lower() not in _ENCODERS:
        raise ValueError(f"codec is {codec!r}, but must be one of {', '.join(_ENCODERS)}")
    defaults, quality = _ENCODERS[codec.lower()]
    return {**defaults, **({} if _QUALITIES & settings.keys() else quality), **settings}
