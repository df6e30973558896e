"""What drawing takes, whatever the method: runs without repeated nodes, and no new crossings."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.curves import ARC_PART, SAME_NODE_PX, Curves
from ..geometry.plane import NO_LENGTH, bounds, dot, norm
from ..geometry.ragged import Array
from ..methods import Method
from ..methods.outlines import Tolerances
from ..options import Settings
from ..topology.edges import Edges
from ..topology.paths import Paths

SAME_NODE_SHARE = 2e-6  # of a run's size, where that is less than SAME_NODE_PX
ENDS, ALL_POINTS = slice(3, 4), slice(1, 4)  # of a segment's control points


class Work(NamedTuple):
    """One method, and the edges that it is to draw."""

    paths: Paths
    edges: Edges
    method: Method
    settings: Settings
    of_chains: Tolerances
    of_edges: Tolerances


class Drawn(NamedTuple):
    curves: Curves  # a chain for each edge
    done: Array  # the edges that the method took
    warnings: tuple[str, ...] = ()


class Refusal(Exception):
    """The method cannot take some paths. `causes` has the cause for each of them."""

    def __init__(self, causes: dict[int, str], path: Array) -> None:
        self.causes = {int(path[run]): cause for run, cause in causes.items()}


def differing(old: Curves, new: Curves) -> Array:
    differs = old.counts != new.counts
    alike = np.flatnonzero(~differs)
    old, new = old.take(alike), new.take(alike)
    differs[alike] = old.have((old.cubics != new.cubics).any(axis=0))
    return differs


def solid_segments(runs: Curves, points: slice) -> Array:
    """Mark the segments in which one of these control points is away from the start."""
    low, high = bounds(runs.cubics[3], runs.starts)
    same = np.clip(SAME_NODE_SHARE * norm(high - low), NO_LENGTH, SAME_NODE_PX)
    offsets = runs.cubics[points] - runs.cubics[0]
    return dot(offsets, offsets).max(axis=0) > np.repeat(same * same, runs.counts)


def between_nodes(runs: Curves) -> Curves:
    """Make each arc one segment again. Only the end points mean anything afterwards."""
    begins = runs.kinds != ARC_PART
    begins[runs.starts[:-1]] = True
    if begins.all():
        return runs
    edges = runs.keep(begins)
    last = np.append(np.flatnonzero(begins)[1:], len(begins)) - 1
    edges.cubics[3] = runs.cubics[3, last]
    if runs.places is not None:
        edges.placed[1] = runs.places[1, last]
    return edges


def three_distinct_nodes(edges: Curves, solid: Array) -> Array:
    second = edges.cubics[3, ragged.first_true(solid, edges.starts)]
    end, first = edges.cubics[3], edges.first_points
    third = solid & (end != first[edges.chain]) & (end != second[edges.chain])
    return edges.have(third) & (ragged.count_true(solid, edges.starts) >= 2 + edges.closed)


def without_repeats(runs: Curves, solid: Array) -> Curves:
    kept = runs.keep(solid)
    if kept is not runs:
        kept.cubics[0, kept.starts[:-1]] = runs.first_points
        kept.cubics[3, kept.starts[1:] - 1] = runs.last_points
        kept.welded()
    return kept


def uncrossed(work: Work, drawn: Drawn, neighbours: Array, alone_too: bool) -> Drawn:
    """Keep the chains that are `neighbours` apart. `alone_too` keeps each other path off itself."""
    paths, edges, settings = work.paths, work.edges, work.settings
    together = neighbours | (settings.crossings == "avoid")
    if settings.crossings == "allow" or not (alone_too or together.any()):
        return drawn
    from ..topology.crossings.avoid import without_new_crossings  # only some runs need it

    group = np.where(together, paths.path[together.argmax()], paths.path)[edges.chain]
    most = settings.nodes.give_up_past if settings.nodes else np.inf
    watched = together[edges.chain] | alone_too
    curves, warnings = without_new_crossings(
        edges, drawn.curves, group, watched, work.of_edges.px, work.method, most
    )
    return Drawn(curves, drawn.done, warnings)
