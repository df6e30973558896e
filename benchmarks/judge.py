"""Measure SVG files with svgelements and scipy, and none of the project's own code."""

from __future__ import annotations

import io
import re
from typing import List, NamedTuple

import numpy as np
import svgelements
from scipy.spatial import cKDTree

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
_NUMBERS = re.compile(_NUMBER)
_PLAIN = re.compile(r"(?:\s*M[-+\d.,\seLCQ]+Z?)+\s*")
_PATH_DATA = re.compile(rb'(<path(?: [\w:-]+="[^"]*")*?) d="(M[-+\d., eMLCZ]*)"')
_STEPS = {"M": 1, "L": 1, "Q": 2, "C": 3}  # points to a segment
_STRIDE = 16


class Outline(NamedTuple):
    cubics: np.ndarray  # (segments, 4) complex, in px on the page; an arc makes many
    closed: bool


Shape = List[Outline]


def basis(t: np.ndarray) -> np.ndarray:
    """Return the (n, 4) weights of a cubic's control points."""
    return [1, 3, 3, 1] * t[:, None] ** np.arange(4) * (1 - t[:, None]) ** np.arange(4)[::-1]


def are_straight(cubics: np.ndarray, within: float = 0.005) -> np.ndarray:
    chord = cubics[:, 3:] - cubics[:, :1]
    bow = np.abs(((cubics[:, 1:3] - cubics[:, :1]) * chord.conj()).imag).max(axis=1)
    return bow < within * np.abs(chord[:, 0])


def _raised(points: list[complex]) -> list[complex]:
    """Return the cubic that is this line or quadratic."""
    if len(points) == 2:
        a, b = points
        return [a, (2 * a + b) / 3, (a + 2 * b) / 3, b]
    if len(points) == 3:
        a, handle, b = points
        return [a, (a + 2 * handle) / 3, (2 * handle + b) / 3, b]
    return points


def _as_cubics(segment: svgelements.PathSegment, arc_step: float = 0) -> list[list[complex]]:
    if isinstance(segment, svgelements.Arc) and segment.sweep:
        parts = int(abs(segment.sweep) / arc_step - 1e-3) + 1 if arc_step else 24
        return [_as_cubics(part)[0] for part in segment.as_cubic_curves(parts)]
    curved = isinstance(segment, (svgelements.CubicBezier, svgelements.QuadraticBezier))
    return [_raised([complex(p) for p in (segment if curved else (segment.start, segment.end))])]


def _plain(d: str) -> Shape | None:
    """Read data that has only absolute M, L, Q, C and Z, to the same floats as svgelements does.

    Nearly all that is judged is of this kind, and svgelements is slow on it.
    """
    if not _PLAIN.fullmatch(d):
        return None
    found = []
    for text in d.split("M")[1:]:
        rows: list[list[complex]] = []
        start = here = 0j
        for letter, numbers in re.findall("([MLCQ])([^LCQ]*)", "M" + text):
            values = map(float, _NUMBERS.findall(numbers))
            points, step = [complex(x, y) for x, y in zip(values, values)], _STEPS[letter]
            if letter == "M":
                start = points[0]
            else:
                points = [here, *points]
            rows += [_raised(points[i : i + step + 1]) for i in range(0, len(points) - step, step)]
            here = points[-1]
        if "Z" in text and abs(start - here) >= 1e-9:
            rows.append(_raised([here, start]))
        found += [Outline(np.array(rows), "Z" in text)] * bool(rows)
    return found


def _moved(shape: Shape, m: svgelements.Matrix) -> Shape:
    return [
        Outline(z.real * complex(m.a, m.b) + z.imag * complex(m.c, m.d) + complex(m.e, m.f), closed)
        for z, closed in shape
    ]


