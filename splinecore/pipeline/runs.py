"""Runs of segments made ready for a method: no repeated nodes, and cut at corners."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry import ragged
from ..geometry.cubics import straight
from ..geometry.curves import ARC_PART, LINE, SAME_NODE_PX, Curves, Cut
from ..geometry.plane import NO_LENGTH, ROUNDOFF, bounds, dot, norm, turn
from ..geometry.polygons import Polygons
from ..geometry.ragged import Array
from ..methods import Method
from ..methods.outlines import Outlines, Tolerances
from ..options import Settings

SAME_NODE_SHARE = 2e-6  # of a run's size, where that is less than SAME_NODE_PX


def _solid(runs: Curves, points: slice) -> Array:
    """Mark the segments in which one of these control points is away from the start."""
    low, high = bounds(runs.cubics[3], runs.starts)
    same = np.clip(SAME_NODE_SHARE * norm(high - low), NO_LENGTH, SAME_NODE_PX)
    offsets = runs.cubics[points] - runs.cubics[0]
    return dot(offsets, offsets).max(axis=0) > np.repeat(same * same, runs.counts)


def _between_nodes(runs: Curves) -> Curves:
    """Make each arc one segment again. Only the end points mean anything afterwards."""
    begins = runs.kinds != ARC_PART
    begins[runs.starts[:-1]] = True
    if begins.all():
        return runs
    edges = runs.keep(begins)
    last = np.append(np.flatnonzero(begins)[1:], len(begins)) - 1
    edges.cubics[3], edges.placed[1] = runs.cubics[3, last], runs.placed[1, last]
    return edges


def _three_distinct_nodes(edges: Curves, solid: Array) -> Array:
    second = edges.cubics[3, ragged.first_true(solid, edges.starts)]
    end, first = edges.cubics[3], edges.first_points
    third = solid & (end != first[edges.chain]) & (end != second[edges.chain])
    return edges.have(third) & (ragged.count_true(solid, edges.starts) >= 2 + edges.closed)


def _without_repeats(runs: Curves, solid: Array) -> Curves:
    kept = runs.keep(solid)
    if kept is not runs:
        kept.cubics[0, kept.starts[:-1]] = runs.first_points
        kept.cubics[3, kept.starts[1:] - 1] = runs.last_points
        kept.welded()
    return kept


def _beside_sides(edges: Curves) -> Array:
    """Mark the nodes of the sides that keep a run from being ordered, as a chart's area has."""
    along, marks = edges.cubics[3] - edges.cubics[0], np.zeros(len(edges.kinds), bool)
    for step in (along.imag, along.real):
        is_side = np.abs(step) <= SAME_NODE_PX
        one_way = ~(edges.have((step > 0) & ~is_side) & edges.have((step < 0) & ~is_side))
        marks = np.where(one_way[edges.chain], is_side != is_side[edges.before], marks)
    return marks


def _cut_at_corners(edges: Curves, charts: Array, settings: Settings) -> Cut:
    """The runs marked as `charts` are also cut at their sides."""
    corners = np.zeros(len(edges.kinds), bool)
    if charts.any():
        corners = _beside_sides(edges) & charts[edges.chain]
    if settings.corners == "keep":
        along = edges.cubics[3] - edges.cubics[0]
        # The margin keeps a right angle from being "sharper than 90°" by rounding.
        sharpest = np.radians(settings.corner_angle) + ROUNDOFF
        corners |= np.abs(turn(along[edges.before], along)) > sharpest
    return edges.cut(corners)


class Job:
    """A method applied to the runs that have enough nodes, which `chosen` lists.

    The runs have places, and those of the result follow from them.
    """

    def __init__(
        self,
        runs: Curves,
        pinned: Array,
        bordering: Array,
        tolerances: Tolerances,
        method: Method,
        settings: Settings,
    ) -> None:
        self.method, self.settings = method, settings
        self.function, self.check = method.load()
        edges = _between_nodes(runs)
        solid = _solid(edges, slice(3, 4))
        enough = _three_distinct_nodes(edges, solid)
        if method.takes_leaves:
            has_curve = edges.have(solid & (edges.kinds != LINE))
            enough |= has_curve & ((ragged.count_true(solid, edges.starts) > 1) | method.reads_wear)
        if method.refits and settings.extrema:  # a loop of one curve has extremes too
            enough |= runs.have(_solid(runs, slice(1, 4)) & (runs.kinds != LINE))
        self.chosen = np.flatnonzero(enough)
        self.input: Outlines | Polygons
        if method.reads_curves:
            runs = runs.take(self.chosen)
            runs, self.source = _without_repeats(runs, _solid(runs, slice(1, 4))), self.chosen
            self.input, self.sizes = Outlines(runs, *tolerances.take(self.chosen)), runs.counts
            return
        edges = _without_repeats(edges.take(self.chosen), solid[enough[edges.chain]])
        self.cut = cut = _cut_at_corners(edges, bordering[self.chosen] & method.monotone, settings)
        self.bent = np.flatnonzero(cut.pieces.counts > 1)
        self.source = self.chosen[cut.parent[self.bent]]
        numbers = np.stack([ragged.ranges(first, edges.counts) for first in (0, 1)])
        numbers[1, edges.starts[1:][edges.closed] - 1] = 0
        self.input = Polygons.of(
            cut.pieces.take(self.bent),
            (cut.pinned() | pinned[self.chosen[cut.parent]])[self.bent],
            numbers[:, cut.order[cut.pieces.segments_of(self.bent)]],
            tolerances.px[self.source],
        )
        self.sizes = self.input.counts

    def refusals(self) -> dict[int, str]:
        """Return the runs that the method cannot take, each with the cause."""
        if not len(self.source):
            return {}
        causes = self.check(self.input, self.settings)
        most, counts = self.method.most_nodes, self.sizes
        for run in np.flatnonzero(counts > (most or np.inf)).tolist():
            causes[run] = (
                f"it has {counts[run]:,} nodes, and {self.settings.method} takes {most:,} at most;"
                f" try {self.method.instead}"
            )
        return {int(self.source[run]): cause for run, cause in causes.items()}

    def result(self, picked: Array | None = None) -> Curves:
        """Return one chain for each chosen run, of which there must be some."""
        if picked is not None:
            return self.function(self.input, self.settings, picked)
        if self.method.reads_curves:
            return self.function(self.input, self.settings)
        pieces = self.cut.pieces
        if len(self.bent) < len(pieces):
            lines = straight(pieces.cubics[0], pieces.cubics[3])
            pieces = replace(pieces, cubics=lines, kinds=np.full_like(pieces.kinds, LINE))
        if len(self.bent):
            pieces = pieces.replaced(self.bent, self.function(self.input, self.settings))
        return self.cut.mend(pieces)
