"""What a result is made of, and what in it is alike, for the report."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.curves import Curves
from ..geometry.features import Features
from ..geometry.places import numbered
from ..geometry.plane import cross, dot, heading, left_of, norm, turn, unit
from ..geometry.ragged import Array
from ..redraw.agree import Edges, agree, stroke_sides
from ..symmetry.exact import slacks
from ..symmetry.find import find_symmetry, may_be_folded
from ..symmetry.laps import Laps
from ..symmetry.limits import EXACT

SAME = 1e-3  # px
PARALLEL = 1e-5  # radians
TOLERANCE = 0.4  # px: what `fit` keeps at this tolerance counts as symmetric


class Parts(NamedTuple):
    lines: int
    arcs: int
    circles: int
    corners: int


def count_parts(curves: Curves) -> Parts:
    seen = Features(curves)
    marks = seen.straight & (seen.length > 0), seen.arc_starts, seen.circles, seen.kinked
    return Parts(*(int(mark.sum()) for mark in marks))


class Alike(NamedTuple):
    """How many parts share something with another in their path."""

    radius: int  # circles and arcs
    centre: int
    width: int  # strokes
    line: int  # edges


def count_symmetries(curves: Curves, path: Array) -> Counter[tuple[int, bool]]:
    """Count paths, and subpaths of the others, by their number of turns and whether they mirror.

    Circles alone, or one segment, are not worth a mention.
    """
    laps = Laps.along(numbered(curves), slacks(curves, path, np.full(len(path), TOLERANCE)))
    circles = laps.are_round()
    alone = (curves.counts > 1) & ~circles & (curves.closed | may_be_folded(laps))
    groups = find_symmetry(laps, path, EXACT, alone, np.isin(path, path[~circles]))
    groups = groups.take((groups.members > 1) | ~np.isin(groups.first, groups.whole.chains))
    return Counter(zip(groups.order.tolist(), groups.mirrored.tolist()))


def _labels(group: Array, *values: Array, within: float = SAME) -> Array:
    """Number the items alike where they agree in their group and in every value."""
    for value in values:
        group = agree(value, np.full(len(value), within**-2), group).label
    return group


def _shared(labels: Array) -> int:
    return int((np.bincount(labels)[labels] > 1).sum())


def _rounds(curves: Curves, arcs: Array, path: Array) -> tuple[int, int]:
    leave, arrive = (unit(way[arcs]) for way in curves.end_tangents())
    start, end = curves.cubics[::3, arcs]
    radius = norm(end - start) / (2 * np.sin(turn(leave, arrive) / 2))
    centre, own = start + left_of(leave) * radius, path[curves.chain[arcs]]
    sizes, middles = _labels(own, np.abs(radius)), _labels(own, centre.real, centre.imag)
    once = ragged.distinct_pairs(sizes, middles)  # a circle takes several segments
    return _shared(once[0]), _shared(once[1])


def _edges(curves: Curves, lines: Array, path: Array) -> tuple[int, int]:
    (start, end), chain = curves.cubics[::3, lines], curves.chain[lines]
    angle = (np.angle(end - start) + 1) % np.pi - 1  # the cut lies where few lines do
    family = agree(angle, np.full(len(angle), PARALLEL**-2), path[chain])
    along = heading(family.values)
    area = np.bincount(path[curves.chain], cross(curves.cubics[:-1], curves.cubics[1:]).sum(axis=0))
    ink = np.sign(dot(end - start, along) * area[path[chain]])
    edges = Edges(
        path[chain], chain, family.label, along, (start + end) / 2, norm(end - start), ink
    )
    near, far, _ = ragged.distinct_pairs(*stroke_sides(edges))
    widths = _labels(edges.path[near], edges.offset[far] - edges.offset[near])
    return _shared(widths), _shared(_labels(edges.family, edges.offset))


def count_alike(curves: Curves, path: Array) -> Alike:
    seen = Features(curves)
    arcs = np.flatnonzero(seen.arc_curvature != 0)
    lines = np.flatnonzero(seen.straight & (seen.length > 0))
    return Alike(
        *(_rounds(curves, arcs, path) if len(arcs) else (0, 0)),
        *(_edges(curves, lines, path) if len(lines) else (0, 0)),
    )
