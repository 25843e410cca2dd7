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
import pytest
from numpy.testing import assert_array_equal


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


def test_a_batch_needs_no_more_memory_beyond_its_output_when_it_is_larger():
    code = """
import dctsim, numpy, resource, sys
batch = numpy.full((int(sys.argv[1]), 3, 256, 256), 0.5, numpy.float32)
before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
result = dctsim.degrade_batch(batch, channel_axis=-3)
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before - result.nbytes // 1024)
"""
    # An 8-bit copy of the whole would take 48 MB more for the larger batch.
    command = [sys.executable, "-c", code]
    few, many = (int(subprocess.check_output([*command, count])) for count in ("128", "384"))
    assert many - few < 8192


@pytest.mark.parametrize("call", ["degrade(pixels)", "degrade(floats)", "dct(pixels[:32, :32])"])
def test_the_interpreter_exits_cleanly_while_daemon_threads_are_in_a_call(call):
    code = f"""
import dctsim, numpy, threading, time
pixels = numpy.zeros((200, 200), numpy.uint8)
floats = pixels / 255
def work():
    while True:
        dctsim.{call}
for _ in range(3):
    threading.Thread(target=work, daemon=True).start()
time.sleep(0.1)
"""
    for _ in range(3):
        result = subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=60)
        assert (result.returncode, result.stderr) == (0, b"")


@pytest.mark.parametrize("width", [16384, 16386, 32768])
def test_the_widest_rows_are_measured_within_the_stated_stack_and_give_pillows_pixels(width):
    program = f"""
import io, threading, dctsim, numpy as np
from concurrent.futures import ThreadPoolExecutor
from PIL import Image
noise = np.random.default_rng(1).integers(0, 256, (21, {width}, 3), np.uint8)
file = io.BytesIO()
Image.fromarray(noise).save(file, "JPEG", quality=50)
threading.stack_size(220 * 1024)  # The library's 200 KB, and some for Python.
for measuring in False, True:
    call = ThreadPoolExecutor(1).submit(dctsim.degrade, noise, post_messages=measuring)
    assert (call.result() == np.asarray(Image.open(file))).all()
"""
    subprocess.run([sys.executable, "-c", program], check=True, timeout=60)
