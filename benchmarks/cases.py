"""The rows of the table of figures: seeded drawings, and how each is smoothed and judged."""

from __future__ import annotations

import contextlib
import io
import re
from functools import partial
from typing import Any, Callable, Dict

import numpy as np

from splinecore import smooth_svg

from . import colours, designs, drawings, judge, pictures, wear
from .designs import polygon
from .drawings import Line, shaken
from .likeness import likeness, lines
from .wear import Scanner

Figures = Dict[str, float]

DESIGNS = designs.designs(24, seed=7)
SCANNERS = {
    "fine": Scanner(pixel=0.5),
    "coarse": Scanner(pixel=1.5),
    "soft": Scanner(blur=1.3),
    "noisy": Scanner(noise=0.1),
    "quiet": Scanner(noise=0.02),
    "soft and quiet": Scanner(noise=0.02, blur=1.3),
}
BOWLS = "M0 0H32C70 0 75 55 32 60H0Z", "M0 0H40C85 0 80 70 30 70H0Z"
FIT_TOLERANCES = {"strokes": 1.5, "coasts": 0.5, "blobs": 0.2, "letter": 0.2, "pixels": 1}


def _shapes(source: str, method: str, **options: Any) -> dict[str, list[judge.Outline]]:
    return judge.shapes(smooth_svg(source.encode(), method, **options))


def _counts(source: str, shapes: dict[str, list[judge.Outline]]) -> Figures:
    """These need no original, and are for each segment that came in."""
    given = sum(map(judge.segments, judge.shapes(source.encode()).values()))
    whole = [outline for shape in shapes.values() for outline in shape]
    return {"Segments": judge.segments(whole) / given, "Kinks": 1000 * judge.kinks(whole) / given}


def _alike(originals: dict[str, str], shapes: dict[str, list[judge.Outline]]) -> Figures:
    found = likeness({name: judge.outlines(d) for name, d in originals.items()}, shapes)
    return {name.title(): value for name, value in found._asdict().items() if not np.isnan(value)}


def _backwards(shape: list[judge.Outline]) -> float:
    steps = np.diff(judge.points_on(shape, 0.5))
    steps = steps[np.abs(steps) > 1e-6]
    turns = np.angle(steps[1:] / steps[:-1], deg=True)
    return min(turns[turns > 0].sum(), -turns[turns < 0].sum())


def _given_back(kind: str | None, scanner: Scanner, method: str = "redraw") -> Figures:
    source = designs.svg(wear.worn(DESIGNS, kind, scanner) if kind else DESIGNS)
    return _alike(DESIGNS, _shapes(source, method, tolerance="auto"))


def _part(data: tuple[str, ...], kind: str, scanner: Scanner, times: int = 16) -> Figures:
    """Wear each shape down several times, at other places on the grid of pixels."""
    originals = {
        f"p{number}-{k}": designs.moved(d, 20 + 20j + k * (0.37 + 0.23j))
        for number, d in enumerate(data)
        for k in range(times)
    }
    shapes = _shapes(
        designs.svg(wear.worn(originals, kind, scanner)),
        "redraw",
        symmetry="ignore",
        shared_borders=False,
    )
    backwards = np.mean([_backwards(shape) for shape in shapes.values()])
    return {**_alike(originals, shapes), "Backwards": float(backwards)}


def _freehand(drawn: list[Line], **options: Any) -> Figures:
    shapes = _shapes(source := drawings.svg(drawn), "redraw", **options)
    whole = [outline for shape in shapes.values() for outline in shape]
    return {**_counts(source, shapes), "Straight": len(lines(whole)) / judge.segments(whole)}


def _fitted(name: str, **options: Any) -> Figures:
    source = drawings.samples()[name]
    return _counts(source, _shapes(source, "fit", tolerance=FIT_TOLERANCES[name], **options))


def _shaky_circle(noise: float) -> Figures:
    circle = 100 * np.exp(2j * np.pi * np.arange(400) / 400), True
    source = drawings.svg([shaken(circle, noise)])
    with contextlib.redirect_stderr(io.StringIO()) as report:
        shapes = _shapes(source, "fit", tolerance="auto", report=True)
    (tolerance,) = re.findall(r"Tolerance: (\S+) px", report.getvalue())
    away = np.abs(np.abs(judge.points_on(shapes["p1"], 0.5)) - 100)
    return {"Tolerance": float(tolerance), "Distance": away.mean(), **_counts(source, shapes)}


