"""The drawings of the wide benchmark, which are made once and kept in a folder."""

from __future__ import annotations

import json
import os
import zlib
from collections.abc import Iterator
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
    "icons": (200, 500),
    "symbols": (50, 300),
    "logos": (80, 400),
    "emoji": (110, 300),
    "figures": (110, 250),
    "clip art": (110, 900),
    "text": (130, 400),
    "script": (90, 300),
    "words": (120, 0),
    "strokes": (60, 500),
    "pixel art": (0, 200),
    "designs": (60, 240),
    "plots": (60, 0),
    "circles": (24, 0),
    "plain": (280, 400),
    "fittings": (0, 400),
    "gestures": (400, 0),
    "polygons": (0, 780),
}
GEOMETRIC = "icons", "symbols", "designs", "strokes", "plain", "gestures"
WEARS_OF_EACH = 3
COMMON = ["traced"] * 3 + ["sharp", "scanned", "vtraced", "outlined"]  # are drawn more often than the rest
LONGEST = 7000  # px of outline, which bounds the time


class Case(NamedTuple):
    source: str
    name: str
    wear: str  # or "finished", "flattened" or "sampled"
    size: float
    original: str
    d: str

    @property
    def is_worn(self) -> bool:
        return self.wear not in ("finished", "flattened", "sampled")

    @property
    def is_fitted_on(self) -> bool:
        """All copies of one drawing lie in the same half."""
        return zlib.crc32(self.name.encode()) >> 8 & 1 == 0


def _is_plain(shape: Shape) -> bool:
    """A picture shows all of an outline only if that does not cross itself."""
    rings = (Walk([outline]).points for outline in shape)
    lines = [np.column_stack([z.real, z.imag]) for z in rings]
    return min(map(len, lines)) > 12 and shapely.MultiLineString(lines).is_simple


def _closed(cubics: np.ndarray) -> Outline:
    if abs(cubics[0, 0] - cubics[-1, 3]) > 1e-3:
        cubics = np.vstack([cubics, np.linspace(cubics[-1, 3], cubics[0, 0], 4)])
    return Outline(cubics, True)


def _worn_by(
    kinds: list, source: str, name: str, shape: Shape, rng: np.random.Generator
) -> Iterator[Case]:
    length = Walk(shape).length.sum() / 100
    for kind, (wear, _, largest) in kinds:
        least = {"gestures": 30, "plain": 30, "words": 150}.get(source, 60)
        largest = max(min(largest, LONGEST / length), least, 60)
        size = least * (largest / least) ** (rng.uniform() ** 1.5)
        original = wears.resized(shape, size, complex(*rng.uniform(10, 11, 2)))
        if "M" in (worn := wear(original, rng)):
            yield Case(source, name, str(kind), size, original, worn)


def _worn(source: str, name: str, shape: Shape) -> Iterator[Case]:
    seed, is_area = zlib.crc32(name.encode()), shape[0].closed
    rng, kinds = np.random.default_rng(seed), wears.OF_LINES | (wears.OF_AREAS if is_area else {})
    chosen = rng.choice([*kinds, *COMMON * is_area], WEARS_OF_EACH, replace=False)
    yield from _worn_by([(kind, kinds[kind]) for kind in chosen], source, name, shape, rng)
    if is_area:
        always = [*wears.OF_ALL_AREAS.items(), list(wears.OF_SMALL_AREAS.items())[seed % 4]]
        yield from _worn_by(always, source, name, shape, np.random.default_rng(seed + 1))
    for flatten in [wears.sampled] * 8 if source in ("plots", "circles") else [wears.flattened] * 2:
        original = wears.resized(shape, size := rng.uniform(80, 300), 10 + 10j)
        yield Case(source, name, flatten.__name__, size, original, flatten(original, rng))


def _originals(source: str, drawings: Named) -> Iterator[tuple[str, Shape]]:
    """Return the longest path of each drawing, 100 px across, if it can be worn down."""
    for name, paths in groupby(drawings, lambda named: named[0]):
        d = next(paths)[1]
        if len(d) > 12_000 or not (shape := read(d)):
            continue
        if source in ("strokes", "plots", "gestures"):
            longest = max(shape, key=lambda outline: np.abs(np.diff(outline.cubics)).sum())
            yield name, read(wears.resized([longest], 100, 0j))
        else:
            shape = [_closed(cubics) for cubics, _ in read(wears.resized(shape, 100, 0j))]
            yield from [(name, shape)] * _is_plain(shape)


def _made(packages: Path) -> Iterator[Case]:
    os.environ["NODE_PATH"] = str(packages)
    for source, drawings in sources(packages).items():
        for name, shape in islice(_originals(source, drawings), COUNTS[source][0]):
            yield from _worn(source, name, shape)
    for source, drawings in sources(packages).items():
        for name, paths in islice(groupby(drawings, lambda named: named[0]), COUNTS[source][1]):
            yield from (Case(source, name, "finished", 0, "", d) for _, d in paths if read(d))


def blocks(items: list, size: int = 100) -> Iterator[list]:
    return (items[first : first + size] for first in range(0, len(items), size))


def cases(folder: Path) -> list[Case]:
    """The folder holds `node_modules`, with the packages that docs/benchmarks.md lists."""
    file = folder / "cases.json"
    if not file.exists():
        file.write_text(json.dumps(list(_made(folder / "node_modules"))))
    return [Case(*row) for row in json.loads(file.read_text())]
