"""The drawings of the wide benchmark, which are made once and kept in a folder."""

from __future__ import annotations

import json
import os
import zlib
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby, islice
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely

from ..judge import Outline
from . import wears
from .score import Shape, Walk, read
from .sources import Named, sources

# How many drawings of each source are worn down, and how many are taken as finished.
COUNTS = {
    "icons": (600, 800),
    "symbols": (150, 500),
    "logos": (250, 1000),
    "emoji": (300, 800),
    "figures": (300, 400),
    "clip art": (350, 3500),
    "text": (300, 400),
    "script": (200, 300),
    "words": (300, 0),
    "strokes": (100, 900),
    "line art": (240, 0),
    "pixel art": (0, 300),
    "designs": (200, 240),
    "arcs": (120, 0),
    "plots": (160, 0),
    "circles": (24, 0),
    "plain": (640, 640),
    "fittings": (0, 400),
    "gestures": (800, 0),
    "polygons": (0, 1380),
}
GEOMETRIC = "icons", "symbols", "designs", "strokes", "plain", "gestures"
LONGEST = 5000  # px of outline, which bounds the time
HALVES = "fitted", "unseen"
CHORDS = "flattened", "sampled", "clicked"


class Case(NamedTuple):
    source: str
    name: str
    wear: str  # or "finished", or one of CHORDS
    size: float
    original: str
    d: str

    @property
    def is_worn(self) -> bool:
        return self.wear not in ("finished", *CHORDS)


def half_of(name: str) -> str:
    """All copies of one drawing lie in the same half."""
    return HALVES[zlib.crc32(name.encode()) >> 8 & 1]


def _is_plain(shape: Shape) -> bool:
    """A picture shows all of an outline only if that does not cross itself."""
    rings = (Walk([outline]).points for outline in shape)
    lines = [np.column_stack([z.real, z.imag]) for z in rings]
    return min(map(len, lines)) > 12 and shapely.MultiLineString(lines).is_simple


def _closed(cubics: np.ndarray) -> Outline:
    if abs(cubics[0, 0] - cubics[-1, 3]) > 1e-3:
        cubics = np.vstack([cubics, np.linspace(cubics[-1, 3], cubics[0, 0], 4)])
    return Outline(cubics, True)


def _worn(kind: str, source: str, name: str, shape: Shape) -> Iterator[Case]:
    rng = np.random.default_rng(zlib.crc32(f"{kind} {name}".encode()))
    wear, _, largest, of_area, of_line = wears.KINDS[kind]
    for _ in range(int((of_area if shape[0].closed else of_line) + rng.uniform())):
        least = {"gestures": 30, "plain": 30, "words": 150}.get(source, 60)
        most = max(min(largest, LONGEST / Walk(shape).length.sum() * 100), least, 60)
        size = least * (most / least) ** (rng.uniform() ** 1.8)
        original = wears.resized(shape, size, complex(*rng.uniform(10, 11, 2)))
        if "M" in (worn := wear(original, rng)):
            yield Case(source, name, kind, size, original, worn)


def _chords(source: str, name: str, shape: Shape) -> Iterator[Case]:
    rng = np.random.default_rng(zlib.crc32(name.encode()))
    ways = [wears.flattened] * (3 if source in ("designs", "plain", "strokes") else 1)
    if source in ("plots", "circles"):
        ways = [wears.sampled] * 8
    for flatten in ways + [wears.clicked] * {"plain": 3, "arcs": 6}.get(source, 0):
        original = wears.resized(shape, size := rng.uniform(80, 300), 10 + 10j)
        yield Case(source, name, flatten.__name__, size, original, flatten(original, rng))


def _originals(source: str, drawings: Named) -> Iterator[tuple[str, Shape]]:
    """Return the longest path of each drawing, 100 px across, if it can be worn down."""
    for name, paths in groupby(drawings, lambda named: named[0]):
        d = next(paths)[1]
        if len(d) > 12_000 or not (shape := read(d)):
            continue
        if source == "line art":  # a part of its longest outline
            cubics = max((z for z, _ in shape), key=len)
            part = Outline(cubics[: 5 + zlib.crc32(name.encode()) % 20], False)
            yield name, read(wears.resized([part], 100, 0j))
        elif source in ("strokes", "plots", "gestures", "arcs"):
            longest = max(shape, key=lambda outline: np.abs(np.diff(outline.cubics)).sum())
            yield name, read(wears.resized([longest], 100, 0j))
        else:
            shape = [_closed(cubics) for cubics, _ in read(wears.resized(shape, 100, 0j))]
            yield from [(name, shape)] * _is_plain(shape)


@lru_cache(maxsize=None)
def _drawings(packages: Path) -> list[tuple[str, str, Shape]]:
    return [
        (source, *named)
        for source, drawings in sources(packages).items()
        for named in islice(_originals(source, drawings), COUNTS[source][0])
    ]


def _made(kind: str, half: str, packages: Path) -> Iterator[Case]:
    os.environ["NODE_PATH"] = str(packages)
    if kind != "finished":
        for drawing in (one for one in _drawings(packages) if half_of(one[1]) == half):
            yield from _chords(*drawing) if kind == "chords" else _worn(kind, *drawing)
        return
    for source, drawings in sources(packages).items():
        for name, paths in islice(groupby(drawings, lambda named: named[0]), COUNTS[source][1]):
            if half_of(name) == half:
                yield from (Case(source, name, "finished", 0, "", d) for _, d in paths if read(d))


def cases(folder: Path, half: str) -> list[Case]:
    """The folder holds `node_modules`, with the packages that docs/benchmarks.md lists."""
    found = []
    for kind in ("finished", "chords", *wears.KINDS):
        if not (file := folder / f"{half}-{kind}.json").exists():
            file.write_text(json.dumps(list(_made(kind, half, folder / "node_modules"))))
        found += [Case(*row) for row in json.loads(file.read_text())]
    return found