def _tight(seams: colours.Seams, emblems: list[colours.Layers]) -> Figures:
    meant = sum(judge.segments(judge.outlines(d)) for emblem in emblems for _, d in emblem)
    return {"Gaps": seams.gaps, "Wrong": seams.wrong, "Segments": seams.segments / meant}


def _welded(method: str, stacked: bool) -> Figures:
    emblems = [colours.emblem(seed) for seed in range(2)]
    trace = colours.sheet([colours.emblem_layers(seed, stacked) for seed in range(2)])
    result = smooth_svg(trace.encode(), method, weld="auto")
    return _tight(colours.seams(colours.sheet(emblems).encode(), result), emblems)


def _trace(layers: colours.Layers, width: int, height: int, kind: str) -> colours.Layers:
    source = pictures.drawing(pictures.picture(layers, width, height, kind), width, height)
    return pictures.layers_of(smooth_svg(source.encode(), "trace"))


def _pictured(kind: str) -> Figures:
    _, (_, ink) = _trace(*pictures.sheet(DESIGNS), kind)
    return _alike(DESIGNS, pictures.by_design(DESIGNS, ink))


def _pictured_emblem(kind: str) -> Figures:
    emblem, size = colours.emblem(0), (colours.SIZE, colours.SIZE)
    return _tight(pictures.seams(emblem, _trace(emblem, *size, kind), *size), [emblem])


def _sines() -> list[Line]:
    x = np.linspace(0, 300, 240)
    waves = [x + 1j * high * np.sin(x * np.pi * n / 150) for n, high in ((1, 40), (2, 40), (3, 20))]
    return [shaken((z, False), 0.7, seed) for z in waves for seed in range(4)]


# A row whose name has "traced" or "printed" needs potrace.
CASES: dict[str, Callable[[], Figures]] = {
    "redraw: designs, clean": partial(_given_back, None, Scanner()),
    **{f"redraw: designs, {kind}": partial(_given_back, kind, Scanner()) for kind in wear.KINDS},
    **{
        f"redraw: designs, {name} scan": partial(_given_back, "scanned", scanner)
        for name, scanner in SCANNERS.items()
    },
    "redraw: small round corners, pixels": partial(
        _part, (polygon([0, 70, 70 + 50j, 50j], 5),), "pixels", Scanner()
    ),
    "redraw: arc between short sides, pixels": partial(
        _part, ("M0 0H20A40 40 0 0 1 20 80H0Z",), "pixels", Scanner()
    ),
    "redraw: wave, scanned": partial(
        _part, ("M0 0C40 -40 60 40 100 0V60H0Z",), "scanned", Scanner()
    ),
    "redraw: leaf, scanned": partial(_part, ("M0 0Q45 24 90 0Q45 -24 0 0Z",), "scanned", Scanner()),
    "redraw: bowls, traced": partial(_part, BOWLS, "traced", Scanner(noise=0.02)),
    "redraw: coasts": lambda: _freehand([drawings.coast(seed) for seed in range(1, 7)]),
    "redraw: tracks": lambda: _freehand([drawings.track(seed) for seed in range(10)]),
    "redraw: strokes": lambda: _freehand([drawings.pen_stroke(seed) for seed in range(4)]),
    "redraw: shaky sines": lambda: _freehand(_sines(), shared_borders=False),
    "redraw: shaky blobs": lambda: _freehand(
        [shaken(drawings.blob(seed, 300), 0.15, seed) for seed in range(4)], tolerance=1
    ),
    "redraw: emblems, traced": partial(_welded, "redraw", stacked=False),
    "redraw: emblems, traced in a stack": partial(_welded, "redraw", stacked=True),
    **{f"trace: designs, {kind}": partial(_pictured, kind) for kind in pictures.KINDS},
    **{f"trace: emblem, {kind}": partial(_pictured_emblem, kind) for kind in ("png", "jpeg")},
    "fit: emblems, traced": partial(_welded, "fit", stacked=False),
    "fit: designs, scanned": partial(_given_back, "scanned", Scanner(), "fit"),
    **{f"fit: {name}": partial(_fitted, name) for name in FIT_TOLERANCES},
    "fit: blobs, with extrema": partial(_fitted, "blobs", extrema=True),
    **{f"fit: circle, noise {noise}": partial(_shaky_circle, noise) for noise in (0.05, 0.2, 0.6)},
}
