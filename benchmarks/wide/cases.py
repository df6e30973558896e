"""The drawings of the wide benchmark, which are made once and kept in a folder."""

from __future__ import annotations

import json
import os
import zlib
from collections.abc import Iterator
from itertools import groupby, islice
from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely

from .. import judge
from ..judge import Outline, Shape
from ..likeness import Walk, mean_distance
from ..wear import chords, recipes
from ..wear.shapes import resized, spelled
from .sources import Named, sources

# How many drawings of each source are worn down, and how many are taken as finished.
COUNTS = {
    "icons": (600, 800),
    "symbols": (150, 500),
    "logos": (250, 1000),
    "emoji": (300, 800),
    "figures": (300, 400),
    "clip art": (350, 3500),
    "silhouettes": (400, 0),
    "text": (300, 400),
    "script": (200, 300),
    "words": (300, 0),
    "strokes": (100, 900),
    "line art": (240, 0),
    "pixel art": (0, 300),
    "designs": (200, 240),
    "arcs": (120, 0),
    "plots": (300, 0),
    "circles": (24, 0),
    "plain": (2400, 2400),
    "fittings": (0, 400),
    "skylines": (0, 600),
    "patterns": (160, 2400),
    "gestures": (800, 0),
    "polygons": (0, 1380),
}
LAYOUTS = 400  # paths that hold several drawings, as a trace of a whole picture does
COPIES = 6  # of each drawing, each with a wear of its own
LONGEST = 7000  # px of outline, which bounds the time
RUINED = 0.6  # px: a copy that lies further from its original on average has lost the drawing
_LEAST_SIZES = {"gestures": 20, "plain": 30, "words": 150, "patterns": 150}
_LEAST_SIZES |= {"figures": 100, "silhouettes": 180, "layouts": 250}
_MOST_SIZES = {"gestures": 120, "plain": 300}  # a hand strays by a share of what it draws
HALVES = "fitted", "unseen"
CHORDS = "exported", "sampled", "clicked"


class Case(NamedTuple):
    source: str
    name: str
    families: list[str]  # of its wear; or "finished", or one of CHORDS
    size: float
    original: str
    d: str
    grain: float = 0  # the one that restores it best, if it is worn

    @property
    def is_worn(self) -> bool:
        return self.families[0] in recipes.FAMILIES


def half_of(name: str) -> str:
    """All copies of one drawing lie in the same half."""
    return HALVES[zlib.crc32(name.encode()) >> 8 & 1]


def read(d: str) -> Shape:
    """Return the outlines without their empty segments, and with no more than an arc needs."""
    shape = judge.outlines(d, arc_step=np.pi / 4)
    solid = ((z[np.abs(np.diff(z)).sum(axis=1) > 1e-6], ring) for z, ring in shape)
    return [Outline(z, ring) for z, ring in solid if len(z)]


def _is_plain(shape: Shape) -> bool:
    """A picture shows all of an outline only if that does not cross itself."""
    rings = (Walk([outline]).points for outline in shape)
    lines = [np.column_stack([z.real, z.imag]) for z in rings]
    return min(map(len, lines)) > 12 and shapely.MultiLineString(lines).is_simple


def _closed(cubics: np.ndarray) -> Outline:
    if abs(cubics[0, 0] - cubics[-1, 3]) > 1e-3:
        cubics = np.vstack([cubics, np.linspace(cubics[-1, 3], cubics[0, 0], 4)])
    return Outline(cubics, True)


def best_grain(original: Walk, worn: Walk) -> float:
    """Return the grain that restores a worn drawing best.

    Trials at every grain show that it goes with the spread of the wear, and a little with the
    length that the original takes to turn by a right angle.
    """
    away, step = original.nearest(worn.points)
    across = (away / original.way[step]).imag * np.sign((worn.way / original.way[step]).real)
    spread = np.sqrt(
        np.average((across - np.median(across)) ** 2, weights=worn.length * (np.abs(away) < 2))
    )
    turning = np.abs(np.angle(original.way[1:] / original.way[:-1])).sum()
    room = original.length.sum() / (1 + turning / (np.pi / 2))
    return float(((spread + 0.005) ** 3 * min(room, 250 * spread + 1)) ** 0.25)


