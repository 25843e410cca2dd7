"""Prints the dctsim element's interface, and what it does to each format: one fact on each line."""

import hashlib

import gi

gi.require_version("Gst", "1.0")
from gi.repository import GObject, Gst  # noqa: E402

FORMATS = ["I420", "YV12", "NV12", "NV21", "Y42B", "Y444", "GRAY8", "A420"]
MODES = ["jpeg", "mpeg2", "uniform", "threshold"]
WIDTH, HEIGHT = 72, 40
BYTES_FOR_TWO_PIXELS = {"Y42B": 4, "Y444": 6, "GRAY8": 2, "A420": 5}


def print_properties():
    element = Gst.ElementFactory.make("dctsim")
    for spec in element.list_properties():
        if spec.name in ("name", "parent"):
            continue
        name = f"property {spec.name}"
        print(f"{name}: {spec.value_type.name}, flags {int(spec.flags) & 0xFFFF:#x}")
        if spec.value_type.name == "GstValueArray":
            print(f"{name}: {Gst.util_get_object_array(element, spec.name)[1].n_values} entries")
            continue
        default = element.get_property(spec.name)
        print(f"{name}: default {int(default)}")
        if spec.value_type == GObject.TYPE_INT:
            print(f"{name}: from {spec.minimum} to {spec.maximum}")
        for value, choice in getattr(default, "__enum_values__", {}).items():
            print(f"{name}: {choice.value_nick} is {value}")
        for value, choice in getattr(default, "__flags_values__", {}).items():
            print(f"{name}: {choice.first_value_nick} is {value}")
    for pad in element.pads:
        print(f"{pad.name} caps: {pad.get_pad_template_caps().to_string()}")


def run(launch, frames=()):
    """The samples and the element messages of a pipeline."""
    pipeline = Gst.parse_launch(f"{launch} ! appsink name=out sync=false")
    pipeline.set_state(Gst.State.PLAYING)
    if source := pipeline.get_by_name("in"):
        for index, frame in enumerate(frames):
            buffer = Gst.Buffer.new_wrapped(frame)
            buffer.pts, buffer.duration = index * Gst.SECOND // 25, Gst.SECOND // 25
            source.emit("push-buffer", buffer)
        source.emit("end-of-stream")
    samples, messages = [], []
    while sample := pipeline.get_by_name("out").emit("try-pull-sample", 30 * Gst.SECOND):
        samples.append(sample)
    while message := pipeline.get_bus().pop_filtered(Gst.MessageType.ELEMENT):
        messages.append(message)
    pipeline.set_state(Gst.State.NULL)
    return samples, messages


def code(video_format, properties, count=4):
    size = WIDTH * HEIGHT * BYTES_FOR_TWO_PIXELS.get(video_format, 3) // 2
    frames = [
        bytes(((i % WIDTH + 2 * n) ** 2 // 9 + i // WIDTH * 5) % 251 for i in range(size))
        for n in range(count)
    ]
    caps = f"video/x-raw,format={video_format},width={WIDTH},height={HEIGHT},framerate=25/1"
    samples, messages = run(f"appsrc name=in format=time caps={caps} ! dctsim {properties}", frames)
    buffers = [sample.get_buffer() for sample in samples]
    digest = hashlib.sha256(b"".join(b.extract_dup(0, b.get_size()) for b in buffers))
    print(f"{video_format} {properties}: {len(buffers)} frames, {digest.hexdigest()[:16]}")
    return messages


def print_messages(mode):
    message = code("I420", f"mode={mode} post-messages=true")[-1]
    fields = message.get_structure()
    for name in map(fields.nth_field_name, range(fields.n_fields())):
        value = fields.get_value(name)
        text = f"{value:.6f}" if isinstance(value, float) else value
        kind = fields.get_field_type(name).name
        print(f"{mode} message {fields.get_name()}: {name} {kind} {text}")


def print_negotiation():
    for video_format in "RGB", "RGBA", "BGRx", "YUY2", "I420_10LE", "P010_10LE", "Y444_10LE":
        source = f"videotestsrc num-buffers=1 ! video/x-raw,format={video_format}"
        samples, _ = run(f"{source} ! videoconvert ! dctsim")
        caps = samples[0].get_caps()
        print(f"videoconvert from {video_format}: {caps.get_structure(0).get_value('format')}")


Gst.init(None)
print_properties()
print_negotiation()
for each_mode in MODES:
    print_messages(each_mode)
    code("I420", f"mode={each_mode} bitrate=250", count=60)
    for each_format in FORMATS:
        code(each_format, f"mode={each_mode} quality=30")
