"""The dctsim command on images."""

import io
import itertools
import struct
import unittest
import zlib

import numpy as np
from PIL import Image, ImageOps, ImageSequence
from sandbox import DCTSIM, MEDIA, Sandbox

PHOTO = Image.open(MEDIA / "chelsea.png").convert("RGB").resize((70, 38))
ADAM7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2)]
ADAM7 += [(0, 1, 1, 2)]


def jpeg(image, quality=10):
    """Pillow's round trip, with the alpha put back."""
    file = io.BytesIO()
    image.convert(image.mode.rstrip("A")).save(file, "JPEG", quality=quality)
    coded = Image.open(file)
    if image.mode.endswith("A"):
        coded.putalpha(image.getchannel("A"))
    return coded


def png(samples, colour_type, depth, interlaced, **chunks):
    """A PNG file of any type, which Pillow cannot write."""

    def chunk(name, data):
        body = name.encode() + data
        return struct.pack(">I", len(data)) + body + struct.pack(">I", zlib.crc32(body))

    def row(values):
        bits = (values.reshape(-1, 1) >> np.arange(depth)[::-1]) & 1
        return b"\0" + np.packbits(bits.astype(np.uint8)).tobytes()

    passes = [samples[y::dy, x::dx] for x, y, dx, dy in ADAM7] if interlaced else [samples]
    data = b"".join(row(values) for part in passes for values in part)
    height, width, _ = samples.shape
    header = struct.pack(">IIBBBBB", width, height, depth, colour_type, 0, 0, interlaced)
    parts = {"IHDR": header, **chunks, "IDAT": zlib.compress(data), "IEND": b""}
    return b"\x89PNG\r\n\x1a\n" + b"".join(chunk(*part) for part in parts.items())


