"""Polygons round sets of regions. Wherever two of them share a border, they share its points."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.graphs import components
from ..geometry.ragged import Array
from .network import FINE
from .regions import OUTSIDE, Regions

BLURRED = 7  # sides next to a junction


class Rings(NamedTuple):
    points: Array  # complex, in pixels
    is_fixed: Array  # (points,) the edge to the next stays as it is: the frame, or a square's side
    counts: Array  # (rings,)
    name: Array  # (rings,) alike for two that are the same ring, whichever way round; or −1
    grain: Array  # (rings,) how worn it is
    clockwise: Array  # (rings,) as the picture is seen: it runs round a part, not a hole


def _in_order(after: Array) -> tuple[Array, Array]:
    """Return the items of a permutation cycle by cycle, and the sizes of the cycles."""
    every = np.arange(len(after))
    first = components(np.stack([every, after]), len(after))
    is_last = after == first
    ahead, to_go = np.where(is_last, every, after), (~is_last).astype(np.intp)
    counts = np.bincount(first)[np.flatnonzero(first == every)]
    for _ in range(int(counts.max()).bit_length()):
        to_go, ahead = to_go + to_go[ahead], ahead[ahead]
    return np.lexsort((-to_go, first)), counts


class Contours:
    """Each side has a point, between its two cells; and so has each corner where borders meet."""

    def __init__(
        self,
        regions: Regions,
        lead: Array,
        origin: complex,
        window: tuple[complex, complex],
        shaken: Array,
    ) -> None:
        """`window` has the corners of the picture's frame, which may cut through a cell.

        The first cell lies at `origin`. `shaken` has how far noise moves each side.
        """
        self.shaken = shaken
        self.regions, width, heading = regions, regions.width, regions.heading
        # A corner has the number of the cell below it and to its right.
        self.start = regions.cell + np.array([0, 1, width + 1, width])[heading]
        self.end = regions.opposite(self.start)
        outside = regions.colour == OUTSIDE
        self.on_frame = outside[regions.own] | outside[regions.other]

        row, column = np.divmod(regions.cell, width)
        own = lead[np.clip(row - 1, 0, len(lead) - 1), np.clip(column - 1, 0, width - 3)] + 1.0
        middle = column - 0.5 + 1j * (row - 0.5)
        # Both listings of a side have to give the very same number.
        points = middle * regions.opposite(own) + regions.opposite(middle) * own
        low, high = window
        origin *= FINE
        self.points = (points / (own + regions.opposite(own)) + origin) / FINE

        corners, corner, degree = np.unique(self.start, return_inverse=True, return_counts=True)
        inner = np.bincount(corner, ~self.on_frame).clip(1)
        x, y = (
            np.bincount(corner, v * ~self.on_frame) / inner
            for v in (self.points.real, self.points.imag)
        )
        row, column = np.divmod(corners, width)
        ends = np.stack([column == 1, column == width - 1, row == 1, row == len(lead) + 1])
        x = np.select(list(ends[:2]), [low.real, high.real], x)
        y = np.select(list(ends[2:]), [low.imag, high.imag], y)
        self.junctions = (x + 1j * y)[corner]
        self.corners = ((column - 1 + 1j * (row - 1) + origin) / FINE)[corner]
        self.at_junction = ((degree > 2) | (ends.sum(axis=0) > 1))[corner]

    def _is_needed(self, sides: Array, starts: Array) -> Array:
        """Leave out the points beside a junction: it is blurred, and needs room to be moved."""
        before, after = ragged.neighbours(starts, np.ones(len(starts) - 1, bool))
        since = np.where(self.at_junction[sides], 0, 2 * BLURRED + 2).astype(np.int8)
        until = since[after]
        for _ in range(BLURRED + 2):
            since, until = np.minimum(since, since[before] + 1), np.minimum(until, until[after] + 1)
        return (np.abs(since - until) < 2) | (np.minimum(since, until) >= BLURRED)

    def around(self, inside: Array, squares: bool) -> Rings:
        """Return the outlines of the marked regions, taken as one. Squares keep their corners."""
        regions = self.regions
        sides = np.flatnonzero(inside[regions.own] & ~inside[regions.other])
        key = self.start[sides].astype(np.int64) * 4 + regions.heading[sides]
        sides, key = sides[key.argsort()], np.sort(key)
        # Where two cells touch only at a corner, turn right, and so stay with the same one.
        end = self.end[sides].astype(np.int64) * 4
        right = end + ((regions.heading[sides] + 1) & 3)
        turned = np.minimum(key.searchsorted(right), len(key) - 1)
        order, counts = _in_order(np.where(key[turned] == right, turned, key.searchsorted(end)))
        sides, starts = sides[order], ragged.offsets(counts)

        meets = self.at_junction[sides]
        kept = np.column_stack([meets, ~self.on_frame[sides] & self._is_needed(sides, starts)])
        points = np.column_stack([self.junctions[sides], self.points[sides]])[kept]
        on_frame = self.on_frame[sides].repeat(2)[kept.ravel()]
        if squares:
            before = ragged.neighbours(starts, np.ones(len(counts), bool))[0]
            turns = regions.heading[sides] != regions.heading[sides[before]]
            kept, points = np.outer(turns, [True, False]), self.corners[sides[turns]]
            on_frame = np.ones(len(points), bool)
        name = np.minimum.reduceat(sides % (len(self.start) >> 1), starts[:-1])
        name[ragged.count_true(self.at_junction[sides], starts) + squares > 0] = -1
        # A ring starts at its top left corner, so its first side tells which way it goes.
        clockwise = regions.heading[sides[starts[:-1]]] == 0
        inner = ~self.on_frame[sides] + 1e-9
        grain = np.add.reduceat(self.shaken[sides] * inner, starts[:-1]) / np.add.reduceat(
            inner, starts[:-1]
        )
        return Rings(points, on_frame, ragged.count_true(kept, 2 * starts), name, grain, clockwise)
