"""Times whole calls of the Python package against Pillow and PyAV, on one thread.

The cases take turns, and the fastest call of each counts.
"""

import io
import time
from typing import Callable

import av
import dctsim
import numpy as np
from numpy.typing import NDArray
from PIL import Image

PHOTO = "/usr/share/libjxl-testdata/jxl/flower/flower.png"
CLIP = "/usr/lib/python3/dist-packages/imageio/resources/images/cockatoo.mp4"
Pixels = NDArray[np.uint8]


def pillow(image: Pixels) -> Pixels:
    file = io.BytesIO()
    Image.fromarray(image).save(file, "JPEG", quality=50)
    return np.asarray(Image.open(file))


def pyav(clip: Pixels) -> Pixels:
    file = io.BytesIO()
    with av.open(file, "w", format="mp4") as container:
        stream = container.add_stream("libx264", rate=25, options={"crf": "32", "threads": "1"})
        stream.height, stream.width = clip.shape[1:3]
        for frame in clip:
            container.mux(stream.encode(av.VideoFrame.from_ndarray(frame, format="rgb24")))
        container.mux(stream.encode())
    with av.open(io.BytesIO(file.getvalue())) as container:
        container.streams.video[0].thread_count = 1
        return np.stack([frame.to_ndarray(format="rgb24") for frame in container.decode(video=0)])


def compare(
    name: str,
    pixels: Pixels,
    peer: Callable[[Pixels], Pixels],
    ours: Callable[[Pixels], Pixels],
    rounds: int,
) -> None:
    best = [np.inf, np.inf]
    for _ in range(rounds):
        for i, case in enumerate((peer, ours)):
            start = time.perf_counter()
            case(pixels)
            best[i] = min(best[i], 1000 * (time.perf_counter() - start))
    print(f"| {name} | {peer.__name__} | {best[0]:.3g} | {best[1]:.3g} | {best[0] / best[1]:.1f} |")


def main() -> None:
    photo = Image.open(PHOTO).convert("RGB")
    with av.open(CLIP) as container:
        frames = zip(range(15), container.decode(video=0))
        clip = np.stack([f.to_ndarray(width=256, height=256, format="rgb24") for _, f in frames])
    print("| case | peer | its ms | our ms | times as fast |\n|---|---|--:|--:|--:|")
    compare("JPEG, 224×224", np.array(photo.resize((224, 224))), pillow, dctsim.degrade, 3000)
    middle = np.array(photo.crop((174, 216, 2094, 1296)))
    compare("JPEG, 1080p", middle, pillow, dctsim.degrade, 200)
    h264 = {"mode": "h264", "crf": 32, "gop_size": 250}
    compare("H.264, 15 frames of 256×256", clip, pyav, lambda c: dctsim.degrade(c, **h264), 60)


main()
