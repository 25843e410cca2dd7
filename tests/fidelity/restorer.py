"""A small network that mends damaged luma, and its training."""

from typing import NamedTuple

import numpy as np
import torch
from torch import nn

from damage import psnr
from shots import Samples

CHANNELS = 32
LAYERS = 5
BATCH = 16
PATCH = 48


class Pairs(NamedTuple):
    """Luma, by shot, frame, row and column."""

    clean: Samples
    damaged: Samples


class Restorer(nn.Module):
    """Convolutions at half the size, which find what to add. At first that is nothing."""

    def __init__(self) -> None:
        super().__init__()
        layers: list[nn.Module] = [nn.PixelUnshuffle(2)]
        for inputs in [4] + [CHANNELS] * (LAYERS - 2):
            layers += [nn.Conv2d(inputs, CHANNELS, 3, padding=1), nn.ReLU()]
        last = nn.Conv2d(CHANNELS, 4, 3, padding=1)
        for parameter in last.parameters():
            nn.init.zeros_(parameter)
        self.layers = nn.Sequential(*layers, last, nn.PixelShuffle(2))

    def forward(self, luma: torch.Tensor) -> torch.Tensor:
        """In levels of 8 bits, with the axes of a batch."""
        # Without the local mean, the first layer sees detail and not brightness.
        mean = nn.functional.avg_pool2d(luma, 5, 1, 2, count_include_pad=False)
        return luma + 8 * self.layers((luma - mean) / 8)


def _tensor(frames: Samples) -> torch.Tensor:
    return torch.from_numpy(frames.astype(np.float32))[:, None]


def train(pairs: Pairs, seed: int, steps: int) -> Restorer:
    """The seed alone sets the first weights and the patches, whatever the damage."""
    torch.manual_seed(seed)
    draw = np.random.default_rng(seed)
    network = Restorer()
    optimizer = torch.optim.Adam(network.parameters())
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimizer, 2e-3, total_steps=steps)
    shots, frames, height, width = pairs.clean.shape
    ends = [shots, frames, (height - PATCH) // 8 + 1, (width - PATCH) // 8 + 1]
    for _ in range(steps):
        # Patches keep the phase of the blocks, as whole frames do.
        places = [
            np.s_[shot, frame, 8 * y:8 * y + PATCH, 8 * x:8 * x + PATCH]
            for shot, frame, y, x in draw.integers(0, ends, (BATCH, 4))
        ]
        clean, damaged = (_tensor(np.stack([luma[place] for place in places])) for luma in pairs)
        # The logarithm of each patch's error, as PSNR has it: the worst patches do not rule.
        loss = ((network(damaged) - clean).square().mean((1, 2, 3)) + 1).log().mean()
        optimizer.zero_grad()
        loss.backward()
        optimizer.step()
        schedule.step()
    return network


def gain(network: Restorer, pairs: Pairs) -> float:
    """The PSNR that it adds to a shot, in dB, on average."""
    gains = []
    with torch.no_grad():
        for clean, damaged in (map(_tensor, shot) for shot in zip(*pairs)):
            before, after = (
                psnr(float((luma - clean).square().mean()))
                for luma in (damaged, network(damaged).clamp(0, 255))
            )
            gains.append(after - before)
    return float(np.mean(gains))
