"""The steps of a weld that apply only to colour traces.

Two tracings of a border are more accurate than one, so the reference moves to their middle. A
tracer also rounds every colour off where three meet, so those borders are led to one point.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...geometry.cubics import straight
from ...geometry.curves import LINE, Curves
from ...geometry.graphs import components
from ...geometry.places import stretches
from ...geometry.plane import TINY, dot, nearest_to_lines, norm, unit
from ...geometry.polylines import Polyline
from ...geometry.ragged import Array
from ..edges import Edges, passing_ends
from .samples import Beside, WeldSamples

FURTHEST = 0.4  # weld lengths that a node may move, which leaves its neighbours room to reach it
EXACT = 1e-4  # weld lengths: tracings that agree this well, as on the frame, do not move
PARALLEL = 0.9  # the least cosine between two samples that are tracings of the same border
NODE_STAYING = 0.1  # the weight that holds a node in place, equal to this much border

ROUNDED = 1.25  # weld lengths of each border, next to a junction, that the tracer has rounded off
AIM = 0.75  # weld lengths of border, beyond the rounded part, that give its direction
PASSING = 0.12  # weld lengths: two borders this close to one circle pass their junction unchanged
PASSING_REACH = 25  # the length of border that is compared with the circle, in multiples of PASSING
STAYING = 0.03  # the weight of the junction's old place, against that of a border


def _spans(samples: WeldSamples, rows: Beside) -> Array:
    """Return how far to its left the middle of all tracings lies, for each sample."""
    there = samples.start[rows.other] + rows.t * samples.edge[rows.other]
    along = unit(samples.edge[rows.sample])
    left = dot(there - samples.middle[rows.sample], 1j * along)
    left *= np.abs(dot(along, unit(samples.edge[rows.other]))) > PARALLEL
    low, high = np.zeros((2, len(samples)))
    np.minimum.at(low, rows.sample, left)
    np.maximum.at(high, rows.sample, left)
    return (low + high) / 2


def node_shifts(samples: WeldSamples, rows: Beside, snaps: Beside) -> Array:
    """Return a shift for each segment's start. Thin rings and open chains stay.

    Only the samples that snap to a chain pull on it, and not those beyond a thin outline.
    """
    reference = np.full(len(samples), -1)
    reference[snaps.sample] = samples.chain[snaps.other]
    rows = rows.take(reference[rows.other] == samples.chain[rows.sample])
    curves, segment = samples.curves, samples.segment
    t = (np.arange(len(samples)) - samples.firsts[segment] + 0.5) / samples.counts[segment]
    node, weight = np.append(segment, curves.after[segment]), np.append(1 - t, t)
    normal, offset = np.tile(1j * unit(samples.edge), 2), np.tile(_spans(samples, rows), 2)
    agreed = np.zeros(len(samples), bool)
    agreed[rows.sample[rows.distance < EXACT]] = True
    agreed &= np.abs(offset[: len(samples)]) < EXACT
    weight *= np.tile(samples.length * np.where(agreed, 1 / EXACT, 1), 2)
    shift = nearest_to_lines(node, normal, offset, weight, NODE_STAYING)
    free = curves.closed & ~samples.thin
    return unit(shift) * np.minimum(norm(shift), FURTHEST) * free[curves.chain]


def shifted(curves: Curves, shift: Array) -> Curves:
    if not shift.any():
        return curves
    cubics = curves.cubics + np.stack([shift, shift[curves.after]]).repeat(2, axis=0)
    return replace(curves, cubics=cubics).straightened()


def _from_ends(line: Polyline, way: float) -> tuple[Array, Array]:
    """Return the (2, chains) points and places at the distance `way` from each end."""
    share = np.minimum(way, line.length) / line.length
    edge, along = line.edge_at(np.arange(len(share)), np.stack([share, 1 - share]))
    segment = line.nodes.searchsorted(edge, "right") - 1
    place = segment + (edge - line.nodes[segment] + along) / line.steps[segment]
    return line.points[edge] + along * line.edges[edge], place


class Knots:
    """Junctions, merged into one knot where short edges link them. `samples` cover the edges."""

    def __init__(self, edges: Edges, samples: WeldSamples, length: Array) -> None:
        self.edges, self.length, line = edges, length, samples.line
        names, index = np.unique(np.append(edges.junctions, -1), return_inverse=True)
        junction = index[:-1].reshape(2, -1)  # 0 stands for no junction
        self.short = (samples.perimeter < 2 * ROUNDED + AIM / 2) & (junction > 0).all(axis=0)
        self.knot = knot = components(junction[:, self.short], len(names))[junction]
        count = np.bincount(knot.ravel(), minlength=len(names)) + TINY
        centre = np.zeros(len(names), complex)
        np.add.at(centre, knot, samples.curves.end_points)
        centre /= count

        tip, self.tips = _from_ends(line, ROUNDED)
        normal = 1j * unit(tip - _from_ends(line, ROUNDED + AIM)[0])
        offset, weight = dot(normal, tip - centre[knot]), np.tile(~self.short, 2)
        shift = nearest_to_lines(knot.ravel(), normal.ravel(), offset.ravel(), weight, STAYING)
        self.point = centre[: len(shift)] + shift

        tolerance = np.full(len(length), PASSING)
        passes = passing_ends(samples.curves, edges.junctions, tolerance, PASSING_REACH) >= 0
        self.wanted = np.bincount(knot.T.ravel(), passes) == 0
        self.wanted[knot[:, self.short]] = True
        # A chain of short edges alone would vanish, and an edge needs room for what is cut off.
        bare = np.bincount(edges.cut.parent, ~self.short[edges.twin]) == 0
        self.wanted[knot[:, edges.twin[bare[edges.cut.parent]]]] = False
        self.wanted[knot[:, ~self.short & (samples.perimeter < ROUNDED + AIM)]] = False
        self.wanted[0] = False

    def sharpened(self, knots: Array) -> tuple[Curves, Array]:
        """Return the chains with the marked knots made sharp, and each segment's knot, or 0."""
        edges, cut, knot = self.edges, self.edges.cut, self.knot * knots[self.knot]
        trimmed, count = (knot > 0) & ~self.short, len(self.short)
        place = np.where(trimmed, self.tips, edges.curves.end_places)
        body = stretches(edges.curves, np.arange(count), place, True)
        point = self.point[knot] * self.length
        begins, ends = np.append(point[0], body.last_points), np.append(body.first_points, point[1])
        lines = straight(begins, ends)
        leads = Curves.of(lines, np.ones(2 * count, np.intp), np.zeros(2 * count, bool), LINE)
        order = np.arange(count)[:, None] + count * np.array([0, 2, 1])  # lead, body and lead
        parts = Curves.concatenate([leads, body]).take(order.ravel())
        stays = np.append(trimmed, ~self.short | (knot[0] == 0))[order.ravel()][parts.chain]
        of_knot = np.append(knot, 0 * knot[0])[order.ravel()][parts.chain]

        whole = Curves(parts.cubics, parts.kinds, parts.starts[::3], edges.curves.closed)
        pieces = whole.take(edges.twin)
        index = whole.segments_of(edges.twin)[pieces.reversal(edges.backwards)]
        pieces = pieces.reversed(edges.backwards)
        starts = pieces.starts[cut.parent.searchsorted(np.arange(len(cut.whole) + 1))]
        chains = Curves(pieces.cubics, pieces.kinds, starts, cut.whole.closed)
        return chains.keep(stays[index]), of_knot[index][stays[index]]
