"""Tensors, with the real PyTorch."""

import subprocess
import sys

import dctsim
import pytest
import torch
from numpy.testing import assert_array_equal
from PIL import Image
from torchvision import transforms


@pytest.fixture
def batch(clip):
    return torch.from_numpy(clip).permute(0, 3, 1, 2).contiguous()


def test_importing_dctsim_imports_neither_torch_nor_pil():
    code = "import dctsim, sys; assert not {'torch', 'PIL'} & set(sys.modules); dctsim.torch"
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("name", ["uint8", "float16", "bfloat16", "float32", "float64"])
def test_a_tensor_keeps_its_type_and_gets_the_arrays_pixels(clip, batch, name):
    dtype = getattr(torch, name)
    expected = dctsim.degrade(clip, mode="h264").transpose(0, 3, 1, 2)
    for layout in torch.contiguous_format, torch.channels_last:
        given = batch.to(dtype, memory_format=layout)
        result = dctsim.torch.degrade(given, mode="h264", value_range=(0, 255))
        assert (result.dtype, result.device) == (dtype, given.device)
        assert_array_equal(result.float(), expected)


def test_a_batch_takes_a_tensor_of_qualities_and_hands_the_gradient_on(clip, batch):
    source = (batch / 255).requires_grad_()
    qualities = torch.linspace(5, 90, 6, requires_grad=True)
    result = dctsim.torch.degrade_batch(2 * source - 1, quality=qualities, value_range=(-1, 1))
    for ours, frame, quality in zip(result.detach(), clip, qualities.tolist()):
        expected = torch.from_numpy(dctsim.degrade(frame, quality=quality)).permute(2, 0, 1)
        assert torch.equal(ours, expected / 127.5 - 1)
    weights = torch.linspace(-1, 1, result.numel()).reshape(result.shape)
    result.mul_(weights).sum().backward()
    assert torch.equal(source.grad, 2 * weights)


def test_a_list_of_tensors_may_have_any_sizes(batch):
    items = [batch[0] / 255, batch[1, :1, :9], batch]
    for ours, item in zip(dctsim.torch.degrade_batch(items, quality=torch.tensor(9)), items):
        assert torch.equal(ours, dctsim.torch.degrade(item, quality=9))
    with pytest.raises(TypeError, match="no tensor"):
        dctsim.torch.degrade(batch.numpy())


def test_the_transform_works_in_compose_before_and_after_to_tensor(photo):
    damage, to_tensor = dctsim.RandomCompression({"quality": 10}), transforms.ToTensor()
    expected = to_tensor(dctsim.degrade(photo, quality=10))
    for steps in [damage, to_tensor], [to_tensor, damage]:
        assert torch.equal(transforms.Compose(steps)(Image.fromarray(photo)), expected)


class Draws(torch.utils.data.Dataset):
    def __init__(self, seed):
        self.transform = dctsim.RandomCompression({"bitrate": (1, 10**9)}, seed=seed)

    def __len__(self):
        return 6

    def __getitem__(self, index):
        return self.transform(torch.zeros(3, 8, 8)), self.transform.last["bitrate"]


def two_epochs(method, seed):
    loader = torch.utils.data.DataLoader(Draws(seed), num_workers=2, multiprocessing_context=method)
    return [int(drawn) for _ in range(2) for _, drawn in loader]


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_data_loaders_workers_and_epochs_draw_differently_and_a_seed_repeats(method):
    assert len(set(two_epochs(method, None))) == 12
    seeded = two_epochs(method, 5)
    assert len(set(seeded)) == 12
    assert two_epochs(method, 5) == seeded
