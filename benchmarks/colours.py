"""Seeded pictures in flat colours, their traces by potrace, and how well those fit together."""

from __future__ import annotations

import argparse
import colorsys
import re
import subprocess
from collections.abc import Callable
from functools import lru_cache
from typing import List, NamedTuple, Tuple

import numpy as np
import svgelements
from scipy.cluster.vq import kmeans2, vq
from scipy.ndimage import gaussian_filter
from shapely.geometry import Polygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union
from shapely.prepared import prep
from shapely.validation import make_valid

try:
    from shapely import contains_xy
except ImportError:  # shapely 1.8, which Debian has for 32 bits
    from shapely.vectorized import contains as contains_xy

from . import judge
from .processes import Bench, Rows

Layers = List[Tuple[str, str]]  # each path's fill and data, the lowest first

SIZE, PITCH, ACROSS = 200, 220, 4  # of the emblems, in px, and how many make a row
FINE = 3  # samples across a pixel
NODES_PER_PIXEL = 0.07  # in the trace of a photograph


class Seams(NamedTuple):
    """Areas are per px of the original's borders."""

    gaps: float  # that no path covers
    wrong: float  # that has another colour than in the original, or none
    segments: int


def _hex(rgb: np.ndarray) -> str:
    return "#{:02x}{:02x}{:02x}".format(*np.rint(255 * np.clip(rgb, 0, 1)).astype(int))


def _rgb(fill: str) -> np.ndarray:
    return np.array(list(bytes.fromhex(fill[1:]))) / 255


def _data(ring: np.ndarray) -> str:
    return "M" + "L".join(f"{z.real:.3f} {z.imag:.3f}" for z in ring) + "Z"


def svg(layers: Layers, width: float, height: float) -> str:
    rows = (f'<path id="p{i}" fill="{fill}" d="{d}"/>' for i, (fill, d) in enumerate(layers))
    head = f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}">'
    return "\n".join([head, *rows, "</svg>\n"])


def area(shape: list[judge.Outline], spacing: float = 0.5) -> BaseGeometry:
    """Return what a path covers, by the even-odd rule."""
    covered = Polygon()
    for outline in shape:
        z = judge.points_on([outline], spacing)
        if len(z) > 3:
            ring = Polygon(np.column_stack([z.real, z.imag])).simplify(1e-4)
            covered ^= make_valid(ring).buffer(0)
    return covered


def emblem(seed: int) -> Layers:
    """A square ground, and on it discs, bars, triangles and pebbles that overlap."""
    rng, lap = np.random.default_rng(seed), np.exp(2j * np.pi * np.arange(360) / 360)
    hues = rng.uniform() + rng.permutation(6) / 6
    tones = 0.92, 0.5, 0.3, 0.65, 0.4, 0.55
    fills = [_hex(np.array(colorsys.hls_to_rgb(h % 1, tone, 0.7))) for h, tone in zip(hues, tones)]
    units = {
        "disc": lap,
        "bar": np.array([1 + 0.3j, -1 + 0.3j, -1 - 0.3j, 1 - 0.3j]) * 0.95,
        "triangle": lap[::120],
        "pebble": lap * (0.8 + 0.1 * (lap**2).real + 0.1 * (lap**3).imag),
    }
    rings = [SIZE * np.array([0, 1, 1 + 1j, 1j])]
    for kind, radius in zip(["disc", *rng.permutation(list(units))], (72, 62, 54, 46, 38)):
        centre = rng.uniform(radius + 8, SIZE - radius - 8, 2) @ [1, 1j]
        rings.append(centre + radius * units[kind] * np.exp(1j * rng.uniform(0, 2 * np.pi)))
    return [(fill, _data(ring)) for fill, ring in zip(fills, rings)]


def _potrace(covered: np.ndarray) -> str:
    bitmap = b"P4 %d %d\n" % covered.shape[::-1] + np.packbits(covered, axis=1).tobytes()
    answer = subprocess.check_output(["potrace", "--svg", "--flat", "--unit=1000"], input=bitmap)
    path = svgelements.Path("".join(re.findall(r' d="([^"]*)"', answer.decode())))
    path *= svgelements.Matrix(0.001, 0, 0, -0.001, 0, len(covered))
    return re.sub(r"(\.\d{3})\d+", r"\1", path.d(relative=False, smooth=False))


def traced_pixels(image: np.ndarray, palette: np.ndarray, stacked: bool) -> Layers:
    """Each pixel takes the nearest colour, so a blend of two may become a sliver of a third."""
    index = vq(image.reshape(-1, 3), palette)[0].reshape(image.shape[:2])
    return [
        (_hex(palette[i]), d)
        for i in np.unique(index)
        if (d := _potrace(index >= i if stacked else index == i))
    ]


