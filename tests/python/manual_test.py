"""The code in docs/python.md."""

import itertools
import pathlib
import random
import re
import subprocess
import sys

import av
import dctsim
import numpy as np
import pytest
import torch
from conftest import MEDIA
from numpy.testing import assert_array_equal
from PIL import Image

PAGE = pathlib.Path(__file__).resolve().parents[2] / "docs/python.md"
LUMA = [0.299, 0.587, 0.114]


def blocks(heading):
    section = re.split(r"^#+ ", PAGE.read_text().split(f"# {heading}\n")[1], flags=re.M)[0]
    return re.findall(r"```python\n(.*?)```", section, re.S)


def defined(block, **given):
    exec(re.sub(r"(= \S*RandomCompression\(.*)\)", r"\1, seed=1)", block), given)
    return given


def psnr(luma, source):
    return 10 * np.log10(255**2 / np.mean((luma - source @ LUMA) ** 2))


def test_the_jpeg_augmentation_keeps_its_pixels(photo, monkeypatch):
    before, after = (defined(block)["augment"] for block in blocks("A JPEG augmentation"))
    image = Image.fromarray(photo)
    ours = after(image)
    monkeypatch.setattr(random, "randint", lambda *_: after.last["quality"])
    assert_array_equal(ours, before(image))


def test_the_batch_has_jpegs_pixels_and_a_gradient(clip):
    batch = torch.from_numpy(clip).permute(0, 3, 1, 2).div(255).requires_grad_()
    before, after = blocks("A DiffJPEG batch")
    calls = []

    def stand_in(differentiable):
        return lambda images, quality: calls.append((images, quality))

    torch.manual_seed(1)
    defined(before, torch=torch, batch=batch, DiffJPEG=stand_in)
    torch.manual_seed(1)
    damaged = defined(after, torch=torch, dctsim=dctsim, batch=batch)["damaged"]
    for ours, frame, quality in zip(damaged.detach(), clip, calls[0][1].tolist()):
        expected = dctsim.degrade(frame, quality=quality)
        assert_array_equal((255 * ours).round().permute(1, 2, 0), expected)
    damaged.sum().backward()
    assert (batch.grad == 1).all()


def test_the_random_codec_gives_as_much_damage(photo, monkeypatch):
    # PyAV's frames are judged before swscale takes them to RGB, which darkens them.
    before, after = (
        defined(block.replace('to_ndarray(format="rgb24")', "to_ndarray()[:256]"))["augment"]
        for block in blocks("A random video codec")
    )
    with av.open(str(MEDIA / "cockatoo.mp4")) as container:
        frames = itertools.islice(container.decode(video=0), 120)
        film = np.stack([each.to_ndarray(width=256, height=256, format="rgb24") for each in frames])
    pan = np.stack([photo[i:i + 256, 3 * i:3 * i + 256] for i in range(15)])
    clips = [film[:15], film[50:65], film[100:115], pan]

    ours, theirs = [], []
    for clip in 6 * clips:
        ours.append(psnr(after(clip) @ LUMA, clip))
        monkeypatch.setattr(random, "choice", lambda _: after.last["mode"])
        monkeypatch.setattr(random, "randint", lambda *_: after.last["bitrate"])
        theirs.append(psnr((before(clip) - 16.0) * 255 / 219, clip))
    print("mean and deviation:", [(np.mean(each), np.std(each)) for each in (ours, theirs)])
    assert np.mean(ours) == pytest.approx(np.mean(theirs), abs=0.5)
    assert np.std(ours) == pytest.approx(np.std(theirs), rel=0.2)


def test_the_stream_and_the_data_set_run(tmp_path, photo):
    (tmp_path / "images").mkdir()
    for i in range(6):
        Image.fromarray(photo[20 * i:20 * i + 64, :96]).save(tmp_path / f"images/{i}.png")
    loopback = 'Client(n_workers=2, host="127.0.0.1", dashboard_address=None)'
    outputs = []
    for block in *blocks("A stream"), *blocks("A data set across machines"):
        (tmp_path / "recipe.py").write_text(block.replace('Client("scheduler:8786")', loopback))
        command = [sys.executable, "recipe.py"]
        outputs.append(subprocess.check_output(command, cwd=tmp_path, text=True, timeout=120))
    assert [line[0] for line in outputs[0].splitlines()] == list("IPPPPP")
    for i in range(6):
        expected = dctsim.degrade(Image.open(tmp_path / f"images/{i}.png"), quality=10)
        assert_array_equal(Image.open(tmp_path / f"degraded/{i}.png"), expected)
