"""Measure SVG files with svgelements and scipy, and none of the project's own code."""

from __future__ import annotations

import io
from typing import NamedTuple

import numpy as np
import svgelements
from scipy.spatial import KDTree


class Outline(NamedTuple):
    cubics: np.ndarray  # (segments, 4) complex, in px on the page; an arc makes many
    closed: bool


def _as_cubics(segment: svgelements.PathSegment) -> list[list[complex]]:
    if isinstance(segment, svgelements.Arc) and segment.sweep:
        return [_as_cubics(part)[0] for part in segment.as_cubic_curves(24)]
    curved = isinstance(segment, (svgelements.CubicBezier, svgelements.QuadraticBezier))
    points = [complex(p) for p in (segment if curved else (segment.start, segment.end))]
    while (n := len(points)) < 4:
        points = [(i * points[i - 1] + (n - i) * points[i % n]) / n for i in range(n + 1)]
    return [points]


def outlines(path: svgelements.Path | str) -> list[Outline]:
    path = svgelements.Path(path)
    found: list[tuple[list[list[complex]], bool]] = []
    for segment in path.segments(transformed=False):
        if isinstance(segment, svgelements.Move) or found[-1][1]:
            found.append(([], False))
        closes = isinstance(segment, svgelements.Close)
        if not isinstance(segment, svgelements.Move):
            idle = closes and abs(segment.end - segment.start) < 1e-9
            found[-1] = (found[-1][0] + ([] if idle else _as_cubics(segment)), closes)
    m = path.transform
    return [
        Outline(z.real * complex(m.a, m.b) + z.imag * complex(m.c, m.d) + complex(m.e, m.f), closed)
        for z, closed in ((np.array(rows), closed) for rows, closed in found if rows)
    ]


def shapes(svg: bytes) -> dict[str, list[Outline]]:
    """Return the drawn shapes that have an id."""
    elements = svgelements.SVG.parse(io.BytesIO(svg), reify=False).elements()
    found = {e.id: outlines(e) for e in elements if isinstance(e, svgelements.Shape) and e.id}
    return {name: shape for name, shape in found.items() if shape}


def points_on(shape: list[Outline], spacing: float) -> np.ndarray:
    """Return complex points along the shape, at most `spacing` apart."""
    parts = []
    for p in np.concatenate([outline.cubics for outline in shape]):
        t = np.linspace(0, 1, int(3 * np.abs(np.diff(p)).max() / spacing) + 2)
        parts.append(sum(k * p[i] * t**i * (1 - t) ** (3 - i) for i, k in enumerate((1, 3, 3, 1))))
    return np.concatenate(parts)


def hausdorff(a: np.ndarray, b: np.ndarray) -> float:
    p, q = (np.column_stack([z.real, z.imag]) for z in (a, b))
    trees = (KDTree(x, balanced_tree=False, compact_nodes=False) for x in (p, q))
    return max(float(tree.query(other)[0].max()) for tree, other in zip(trees, (q, p)))


def distance(a: list[Outline], b: list[Outline], spacing: float) -> float:
    """Return the two-sided distance. A true distance d reads as at most √(d² + spacing²/4)."""
    return hausdorff(points_on(a, spacing), points_on(b, spacing))


def turns(outline: Outline) -> np.ndarray:
    """Return the turn in degrees at each node between two segments."""
    p0, p1, p2, p3 = outline.cubics.T
    leave = np.where(p1 != p0, p1, np.where(p2 != p0, p2, p3)) - p0
    arrive = p3 - np.where(p2 != p3, p2, np.where(p1 != p3, p1, p0))
    angles = np.abs(np.angle(leave * np.roll(arrive, 1).conj(), deg=True))
    return angles if outline.closed else angles[1:]


def segments(shape: list[Outline]) -> int:
    return sum(len(outline.cubics) for outline in shape)


def kinks(shape: list[Outline]) -> int:
    return sum(int((turns(outline) > 1).sum()) for outline in shape)