class Stills(Sandbox):
    def assert_gives(self, name, expected, *properties, warning=""):
        self.assertEqual(self.dctsim(name, "out.png", *(properties or ["quality=10"])), warning)
        with Image.open(self.folder / "out.png") as result:
            self.assertEqual((result.mode, result.size), (expected.mode, expected.size), name)
            self.assertTrue(result.tobytes() == expected.tobytes(), name)

    def test_every_format_gets_pillows_jpeg_and_grey_stays_grey(self):
        for mode, extension in itertools.product(["RGB", "L"], ["png", "jpg", "bmp", "tiff"]):
            name = f"{mode}.{extension}"
            PHOTO.convert(mode).save(self.folder / name)
            with Image.open(self.folder / name) as source:
                self.assert_gives(name, jpeg(source))

    def test_grey_keeps_its_extremes(self):
        Image.linear_gradient("L").save(self.folder / "ramp.png")
        self.assert_gives("ramp.png", jpeg(Image.linear_gradient("L"), 100), "quality=100")

    def test_every_png_type(self):
        random = np.random.default_rng(1)
        kinds = {0: (1, 2, 4, 8, 16), 2: (8, 16), 3: (1, 2, 4, 8), 4: (8, 16), 6: (8, 16)}
        for (kind, depths), interlaced in itertools.product(kinds.items(), [False, True]):
            for depth in depths:
                shape = (13, 19, {0: 1, 2: 3, 3: 1, 4: 2, 6: 4}[kind])
                samples = random.integers(0, 1 << depth, shape)
                pixels = samples >> 8 if depth == 16 else samples * 255 // ((1 << depth) - 1)
                chunks = {}
                if kind == 3:
                    palette = random.integers(0, 256, (1 << depth, 4), np.uint8)
                    chunks = {"PLTE": palette[:, :3].tobytes()}
                    chunks |= {"tRNS": palette[:, 3].tobytes()} if interlaced else {}
                    pixels = palette[samples[..., 0], : 3 + interlaced]
                name = f"{kind}-{depth}-{interlaced}.png"
                (self.folder / name).write_bytes(png(samples, kind, depth, interlaced, **chunks))
                expected = jpeg(Image.fromarray(pixels.astype(np.uint8).squeeze()))
                warning = "not kept: 16 bits a sample" if depth > 8 else ""
                self.assert_gives(name, expected, warning=warning)

    def test_a_transparent_grey_level_is_kept_at_every_depth(self):
        for depth in 1, 2, 4, 8:
            samples = np.random.default_rng(depth).integers(0, 1 << depth, (13, 19, 1))
            (self.folder / "in.png").write_bytes(png(samples, 0, depth, False, tRNS=b"\0\1"))
            pixels = np.dstack([samples * 255 // ((1 << depth) - 1), 255 * (samples != 1)])
            self.assert_gives("in.png", jpeg(Image.fromarray(pixels.astype(np.uint8))))

    def test_every_exif_orientation_comes_upright(self):
        for orientation, extension in itertools.product(range(1, 9), ["jpg", "png"]):
            exif = Image.Exif()
            exif[274] = orientation
            name = f"{orientation}.{extension}"
            PHOTO.save(self.folder / name, exif=exif)
            with Image.open(self.folder / name) as source:
                self.assert_gives(name, jpeg(ImageOps.exif_transpose(source)))

    def test_cmyk_becomes_its_rgb(self):
        PHOTO.convert("CMYK").save(self.folder / "cmyk.jpg", quality=98)
        self.dctsim("cmyk.jpg", "out.png", "quality=100", "subsampling=444")
        with Image.open(self.folder / "out.png") as result:
            self.assertLess(np.abs(np.asarray(result, int) - np.asarray(PHOTO)).mean(), 2)

    def test_webp_and_every_kind_of_tiff_have_pillows_pixels(self):
        translucent = PHOTO.copy()
        translucent.putalpha(99)
        for name, image, options in [
            ("lossless.webp", PHOTO, {"lossless": True}),
            ("lossy.webp", PHOTO, {}),
            ("alpha.webp", translucent, {}),
            ("alpha.tiff", translucent, {}),
            ("jpeg.tiff", PHOTO, {"compression": "jpeg"}),
            ("lzw.tiff", PHOTO, {"compression": "tiff_lzw"}),
            ("in.tga", PHOTO, {}),
            ("in.ppm", PHOTO, {}),
            ("in.jp2", PHOTO, {}),
        ]:
            image.save(self.folder / name, **options)
            with Image.open(self.folder / name) as source:
                self.assert_gives(name, jpeg(source))

    def test_avif_is_read(self):
        PHOTO.save(self.folder / "in.png")
        self.ffmpeg("-i in.png -pix_fmt yuv420p -cpu-used 8 in.avif")
        self.dctsim("in.avif", "out.y4m", "planes=0", "--repeat", "2")
        self.assertTrue(self.frames("out.y4m") == 2 * self.frames("in.avif"))

    def test_a_photo_with_a_preview_after_it_is_one_still(self):
        PHOTO.save(self.folder / "two.jpg", "MPO", save_all=True, append_images=[PHOTO.rotate(9)])
        with Image.open(self.folder / "two.jpg") as source:
            self.assert_gives("two.jpg", jpeg(source))

    def test_a_still_in_h264_is_a_single_frame(self):
        PHOTO.save(self.folder / "in.png")
        self.succeed(
            "gst-launch-1.0 filesrc location=in.png ! pngdec ! dctsimrgb mode=h264 gop-size=1"
            " ! pngenc ! filesink location=single.png"
        )
        with Image.open(self.folder / "single.png") as single:
            self.assert_gives("in.png", single, "mode=h264")

    def test_an_animation_keeps_every_frame_and_its_time(self):
        frames = [PHOTO.rotate(10 * i) for i in range(5)]
        for name, loop in ("once.gif", {}), ("looped.gif", {"loop": 0}):
            times = [100, 200, 100, 500, 100]
            options = {"save_all": True, "append_images": frames[1:], "duration": times, **loop}
            frames[0].save(self.folder / name, **options)
            self.assertEqual(self.dctsim(name, "out.mkv", "quality=10"), "")
            self.ffmpeg("-i out.mkv -vsync passthrough -pix_fmt rgb24 -f rawvideo raw")
            with Image.open(self.folder / name) as gif:
                coded = [jpeg(frame.convert("RGB")) for frame in ImageSequence.Iterator(gif)]
            expected = b"".join(frame.tobytes() for frame in coded)
            self.assertTrue((self.folder / "raw").read_bytes() == expected)
            stamps = [float(stamp) for stamp in self.probe("out.mkv", "packet=pts_time")]
            self.assertEqual(stamps, [0, 0.1, 0.3, 0.4, 0.9])
            self.assert_gives(name, coded[0], warning="not kept: the later frames")

    def test_what_a_still_loses_is_named(self):
        PHOTO.save(self.folder / "moving.png", save_all=True, append_images=[PHOTO.rotate(9)])
        self.assert_gives("moving.png", jpeg(PHOTO), warning="not kept: the later frames")
        PHOTO.save(self.folder / "pages.tiff", save_all=True, append_images=[PHOTO.rotate(9)])
        self.assert_gives("pages.tiff", jpeg(PHOTO), warning="not kept: the later pages")
        PHOTO.convert("RGBA").save(self.folder / "alpha.png")
        self.assertRegex(self.dctsim("alpha.png", "out.y4m"), "^not kept: alpha, RGB")

    def test_a_sweep_gives_the_real_scans_length(self):
        PHOTO.save(self.folder / "in.png")
        self.succeed([DCTSIM, "--sweep", "in.png", "new/folder"])
        for line in (self.folder / "new/folder/sweep.csv").read_text().splitlines()[1:]:
            quality, frames, bits, rate = line.split(",")[:4]
            file = io.BytesIO()
            PHOTO.save(file, "JPEG", quality=int(quality))
            scan = file.getvalue().split(b"\xff\xda")[1][12:-2].replace(b"\xff\0", b"\xff")
            self.assertEqual((frames, rate, (int(bits) + 7) // 8), ("1", "", len(scan)))


unittest.main()
