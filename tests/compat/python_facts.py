"""Prints the Python package's names, signatures and results: one fact on each line."""

import dataclasses
import hashlib
import inspect
import pickle

import dctsim
import numpy as np
from PIL import Image

MODES = ["jpeg", "mpeg2", "uniform", "threshold"]
# Simulator(mode="h264", crf=32, frame_rate=30), as release 2.0 pickles it.
STORED = (
    b"ccopy_reg\n_reconstructor\n(cdctsim._simulator\nSimulator\nc__builtin__\nobject\nNtR"
    b"(dVmode\nVh264\nsVcrf\nI32\nsVpost_messages\nI01\nsVframe_rate\nF30.0\nsb."
)


def pixels(*shape):
    ramp = np.arange(np.prod(shape), dtype=np.int64)
    return ((ramp % 97) ** 2 // 40 + ramp // 331 * 3).astype(np.uint8).reshape(shape)


def digest(array):
    content = hashlib.sha256(np.ascontiguousarray(array).tobytes()).hexdigest()[:16]
    return f"{type(array).__name__} {array.dtype} {array.shape} {content}"


def print_signature(name, function):
    """Keywords may be added anywhere, so only the other parameters have a place."""
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        where = f" at {place}" if each.kind is each.POSITIONAL_OR_KEYWORD else ""
        default = "" if each.default is each.empty else f" = {each.default!r}"
        print(f"{name}: {each.kind.name} {each.name}{where}{default}")


def print_names():
    for name in dctsim.__all__:
        print(f"exported: {name}")
    for name in "degrade", "dct", "idct", "zigzag_order", "Simulator":
        print_signature(name, getattr(dctsim, name))
    for name in "process", "process_yuv", "update", "start_gop":
        print_signature(f"Simulator.{name}", getattr(dctsim.Simulator, name))
    for place, field in enumerate(dataclasses.fields(dctsim.Report)):
        print(f"Report: {field.name} at {place}")
    for name in dctsim.Settings.__annotations__:
        print(f"Settings: {name}")
    for name, value in dctsim.Simulator().settings.items():
        print(f"default {name}: {value!r}")
    print(f"stored: {pickle.loads(STORED)!r}")


def print_results(mode):
    image = pixels(37, 50, 3)
    for name, array, keywords in [
        ("grey", pixels(37, 50), {}),
        ("one channel", pixels(37, 50, 1), {}),
        ("RGB", image, {}),
        ("BGR", image, {"order": "bgr"}),
        ("RGBA", pixels(37, 50, 4), {}),
        ("PIL", Image.fromarray(image), {}),
        ("nested lists", [list(row) for row in image], {}),
        ("list of frames", [image, image[::-1]], {}),
        ("channels first", pixels(3, 37, 50), {"channel_axis": -3}),
        ("clip", pixels(14, 37, 50, 3), {}),
        ("grey clip", pixels(5, 37, 50), {"channel_axis": None}),
        ("in place", image, {"out": image.copy(), "subsampling": 444, "planes": "y+u"}),
        ("table", image, {"luma_table": range(1, 65), "block_size": "16", "n_threads": 2}),
    ]:
        print(f"{mode} {name}: {digest(dctsim.degrade(array, mode=mode, quality=30, **keywords))}")

    simulator = dctsim.Simulator(mode=mode)
    for index in range(2):
        result, report = simulator.process(np.roll(image, index, 1))
        print(f"{mode} process {index}: {digest(result)}")
        for name, value in dataclasses.asdict(report).items():
            text = f"{value:.5f}" if isinstance(value, float) else value
            print(f"{mode} report {index}: {name} {text}")
    simulator.update(quality=12)
    planes, report = simulator.process_yuv(pixels(37, 50), pixels(19, 25), pixels(19, 25))
    print(f"{mode} process_yuv: {[digest(plane) for plane in planes]}, {report.bits} bits")


def print_h264():
    simulator = dctsim.Simulator(mode="h264", qp=30, gop_size=3)
    reports = [simulator.process(frame)[1] for frame in pixels(4, 37, 50, 3)]
    print(f"h264 reports: {[(r.frame_type, r.quality, r.qp, r.qscale) for r in reports]}")


def print_blocks():
    block = pixels(2, 8, 8).astype(int) - 128
    print(f"dct: {dctsim.dct(block)[1, 0, :3].round(6).tolist()}")
    print(f"idct: {dctsim.idct(block)[1, 0, :3].round(6).tolist()}")
    print(f"fixed dct: {digest(dctsim.dct(block, transform='llm'))}")
    print(f"fixed idct: {digest(dctsim.idct(block, transform='chen'))}")
    print(f"zigzag_order: {dctsim.zigzag_order(3).tolist()}")


def print_errors():
    for name, array, keywords in [
        ("unknown setting", pixels(8, 8), {"colour": 1}),
        ("out of range", pixels(8, 8), {"quality": 101}),
        ("text for a number", pixels(8, 8), {"quality": "10"}),
        ("unknown mode", pixels(8, 8), {"mode": "?"}),
        ("two channels", pixels(8, 8, 2), {}),
        ("wide integers", pixels(8, 8).astype(np.int64), {}),
    ]:
        try:
            dctsim.degrade(array, **keywords)
        except (TypeError, ValueError) as error:
            print(f"{name}: {type(error).__name__}")


print_names()
for each_mode in MODES:
    print_results(each_mode)
print_h264()
print_blocks()
print_errors()
