"""The package among threads and processes, and over a long life."""

import copy
import multiprocessing
import os
import pathlib
import pickle
import re
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import dctsim
import numpy as np
from numpy.testing import assert_array_equal
from PIL import Image

PAGE = pathlib.Path(__file__).resolve().parents[2] / "docs/python.md"


def large(photo):
    return np.tile(photo, (3, 3, 1))


def threads():
    return set(os.listdir("/proc/self/task"))


def test_other_threads_run_while_it_codes(photo):
    """This thread never yields of its own accord, so the other can only run inside the call."""
    image = large(photo)
    go, ran = threading.Event(), []
    other = threading.Thread(target=lambda: go.wait() and ran.append(True))
    other.start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        go.set()
        dctsim.degrade(image, out=image, transform="reference", block_size=32)
        assert ran
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_it_starts_threads_only_when_asked(photo):
    before = threads()
    simulator = dctsim.Simulator(mode="h264")
    simulator.process(large(photo))
    assert not threads() - before
    simulator.update(n_threads=3)
    simulator.process(large(photo))
    assert len(threads() - before) == 2


def test_threads_may_share_a_simulator(photo):
    simulator = dctsim.Simulator()
    images = [photo, photo[:99, :77], large(photo), photo[..., 0]]

    def work(i):
        simulator.update(mode=["jpeg", "h264", "mpeg2"][i % 3], quality=90, n_threads=1 + i % 2)
        simulator.start_gop()
        image = images[i % 4]
        return np.abs(simulator.process(image)[0] - image.astype(np.int16)).mean()

    with ThreadPoolExecutor(4) as pool:
        assert all(0 < error < 5 for error in pool.map(work, range(60)))


def test_it_works_after_a_fork_whatever_the_parent_is_doing(photo):
    image = large(photo)
    expected = dctsim.degrade(image)
    simulators = [dctsim.Simulator(n_threads=2), dctsim.Simulator(n_threads=2)]
    simulators[0].process(image)
    done = threading.Event()

    def keep_busy():
        while not done.is_set():
            simulators[1].process(image)

    def child():
        assert_array_equal(dctsim.degrade(image, n_threads=2), expected)
        while simulators:
            assert_array_equal(simulators.pop().process(image)[0], expected)

    busy = threading.Thread(target=keep_busy)
    busy.start()
    try:
        for _ in range(5):
            process = multiprocessing.get_context("fork").Process(target=child, daemon=True)
            process.start()
            process.join(60)
            assert process.exitcode == 0
    finally:
        done.set()
        busy.join()


def test_a_simulator_pickles_as_its_settings(clip):
    settings = {"mode": "mpeg2", "planes": "y+v", "luma_table": range(1, 65), "frame_rate": 30}
    simulator = dctsim.Simulator(**settings)
    first, _ = simulator.process(clip[0])
    for twin in pickle.loads(pickle.dumps(simulator)), copy.deepcopy(simulator):
        assert twin.settings == simulator.settings == dctsim.Simulator(**twin.settings).settings
        assert_array_equal(twin.process(clip[0])[0], first)
    assert repr(dctsim.Simulator(quality=9)) == "Simulator(quality=9)"


def test_memory_stays_flat_over_100000_calls(photo):
    image = photo[:16, :16]
    simulator = dctsim.Simulator(mode="h264")

    def kilobytes_after(rounds):
        for i in range(rounds):
            dctsim.degrade(image, quality=i % 100, mode="h264" if i % 10 == 0 else "jpeg")
            simulator.process(image)
        return int(re.search(r"VmRSS:\s+(\d+)", pathlib.Path("/proc/self/status").read_text())[1])

    settled = kilobytes_after(2000)
    assert kilobytes_after(50000) - settled < 512


def test_the_manuals_recipes_run(tmp_path, photo):
    """Each block of the page runs as a program, beside a folder of images."""
    (tmp_path / "images").mkdir()
    for i in range(6):
        Image.fromarray(photo[20 * i:20 * i + 64, :96]).save(tmp_path / f"images/{i}.png")
    blocks = re.findall(r"```python\n(.*?)```", PAGE.read_text(), re.S)
    assert len(blocks) == 3
    outputs = []
    for block in [*blocks, blocks[1].replace("Pool(4)", "Pool(1)")]:
        loopback = 'Client(n_workers=2, host="127.0.0.1", dashboard_address=None)'
        (tmp_path / "recipe.py").write_text(block.replace('Client("scheduler:8786")', loopback))
        command = [sys.executable, "recipe.py"]
        outputs.append(subprocess.check_output(command, cwd=tmp_path, text=True, timeout=120))

    # The loader's samples depend on their seeds alone, and differ from epoch to epoch.
    assert outputs[1] == outputs[3]
    assert len(set(outputs[1].splitlines())) == 12
    for i in range(6):
        expected = dctsim.degrade(Image.open(tmp_path / f"images/{i}.png"), quality=10)
        assert_array_equal(Image.open(tmp_path / f"degraded/{i}.png"), expected)
