"""What a result gives back of a designer's outlines, and what it invents. Lengths are in px."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from . import judge
from .judge import Shape, gaps

NEAR = 1.5  # within this a corner counts as found, and beyond it a shape strays
CORNER, KINK = 25, 5  # degrees
ALIKE = 45  # degrees between two corners; a serif's square end is no needle
LONG_LINE = 10
BOW = 0.15  # a line under which the original bows further is a facet
STEP = 0.4


def corners(shape: Shape, least: float) -> np.ndarray:
    return np.concatenate([o.cubics[not o.closed :, 0][judge.turns(o) > least] for o in shape])


def lines(shape: Shape) -> np.ndarray:
    """Return the (n, 2) ends of the straight segments."""
    cubics = np.concatenate([outline.cubics for outline in shape])
    return cubics[judge.are_straight(cubics)][:, ::3]


def circles(shape: Shape) -> list[tuple[complex, float]]:
    found = []
    for z in (judge.points_on([outline], 0.5) for outline in shape if outline.closed):
        terms = np.column_stack([2 * z.real, 2 * z.imag, np.ones(len(z))])
        centre = complex(*np.linalg.lstsq(terms, np.abs(z) ** 2, rcond=None)[0][:2])
        if np.ptp(radii := np.abs(z - centre)) < 0.002 * radii.mean():
            found.append((centre, radii.mean()))
    return found


def is_back(edge: np.ndarray, found: np.ndarray) -> bool:
    along = edge[1] - edge[0]
    local = (found - edge[0]) * (abs(along) / along)
    covers = np.abs(np.diff(np.clip(local.real, 0, abs(along)))[:, 0]) > 0.7 * abs(along)
    step = np.diff(local)[:, 0]
    is_level = min(abs(along.real), abs(along.imag)) < 0.002
    aligned = np.abs(step.imag) <= (0.005 if is_level else np.abs(step) * np.radians(1))
    return bool((covers & aligned & (np.abs(local.imag).max(axis=1) < 0.6)).any())


class Walk:
    """A shape as short straight steps."""

    def __init__(self, shape: Shape) -> None:
        self.shape, p = shape, np.concatenate([outline.cubics for outline in shape])
        counts = (np.abs(np.diff(p)).sum(axis=1) / STEP).astype(int) + 1
        self.segment = np.repeat(np.arange(len(p)), counts)
        t = np.arange(counts.sum()) - (np.cumsum(counts) - counts)[self.segment] + 0.5
        t /= counts[self.segment]
        u, (a, b, c, d) = 1 - t, p[self.segment].T
        self.points = u**3 * a + 3 * u * t * (u * b + t * c) + t**3 * d
        speed = 3 * (u * u * (b - a) + 2 * u * t * (c - b) + t * t * (d - c)) + 1e-12
        self.length, self.way = np.abs(speed) / counts[self.segment], speed / np.abs(speed)
        self.straight = judge.are_straight(p)[self.segment]

    @cached_property
    def _tree(self) -> cKDTree:
        return judge.tree(self.points)

    def nearest(self, z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the way from each point to the shape, and the step at which it arrives."""
        step = self._tree.query(judge.xy(z))[1]
        way, half = self.way[step], self.length[step] / 2
        along = np.clip(((z - self.points[step]) / way).real, -half, half)
        return self.points[step] + way * along - z, step

    def corners(self, degrees: float) -> np.ndarray:
        return corners(self.shape, degrees)

    def has_corner(self, points: np.ndarray, turns: np.ndarray, near: np.ndarray) -> np.ndarray:
        """Mark the points near which it turns by about so many degrees."""
        nodes = np.concatenate([o.cubics[not o.closed :, 0] for o in self.shape])
        own = np.concatenate([judge.turns(outline) for outline in self.shape])
        nodes, own = nodes[own > KINK], own[own > KINK]
        alike = np.abs(own - turns[:, None]) < ALIKE
        return (alike & (np.abs(nodes - points[:, None]) < near[:, None])).any(axis=1)


def bow_of(z: np.ndarray) -> float:
    """Return how far the parabola that best follows the points lies from its chord."""
    z = z - z.mean()
    z = z * np.exp(-0.5j * np.angle(z @ z))
    width = np.ptp(z.real)
    terms = np.vander(z.real / max(width, 1), 3)
    return abs(np.linalg.lstsq(terms, z.imag, rcond=1e-3)[0][0]) / 4 if width > 1 else 0.0


def mean_distance(one: Walk, other: Walk) -> float:
    there, back = (
        np.average(np.abs(a.nearest(b.points)[0]), weights=b.length)
        for a, b in ((one, other), (other, one))
    )
    return (there + back) / 2


def tally(original: Walk, result: Walk) -> Counter:
    """Return sums, which can be added up over shapes."""
    (back, step), away = result.nearest(original.points), original.nearest(result.points)[0]
    back, away, length = np.abs(back), np.abs(away), original.length
    curved = ~original.straight & (gaps(original.points, original.corners(KINK)) > NEAR)
    under = np.where(curved & result.straight[step], result.segment[step], -1)
    flats = (under == segment for segment in np.unique(under[under >= 0]))
    found, edges, drawn = result.corners(KINK), lines(original.shape), lines(result.shape)
    edges, meant = edges[np.abs(np.diff(edges))[:, 0] >= LONG_LINE], circles(original.shape)
    rounds = circles(result.shape) if meant else []
    return Counter(
        shapes=1,
        length=length.sum(),
        distance=(np.average(back, weights=length) + np.average(away, weights=result.length)) / 2,
        strays=int(away.max() > NEAR),
        curved=length[curved].sum(),
        facets=sum(length[flat].sum() for flat in flats if bow_of(original.points[flat]) > BOW),
        kinks=(gaps(found, original.corners(1)) > NEAR).sum(),
        corners=len(original.corners(CORNER)),
        corners_back=(gaps(original.corners(CORNER), found) <= NEAR).sum(),
        lines=len(edges),
        lines_back=sum(is_back(edge, drawn) for edge in edges),
        circles=len(meant),
        circles_back=sum(any(abs(c - a) + abs(r - b) < 1 for a, b in rounds) for c, r in meant),
        segments=judge.segments(original.shape),
        segments_back=judge.segments(result.shape),
    )


class Likeness(NamedTuple):
    distance: float  # the mean, both ways
    strays: float  # the share of the shapes that somewhere lie far from their original
    corners: float  # F1 score; a kink where the original is smooth counts against it
    lines: float  # the share of the long edges that are one line again, and level if they were
    circles: float  # the share that are round again, within a thousandth of their radius
    facets: float  # the share of the curves that became lines
    kinks: float  # where the original is smooth, per 1,000 px
    segments: float  # as a multiple of the originals'

    @classmethod
    def of(cls, sums: Counter) -> Likeness:
        def per(part: str, *wholes: str) -> float:
            whole = sum(sums[name] for name in wholes)
            return float(sums[part] / whole) if whole else np.nan

        return cls(
            per("distance", "shapes"),
            per("strays", "shapes"),
            2 * per("corners_back", "corners_back", "corners", "kinks"),
            per("lines_back", "lines"),
            per("circles_back", "circles"),
            per("facets", "curved"),
            1000 * per("kinks", "length"),
            per("segments_back", "segments"),
        )


def likeness(originals: dict[str, Shape], results: dict[str, Shape]) -> Likeness:
    tallies = (tally(Walk(shape), Walk(results[name])) for name, shape in originals.items())
    return Likeness.of(sum(tallies, Counter()))
