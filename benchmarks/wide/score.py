"""What a result gives back of an outline, and what it invents. Lengths are in px."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import KDTree

from splinecore import smooth_svg
from splinecore.svg.pathdata.reader import read_paths

from .. import judge, likeness
from ..likeness import CORNER, KINK, LONG_LINE, NEAR

Shape = list[judge.Outline]

STEP = 0.4
ALIKE = 45  # degrees between two corners; a serif's square end is no needle
BOW = 0.15  # a line under which the original bows further is a facet


def read(d: str) -> Shape:
    """The project's reader, which its own tests hold to svgelements, is far faster than that."""
    curves = read_paths([d])[0]
    chains = (z[np.ptp(z.real, 1) + np.ptp(z.imag, 1) > 1e-6] for z in _split(curves))
    return [judge.Outline(z, bool(ring)) for z, ring in zip(chains, curves.closed) if len(z)]


def _split(curves) -> list[np.ndarray]:  # type: ignore[no-untyped-def]
    return np.split(curves.cubics.T, curves.starts[1:-1])


def blocks(items: list, size: int = 100) -> Iterator[list]:
    return (items[first : first + size] for first in range(0, len(items), size))


def smoothed(data: list[str], method: str = "redraw", **options: Any) -> list[str]:
    results = []
    for block in blocks(data):
        paths = "".join(f'<path d="{d}"/>' for d in block)
        svg = f'<svg xmlns="http://www.w3.org/2000/svg">{paths}</svg>'.encode()
        smooth = smooth_svg(svg, method, tolerance="auto", **options)
        results += re.findall(r' d="([^"]*)"', smooth.decode())
    return results


def _xy(z: np.ndarray) -> np.ndarray:
    return np.column_stack([z.real, z.imag])


def gaps(z: np.ndarray, targets: np.ndarray) -> np.ndarray:
    return KDTree(_xy(np.append(targets, 1e9))).query(_xy(z))[0]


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
        chord = p[:, 3:] - p[:, :1]
        bow = np.abs(((p[:, 1:3] - p[:, :1]) * chord.conj()).imag).max(axis=1)
        self.straight = (bow < 0.005 * np.abs(chord[:, 0]))[self.segment]

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(_xy(self.points), balanced_tree=False, compact_nodes=False)

    def nearest(self, z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the way from each point to the shape, and the step at which it arrives."""
        step = self._tree.query(_xy(z))[1]
        way, half = self.way[step], self.length[step] / 2
        along = np.clip(((z - self.points[step]) / way).real, -half, half)
        return self.points[step] + way * along - z, step

    def corners(self, degrees: float) -> np.ndarray:
        return likeness.corners(self.shape, degrees)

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
        np.abs(a.nearest(b.points)[0]) @ b.length for a, b in ((one, other), (other, one))
    )
    return (there + back) / 2 / one.length.sum()


def tally(original: Walk, result: Walk) -> Counter:
    """Return sums, which can be added up over shapes."""
    (back, step), away = result.nearest(original.points), original.nearest(result.points)[0]
    back, away, length = np.abs(back), np.abs(away), original.length
    curved = ~original.straight & (gaps(original.points, original.corners(KINK)) > NEAR)
    angle = np.abs(np.angle((original.way / result.way[step]) ** 2, deg=True)) / 2
    under = np.where(curved & result.straight[step], result.segment[step], -1)
    lines = (under == segment for segment in np.unique(under[under >= 0]))
    found, edges = result.corners(KINK), likeness.lines(original.shape)
    edges, drawn = edges[np.abs(np.diff(edges))[:, 0] >= LONG_LINE], likeness.lines(result.shape)
    return Counter(
        shapes=1,
        length=length.sum(),
        distance=(back @ length + away @ result.length) / 2,
        astray=length[back > NEAR].sum() + result.length[away > NEAR].sum(),
        curved=length[curved].sum(),
        curve_distance=(back * length)[curved].sum(),
        direction=(angle * length)[curved].sum(),
        facets=sum(length[line].sum() for line in lines if bow_of(original.points[line]) > BOW),
        kinks=(gaps(found, original.corners(1)) > NEAR).sum(),
        corners=len(original.corners(CORNER)),
        corners_back=(gaps(original.corners(CORNER), found) <= NEAR).sum(),
        lines=len(edges),
        lines_back=sum(likeness.is_back(edge, drawn) for edge in edges),
        segments=judge.segments(result.shape),
    )


class Figures(NamedTuple):
    distance: float  # the mean, both ways
    astray: float  # length of either that lies over 1.5 px from the other, per 1,000 px
    direction: float  # the mean angle to the original's curves, in degrees
    facets: float  # the share of those curves that became lines
    kinks: float  # where the original is smooth, per 1,000 px
    corners: float  # the share that came back
    lines: float  # the same
    segments: float  # per 1,000 px

    @classmethod
    def of(cls, sums: Counter) -> Figures:
        def per(part: str, whole: str, scale: float = 1) -> float:
            return scale * sums[part] / sums[whole] if sums[whole] else np.nan

        return cls(
            per("distance", "length"),
            per("astray", "length", 1000),
            per("direction", "curved"),
            per("facets", "curved"),
            per("kinks", "length", 1000),
            per("corners_back", "corners"),
            per("lines_back", "lines"),
            per("segments", "length", 1000),
        )
