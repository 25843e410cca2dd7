"""Prints the elements' interfaces, and what they do to each format: one fact on each line."""

import hashlib

import gi

gi.require_version("Gst", "1.0")
from gi.repository import GObject, Gst  # noqa: E402

FORMATS = ["I420", "YV12", "NV12", "NV21", "Y42B", "Y444", "GRAY8", "A420"]
RGB_FORMATS = ["RGB", "BGR", "RGBx", "BGRx", "xRGB", "xBGR", "RGBA", "BGRA", "ARGB", "ABGR", "GBR"]
MODES = ["jpeg", "mpeg2", "uniform", "threshold"]
WIDTH, HEIGHT = 72, 40
BYTES_FOR_TWO_PIXELS = {"Y42B": 4, "Y444": 6, "GRAY8": 2, "A420": 5}
BYTES_FOR_TWO_PIXELS.update({name: 2 * len(name) for name in RGB_FORMATS})


def element_for(video_format):
    return "dctsimrgb" if video_format in RGB_FORMATS else "dctsim"


def print_properties(factory, prefix=""):
    element = Gst.ElementFactory.make(factory)
    is_filter = element.__gtype__.is_a(GObject.type_from_name("GstVideoFilter"))
    print(f"{prefix}type: {element.__gtype__.name}, a video filter {is_filter}")
    for spec in element.list_properties():
        if spec.name in ("name", "parent"):
            continue
        name = f"{prefix}property {spec.name}"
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
        print(f"{prefix}{pad.name} caps: {pad.get_pad_template_caps().to_string()}")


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
    """H.264's bytes are not promised, so they are left out."""
    size = WIDTH * HEIGHT * BYTES_FOR_TWO_PIXELS.get(video_format, 3) // 2
    frames = [
        bytes(((i % WIDTH + 2 * n) ** 2 // 9 + i // WIDTH * 5) % 251 for i in range(size))
        for n in range(count)
    ]
    caps = f"video/x-raw,format={video_format},width={WIDTH},height={HEIGHT},framerate=25/1"
    launch = f"appsrc name=in format=time caps={caps} ! {element_for(video_format)} {properties}"
    samples, messages = run(launch, frames)
    buffers = [sample.get_buffer() for sample in samples]
    digest = hashlib.sha256(b"".join(b.extract_dup(0, b.get_size()) for b in buffers))
    result = "" if "h264" in properties else f", {digest.hexdigest()[:16]}"
    print(f"{video_format} {properties}: {len(buffers)} frames{result}")
    return messages


def print_messages(mode, video_format="I420", prefix=""):
    message = code(video_format, f"mode={mode} post-messages=true")[-1]
    fields = message.get_structure()
    for name in map(fields.nth_field_name, range(fields.n_fields())):
        value = fields.get_value(name)
        text = f"{value:.6f}" if isinstance(value, float) else value
        kind = fields.get_field_type(name).name
        if mode == "h264" and (kind == "gdouble" or name == "bits"):
            text = "of some value"
        print(f"{prefix}{mode} message {fields.get_name()}: {name} {kind} {text}")


def print_negotiation():
    for video_format in "RGB", "RGBA", "BGRx", "YUY2", "I420_10LE", "P010_10LE", "Y444_10LE":
        source = f"videotestsrc num-buffers=1 ! video/x-raw,format={video_format}"
        samples, _ = run(f"{source} ! videoconvert ! dctsim")
        caps = samples[0].get_caps()
        print(f"videoconvert from {video_format}: {caps.get_structure(0).get_value('format')}")
    for video_format in "I420", "YUY2", "GRAY8", "A420", "RGB16", "ARGB64":
        source = f"videotestsrc num-buffers=1 ! video/x-raw,format={video_format}"
        samples, _ = run(f"{source} ! videoconvert ! dctsimrgb")
        chosen = samples[0].get_caps().get_structure(0).get_value("format")
        print(f"dctsimrgb videoconvert from {video_format}: {chosen}")


def print_h264():
    print_messages("h264")
    print_messages("h264", "RGB", "dctsimrgb ")
    for properties in "", "quality=10", "crf=40", "qp=30 crf=40", "deblock=false gop-size=5":
        messages = code("I420", f"mode=h264 post-messages=true {properties}", count=14)
        fields = [message.get_structure() for message in messages]
        types = "".join(each.get_value("frame-type") for each in fields)
        print(f"h264 {properties}: {types}, quality {fields[0].get_value('quality')}")
        if "qp" in properties:
            print(f"h264 {properties}: qp {[each.get_value('qp') for each in fields[:2]]}")
    for video_format in FORMATS + RGB_FORMATS:
        code(video_format, "mode=h264")


Gst.init(None)
print_properties("dctsim")
print_properties("dctsimrgb", "dctsimrgb ")
print_h264()
print_negotiation()
for each_mode in MODES:
    print_messages(each_mode)
    code("I420", f"mode={each_mode} bitrate=250", count=60)
    print_messages(each_mode, "RGB", "dctsimrgb ")
    for sampling in 422, 444:
        code("RGB", f"mode={each_mode} subsampling={sampling} grid-x=3 planes=y+v")
    code("BGRx", f"mode={each_mode} field-mode=field")
    for each_format in FORMATS + RGB_FORMATS:
        code(each_format, f"mode={each_mode} quality=30")
