"""Times whole calls of the Python package against Pillow and PyAV, on one thread.

The cases take turns, and the fastest call of each counts.
"""

import functools
import io
from typing import Any, Callable

import av
import dctsim
import numpy as np
from numpy.typing import NDArray
from PIL import Image

from turns import fastest

PHOTO = "/usr/share/libjxl-testdata/jxl/flower/flower.png"
SCREENSHOT = "/usr/share/libjxl-testdata/jxl/grayscale_patches.png"
CLIP = "/usr/lib/python3/dist-packages/imageio/resources/images/cockatoo.mp4"
Pixels = NDArray[Any]
DRAWS = [(codec, kbps) for codec in ("libx264", "h264", "mpeg4") for kbps in (25, 55, 85)]


def pillow(image: Pixels) -> Pixels:
    file = io.BytesIO()
    Image.fromarray(image).save(file, "JPEG", quality=50)
    return np.asarray(Image.open(file))


def pillow_webp(image: Pixels) -> Pixels:
    file = io.BytesIO()
    Image.fromarray(image).save(file, "WEBP")
    return np.asarray(Image.open(file))


def pillow_loop(batch: NDArray[np.float32]) -> NDArray[np.float32]:
    results = []
    for item in batch:
        image = (item.transpose(1, 2, 0) * 255).round().clip(0, 255).astype(np.uint8)
        results.append(pillow(image).astype(np.float32).transpose(2, 0, 1) / 255)
    return np.stack(results)


def pyav(clip: Pixels, codec: str = "libx264", kbps: int = 0) -> Pixels:
    """At CRF 32, or else at that rate and one frame a second."""
    file = io.BytesIO()
    with av.open(file, "w", format="mp4") as container:
        options = {"threads": "1"} | ({} if kbps else {"crf": "32"})
        stream = container.add_stream(codec, rate=1 if kbps else 25, options=options)
        stream.bit_rate = 1000 * kbps
        stream.height, stream.width = clip.shape[1:3]
        for frame in clip:
            container.mux(stream.encode(av.VideoFrame.from_ndarray(frame, format="rgb24")))
        container.mux(stream.encode())
    with av.open(io.BytesIO(file.getvalue())) as container:
        container.streams.video[0].thread_count = 1
        return np.stack([frame.to_ndarray(format="rgb24") for frame in container.decode(video=0)])


def pyav_draws(clip: Pixels) -> Pixels:
    return np.stack([pyav(clip, codec, kbps) for codec, kbps in DRAWS])


def our_draws(clip: Pixels) -> Pixels:
    calls = [dctsim.like(codec, bitrate=kbps, frame_rate=1) for codec, kbps in DRAWS]
    return np.stack([dctsim.degrade(clip, **settings) for settings in calls])


def compare(
    name: str,
    pixels: Pixels,
    peer: Callable[[Pixels], Pixels],
    ours: Callable[[Pixels], Pixels],
    rounds: int,
) -> None:
    best = [1000 * each for each in fastest([lambda: peer(pixels), lambda: ours(pixels)], rounds)]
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
    tiles = [middle[y:y + 256, x:x + 256] for y in range(0, 1024, 256) for x in range(0, 1600, 400)]
    batch = np.ascontiguousarray(np.transpose(tiles, (0, 3, 1, 2)), np.float32) / 255
    ours = functools.partial(dctsim.degrade_batch, channel_axis=-3, quality=[50] * 16)
    compare("JPEG, 16×3×256×256 floats", batch, pillow_loop, ours, 100)
    webp = functools.partial(dctsim.degrade, **dctsim.like("webp"))
    compare("WebP, 512×512", np.array(photo.resize((512, 512))), pillow_webp, webp, 40)
    compare("WebP, 1080p", middle, pillow_webp, webp, 12)
    compare("WebP, 224×224", np.array(photo.resize((224, 224))), pillow_webp, webp, 100)
    screenshot = np.array(Image.open(SCREENSHOT).convert("RGB"))
    compare("WebP, a screenshot", screenshot, pillow_webp, webp, 40)
    h264 = dctsim.like("libx264", crf=32)
    compare("H.264, 15 frames of 256×256", clip, pyav, lambda c: dctsim.degrade(c, **h264), 60)
    compare("nine draws of a codec and a rate, on that clip", clip, pyav_draws, our_draws, 5)


main()
