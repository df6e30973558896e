"""A limit on nodes as a dialog takes it: it is met, or nothing changes."""

from ...geometry.plane import norm
from ...options import Settings
from ...pipeline.outcome import Outcome
from ..rounding import KEPT_PRECISION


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
