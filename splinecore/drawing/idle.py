"""A path that would neither move visibly nor lose a node keeps its `d`, and so its arcs."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.curves import KINK, LINE
from ..geometry.graphs import components
from ..geometry.plane import ROUNDOFF, TINY, cross, dot, unit
from ..geometry.ragged import Array
from ..methods import Family, Method
from ..options import Settings
from ..pipeline.outcome import Outcome
from ..topology.paths import Paths
from .choices import PRECISION

UNSEEN = 1e-3  # of a subpath's size: a move that nobody sees without zooming in


def _bent(paths: Paths) -> Array:
    """Mark the chains that are not one straight line."""
    curves = paths.curves
    along = unit(curves.cubics[3] - curves.cubics[0])
    first = along[curves.starts[:-1]][curves.chain]
    turns = (np.abs(cross(first, along)) > ROUNDOFF) | (dot(first, along) <= 0)
    return curves.have(turns | (curves.kinds != LINE))


def _beside_a_written_path(source: Paths, written: Array, moved: Array) -> Array:
    """Mark the paths that a border links to a written one, through paths that have `moved`."""
    path, edge = source.path[source.curves.chain], source.borders.edge
    counts = (written | moved)[path] & source.shares[source.curves.chain]
    one_owner = np.zeros(edge.max() + 1, np.intp)
    one_owner[edge[counts]] = path[counts]
    group = components(np.stack([path[counts], one_owner[edge[counts]]]), len(written))
    return np.bincount(group, written)[group] > 0


def without_idle_changes(
    paths: Paths, outcome: Outcome, method: Method, settings: Settings
) -> Outcome:
    source, count = outcome.source, paths.path.max() + 1
    if settings.extrema and method.family in Family.REFIT:  # nodes were asked for
        return outcome
    changed = np.bincount(outcome.changed, minlength=count) > 0
    idle = changed & (np.bincount(paths.path) == np.bincount(source.path, minlength=count))
    nodes = np.bincount(paths.path, paths.curves.node_counts())
    idle &= nodes <= np.bincount(source.path, outcome.nodes_written(), count)
    if method.family not in Family.REFIT:  # a spline takes out kinks, however little it moves
        curved = np.bincount(source.path, outcome.curves.have(outcome.curves.kinds != LINE), count)
        idle &= (np.bincount(paths.path, _bent(paths)) == 0) | (curved == 0) & (
            method.family in Family.SPLINE
        )
    elif settings.corners == "round":
        idle &= np.bincount(paths.path, paths.curves.have(paths.curves.turns() > KINK)) == 0
    if not idle.any():
        return outcome
    from ..proof.hausdorff import stay_within  # most runs have no such path

    chains = np.flatnonzero(idle[source.path])
    old, new = paths.curves.take(np.flatnonzero(idle[paths.path])), outcome.curves.take(chains)
    same = stay_within(old, new, UNSEEN * np.maximum(old.sizes(), TINY))
    same &= old.closed == new.closed
    if settings.join:  # it may have taken in a line, however short
        ends_stay = (old.first_points == new.first_points) & (old.last_points == new.last_points)
        same &= old.closed | ends_stay
    idle[source.path[chains[~same]]] = False
    # Both sides of a border are written, or neither, unless it was exact and has not moved.
    shared = np.flatnonzero((source.shares & idle[source.path])[chains])
    if len(shared) and (changed & ~idle)[source.path[source.shares]].any():
        still = stay_within(old.take(shared), new.take(shared), np.full(len(shared), PRECISION))
        still &= source.weld_lengths[chains[shared]] == 0
        moved = np.bincount(source.path[chains[shared[~still]]], minlength=count) > 0
        idle &= ~(moved & _beside_a_written_path(source, changed & ~idle, moved))
    kept = np.flatnonzero(idle[source.path[chains]])
    return outcome._replace(
        curves=outcome.curves.replaced(chains[kept], old.take(kept)),
        changed=ragged.without(outcome.changed, np.flatnonzero(idle)),
    )
