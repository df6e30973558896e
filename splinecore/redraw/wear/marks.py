"""The marks that tools and designers leave on a path. Fitted models say what each is worth."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.circles import Moments
from ...geometry.cubics import point_at
from ...geometry.curves import ARC_PART, Curves
from ...geometry.features import Features
from ...geometry.plane import cross, is_level, norm
from ...geometry.ragged import Array, quantile
from ...symmetry.patterns import EXACT, alike
from .pieces import piece_counts

FINE = EXACT / 10  # two numbers this close were surely meant to be equal
GENTLE = 0.7  # radians: a slighter corner is seldom drawn on purpose
FEW = 12  # nodes


class Marks(NamedTuple):
    """All arrays are (paths,)."""

    evidence: list[Array]  # none of it depends on the scale
    unit: Array  # the usual length of a segment, in px
    size: Array
    shake: Array  # the share of the segments that zigzag
    stair: Array  # the height of its square stairs, or zero
    stroke: Array  # its mean width, if it has several rings; or infinity
    clicked: Array  # it is a polygon of a few nodes, and most of those are meant as they are
    arched: Array  # it turns slightly and evenly, between two bold corners at most


def areas_and_lengths(curves: Curves) -> tuple[Array, Array]:
    """Return twice the signed area of each chain's control polygon, and its length."""
    polygon = curves.cubics - curves.first_points[curves.chain]
    area, length = (
        np.add.reduceat(part[0] + part[1] + part[2], curves.starts[:-1])
        for part in (cross(polygon[:-1], polygon[1:]), norm(np.diff(polygon, axis=0)))
    )
    return area, length + 1e-50


def _repeats(seen: Features) -> Array:
    """Mark the segments that soon come again, turned. Those of a grid come again unturned."""
    repeats, later = np.zeros(len(seen.length), bool), seen.after
    for _ in range(3):
        later = seen.after[later]
        same = alike(seen.length, seen.length[later], FINE) & ~seen.ends[later]
        same &= np.abs(seen.turn - seen.turn[later]) < 2 * FINE
        repeats |= same & ~is_level(seen.chord * seen.chord[later].conj(), EXACT)
    return repeats


def _of_nodes(seen: Features, zigzag: Array) -> list[Array]:
    turn, lines = np.abs(seen.turn), seen.straight & seen.straight[seen.before]
    gentle, level = seen.kinked & (turn < GENTLE), is_level(seen.chord, FINE / 4)
    bend = seen.turn / (seen.length + seen.length[seen.before] + 1e-100)
    beside = bend[seen.before] + bend[seen.after]
    return [
        *(seen.straight, seen.straight & level, is_level(seen.chord, 2 * EXACT) & ~level),
        *(gentle & lines, gentle & ~lines, gentle & (turn < 5 * EXACT), turn > GENTLE),
        *(lines & ~seen.kinked & ~seen.opens, np.abs(turn - np.pi / 2) < FINE, turn > 3 * GENTLE),
        *(zigzag, zigzag & gentle, gentle & gentle[seen.after] & ~zigzag, _repeats(seen)),
        lines & alike(beside, 2 * bend, 0.3),  # a curve turns steadily, as no hand or tracer does
        alike(seen.length, seen.length[seen.before], 5 * EXACT),
    ]


def _of_handles(seen: Features) -> list[Array]:
    (leave, arrive), (short, long) = seen.bends, np.sort(seen.handles, axis=0)
    sweep, skew, curved = np.abs(leave + arrive), np.abs(leave - arrive), ~seen.straight
    free, (ahead, behind) = curved & (seen.arc_curvature == 0), seen.handles * seen.length
    smooth = (curved | curved[seen.before]) & ~seen.kinked & ~seen.opens
    # How far each handle goes towards the point where the tangents meet.
    reach = seen.handles * np.sin(sweep) / (np.abs(np.sin([arrive, leave])) + 1e-9)
    parabola, even = alike(reach, 2 / 3, EXACT / 2).all(axis=0), free & alike(*reach)
    return [
        *(free & parabola, even & ~parabola, even & ~parabola & (skew > sweep / 4)),  # potrace's
        *(free & alike(short, long), free & (skew > sweep) & (long < 1.5 * short)),  # a fitter's
        *(free & alike(short + long, 2 / 3), free & (leave * arrive < 0), curved & (sweep < 0.2)),
        *(curved & ~free & (sweep > 0.2), curved & (long > 1.8 * short), curved & (short < FINE)),
        smooth & is_level(seen.tangents[0], FINE),  # a node at an extreme
        smooth & curved & alike(ahead, behind[seen.before]),  # as the pen tool drags them
        smooth & curved & alike(seen.handles[0], seen.handles[1, seen.before]),
    ]


