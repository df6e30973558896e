"""Pictures of known drawings, and how well and how fast Trace Picture gives those back."""

from __future__ import annotations

import argparse
import base64
import io
import sys
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np
from lxml import etree
from PIL import Image, ImageColor, ImageFilter

from . import colours, designs, judge, wear
from .colours import Layers
from .processes import Bench, Rows

KINDS = "png", "jpeg", "scan", "photograph", "enlarged", "one-bit"
_VTRACER = "import sys, vtracer; vtracer.convert_image_to_svg_py(*sys.argv[1:], colormode='binary')"


def painted(layers: Layers, width: int, height: int, zoom: float = 1) -> Image.Image:
    """Return the paths on a clear ground, as RGBA. A fill may have a fourth byte, its opacity."""
    rows, columns = round(height * zoom), round(width * zoom)
    rgba = np.zeros((rows + 32, columns + 32, 4), np.float32)
    for fill, d in layers:
        cover, corner, _ = wear.coverage(judge.outlines(d), 1 / zoom)
        part = rgba[int(corner.imag) + 16 :, int(corner.real) + 16 :][
            : len(cover), : cover.shape[1]
        ]
        *rgb, opacity = ImageColor.getcolor(fill, "RGBA")
        cover = cover[: len(part), : part.shape[1], None] * opacity / 255
        part += cover * ([*rgb, 255] - part)
    rgba = rgba[16:-16, 16:-16]
    rgba[..., :3] *= 255 / np.maximum(rgba[..., 3:], 1e-3)
    return Image.fromarray(np.rint(rgba).astype(np.uint8))


def on_white(image: Image.Image) -> Image.Image:
    return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB")


def saved(image: Image.Image, form: str = "png", **options: Any) -> bytes:
    image.save(file := io.BytesIO(), form, **options)
    return file.getvalue()


def _on_paper(image: Image.Image, blur: float, shadow: float) -> bytes:
    values = 30 + 0.8 * np.asarray(image.filter(ImageFilter.GaussianBlur(blur)), float)
    y, x = np.mgrid[: image.height, : image.width][..., None] / max(image.size)
    values *= 1 - shadow * (0.3 * x + 0.35 + 0.35 * np.tanh(12 * (x + y - 1)))
    values += np.random.default_rng(0).normal(0, 4, x.shape)
    return saved(Image.fromarray(values.clip(0, 255).astype(np.uint8)), "jpeg", quality=85)


def picture(layers: Layers, width: int, height: int, kind: str) -> bytes:
    """Return the file that a client might send. Some kinds have three pixels to a px."""
    image = on_white(painted(layers, width, height, 3 if kind == "photograph" else 1))
    if kind in ("scan", "photograph"):
        return _on_paper(image, 0.7, 0) if kind == "scan" else _on_paper(image, 1.8, 0.6)
    if kind == "enlarged":
        image = image.resize((3 * width, 3 * height), Image.BICUBIC)
    if kind == "one-bit":
        image = image.convert("L").point(lambda grey: 255 * (grey > 127)).convert("1")
    return saved(image, "jpeg", quality=75) if kind == "jpeg" else saved(image)


def link(data: bytes) -> str:
    return (
        f"data:image/{'jpeg' if data[0] == 255 else 'png'};base64,{base64.b64encode(data).decode()}"
    )


def drawing(data: bytes, width: int, height: int) -> str:
    size = f'width="{width}" height="{height}"'
    image = f'<image id="picture" {size} href="{link(data)}"/>'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{image}</svg>'


def layers_of(svg: bytes) -> Layers:
    root = etree.fromstring(svg, etree.XMLParser(huge_tree=True))
    return [(path.get("fill"), path.get("d")) for path in root.iter("{*}path")]


def seams(original: Layers, result: Layers, width: int, height: int) -> colours.Seams:
    """Judge each traced colour as the original's that is nearest to it."""

    def meant(fill: str) -> str:
        rgb = np.array(ImageColor.getrgb(fill))
        return min((f for f, _ in original), key=lambda f: np.abs(rgb - ImageColor.getrgb(f)).sum())

    both = original, [(meant(fill), d) for fill, d in result]
    return colours.seams(*(colours.svg(layers, width, height).encode() for layers in both))


def sheet(data: dict[str, str]) -> tuple[Layers, int, int]:
    """Return designs in black, and the width and height of their sheet."""
    return [("#000000", d) for d in data.values()], 840, 140 * -(-len(data) // 6)


def by_design(data: dict[str, str], d: str) -> dict[str, list[judge.Outline]]:
    """Give each ring of a traced sheet to the design in whose place it lies."""
    shapes: dict[str, list[judge.Outline]] = {name: [] for name in data}
    for ring in judge.outlines(d):
        start = ring.cubics[0, 0]
        shapes[list(data)[int(start.imag // 140 * 6 + start.real // 140)]].append(ring)
    return shapes


def _large_emblem(millions: float) -> bytes:
    zoom = 1000 * millions**0.5 / colours.SIZE
    return saved(on_white(painted(colours.emblem(0), colours.SIZE, colours.SIZE, zoom)), "jpeg")


def tracing(bench: Bench, options: argparse.Namespace) -> Rows:
    """Trace Picture beside Clean Up, potrace and vtracer, and on ten times the pixels"""
    yield ["Picture", "Command", "Seconds", "÷ the first", "Peak MB"]
    data = designs.designs(options.shapes)
    layers, width, height = sheet(data)
    jpeg, bitmap = bench.scratch / "sheet.jpg", bench.scratch / "sheet.pgm"
    jpeg.write_bytes(picture(layers, width, height, "jpeg"))
    Image.open(jpeg).convert("L").save(bitmap)
    traced = bench.saved("traced", designs.svg(wear.worn(data, "traced")))
    races = {
        "designs, JPEG": {
            "Clean Up on their trace": bench.smooth(traced, "--method=redraw", "--weld=auto"),
            "trace": bench.smooth(jpeg),
            "potrace": ["potrace", "--svg", bitmap, "--output", bench.theirs],
            "vtracer": [sys.executable, "-c", _VTRACER, jpeg, bench.theirs],
        },
        "emblem, JPEG": {},
    }
    for millions in (1.2, 12):
        file = bench.scratch / f"{millions}.jpg"
        with ProcessPoolExecutor(1) as apart:  # or each command would inherit this peak of memory
            file.write_bytes(apart.submit(_large_emblem, millions).result())
        races["emblem, JPEG"][f"trace, {millions} million pixels"] = bench.smooth(file)
    for name, commands in races.items():
        costs = bench.race(commands)
        first = next(iter(costs.values())).seconds
        for command, (seconds, megabytes) in costs.items():
            yield [name, command, seconds, seconds / first, round(megabytes)]
