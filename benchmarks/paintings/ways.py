"""The ways in which a drawing reaches a user as a picture."""

from __future__ import annotations

from pathlib import Path
from typing import Callable, NamedTuple

from lxml import etree
from PIL import Image, ImageFilter

from .drawings import Drawing
from .painting import over, paint

JPEG_QUALITY = 80


def _on_white(svg: bytes, size: tuple[int, int]) -> Image.Image:
    return over("white", paint(svg, size))


def _sharpened(svg: bytes, size: tuple[int, int]) -> Image.Image:
    """A photo editor sharpens what it reduces, which leaves halos."""
    reduced = _on_white(svg, (3 * size[0], 3 * size[1])).resize(size, Image.LANCZOS)
    return reduced.filter(ImageFilter.UnsharpMask(radius=0.8, percent=70, threshold=0))


def _enlarged(svg: bytes, size: tuple[int, int]) -> Image.Image:
    return _on_white(svg, (size[0] // 2, size[1] // 2)).resize(size, Image.BICUBIC)


def _hard(svg: bytes, size: tuple[int, int]) -> Image.Image:
    root = etree.fromstring(svg)
    root.set("shape-rendering", "crispEdges")
    return _on_white(etree.tostring(root), size)


class Way(NamedTuple):
    make: Callable[..., Image.Image]
    ending: str = "png"
    ground: str = "white"  # what the drawing and its trace are compared on


WAYS = {
    "png": Way(_on_white),
    "clear": Way(paint, ground="gray"),
    "jpeg": Way(_on_white, "jpg"),
    "sharpened": Way(_sharpened),
    "enlarged": Way(_enlarged),
    "hard": Way(_hard),
}


def picture(folder: Path, drawing: Drawing, way: str) -> Path:
    file = folder / "pictures" / way / f"{drawing.name}.{WAYS[way].ending}"
    if not file.exists():
        file.parent.mkdir(parents=True, exist_ok=True)
        image = WAYS[way].make(drawing.file(folder).read_bytes(), (drawing.width, drawing.height))
        # A run that is stopped must not leave half a picture for the next.
        image.save(partial := file.with_name(f"partial-{file.name}"), quality=JPEG_QUALITY)
        partial.replace(file)
    return file
