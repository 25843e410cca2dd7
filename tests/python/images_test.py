"""PIL's images in each of its modes."""

import dctsim
import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PIL import Image


@pytest.mark.parametrize(
    "mode, shown",
    [("P", "RGB"), ("CMYK", "RGB"), ("YCbCr", "RGB"), ("HSV", "RGB"), ("1", "L"), ("LA", "RGBA")],
)
def test_an_image_is_coded_as_it_is_shown(photo, mode, shown):
    image = Image.fromarray(photo).convert(mode)
    assert_array_equal(dctsim.degrade(image), dctsim.degrade(np.asarray(image.convert(shown))))


def test_a_palettes_transparency_stays(photo):
    image = Image.fromarray(photo).convert("P")
    image.info["transparency"] = image.getpixel((0, 0))
    opaque = np.asarray(image) != image.info["transparency"]
    assert_array_equal(dctsim.degrade(image)[..., 3], 255 * opaque)


def test_sixteen_bits_are_scaled_or_the_advice_does_that(photo):
    deep = photo[..., 0].astype(np.uint16) * 256 + photo[..., 1]
    expected = dctsim.degrade((deep / 257).round().astype(np.uint8))
    for mode, dtype in ("I;16", "<u2"), ("I;16B", ">u2"):
        image = Image.frombytes(mode, deep.shape[::-1], deep.astype(dtype).tobytes())
        assert_array_equal(dctsim.degrade(image), expected)
    image = Image.fromarray(deep.astype(np.int32))
    with pytest.raises(ValueError, match=r"np.asarray\(array\) / 65535"):
        dctsim.degrade(image)
    assert_array_equal(dctsim.degrade(np.asarray(image) / 65535), expected / 255)


def test_a_list_of_images_is_a_clip(clip):
    images = [Image.fromarray(frame) for frame in clip]
    assert_array_equal(dctsim.degrade(images, mode="h264"), dctsim.degrade(clip, mode="h264"))
    grey = [image.convert("L") for image in images]
    expected = dctsim.degrade(np.stack(grey), mode="h264", channel_axis=None)
    assert_array_equal(dctsim.degrade(grey, mode="h264"), expected)
    with pytest.raises(ValueError, match="differ in size or mode"):
        dctsim.degrade([images[0], grey[1]])
