"""What only the menu does, where a person sees the drawing and no script counts on the result."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.plane import TINY, norm
from ..options import Settings
from ..pipeline.outcome import Outcome
from ..topology.paths import Paths
from .choices import KEPT_PRECISION

UNSEEN = 1e-3  # of a subpath's size: a move that nobody sees without zooming in


def without_idle_changes(paths: Paths, outcome: Outcome, settings: Settings) -> Outcome:
    """A path that would neither move visibly nor lose a node keeps its `d`, with its arcs."""
    source, count = outcome.source, paths.path.max() + 1
    if settings.extrema:  # nodes were asked for
        return outcome
    idle = np.isin(np.arange(count), outcome.changed)
    idle &= np.bincount(paths.path) == np.bincount(source.path, minlength=count)
    nodes = np.bincount(paths.path, paths.curves.node_counts())
    idle &= nodes <= np.bincount(source.path, outcome.nodes_written(), count)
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
    # Both sides of a border are written, or neither.
    shares = source.shares | settings.shared_borders
    sharing = outcome.changed[ragged.among(outcome.changed, source.path[shares])]
    idle[sharing] = idle[sharing].all()
    kept = np.flatnonzero(idle[source.path[chains]])
    return outcome._replace(
        curves=outcome.curves.replaced(chains[kept], old.take(kept)),
        changed=outcome.changed[~idle[outcome.changed]],
    )


def _seams(outcome: Outcome) -> int:
    """Inkscape's status bar counts the two ends of a subpath as one node if they coincide."""
    curves = outcome.curves
    meet = norm(curves.last_points - curves.first_points) <= KEPT_PRECISION
    return int((meet & ~curves.closed & (outcome.nodes_written() > 1)).sum())


def why_out_of_reach(outcome: Outcome, settings: Settings) -> str:
    """Return nothing if the limit is met, by the count that the user sees."""
    assert settings.nodes is not None
    most = settings.nodes.of(int(outcome.source.curves.node_counts().sum()))
    nodes, seams = int(outcome.nodes_written().sum()), _seams(outcome)
    if nodes - seams <= most or not len(outcome.taken):
        return ""
    cause = f"{nodes - seams:,} nodes are the fewest possible, and --nodes allows {most:,}"
    both_ends = f" (the node tool shows {nodes:,}: where a line ends on its start, it counts two)"
    return cause + both_ends * bool(seams)
