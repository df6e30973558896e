"""A picture's file, or an array, as an image. Only this module opens one with Pillow."""

from __future__ import annotations

import io
import warnings
from contextlib import suppress
from typing import Any

import numpy as np

from ..errors import InputError
from ..geometry.ragged import Array
from ..options import without_pillow
from . import MARKUP
from .pixels import from_premultiplied

try:
    from PIL import Image, ImageCms, PngImagePlugin
except ImportError as error:
    raise without_pillow(error) from None

MOST_PIXELS = 100_000_000
_TOO_LARGE = f"the picture has over {MOST_PIXELS // 10**6} million pixels; make it smaller first"
_ORIENTATION, _RESOLUTION = 274, 282  # the EXIF tags
_SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*")
_DAMAGED = "the picture's file is cut off or damaged, or of a variant that Pillow cannot read"
_UNKNOWN = "it is neither SVG nor a picture that Smooth Path reads; save it as SVG, PNG or JPEG"
_NO_PIXELS = ("EPS", "IPTC", "WMF")  # Pillow would have another program draw these
_EXACT: Any = 1  # the relative colorimetric intent, which moves no colour that sRGB has
_TURNS = {2: 0, 3: 3, 4: 1, 5: 5, 6: 4, 7: 6, 8: 2}  # from its values to those of `transpose`
_BOX, _HAMMING = 4, 5  # Pillow has moved the names of these numbers from release to release

# Photoshop's notes and a screen's profile can pass Pillow's 1 MB. Its limit on all texts stays.
PngImagePlugin.MAX_TEXT_CHUNK = PngImagePlugin.MAX_TEXT_MEMORY


def _eight_bits(values: Array, white: float) -> Array:
    return np.rint(np.clip(values.astype(np.float32) * (255 / white), 0, 255)).astype(np.uint8)


def _plain(image: Any) -> Any:
    """Return the image as grey, sRGB, or sRGB that is multiplied by its opacity."""
    profile = image.info.get("icc_profile")
    if image.mode[0] in "IF":  # Pillow would cut deep greys off at 255
        values = np.nan_to_num(np.asarray(image))
        grey = _eight_bits(values, 65535 if image.mode[0] == "I" else max(values.max(), 1))
        clear = values == image.info.get("transparency", np.nan)
        image = Image.fromarray(np.dstack([grey, ~clear * np.uint8(255)]) if clear.any() else grey)
    if image.mode[-1] == "A" or "transparency" in image.info:
        mode = result = "RGBA"
    else:
        mode, result = {"1": "L", "L": "L", "CMYK": "CMYK"}.get(image.mode, "RGB"), "RGB"
    image = image if image.mode == mode else image.convert(mode)
    if isinstance(profile, bytes):
        with suppress(ImageCms.PyCMSError):  # it is damaged, or is for other channels
            srgb = ImageCms.createProfile("sRGB")
            image = ImageCms.profileToProfile(image, io.BytesIO(profile), srgb, _EXACT, result)
    return image if image.mode in ("L", "RGB") else image.convert(result.replace("A", "a"))


def _decoded(data: bytes, in_drawing: bool) -> tuple[Any, tuple[float, ...], bool]:
    """Return the image, its resolution, and whether the file has more pages."""
    if MARKUP.match(data) and (b"<svg" in data[:4096] or data[:2] == b"\x1f\x8b"):
        raise InputError("it is an SVG drawing, not a picture; import it, and use Clean Up")
    if data[:2] in (b"II", b"MM"):  # Pillow would turn a TIFF by its XMP, which Inkscape does not
        data = data.replace(b"tiff:Orientation", b"tiff:Unheeded___")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of large pictures and odd metadata
            image, exif = Image.open(io.BytesIO(data)), Image.Exif()
            if image.format in _NO_PIXELS:
                raise InputError(_UNKNOWN)
            if image.width * image.height > MOST_PIXELS:
                raise InputError(_TOO_LARGE)
            tags, is_jpeg = dict(getattr(image, "tag_v2", {})), image.format in ("JPEG", "MPO")
            has_more = image.format not in ("MPO", "PSD") and getattr(image, "is_animated", False)
            image.load()
            with suppress(Exception):  # odd metadata does not spoil the pixels
                exif.load(image.info.get("exif", b""))
                # Inkscape turns only JPEG and TIFF files, and Pillow has turned the latter already.
                tags.update(exif if is_jpeg or not in_drawing else {})
            # Pillow makes up a resolution for a JPEG whose EXIF tags have none.
            is_made_up = is_jpeg and not image.info.get("jfif_unit") and _RESOLUTION not in tags
            dpi = () if is_made_up else image.info.get("dpi", ())
            turn, is_tiff, image = tags.get(_ORIENTATION, 1), image.format == "TIFF", _plain(image)
            image = image.transpose(_TURNS[turn]) if turn in _TURNS and not is_tiff else image
            return image, dpi[::-1] if turn in (5, 6, 7, 8) else dpi, has_more
    except Image.DecompressionBombError:
        raise InputError(_TOO_LARGE) from None
    except (InputError, MemoryError):
        raise
    except Exception as error:  # each of Pillow's decoders has errors of its own
        is_known = data.startswith(_SIGNATURES) or type(error) is not Image.UnidentifiedImageError
        raise InputError(_DAMAGED if is_known else _UNKNOWN) from None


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
            self._image, dpi, self.has_more_pages = _decoded(bytes(picture), in_drawing)
        else:
            self._image, dpi, self.has_more_pages = _of_array(picture), (), False
        # A file with no resolution may state 0 or 1, and a PNG's is rounded to dots per metre.
        stated = [round(float(each), 1) for each in dpi if 1 < float(each) < 1e6]
        self.dpi = stated if len(stated) == 2 else [96, 96]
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
        image.save(file := io.BytesIO(), "png", icc_profile=None)
        return file.getvalue()
