"""The marks that tell a worn path from a finished one. `prices.ODDS` says what each is worth."""

import numpy as np

from ....batch import ragged
from ....batch.curves import ARC_PART
from ....batch.ragged import Array
from ... import prices
from ..features import Features, is_level
from .pieces import Pieces


def _alike(a: Array, b: Array | float) -> Array:
    return np.abs(a - b) < prices.EXACT * np.abs(b)


def node_marks(seen: Features) -> dict[str, Array]:
    """Return the share of each chain's nodes that bears each mark."""
    curves, curved, (leave, arrive) = seen.curves, ~seen.straight, seen.bends
    sweep, skew = np.abs(leave + arrive), np.abs(leave - arrive)
    arc = (seen.arc_curvature != 0) & (sweep > prices.SLIGHT)
    free, (short, long) = curved & ~arc, np.sort(seen.handles, axis=0)
    sides, smooth = 1 * curved + curved[seen.before], ~seen.kinked & ~seen.opens
    ahead, behind = seen.handles * seen.length
    # How far each handle goes towards the point where the tangents meet: 2/3 in a parabola.
    reach = seen.handles * np.sin(sweep) / (np.abs(np.sin([arrive, leave])) + 1e-9)
    even = free & _alike(*reach) & (np.abs(reach[0] - 2 / 3) > prices.EXACT / 6)
    marks = {
        "idle": (sides == 0) & (np.abs(seen.turn) < prices.SLIGHT) & ~seen.opens,
        "even": even * (1 + 2.0 * (skew > sweep / 2)),
        "hook": free & (skew > 0.7 * sweep) & (skew > 1.5 * prices.SLIGHT) & (long < 1.5 * short),
        "arc": arc,
        "extreme": (sides > 0) & smooth & is_level(seen.tangents[0], prices.EXACT / 10),
        "dragged": (sides == 2) & smooth & _alike(ahead, behind[seen.before]),
        "pulled": curved & (long > 1.8 * short),
        "cusp": (sides == 2) & (np.abs(seen.turn) > prices.BLUNT),
    }
    node, first = curves.kinds != ARC_PART, curves.starts[:-1]
    nodes = np.maximum(ragged.count_true(node, curves.starts), 1)
    return {name: np.add.reduceat(mark * node * 1.0, first) / nodes for name, mark in marks.items()}


def near_misses(pieces: Pieces) -> Array:
    """Return the share of each chain that just misses being straight, and that again for level."""
    sums, exact = pieces.sums, prices.UNSEEN / 2
    bow, tilt = np.sqrt(np.abs(sums.line_error()) / sums.n), np.abs(np.angle(sums.zz**2)) / 4
    lines = sums.n * (sums.n > 12 * prices.USUAL) * (bow < prices.USUAL / 2)
    bent = np.sqrt(pieces.error / sums.n) > exact
    tilted = (tilt < prices.SLIGHT / 4) & (np.maximum(tilt * sums.n / 3, bow) > exact / 2)
    return np.bincount(pieces.chain, lines * bent + lines * tilted) / np.bincount(
        pieces.chain, sums.n
    )
