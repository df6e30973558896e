"""python -m benchmarks.centres: how well and how fast Centre Lines gives known strokes back.

AutoTrace, which Inkscape uses for centre lines, stands beside it. It needs `pyautotrace`.
"""

from __future__ import annotations

import io
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import numpy as np
import svgelements
from PIL import Image
from scipy.ndimage import gaussian_filter
from shapely.geometry import LinearRing, LineString, Point
from shapely.ops import unary_union

from splinecore import smooth_svg

from . import judge, pictures
from .processes import HERE, Rows

CELL = 160  # px, of one figure
NEAR = 0.2  # widths, beyond which a line is astray
_STYLES = {"round": 1, "butt": 2, "square": 3, "miter": 2, "bevel": 3}
_AUTOTRACE = """import sys, autotrace, numpy, PIL.Image
grey = numpy.asarray(PIL.Image.open(sys.argv[1]).convert("L"))
pixels = numpy.repeat(255 * (grey[..., None] > 127), 3, axis=2).astype("uint8")
white = autotrace.Color(255, 255, 255)
autotrace.Bitmap(pixels).trace(centerline=True, background_color=white).save(sys.argv[2])"""


class Stroke(NamedTuple):
    points: np.ndarray  # complex; a ring repeats its first
    width: float
    cap: str = "round"
    join: str = "round"
    colour: str = "#000000"
    segments: int = 0

    @property
    def closed(self) -> bool:
        return len(self.points) > 2 and abs(self.points[0] - self.points[-1]) < 1e-9


def arc(centre: complex, radius: float, start: float = 0, turn: float = 2 * np.pi) -> np.ndarray:
    return centre + radius * np.exp(1j * (start + np.linspace(0, turn, 121)))


def figure(rng: np.random.Generator) -> list[np.ndarray]:
    """Return a zigzag and a line across it, and a ring or an arc with a stem that ends on it."""
    zigzag = np.linspace(-45, 45, 4) + 1j * (rng.uniform(8, 20, 4) * [1, -1, 1, -1] - 28)
    slant = 1j * (zigzag[2] - zigzag[1]) * np.exp(1j * rng.uniform(-0.6, 0.6))
    across = zigzag[1:3].mean() + slant / abs(slant) * np.array([-13, 13])
    centre, radius = complex(rng.uniform(-25, -10), 34), rng.uniform(15, 22)
    bow = arc(centre, radius) if rng.random() < 0.5 else arc(centre, radius, -2, 4)
    foot = centre + radius * np.exp(1j * rng.uniform(-0.3, 0.3))
    stem = foot + np.array([0, rng.uniform(25, 38) * np.exp(1j * rng.uniform(-0.3, 0.3))])
    turn = np.exp(2j * np.pi * rng.random())
    return [line * turn for line in (zigzag, across, bow, stem)]


