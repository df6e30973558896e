"""A tracer rounds every colour off where three meet. Lead their borders straight to one point."""

from __future__ import annotations

import numpy as np

from ...geometry.cubics import straight
from ...geometry.curves import LINE, Curves
from ...geometry.places import stretches
from ...geometry.plane import dot, nearest_to_lines, unit
from ...geometry.ragged import Array
from ..borders.edges import Edges
from ..borders.passing import partners
from .plan import linked
from .samples import Samples

ROUNDED = 1.25  # of each border, from the junction
AIM = 0.75  # and so much after that gives its direction
PASSING = 0.12  # within this of one circle, over
PASSING_REACH = 25  # so many times as much, a border is whole as it is
STAYING = 0.03  # the weight of the junction's old place, against that of a border


def _at(samples: Samples, way: Array) -> tuple[Array, Array]:
    """Return the points and the places that lie (2, chains) far from the two ends."""
    first, last = samples.starts[:-1], samples.starts[1:]
    arc = np.stack([samples.arc[first] + way[0], samples.arc[last] - way[1]])
    sample = np.clip(samples.arc.searchsorted(arc, "right") - 1, first, last - 1)
    t = np.clip((arc - samples.arc[sample]) / (samples.length[sample] + 1e-300), 0, 1)
    segment = samples.segment[sample]
    place = segment + (sample - samples.firsts[segment] + t) / samples.counts[segment]
    return samples.start[sample] + t * samples.edge[sample], place


class Junctions:
    """Those that a short edge links are one knot. `samples` are of the edges."""

    def __init__(self, edges: Edges, samples: Samples, length: Array) -> None:
        self.edges, self.length, self.samples = edges, length, samples
        names, index = np.unique(np.append(edges.junctions, -1), return_inverse=True)
        junction = index[:-1].reshape(2, -1)  # 0 is none
        self.short = (samples.perimeter < 2 * ROUNDED + AIM / 2) & (junction > 0).all(axis=0)
        self.knot = knot = linked(junction[:, self.short], len(names))[junction]
        ends = np.stack([samples.curves.first_points, samples.curves.last_points])
        count = np.bincount(knot.ravel(), minlength=len(names)) + 1e-300
        self.centre = np.zeros(len(names), complex)
        np.add.at(self.centre, knot, ends)
        self.centre /= count

        tip = _at(samples, np.full(knot.shape, ROUNDED))[0]
        normal = 1j * unit(tip - _at(samples, np.full(knot.shape, ROUNDED + AIM))[0])
        offset, weight = dot(normal, tip - self.centre[knot]), np.tile(~self.short, 2)
        shift = nearest_to_lines(knot.ravel(), normal.ravel(), offset.ravel(), weight, STAYING)
        self.point = self.centre[: len(shift)] + shift

        tolerance = np.full(len(length), PASSING)
        passes = partners(samples.curves, edges.junctions, tolerance, PASSING_REACH) >= 0
        self.wanted = np.bincount(knot.T.ravel(), passes) == 0
        self.wanted[knot[:, self.short]] = True
        # A chain of short edges alone would vanish, and an edge needs room for what is cut off.
        bare = np.bincount(edges.cut.parent, ~self.short[edges.twin]) == 0
        self.wanted[knot[:, edges.twin[bare[edges.cut.parent]]]] = False
        self.wanted[knot[:, ~self.short & (samples.perimeter < ROUNDED + AIM)]] = False
        self.wanted[0] = False

    def sharpened(self, knots: Array) -> tuple[Curves, Array]:
        """Return the chains with the marked knots redone, and each segment's knot, or 0."""
        edges, cut, knot = self.edges, self.edges.cut, self.knot * knots[self.knot]
        trimmed, count = (knot > 0) & ~self.short, len(self.short)
        place = np.where(trimmed, _at(self.samples, ROUNDED * trimmed)[1], edges.curves.end_places)
        body = stretches(edges.curves, np.arange(count), place, True)
        point = self.point[knot] * self.length
        lines = np.concatenate(
            [straight(point[0], body.first_points), straight(body.last_points, point[1])], axis=1
        )
        leads = Curves.of(lines, np.ones(2 * count, np.intp), np.zeros(2 * count, bool), LINE)
        edge = np.arange(count)
        parts = Curves.concatenate([leads, body]).take(
            np.column_stack([edge, edge + 2 * count, edge + count]).ravel()
        )
        stays = np.column_stack([trimmed[0], ~self.short | (knot[0] == 0), trimmed[1]]).ravel()[
            parts.chain
        ]
        of_knot = np.column_stack([knot[0], 0 * edge, knot[1]]).ravel()[parts.chain]

        whole = Curves(parts.cubics, parts.kinds, parts.starts[::3], edges.curves.closed)
        pieces = whole.take(edges.twin)
        index = whole.segments_of(edges.twin)[pieces.reversal(edges.backwards)]
        pieces = pieces.reversed(edges.backwards)
        starts = pieces.starts[cut.parent.searchsorted(np.arange(len(cut.whole) + 1))]
        chains = Curves(pieces.cubics, pieces.kinds, starts, cut.whole.closed)
        return chains.keep(stays[index]), of_knot[index][stays[index]]
