import pathlib

import numpy as np
import pytest
from PIL import Image

MEDIA = pathlib.Path("/usr/lib/python3/dist-packages/imageio/resources/images")


@pytest.fixture
def photo():
    with Image.open(MEDIA / "chelsea.png") as image:
        return np.array(image.convert("RGB"))


@pytest.fixture
def clip(photo):
    """A pan: six frames of 72 by 52."""
    return np.stack([photo[100 + i:152 + i, 150 + 3 * i:222 + 3 * i] for i in range(6)])
