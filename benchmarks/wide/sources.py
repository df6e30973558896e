"""Designers' outlines, read from public packages. None of them is part of this project."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from pathlib import Path
from string import ascii_letters

import numpy as np
from fontTools.pens.svgPathPen import SVGPathPen
from fontTools.pens.transformPen import TransformPen
from fontTools.ttLib import TTFont

from .. import designs, drawings
from ..judge import Outline
from ..wear.shapes import noise, spelled

Named = Iterator[tuple[str, str]]  # the name of a drawing, and the data of one of its paths

CLIP_ART = Path("/usr/share/openclipart/svg")
FONTS = Path("/usr/share/fonts")
TEXT = "lora-latin-400-normal", "merriweather-latin-700-normal", "inter-latin-600-normal"
SCRIPT = "pacifico-latin-400-normal", "satisfy-latin-400-normal", "great-vibes-latin-400-normal"
HEADINGS = "bitter", "oswald", "poppins", "nunito", "playfair-display", "arvo"  # in bold
BRUSHES = "yellowtail-latin-400-normal", "courgette-latin-400-normal"
SYSTEM_TEXT = "NimbusSans-Bold.otf", "P052-Bold.otf", "URWGothic-Demi.otf", "DejaVuSerif-Bold.ttf"
PATHS_OF_A_FILE = 6


def _shuffled(items: list) -> list:
    return [items[i] for i in np.random.default_rng(0).permutation(len(items))]


def _longest_paths(name: str, svg: str) -> Named:
    data = sorted(re.findall(r'\sd="\s*([Mm][^"]*)"', svg), key=len, reverse=True)
    return ((name, " ".join(d.split())) for d in data[:PATHS_OF_A_FILE] if "&" not in d)


def _files(files: list[Path]) -> Named:
    for file in _shuffled(files):
        yield from _longest_paths(file.stem, file.read_text(errors="replace"))


def _icon_set(packages: Path, name: str) -> Named:
    icons = json.loads((packages / "@iconify-json" / name / "icons.json").read_text())["icons"]
    for icon in _shuffled(sorted(icons)):
        yield from _longest_paths(icon, icons[icon]["body"])


def _clip_art(*folders: str) -> Named:
    """Every third file is left out, for sweeps that ask what changes in art that was not seen."""
    files = (f for f in CLIP_ART.rglob("*.svg") if not f.is_symlink())
    small = sorted(f for f in files if f.stat().st_size < 40_000)
    kept = (file for number, file in enumerate(small) if number % 3)
    return _files([f for f in kept if not folders or f.relative_to(CLIP_ART).parts[0] in folders])


def _lettering(files: list[Path], lengths: tuple[int, ...] = (1, 1, 3, 5)) -> Named:
    """Return single letters, or a few in a row."""
    fonts, rng = [TTFont(file) for file in files], np.random.default_rng(0)
    for number in range(400):
        font, x = fonts[number % len(fonts)], 0.0
        glyphs = font.getGlyphSet()
        text = "".join(rng.choice(list(ascii_letters + "2345689&"), rng.choice(lengths)))
        pen = SVGPathPen(glyphs)
        for glyph in (glyphs[font.getBestCmap()[ord(letter)]] for letter in text):
            glyph.draw(TransformPen(pen, (1, 0, 0, -1, x, 0)))
            x += 1.3 * glyph.width
        yield f"{files[number % len(fonts)].stem}-{text}", pen.getCommands()


def _polyline(z: np.ndarray, closed: bool = False) -> str:
    return "M" + "L".join(f"{p.real:.4f} {p.imag:.4f}" for p in z) + "Z" * closed


def _spline(z: np.ndarray) -> str:
    """Return smooth cubics through close points of a curve."""
    way = np.gradient(z, edge_order=2) / 3
    points = np.column_stack([(z + way)[:-1], (z - way)[1:], z[1:]]).ravel()
    return _polyline(z[:1]) + "C" + " ".join(f"{p.real:.4f} {p.imag:.4f}" for p in points)


def _plots() -> Named:
    """Graphs, blobs, spirals and winding roads, whose curvature changes smoothly."""
    for number in range(400):
        rng, t = np.random.default_rng(number), np.linspace(0, 1, 97)
        waves = np.sin(rng.uniform(1, 16, (3, 1)) * t + rng.uniform(0, 7, (3, 1)))
        bell = np.exp(-(((t - rng.uniform()) / rng.uniform(0.12, 0.6)) ** 2))
        y = (rng.normal(size=3) @ waves + rng.normal()) * bell ** rng.integers(2)
        graph = 200 * t + 1j * y * rng.uniform(30, 130) / np.ptp(y)
        spiral = 60 * (1 - rng.uniform(0, 0.8) * t) * np.exp(1j * rng.uniform(3, 16) * t)
        ring = np.exp(2j * np.pi * t) + 0.3 * np.exp(-2j * np.pi * t) * rng.uniform(0, 2)
        ring += sum(rng.normal(0, 0.3 / k**2) * np.exp(2j * np.pi * k * t) for k in (2, -2, 3, -3))
        road = np.cumsum(np.exp(1j * np.cumsum(noise(rng, 97, 3).real * rng.uniform(0.04, 0.2))))
        z = (graph, spiral, 3 * road, 60 * ring)[number % 4]
        yield f"plot-{number}", _spline(z) + "Z" * (number % 4 == 3)


def _gestures() -> Named:
    """What a hand sets out to draw in one stroke: lines, boxes, arrows, loops and writing."""
    for number in range(800):
        rng, t = np.random.default_rng(number), np.linspace(0, 1, 49)
        wide, high = rng.uniform(50, 100, 2)
        box = np.array([0, wide, wide + 1j * high, 1j * high, 1j * rng.uniform(3, 9)])
        turned = np.exp(
            1j * np.cumsum(rng.choice([-1, 1]) * rng.uniform(0.45, 2.6, number % 5 + 1))
        )
        angle = rng.uniform(5, 6.2) * t + rng.uniform(0, 7)
        loop = wide * np.cos(angle) + 1j * rng.choice([wide, high]) * np.sin(angle)
        s = t * rng.uniform(8, 20)
        script = rng.uniform(8, 15) * s + 20 * np.sin(s)
        script = script + 1j * (30 + 15 * np.sin(s / 2.3 + wide)) * np.cos(s)
        lines = np.append(0, np.cumsum(turned * rng.uniform(40, 100, len(turned))))
        kinds = _polyline(box[: rng.integers(2, 6)]), _polyline(lines), _spline(loop)
        if rng.uniform() < 0.3:  # a pencil tool closes a stroke that ends where it began
            oval = designs.oval(0, wide, 1j * rng.choice([wide, high]))
            kinds = (
                _polyline(box[:4], True),
                _polyline([0, wide, lines[-1].real / 3 + 1j * high], True),
                oval,
            )
        yield f"gesture-{number}", (*kinds, _spline(script))[number % 4]


def _bowed(corners: np.ndarray, rng: np.random.Generator) -> str:
    """Return a ring of which about half the sides bow inward or outward."""
    d = f"M{corners[-1].real:.3f} {corners[-1].imag:.3f}"
    for start, end in zip(np.roll(corners, 1), corners):
        handles = rng.uniform(0.1, 0.9, rng.choice([0, 0, 1, 2])) + 1j * rng.uniform(-0.45, 0.45)
        points = start + (end - start) * np.append(np.sort(handles), 1)
        d += "LQC"[len(handles)] + " ".join(f"{z.real:.3f} {z.imag:.3f}" for z in points)
    return d + "Z"


def _plain_shapes() -> Named:
    """One simple thing each: polygons sharp and round, needles, bows, leaves and dots."""
    for number in range(2400):
        rng, sides = np.random.default_rng(number), 3 + number // 12 % 6
        high, bow, at, gap = rng.uniform((8, 2, 20, 3), (90, 25, 80, 15))
        regular = 50 * np.exp(2j * np.pi * (np.arange(sides) / sides + rng.uniform()))
        radius = rng.choice([0, 1, 1]) * 2 ** rng.uniform(1, 4)
        step = np.array([0, at, at + 0.5j * high, 100 + 0.5j * high, 100 + 1j * high, 1j * high])
        notch = [0, at - gap, at + 0.7j * high, at + gap, 100, 100 + 1j * high, 1j * high]
        kinds = (
            designs.polygon(regular * rng.uniform(rng.choice([0.6, 1]), 1, sides), radius),
            designs.polygon([0, 100, 100 + 1j * high, 1j * high], min(radius, high / 2.001)),
            designs.polygon([0, 100 + 0.5j * high * rng.uniform(), 0.5j * high + 8j]),
            designs.polygon(notch),
            f"M0 0Q50 {rng.choice([-1, 0.3]) * bow * high / 90} 100 0V{high / 2 + 5}H0Z",
            f"M0 0Q{at} {high} 100 0Q{at} {-bow} 0 0Z",
            f"M0 0H{at / 2}a40 40 0 0 1 0 80H0Z",
            designs.oval(0, 50, 1j * rng.choice([50, 50, high / 2 + 5])),
            designs.polygon([0, 100, 100 + 1j * high, 1j * high], min(radius, high / 4) / 2),
            designs.polygon(step, min(radius, high / 4.001, 9) * (rng.uniform(size=6) < 0.8)),
            _bowed(regular * rng.uniform(0.4, 1, sides), rng),
            _bowed(np.array([0, 100 - 1j * bow * (at > 50), 100 + 1j * high, 1j * high]), rng),
        )
        yield f"plain-{number}", kinds[number % 12]


def _fittings() -> Named:
    """Parts for a cutter, whose fine steps and teeth are meant."""
    for number in range(400):
        rng = np.random.default_rng(number)
        count = 2 * rng.integers(10, 120)
        teeth = np.resize([50, 50 + 2 ** rng.uniform(-1.5, 3)], count)
        ring = teeth * np.exp(2j * np.pi * np.arange(count) / count)
        steps = rng.choice([-6, -4, -2, 2, 3, 4, 5, 10], (rng.integers(2, 7), 2)) * rng.choice(
            [1, 2]
        )
        there = "".join(f"v{y}h{x}" for x, y in steps)
        back = "".join(f"h{x}v{-y}" for x, y in steps[::-1])
        side, times = rng.integers(10, 100), rng.integers(1, 5)
        slot = f"M0 0{f'h{side}{there}h4{back}' * times}h{side}v{rng.integers(40, 200)}H0Z"
        yield f"fitting-{number}", slot if number % 3 else _polyline(ring, True)


def _skylines() -> Named:
    """Level and upright edges alone, as in a histogram or a floor plan."""
    for number in range(600):
        rng = np.random.default_rng(number)
        count, step = rng.integers(5, 40), rng.choice([1, 1, rng.uniform(0.3, 3)])
        t, rough = np.linspace(0, rng.uniform(1, 7), count), 2 ** rng.uniform(-4, 0)
        trend = np.sin(t + rng.uniform(0, 7)) + rough * rng.normal(size=count)
        heights = (trend - trend.min() + 0.1) * count * rng.uniform(0.15, 0.6)
        heights = np.ceil(heights) * step if number % 2 else heights
        edges = np.cumsum(rng.integers(1, rng.choice([2, 2, 5]), count + 1))
        z = np.repeat(edges, 2) - 1j * np.pad(np.repeat(heights, 2), 1)
        yield f"skyline-{number}", _polyline(z * rng.choice([1, 1, 1j]), number % 5 > 0)


def _patterns() -> Named:
    """One motif, repeated exactly round a ring or along an edge, as on a gear or a saw."""
    for number in range(2400):
        rng = np.random.default_rng(number)
        count, nodes = int(6 * 2 ** rng.uniform(0, 4.5)), rng.integers(2, 7)
        along = np.sort(rng.choice([np.arange(nodes) / nodes, rng.uniform(size=nodes)]))
        high = rng.choice(
            [np.resize([0, 1], nodes), np.resize([0, 0, 1, 1], nodes), rng.uniform(size=nodes)]
        )
        motif = along + 1j * (high + (high.max() == 0) * along) * 2 ** rng.uniform(-3, 0.5)
        z = (np.arange(count + 1)[:, None] + motif).ravel()[: count * nodes + 1]
        bow = rng.choice([0, 0, 1]) * rng.uniform(-0.4, 0.4, nodes)
        handles = np.linspace(z[:-1], z[1:], 4, axis=1)
        handles[:, 1:3] += (1j * np.resize(bow, count * nodes) * np.diff(z))[:, None]
        if number % 2:
            ends = 50 * np.exp(2j * np.pi * z / count)
            cubics = (
                ends[:-1, None] + (handles - z[:-1, None]) * (np.diff(ends) / np.diff(z))[:, None]
            )
            yield f"pattern-{number}", spelled([Outline(cubics, True)], rng.integers(2, 5))
            continue
        back = (
            z[[-1, -1, 0, 0]]
            + count * rng.uniform(0.1, 0.8) * np.array([0, 1j, 1j, 0])
            + [0, 2j, 2j, 0]
        )
        cubics = np.vstack(
            [handles, np.linspace(back[:-1], back[1:], 4, axis=1)][: 1 + (number % 6 > 0)]
        )
        turn = rng.choice([1, 1, 1j, np.exp(1j * rng.uniform(0, 7))]) * 200 / count
        yield (
            f"pattern-{number}",
            spelled([Outline(cubics * turn, number % 6 > 0)], rng.integers(2, 5)),
        )


def _circles() -> Named:
    for number in range(400):
        short = np.random.default_rng(number).choice([60, 60, 20 + number % 40])
        around = np.linspace(0, 2 * np.pi, 97)
        yield f"circle-{number}", _spline(60 * np.cos(around) + 1j * short * np.sin(around)) + "Z"


def _arcs() -> Named:
    """Bows and domes, alone or between two stems."""
    for number in range(400):
        rng = np.random.default_rng(number)
        around = np.linspace(-1, 1, 25) * rng.choice([np.pi / 2, rng.uniform(0.2, 1.5)])
        z = (np.cos(around) * rng.uniform(0.7, 1.3) + 1j * np.sin(around)) * 50
        stems = z[[0, -1]] - np.gradient(z, edge_order=2)[[0, -1]] * [1, -1] * rng.uniform(3, 9)
        turn = rng.choice([1, 1j, -1j, np.exp(1j * rng.uniform(0, 7))])
        arc, (first, last) = _spline(z * turn), (_polyline(p * turn) for p in stems[:, None])
        yield f"arc-{number}", arc if number % 3 else f"{first}L{arc[1:]}L{last[1:]}"


def _figures() -> Named:
    """Polygons that are meant: stars, regular ones, charts, and what a mouse clicks together."""
    yield from designs.finished(180, seed=100).items()
    for number in range(1200):
        rng = np.random.default_rng(number)
        points, few = rng.integers(5, 60), rng.integers(3, 9)
        star = np.exp(2j * np.pi * np.arange(points) * rng.integers(2, (points + 1) // 2) / points)
        regular = np.exp(2j * np.pi * (np.arange(few) + rng.choice([0, 0.5, rng.uniform()])) / few)
        chart = (
            np.linspace(0, 2, points // 2 + 2) + 0.2j * rng.normal(size=points // 2 + 2).cumsum()
        )
        clicked = drawings.coast(number, 64)[0][:: rng.integers(3, 12)] / 4
        z = (star, regular, chart, clicked)[number % 4]
        yield f"figure-{number}", _polyline(60 * z, number % 4 != 2)


def sources(packages: Path) -> dict[str, Named]:
    """`packages` is a folder `node_modules`."""

    def faces(names: tuple[str, ...]) -> list[Path]:
        return [next(packages.glob(f"@fontsource/*/files/{name}.woff")) for name in names]

    return {
        "icons": _files(sorted((packages / "@mdi/svg/svg").glob("*.svg"))),
        "symbols": _icon_set(packages, "bi"),
        "logos": _icon_set(packages, "simple-icons"),
        "emoji": _files(sorted((packages / "@twemoji/svg").glob("*.svg"))),
        "figures": _icon_set(packages, "game-icons"),
        "clip art": _clip_art(),
        "silhouettes": _clip_art("animals", "plants", "people", "food"),
        "text": _lettering(faces(TEXT) + [next(FONTS.rglob(name)) for name in SYSTEM_TEXT]),
        "script": _lettering([*faces(SCRIPT), next(FONTS.rglob("Z003-MediumItalic.otf"))]),
        "words": _lettering(
            faces((*(f"{n}-latin-700-normal" for n in HEADINGS), *BRUSHES)), (5, 7)
        ),
        "strokes": _icon_set(packages, "tabler"),
        "line art": _icon_set(packages, "game-icons"),
        "arcs": _arcs(),
        "pixel art": _icon_set(packages, "pixelarticons"),
        "designs": iter(designs.designs(240, seed=100).items()),
        "plain": _plain_shapes(),
        "fittings": _fittings(),
        "skylines": _skylines(),
        "patterns": _patterns(),
        "circles": _circles(),
        "plots": _plots(),
        "gestures": _gestures(),
        "polygons": _figures(),
    }
