#!/usr/bin/env python3
"""Changes dctsim's quality on every frame of a test clip, and prints what each frame cost."""

import argparse
import random
import sys

import gi

gi.require_version("Gst", "1.0")
gi.require_version("GstController", "1.0")
from gi.repository import Gst, GstController  # noqa: E402


def ramp(element: Gst.Element) -> None:
    """From quality 90 down to 10 over the first two seconds."""
    curve = GstController.InterpolationControlSource(mode=GstController.InterpolationMode.LINEAR)
    curve.set(0, 90)
    curve.set(2 * Gst.SECOND, 10)
    element.add_control_binding(
        GstController.DirectControlBinding.new_absolute(element, "quality", curve)
    )


def randomize(element: Gst.Element) -> None:
    """A probe on the sink pad runs just before each frame is coded."""
    generator = random.Random(1)

    def choose(_pad: Gst.Pad, _info: Gst.PadProbeInfo) -> Gst.PadProbeReturn:
        element.set_property("quality", generator.randint(5, 95))
        return Gst.PadProbeReturn.OK

    element.get_static_pad("sink").add_probe(Gst.PadProbeType.BUFFER, choose)


def print_reports(pipeline: Gst.Element) -> None:
    wanted = Gst.MessageType.ELEMENT | Gst.MessageType.ERROR | Gst.MessageType.EOS
    while message := pipeline.get_bus().timed_pop_filtered(30 * Gst.SECOND, wanted):
        if message.type == Gst.MessageType.EOS:
            return
        if message.type == Gst.MessageType.ERROR:
            sys.exit(message.parse_error()[0].message)
        if message.has_name("dctsim"):
            field = message.get_structure().get_value
            print(f"quality {field('quality')}: {field('bits')} bits, {field('psnr'):.2f} dB")
    sys.exit("the pipeline stalled")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("how", choices=["ramp", "random"])
    how = parser.parse_args().how

    Gst.init(None)
    pipeline = Gst.parse_launch(
        "videotestsrc num-buffers=21 ! video/x-raw,format=I420,framerate=10/1"
        " ! dctsim name=damage post-messages=true ! fakesink"
    )
    (ramp if how == "ramp" else randomize)(pipeline.get_by_name("damage"))
    pipeline.set_state(Gst.State.PLAYING)
    try:
        print_reports(pipeline)
    finally:
        pipeline.set_state(Gst.State.NULL)


if __name__ == "__main__":
    main()
