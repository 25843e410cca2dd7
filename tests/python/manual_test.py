"""The code in docs/python.md."""

import pathlib
import random
import re
import subprocess
import sys

import dctsim
import numpy as np
import pytest
import torch
from numpy.testing import assert_array_equal
from PIL import Image

PAGE = pathlib.Path(__file__).resolve().parents[2] / "docs/python.md"


def blocks(heading):
    section = re.split(r"^#+ ", PAGE.read_text().split(f"# {heading}\n")[1], flags=re.M)[0]
    return re.findall(r"```python\n(.*?)```", section, re.S)


def defined(block, **given):
    exec(re.sub(r"(= \S*RandomCompression\(.*)\)", r"\1, seed=1)", block), given)
    return given


def psnr(coded, source):
    """Of the luma, less its mean error, since PyAV's RGB comes out a level dark."""
    error = (coded.astype(float) - source) @ [0.299, 0.587, 0.114]
    return 10 * np.log10(255**2 / error.var())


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


def luma_psnr(coded, source):
    """Without the darkening of PyAV's conversion."""
    errors = (coded.astype(float) - source) @ [0.299, 0.587, 0.114]
    return 10 * np.log10(255**2 / errors.var())


@pytest.mark.parametrize("codec", ["libx264", "mpeg2video"])
def test_the_random_codec_gives_as_much_damage(photo, monkeypatch, codec):
    before, after = (defined(block)["augment"] for block in blocks("A random video codec"))
    clip = np.stack([photo[i:i + 256, 3 * i:3 * i + 256] for i in range(15)])
    monkeypatch.setattr(random, "choice", lambda _: codec)
    mode = dctsim.like(codec)["mode"]
    draws = [drawn for drawn in (after.draw() for _ in range(2000)) if drawn["mode"] == mode]
    level = "crf" if mode == "h264" else "qscale"
    for pick in min, max:
        drawn = pick(draws, key=lambda each: each[level])
        monkeypatch.setattr(random, "randint", lambda *_: drawn[level])
        ours, theirs = dctsim.degrade(clip, **drawn), before(clip)
        assert luma_psnr(ours, clip) == pytest.approx(luma_psnr(theirs, clip), abs=1.5), drawn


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
