"""A picture's file, or an array, as an image. Only this module imports Pillow."""

from __future__ import annotations

import io
import warnings
from typing import Any

import numpy as np

from ..errors import InputError
from ..geometry.ragged import Array
from . import is_picture
from .pixels import from_premultiplied

try:
    from PIL import Image
except ImportError:
    raise InputError(
        "tracing needs Pillow: install the package python3-pil, or run “python -m pip install"
        " pillow” with the Python that runs Smooth Path"
    ) from None

MOST_PIXELS = 100_000_000
_TOO_LARGE = f"the picture has over {MOST_PIXELS // 10**6} million pixels; make it smaller first"
_ORIENTATION = 274  # the EXIF tag
_TURNS = {2: 0, 3: 3, 4: 1, 5: 5, 6: 4, 7: 6, 8: 2}  # from its values to those of `transpose`
_BOX, _HAMMING = 4, 5  # Pillow has moved the names of these numbers from release to release


def _eight_bits(values: Array, white: float) -> Array:
    return np.rint(np.clip(values.astype(np.float32) * (255 / white), 0, 255)).astype(np.uint8)


def _plain(image: Any) -> Any:
    """Return the image as grey, RGB, or RGB that is multiplied by its opacity."""
    if image.mode[0] in "IF":  # Pillow would cut deep greys off at 255
        values = np.nan_to_num(np.asarray(image))
        grey = _eight_bits(values, 65535 if image.mode[0] == "I" else max(values.max(), 1))
        clear = values == image.info.get("transparency", np.nan)
        image = Image.fromarray(np.dstack([grey, ~clear * np.uint8(255)]) if clear.any() else grey)
    if image.mode[-1] == "A" or "transparency" in image.info:
        return image.convert("RGBA").convert("RGBa")
    mode = "L" if image.mode in ("1", "L") else "RGB"
    return image if image.mode == mode else image.convert(mode)


def _decoded(data: bytes, in_drawing: bool) -> Any:
    if not is_picture(data):
        if b"<svg" in data[:4096] or data[:2] == b"\x1f\x8b":
            raise InputError("it is an SVG drawing, not a picture; import it, and use Clean Up")
        raise InputError("it is no PNG, JPEG, GIF, BMP, TIFF or WebP file")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of large pictures and odd metadata
            image = Image.open(io.BytesIO(data))
            if image.width * image.height > MOST_PIXELS:
                raise InputError(_TOO_LARGE)
            image.load()
            # Inkscape turns only JPEG and TIFF files, and Pillow has turned the latter already.
            turns = image.format in ("JPEG", "MPO") or not (in_drawing or image.format == "TIFF")
            turn = image.getexif().get(_ORIENTATION) if turns else None
            image = _plain(image)
            return image.transpose(_TURNS[turn]) if turn in _TURNS else image
    except Image.DecompressionBombError:
        raise InputError(_TOO_LARGE) from None
    except (InputError, MemoryError):
        raise
    except Exception:  # each of Pillow's decoders has errors of its own
        raise InputError(
            "the picture's file is cut off or damaged, or of a variant that Pillow cannot read"
        ) from None


def _of_array(picture: object) -> Any:
    if isinstance(picture, Image.Image):
        return _plain(picture)
    try:
        values = np.asarray(picture)
    except ValueError:  # rows of different lengths
        values = np.zeros(0)
    shaped = values.ndim == 2 or (values.ndim == 3 and values.shape[2] <= 4)
    if not (shaped and values.size and values.dtype.kind in "buif"):
        raise InputError(
            "a picture must be the bytes of its file, or an array of numbers with the shape"
            " (height, width) or (height, width, 1 to 4)"
        )
    if values.shape[0] * values.shape[1] > MOST_PIXELS:
        raise InputError(_TOO_LARGE)
    top = values.max()
    if not (values.min() >= 0 and top <= 65535):
        raise InputError("a picture's values must lie from 0 to 1, to 255 or to 65,535")
    white = 65535 if top > 255 else 255 if top > 1 else 1
    values = _eight_bits(values, white)
    return _plain(Image.fromarray(values[..., 0] if values.shape[2:] == (1,) else values))


class Raster:
    def __init__(self, picture: object, in_drawing: bool = True) -> None:
        if isinstance(picture, (bytes, bytearray, memoryview)):
            self._image = _decoded(bytes(picture), in_drawing)
        else:
            self._image = _of_array(picture)
        self.size: tuple[int, int] = self._image.size  # width and height, as it is shown

    def pixels(self, size: tuple[int, int]) -> Array:
        """Return the picture with this width and height, each pixel the mean of what it covers."""
        image = self._image
        if size != self.size:
            # Pillow's box takes whole pixels, which would move the edges by up to half of one.
            whole = all(old % new == 0 for old, new in zip(self.size, size))
            image = image.resize(size, _BOX if whole else _HAMMING)
        values = np.frombuffer(image.tobytes(), np.uint8).reshape(size[1], size[0], -1)
        rgba = np.full((size[1], size[0], 4), 255, np.uint8)
        rgba[..., : max(3, values.shape[2])] = values
        return from_premultiplied(rgba)

    def as_png(self) -> bytes:
        image = self._image.convert("RGBA") if self._image.mode == "RGBa" else self._image
        image.save(file := io.BytesIO(), "png")
        return file.getvalue()