def _covers(shape: BaseGeometry, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    left, top, right, bottom = shape.bounds
    inside = (left < x) & (x < right) & (top < y) & (y < bottom)
    if not shape.equals(shape.envelope):
        prep(shape)  # indexes its edges in place, which shapely 2.0 does not do unasked
        inside[inside] = contains_xy(shape, x[inside], y[inside])
    return inside


def traced(layers: Layers, stacked: bool = False, size: int = SIZE) -> Layers:
    """Return what Trace Bitmap makes of a square picture, with or without its "Stack"."""
    y, x = (np.mgrid[: size * FINE, : size * FINE] + 0.5) / FINE
    image = np.ones((*x.shape, 3))
    for fill, d in layers:
        image[_covers(area(judge.outlines(d)), x, y)] = _rgb(fill)
    image = image.reshape(size, FINE, size, FINE, 3).mean(axis=(1, 3))
    lightest_first = sorted({fill for fill, _ in layers}, key=lambda f: (-_rgb(f).sum(), f))
    return traced_pixels(image, np.array([_rgb(fill) for fill in lightest_first]), stacked)


@lru_cache(maxsize=None)
def emblem_layers(seed: int, stacked: bool) -> Layers:
    """Return the trace of an emblem."""
    return traced(emblem(seed), stacked)


def sheet(pictures: list[Layers]) -> str:
    def placed(number: int, d: str) -> str:
        row, column = divmod(number, ACROSS)
        path = svgelements.Path(d) * svgelements.Matrix.translate(column * PITCH, row * PITCH)
        return path.d(relative=False, smooth=False)

    layers = [(fill, placed(n, d)) for n, picture in enumerate(pictures) for fill, d in picture]
    return svg(layers, ACROSS * PITCH, -(-len(pictures) // ACROSS) * PITCH)


def photograph(nodes: int, colours: int = 16) -> str:
    """The trace, of about so many nodes, of a picture with soft shapes of all sizes, and grain."""
    rng, size = np.random.default_rng(0), round((nodes / NODES_PER_PIXEL) ** 0.5)
    image: np.ndarray = np.zeros((size, size, 3))
    for blur in (1.5, 4, 12, 30):
        image += blur**1.5 * gaussian_filter(rng.normal(size=image.shape), (blur, blur, 0))
    image = 0.5 + 0.2 * image / np.std(image)
    palette = kmeans2(image[::4, ::4].reshape(-1, 3), colours, minit="++", seed=rng)[0]
    return svg(traced_pixels(image, palette, stacked=False), size, size)


@lru_cache(maxsize=4)  # one original is held against several results
def _visible(drawing: bytes) -> dict[str, BaseGeometry]:
    """Return what can be seen of each colour."""
    fills = dict(re.findall(r'<path id="([^"]+)" fill="([^"]+)"', drawing.decode()))
    seen: dict[str, BaseGeometry] = {}
    above = Polygon()
    for name, shape in reversed(judge.shapes(drawing).items()):
        covered = area(shape)
        seen[fills[name]] = (covered - above) | seen.get(fills[name], Polygon())
        above |= covered
    return seen


def seams(original: bytes, result: bytes) -> Seams:
    meant, got = _visible(original), _visible(result)
    inside = unary_union([*meant.values()]).buffer(0.01).buffer(-2)
    border = sum((part.boundary & inside).length for part in meant.values()) / 2
    gaps = inside - unary_union([*got.values()])
    wrong = sum(((meant[fill] - got.get(fill, Polygon())) & inside).area for fill in meant)
    segments = sum(map(judge.segments, judge.shapes(result).values()))
    return Seams(gaps.area / border, wrong / border, segments)


def _figures(original: bytes | None, result: bytes) -> list[str]:
    if original is None:
        return ["", "", f"{sum(map(judge.segments, judge.shapes(result).values())):,}"]
    gaps, wrong, segments = seams(original, result)
    return [f"{gaps:.3f}", f"{wrong:.3f}", f"{segments:,}"]


def welding(bench: Bench, options: argparse.Namespace) -> Rows:
    """colour traces with and without --weld: cracks, likeness, time and memory"""
    yield ["Trace", "Weld", "Gaps", "Wrong", "Segments", "Seconds", "÷ unwelded", "Peak MB"]
    emblems = [emblem(seed) for seed in range(12)]
    traces: dict[str, Callable[[], str]] = {
        "emblems, side by side": lambda: sheet([traced(e) for e in emblems]),
        "emblems, stacked": lambda: sheet([traced(e, stacked=True) for e in emblems]),
        "photograph, small": lambda: photograph(25_000),
        "photograph, large": lambda: photograph(100_000),
    }
    for name in (name for name in traces if options.only in name):
        original = sheet(emblems).encode() if name.startswith("emblems") else None
        file = bench.saved("colours", traces[name]())
        yield [name, "as traced", *_figures(original, file.read_bytes()), "", "", ""]
        results = {weld: bench.scratch / f"weld-{weld}.svg" for weld in ("0", "auto")}
        costs = bench.race(
            {
                weld: [*bench.smooth(file, "--method=redraw", f"--weld={weld}"), "-o", result]
                for weld, result in results.items()
            }
        )
        for weld, (seconds, megabytes) in costs.items():
            figures = _figures(original, results[weld].read_bytes())
            yield [name, weld, *figures, seconds, seconds / costs["0"].seconds, round(megabytes)]
