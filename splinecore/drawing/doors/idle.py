"""From the menu, a path that would neither move visibly nor lose a node keeps its `d`."""

from __future__ import annotations

import numpy as np

from ...geometry.plane import TINY
from ...options import Settings
from ...pipeline.outcome import Outcome
from ...topology.paths import Paths

UNSEEN = 1e-3  # of a subpath's size: a move that nobody sees without zooming in


def without_idle_changes(paths: Paths, outcome: Outcome, settings: Settings) -> Outcome:
    """Take back the changes that gain nothing, but would turn arcs into cubics or round numbers."""
    source, count = outcome.source, paths.path.max() + 1
    if settings.extrema:  # nodes were asked for
        return outcome
    idle = np.isin(np.arange(count), outcome.changed)
    idle &= np.bincount(paths.path) == np.bincount(source.path, minlength=count)
    nodes = np.bincount(paths.path, paths.curves.node_counts())
    idle &= nodes <= np.bincount(source.path, outcome.nodes_written(), count)
    if not idle.any():
        return outcome
    from ...proof.hausdorff import stay_within  # most runs have no such path

    chains = np.flatnonzero(idle[source.path])
    old, new = paths.curves.take(np.flatnonzero(idle[paths.path])), outcome.curves.take(chains)
    same = stay_within(old, new, UNSEEN * np.maximum(old.sizes(), TINY)) & (
        old.closed == new.closed
    )
    if settings.join:  # it may have taken in a line, however short
        same &= old.closed | (old.first_points == new.first_points) & (
            old.last_points == new.last_points
        )
    idle[source.path[chains[~same]]] = False
    # Both sides of a border are written, or neither.
    sharing = np.intersect1d(
        source.path[(source.weld_lengths > 0) | settings.shared_borders], outcome.changed
    )
    idle[sharing] = idle[sharing].all()
    kept = np.flatnonzero(idle[source.path[chains]])
    return outcome._replace(
        curves=outcome.curves.replaced(chains[kept], old.take(kept)),
        changed=outcome.changed[~idle[outcome.changed]],
    )
