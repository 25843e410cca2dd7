"""Shows how the time for each pixel, and the working memory, grow at ten times the size.

Large cases repeat the pixels of the usual ones, so each pixel is as hard. The two take turns, and
the fastest call of each counts. Working memory is the rise in the peak of the resident set, beyond
the input and the output.
"""

import ctypes
import functools
import pathlib
import re
from typing import Any, Callable

import av
import dctsim
import numpy as np
from numpy.typing import NDArray

from turns import fastest

CLIP = "/usr/lib/python3/dist-packages/imageio/resources/images/cockatoo.mp4"
MODES = ["jpeg", "uniform", "threshold", "webp", "mpeg2", "mpeg4", "h264", "hevc"]
Pixels = NDArray[np.uint8]


def peak_kilobytes() -> int:
    status = pathlib.Path("/proc/self/status").read_text()
    return int(re.findall(r"VmHWM:\s*(\d+)", status)[0])


def megabytes_of(call: Callable[[], Any]) -> float:
    ctypes.CDLL(None).malloc_trim(0)
    pathlib.Path("/proc/self/clear_refs").write_text("5")  # Forgets the peak.
    before = peak_kilobytes()
    call()
    return (peak_kilobytes() - before) / 1024


def compare(degrade: Callable[..., Any], usual: Pixels, large: Pixels, mode: str) -> str:
    calls = [
        functools.partial(degrade, pixels, out=pixels.copy(), mode=mode)
        for pixels in (usual, large)
    ]
    best = fastest(calls, 7)
    cost = best[1] / large.size / (best[0] / usual.size)
    return f"{cost:.2f} | {megabytes_of(calls[0]):.1f}, {megabytes_of(calls[1]):.1f}"


def main() -> None:
    with av.open(CLIP) as container:
        frames = zip(range(12), container.decode(video=0))
        clip = np.stack([frame.to_ndarray(format="rgb24") for _, frame in frames])
    cases = {
        "pixels": (dctsim.degrade, clip[:6], np.tile(clip[:6], (1, 5, 2, 1))),
        "frames": (dctsim.degrade, clip, np.tile(clip, (10, 1, 1, 1))),
        "items": (dctsim.degrade_batch, clip, np.tile(clip, (10, 1, 1, 1))),
    }
    print("| mode |", " | ".join(f"10× the {name} | MB" for name in cases), "|")
    print("|---" + "|--:|--:" * len(cases) + "|")
    for mode in MODES:
        cells = (compare(*case, mode) for case in cases.values())
        print(f"| `{mode}` |", " | ".join(cells), "|", flush=True)


main()