def _copies(drawing: tuple[str, str, Shape]) -> list[Case]:
    """Return a drawing's worn copies, and those that are its chords."""
    (source, name, shape), found = drawing, []
    rng = np.random.default_rng(zlib.crc32(f"{source} {name}".encode()))
    least = _LEAST_SIZES.get(source, 60)
    most = max(
        min(_MOST_SIZES.get(source, 1000), LONGEST / Walk(shape).length.sum() * 100), least, 60
    )
    for size in least * (most / least) ** (rng.uniform(size=COPIES) ** 1.7):
        original = resized(shape, size, complex(*rng.uniform(10, 11, 2)))
        d, families = recipes.worn(original, size, shape[0].closed and source != "gestures", rng)
        if read(d) and mean_distance(Walk(original), worn := Walk(read(d))) < RUINED:
            meant = spelled(original, 5)
            grain = best_grain(Walk(read(meant)), worn)
            found.append(Case(source, name, families, size, meant, d, grain))
    ways = [chords.exported] * (3 if source in ("designs", "strokes", "patterns") else 1)
    if source in ("plots", "circles"):
        ways = [chords.sampled] * 8
    for way in ways + [chords.clicked] * {"plain": 1, "arcs": 6}.get(source, 0):
        original = resized(shape, size := rng.uniform(80, 300), 10 + 10j)
        d = way(original, rng)
        found.append(Case(source, name, [way.__name__], size, spelled(original, 5), d))
    return found


def _originals(source: str, drawings: Named) -> Iterator[tuple[str, Shape]]:
    """Return the longest path of each drawing, 100 px across, if it can be worn down."""
    for name, paths in groupby(drawings, lambda named: named[0]):
        d = next(paths)[1]
        if len(d) > 12_000 or not (shape := read(d)):
            continue
        if source == "silhouettes" and judge.segments(shape) < 40:
            continue
        if source == "line art":  # a part of its longest outline
            cubics = max((z for z, _ in shape), key=len)
            shape = [Outline(cubics[: 5 + zlib.crc32(name.encode()) % 20], False)]
        elif source in ("strokes", "plots", "gestures", "arcs"):
            shape = [max(shape, key=lambda outline: np.abs(np.diff(outline.cubics)).sum())]
        else:
            shape = [_closed(cubics) for cubics, _ in resized(shape, 100, 0j)]
            if not _is_plain(shape):
                continue
        yield name, resized(shape, 100, 0j)


def _layouts(parts: list[Shape], half: str) -> Iterator[tuple[str, str, Shape]]:
    for number in range(LAYOUTS // len(HALVES)):
        rng = np.random.default_rng([number, HALVES.index(half)])
        chosen = rng.choice(len(parts), rng.integers(2, 7), replace=False)
        cells = (complex(k % 3, k // 3) * 110 for k in range(len(chosen)))
        placed = (resized(parts[k], rng.uniform(35, 100), cell) for k, cell in zip(chosen, cells))
        yield "layouts", f"{half}-{number}", resized([o for part in placed for o in part], 100, 0j)


def _made(half: str, packages: Path) -> Iterator[Case]:
    os.environ["NODE_PATH"] = str(packages)
    for source, drawings in sources(packages).items():
        for name, paths in islice(groupby(drawings, lambda named: named[0]), COUNTS[source][1]):
            if half_of(name) == half:
                yield from (Case(source, name, ["finished"], 0, "", d) for _, d in paths if read(d))
    originals = [
        (source, name, shape)
        for source, drawings in sources(packages).items()
        for name, shape in islice(_originals(source, drawings), COUNTS[source][0])
        if half_of(name) == half
    ]
    parts = ("icons", "logos", "text", "script", "words", "emoji")
    originals += _layouts([shape for source, _, shape in originals if source in parts], half)
    with Pool() as pool:
        for copies in pool.imap(_copies, originals, 8):
            yield from copies


def cases(folder: Path, half: str) -> list[Case]:
    """The folder holds `node_modules`, with the packages of packages.txt."""
    if not (file := folder / f"{half}.json").exists():
        file.write_text(json.dumps(list(_made(half, folder / "node_modules"))))
    return [Case(*row) for row in json.loads(file.read_text())]