def outlines(path: svgelements.Path | str, arc_step: float = 0) -> Shape:
    """An arc becomes many cubics, or one for each `arc_step` radians."""
    if isinstance(path, str) and (plain := _plain(path)):
        return plain
    path = svgelements.Path(path)
    found: list[tuple[list[list[complex]], bool]] = []
    for segment in path.segments(transformed=False):
        if isinstance(segment, svgelements.Move) or found[-1][1]:
            found.append(([], False))
        closes = isinstance(segment, svgelements.Close)
        if not isinstance(segment, svgelements.Move):
            idle = closes and abs(segment.end - segment.start) < 1e-9
            found[-1] = (found[-1][0] + ([] if idle else _as_cubics(segment, arc_step)), closes)
    return _moved(
        [Outline(np.array(rows), closed) for rows, closed in found if rows], path.transform
    )


def shapes(svg: bytes) -> dict[str, Shape]:
    """Return the drawn shapes that have an id."""
    read: list[Shape] = []

    def set_aside(match: re.Match[bytes]) -> bytes:
        if not (plain := _plain(match[2].decode())):
            return match[0]
        read.append(plain)
        return match[1] + b' d="M0 0L1 1" set-aside="%d"' % (len(read) - 1)

    def shape_of(e: svgelements.Shape) -> Shape:
        number = e.values.get("set-aside")
        if number is None or e.values["d"] != "M0 0L1 1":  # a style may give other data
            return outlines(e)
        return _moved(read[int(number)], e.transform)

    text = io.BytesIO(_PATH_DATA.sub(set_aside, svg))
    elements = svgelements.SVG.parse(text, reify=False).elements()
    found = {e.id: shape_of(e) for e in elements if isinstance(e, svgelements.Shape) and e.id}
    return {name: shape for name, shape in found.items() if shape}


def points_on(shape: Shape, spacing: float) -> np.ndarray:
    """Return complex points along the shape, at most `spacing` apart."""
    p = np.concatenate([outline.cubics for outline in shape])
    counts = (3 * np.abs(np.diff(p)).max(axis=1) / spacing).astype(np.intp) + 2
    steps = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    t = steps / np.repeat(counts - 1, counts)
    s = 1 - t
    weights = s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t
    return sum(np.repeat(column, counts) * weight for column, weight in zip(p.T, weights))


def xy(z: np.ndarray) -> np.ndarray:
    return np.column_stack([z.real, z.imag])


def tree(z: np.ndarray) -> cKDTree:
    return cKDTree(xy(z), leafsize=64, balanced_tree=False, compact_nodes=False)


def gaps(points: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """Return how far each complex point lies from the nearest target."""
    return tree(np.append(targets, 1e9)).query(xy(points))[0]


def furthest(points: np.ndarray, targets: np.ndarray) -> float:
    """Return the largest of the `gaps`, without measuring those that cannot be it."""
    near = tree(targets)
    sampled = near.query(xy(points[::_STRIDE]))[0]
    sample = np.repeat(np.arange(len(sampled)), _STRIDE)[: len(points)]
    at_most = sampled[sample] + np.abs(points - points[sample * _STRIDE])
    return float(near.query(xy(points[at_most >= sampled.max()]))[0].max())


def hausdorff(a: np.ndarray, b: np.ndarray) -> float:
    return max(furthest(a, b), furthest(b, a))


def distance(a: Shape, b: Shape, spacing: float) -> float:
    """Return the two-sided distance. A true distance d reads as at most √(d² + spacing²/4)."""
    return hausdorff(points_on(a, spacing), points_on(b, spacing))


def turns(outline: Outline) -> np.ndarray:
    """Return the turn in degrees at each node between two segments."""
    p0, p1, p2, p3 = outline.cubics.T
    leave = np.where(p1 != p0, p1, np.where(p2 != p0, p2, p3)) - p0
    arrive = p3 - np.where(p2 != p3, p2, np.where(p1 != p3, p1, p0))
    angles = np.abs(np.angle(leave * np.roll(arrive, 1).conj(), deg=True))
    return angles if outline.closed else angles[1:]


def segments(shape: Shape) -> int:
    return sum(len(outline.cubics) for outline in shape)


def kinks(shape: Shape) -> int:
    return sum(int((turns(outline) > 1).sum()) for outline in shape)
