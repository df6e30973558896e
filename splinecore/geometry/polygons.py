"""Runs of nodes: what the methods that ignore old handles work on."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from . import ragged
from .curves import Curves
from .places import between
from .plane import norm, unit
from .ragged import Array


@dataclass(frozen=True, eq=False)
class Polygons:
    """Runs of three or more nodes, none repeated in a row. A closed run lists each node once."""

    points: Array  # (nodes,) complex
    starts: Array  # (runs + 1,)
    closed: Array  # (runs,)
    pinned: Array  # (runs,) whether the result must start and end on the end nodes
    numbers: Array  # (nodes,) each node's index in its subpath, which picks its weight
    tolerance: Array  # (runs,) in px
    places: Array  # (2, edges) where each edge lies on the source: see places.py

    @classmethod
    def of(cls, curves: Curves, pinned: Array, numbers: Array, tolerance: Array) -> Polygons:
        """Take the nodes of `curves`. `numbers` is (2, segments), for their starts and ends."""
        ends = curves.starts[1:][~curves.closed]
        return cls(
            np.insert(curves.cubics[0], ends, curves.cubics[3, ends - 1]),
            ragged.offsets(curves.counts + ~curves.closed),
            curves.closed,
            pinned,
            np.insert(numbers[0], ends, numbers[1, ends - 1]),
            tolerance,
            curves.placed,
        )

    @cached_property
    def counts(self) -> Array:
        return np.diff(self.starts)

    @cached_property
    def neighbours(self) -> tuple[Array, Array]:
        return ragged.neighbours(self.starts, self.closed)

    @cached_property
    def open_ends(self) -> tuple[Array, Array]:
        """The first and the last node of each open run."""
        return self.starts[:-1][~self.closed], self.starts[1:][~self.closed] - 1

    @cached_property
    def edges(self) -> tuple[Array, Array]:
        """The edges into and out of each node. An open end gets half its one edge as the other."""
        before, after = self.neighbours
        first, last = self.open_ends
        into, out = self.points - self.points[before], self.points[after] - self.points
        into[first], out[last] = out[first] / 2, into[last] / 2
        return into, out

    def place_at(self, run: Array, position: Array) -> Array:
        """Return the places that lie these many edges from the start of their runs."""
        edges = self.counts - ~self.closed
        size = edges[run]
        position = np.where(self.closed[run], position % size, np.clip(position, 0, size))
        edge = np.minimum(position.astype(np.intp), size - 1)
        return between(self.places[:, ragged.offsets(edges)[run] + edge], position - edge)

    def with_handles(self, behind: Array, ahead: Array) -> Curves:
        """Return the curves whose handles lie at node − behind and node + ahead."""
        tail = np.delete(np.arange(len(self.points)), self.open_ends[1])
        head = self.neighbours[1][tail]
        start, end = self.points[tail], self.points[head]
        cubics = np.stack([start, start + ahead[tail], end - behind[head], end])
        return Curves.of(cubics, self.counts - ~self.closed, self.closed, places=self.places)

    def with_ends(
        self, behind: Array, ahead: Array, ends: str, scale: float | None = 1.0
    ) -> Curves:
        """Return `with_handles`, after applying the `ends` option to the ends of open runs.

        A `natural` end aims at its neighbour's handle, which leaves it no curvature. Its handle
        goes `scale` × half of the way there, or keeps its length if `scale` is None.
        """
        if ends == "natural":
            (first, last), (into, out) = self.open_ends, self.edges
            for handles, end, aim in (
                (ahead, first, out[first] - behind[first + 1]),
                (behind, last, into[last] - ahead[last - 1]),
            ):
                handles[end] = (
                    unit(aim) * norm(handles[end]) if scale is None else aim * (scale / 2)
                )
        return self.with_handles(behind, ahead)