def drawing(seed: int, count: int = 1, widths=(5.0,), cap="round", join="round") -> list[Stroke]:
    """Return figures in a square of cells. Each takes the widths in turn, two lines to a width."""
    rng, strokes = np.random.default_rng(seed), []
    for number in range(count):
        middle = CELL * (complex(*divmod(number, side(count) // CELL)) + 0.5 + 0.5j)
        for k, line in enumerate(figure(rng)):
            strokes.append(Stroke(line + middle, widths[(k >> 1) % len(widths)], cap, join))
    return strokes


def side(count: int) -> int:
    return CELL * int(np.ceil(count**0.5))


def ink(stroke: Stroke):
    """Return what the stroke covers, as a shapely polygon."""
    xy = np.column_stack([stroke.points.real, stroke.points.imag])
    line = Point(xy[0]) if len(xy) == 1 else (LinearRing if stroke.closed else LineString)(xy)
    styles = {"cap_style": _STYLES[stroke.cap], "join_style": _STYLES[stroke.join]}
    return line.buffer(stroke.width / 2, 16, mitre_limit=10, **styles)


def path_data(area) -> str:
    rings = (r for one in getattr(area, "geoms", [area]) for r in (one.exterior, *one.interiors))
    return "".join(
        "M" + "L".join(f"{x:.4f} {y:.4f}" for x, y in r.coords[:-1]) + "Z" for r in rings
    )


def outlined(strokes: list[Stroke]) -> str:
    """Return what Stroke to Path and Union make of them."""
    return path_data(unary_union([ink(stroke) for stroke in strokes]))


def pencilled(strokes: list[Stroke], size: int) -> bytes:
    """Return a scan of them as a grainy pencil draws them, whose pressure comes and goes."""
    rng, (y, x), dark = (
        np.random.default_rng(0),
        np.mgrid[:size, :size] + 0.5,
        np.zeros((size, size)),
    )
    for stroke in strokes:
        points = evenly([stroke], 0.5)
        pressure = 1 + 0.3 * np.sin(
            np.arange(len(points)) / rng.uniform(15, 45) + rng.uniform(0, 6)
        )
        own = np.zeros((size, size))
        for z, p in zip(points, pressure):
            near = tuple(
                slice(max(int(v - stroke.width), 0), int(v + stroke.width) + 2)
                for v in (z.imag, z.real)
            )
            cover = (
                stroke.width * p / 2 + 0.5 - np.hypot(x[near] - z.real, y[near] - z.imag)
            ).clip(0, 1)
            own[near] = np.maximum(own[near], cover * (0.75 * p - 0.1))
        dark = 1 - (1 - dark) * (1 - own)
    dark *= 1 + 0.6 * gaussian_filter(rng.normal(size=dark.shape), 0.7)
    grey = 30 + 204 * gaussian_filter(1 - dark.clip(0, 1), 0.7) + rng.normal(0, 4, dark.shape)
    return pictures.saved(Image.fromarray(grey.clip(0, 255).astype(np.uint8)), "jpeg", quality=85)


def given(strokes: list[Stroke], size: int, kind: str) -> bytes:
    """Return a drawing that holds their outline, or a picture of them."""
    if kind == "outlined":
        path = f'<path id="p0" d="{outlined(strokes)}"/>'
        return f'<svg xmlns="http://www.w3.org/2000/svg">{path}</svg>'.encode()
    return pictures.drawing(picture(strokes, size, kind), size, size).encode()


def picture(strokes: list[Stroke], size: int, kind: str) -> bytes:
    if kind == "pencil":
        return pencilled(strokes, size)
    colours = dict.fromkeys(stroke.colour for stroke in strokes)
    layers = [(c, outlined([one for one in strokes if one.colour == c])) for c in colours]
    return pictures.picture(layers, size, size, kind)


def strokes_of(svg: bytes) -> list[Stroke]:
    """Return the stroked subpaths of a drawing, on the page and in the order of drawing."""
    found = []
    for shape in svgelements.SVG.parse(io.BytesIO(svg), reify=False).elements():
        if isinstance(shape, svgelements.Shape) and shape.stroke.value is not None:
            look = [shape.values.get(f"stroke-line{name}", "") for name in ("cap", "join")]
            for one in judge.outlines(abs(svgelements.Path(shape))):
                t = np.linspace(0, 1, 17)[1:, None]
                basis = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3])
                points = np.append(one.cubics[0, 0], one.cubics @ basis.T)
                width, colour = shape.implicit_stroke_width, shape.stroke.hexrgb
                found.append(Stroke(points, width, *look, colour, len(one.cubics)))
    return found


def evenly(strokes: list[Stroke], step: float) -> np.ndarray:
    parts = []
    for stroke in strokes:
        passed = np.append(0, np.cumsum(np.abs(np.diff(stroke.points))))
        parts.append(
            np.interp(np.linspace(0, passed[-1], 2 + int(passed[-1] / step)), passed, stroke.points)
        )
    return np.concatenate(parts)


def distances(meant: list[Stroke], got: list[Stroke]) -> np.ndarray:
    """Return how far the points of each lie from the other, in the thinnest width."""
    width = min(stroke.width for stroke in meant)
    a, b = evenly(meant, width / 100), evenly(got, width / 100)
    return np.append(judge.gaps(a[::10], b), judge.gaps(b[::10], a)) / width


def travel(strokes: list[Stroke]) -> float:
    """Return how far a plotter moves with its pen up."""
    return sum(abs(b.points[0] - a.points[-1]) for a, b in zip(strokes, strokes[1:]))


def quality(folder: Path, count: int = 36) -> Rows:
    yield ["Input", "Result", "Distance", "Astray", "Width", "Strokes", "Segments"]
    meant, size = drawing(0, count), side(count)
    for kind in ("outlined", "png", "scan", "pencil"):
        results = {"Centre Lines": smooth_svg(given(meant, size, kind), "strokes")}
        if kind != "outlined":
            (folder / "in").write_bytes(picture(meant, size, kind))
            _cost([sys.executable, "-c", _AUTOTRACE, folder / "in", folder / "out.svg"])
            results["AutoTrace"] = (folder / "out.svg").read_bytes()
        for name, result in results.items():
            shift = (0.5 - 0.5j) * (name == "AutoTrace")  # it counts from a pixel's corner
            got = [stroke._replace(points=stroke.points + shift) for stroke in strokes_of(result)]
            off = distances(meant, got)
            width = np.median([stroke.width for stroke in got]) / meant[0].width - 1
            figures = [f"{v:.3f}" for v in (off.mean(), (off > NEAR).mean(), abs(width))]
            figures[2] *= name != "AutoTrace"  # it gives no width
            yield [kind, name, *figures, len(got), sum(stroke.segments for stroke in got)]


def _cost(command: list) -> tuple[float, float]:
    """Return the CPU seconds and the peak megabytes."""
    process = subprocess.Popen(
        command, cwd=HERE.parent, env={**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    )
    _, process.returncode, usage = os.wait4(process.pid, 0)
    assert process.returncode == 0, command
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (
        1024 << 10 * (sys.platform == "darwin")
    )


def _write(file: Path, count: int, kind: str) -> None:
    file.write_bytes(
        (given if kind == "outlined" else picture)(drawing(0, count), side(count), kind)
    )


def speed(folder: Path) -> Rows:
    yield ["Input", "Lines", "Command", "CPU seconds", "÷ the first", "Peak MB"]
    source, out = folder / "in", folder / "out.svg"
    ours = [sys.executable, "-m", "splinecore", source, "-o", out]
    commands = {
        "trace, one colour": [*ours, "--method=trace", "--colours=1"],
        "strokes": [*ours, "--method=strokes"],
        "AutoTrace": [sys.executable, "-c", _AUTOTRACE, source, out],
    }
    for kind, count in [(k, n) for k in ("png", "scan", "pencil") for n in (14, 140)] + [
        ("outlined", 140),
        ("outlined", 1400),
    ]:
        with ProcessPoolExecutor(1) as apart:  # or each command would inherit this peak of memory
            apart.submit(_write, source, count, kind).result()
        names = ["strokes"] if kind == "outlined" else commands
        costs = {name: min(_cost(commands[name]) for _ in range(2)) for name in names}
        first = next(iter(costs.values()))[0]
        for name, (seconds, megabytes) in costs.items():
            yield [
                kind,
                4 * count,
                name,
                f"{seconds:.2f}",
                f"{seconds / first:.2f}",
                round(megabytes),
            ]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for table in (speed, quality):
            if table.__name__ in (sys.argv[1:] or [table.__name__]):
                for number, row in enumerate(table(Path(folder))):
                    rule = "\n" + "|---" * len(row) + "|"
                    print("|", " | ".join(map(str, row)), "|" + rule * (number == 0), flush=True)
                print()


if __name__ == "__main__":
    main()