def tool_marks(curves: Curves, path: Array) -> list[Array]:
    """Return for each chain the shares of its path's segments that tell one tracer from another."""
    seen, owner = Features(curves), path[curves.chain]
    gentle = seen.kinked & (np.abs(seen.turn) < GENTLE)
    marks = seen.straight, seen.straight & seen.level, gentle, *_of_handles(seen)[:5]
    return [np.sqrt(np.bincount(owner, mark) / np.bincount(owner))[path] for mark in marks]


def _grid(seen: Features, starts: Array, unit: Array) -> list[Array]:
    """Return the pitch of the grid that the nodes may lie on, and the share of them that do."""
    steps = np.abs(np.column_stack([seen.chord.real, seen.chord.imag]) / unit[:, None]).ravel()
    change = np.abs(steps - np.roll(steps, 2))
    change[2 * starts[:-1]] = change[2 * starts[:-1] + 1] = 0
    pitch = np.maximum(quantile(change, change > 2 * FINE, 2 * starts, 0.03), FINE)
    steps = steps / np.repeat(pitch, 2 * np.diff(starts))
    return [np.log(pitch), ragged.share(np.abs(steps - np.rint(steps)) < 0.05, 2 * starts)]


def _lumps(curves: Curves, sizes: Array) -> Array:
    """Return how far each chain is from a circle, in its sizes."""
    cubics = (curves.cubics - curves.first_points[curves.chain]) * (1 / sizes)[curves.chain]
    points = point_at(cubics[:, None], np.arange(3)[:, None] / 3).T.ravel()
    sums = Moments.of(points, 3 * curves.starts, np.ones(len(points)))[1]
    return np.sqrt(np.abs(sums.circle_error()) / sums.n)


def read_marks(seen: Features, first: Array) -> Marks:
    """`first` has each path's first chain, and then the number of chains."""
    curves, path = seen.curves, ragged.owners(np.diff(first))
    starts, owner, sizes = curves.starts[first], path[curves.chain], curves.sizes() + 1e-50
    node = (curves.kinds != ARC_PART) | (np.diff(curves.chain, prepend=-1) > 0)
    nodes, (area, length) = ragged.count_true(node, curves.starts), areas_and_lengths(curves)
    # Large subpaths speak for a path; small print and dust say less.
    weight = sizes * nodes
    weight /= np.bincount(path, weight)[path]
    say = (weight / nodes)[curves.chain] * node

    def mean(values: Array) -> Array:
        return np.add.reduceat(values * say, starts[:-1])

    def of_chains(values: Array) -> Array:
        return np.bincount(path, values * weight)

    size = np.bincount(path, sizes * sizes * length) / np.bincount(path, sizes * length)
    unit = size * np.exp(mean(np.log(seen.length / size[owner] + 1e-5)))
    zigzag = (seen.turn * seen.turn[seen.after] < 0) & seen.kinked
    stairs = zigzag & zigzag[seen.before] & zigzag[seen.after]
    square = stairs & (np.abs(np.cos(seen.turn)) < EXACT)
    rise = quantile(np.minimum(seen.length, seen.length[seen.before]), square, starts, 0.5)
    long, turning = seen.length / unit[owner], np.abs(seen.bends).sum(axis=0) + np.abs(seen.turn)
    spread = [
        np.log(quantile(values, node, starts, rank) + FINE)
        for values in (long, long * turning, long / (turning + EXACT))  # lengths, sags and radii
        for rank in (0.1, 0.5, 0.9)
    ]
    lumps, total = _lumps(curves, sizes), np.bincount(path, nodes)
    gap = norm(curves.first_points - curves.last_points) / sizes
    width = np.abs(np.bincount(path, area)) / np.bincount(path, length)
    stroke = np.where(
        (np.bincount(path, ~curves.closed) == 0) & (np.diff(first) > 1), width, np.inf
    )
    evidence = [
        *(np.log(size / unit), np.log(total), of_chains(gap > FINE)),
        np.log(width / unit + EXACT),
        *(of_chains(lumps < FINE / 5), of_chains((lumps > FINE / 5) & (lumps < 4 * FINE))),
        *map(of_chains, np.log(piece_counts(curves, unit[path]) / nodes)),
        *(np.sqrt(mean(mark)) for mark in (*_of_nodes(seen, zigzag), *_of_handles(seen), stairs)),
        *(
            *spread,
            *_grid(seen, starts, unit[owner]),
            rise / unit,
            np.log(rise / size + FINE),
            ragged.share(~node, starts),
        ),
    ]
    shake = mean(zigzag)
    clicked = (total <= FEW) & (np.bincount(owner, ~seen.straight) == 0)
    slight = np.bincount(owner, seen.kinked & (np.abs(seen.turn) < GENTLE))
    bold = np.bincount(owner, seen.kinked) - slight
    arched = (bold <= 2) & (slight > 2 * np.maximum(bold, 1)) & (shake == 0)
    return Marks(evidence, unit, size, shake, rise, stroke, clicked, arched)
