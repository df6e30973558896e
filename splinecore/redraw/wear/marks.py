"""The marks that tell a worn path from a finished one. `prices` says what each is worth."""

from __future__ import annotations

import numpy as np

from ...geometry import ragged
from ...geometry.circles import Moments
from ...geometry.cubics import point_at
from ...geometry.curves import ARC_PART, Curves
from ...geometry.features import Features
from ...geometry.plane import is_level
from ...geometry.ragged import Array
from .. import prices
from .grain import Pieces, stairs


def _alike(a: Array, b: Array | float, share: float = prices.EXACT) -> Array:
    return np.abs(a - b) < share * np.abs(b)


def _of_machines(seen: Features) -> dict[str, Array]:
    (leave, arrive), (short, long) = seen.bends, np.sort(seen.handles, axis=0)
    sweep, skew, turn = np.abs(leave + arrive), np.abs(leave - arrive), np.abs(seen.turn)
    free = ~seen.straight & (seen.arc_curvature == 0)
    # How far each handle goes towards the point where the tangents meet: 2/3 in a parabola.
    reach = seen.handles * np.sin(sweep) / (np.abs(np.sin([arrive, leave])) + 1e-9)
    even = free & _alike(*reach) & ~_alike(reach[0], 2 / 3, prices.EXACT / 4)
    between_lines = seen.straight & seen.straight[seen.before]
    return {
        "stair": stairs(seen, seen.curves.sizes()),
        "kink": (turn < prices.KINK) & ~seen.opens & (between_lines | (turn > 2 * prices.EXACT)),
        "even": even * np.where(skew > sweep / 2, 3, 1),  # a lopsided one is no chance
        "hook": free & (skew > np.maximum(0.7 * sweep, prices.HOOK)) & (long < 1.5 * short),
    }


def _of_designers(seen: Features, lumpy: Array) -> dict[str, Array]:
    curved, (short, long) = ~seen.straight, np.sort(seen.handles, axis=0)
    smooth, (ahead, behind) = ~seen.kinked & ~seen.opens, seen.handles * seen.length
    return {
        # Any piece of a worn circle is nearly an arc.
        "arc": (np.abs(seen.arc_curvature) * seen.length > prices.SLIGHT) & ~lumpy,
        "extreme": (curved | curved[seen.before])
        & smooth
        & is_level(seen.tangents[0], prices.EXACT / 10),
        "dragged": curved & curved[seen.before] & smooth & _alike(ahead, behind[seen.before]),
        "pulled": curved & (long > 1.8 * short),
    }


def _repeats(seen: Features) -> Array:
    """Mark the segments that soon come again, turned. Those of a grid come again unturned."""
    repeats, later = np.zeros(len(seen.length), bool), seen.after[seen.after]
    for _ in range(2):  # the third and the fourth after it
        later = seen.after[later]
        same = _alike(seen.length, seen.length[later], prices.EXACT / 10) & ~seen.ends[later]
        same &= np.abs(seen.turn - seen.turn[later]) < prices.EXACT / 4
        repeats |= same & ~is_level(seen.chord * seen.chord[later].conj(), prices.EXACT)
    return repeats


def _near_misses(pieces: Pieces) -> Array:
    """Return the share of each chain that just misses being straight, and that again for level."""
    sums, exact = pieces.sums, prices.UNSEEN / 2
    bow, tilt = np.sqrt(np.abs(sums.line_error()) / sums.n), np.abs(np.angle(sums.zz**2)) / 4
    lines = sums.n * (sums.n > 12 * prices.USUAL) * (bow < prices.USUAL / 2)
    bent = np.sqrt(pieces.error / sums.n) > exact
    tilted = (tilt < prices.NEARLY_LEVEL) & (np.maximum(tilt * sums.n / 3, bow) > exact / 2)
    missed = np.bincount(pieces.chain, lines * bent + lines * tilted)
    return missed / np.bincount(pieces.chain, sums.n)


def _lumpy_rings(curves: Curves) -> Array:
    """Mark the chains that just miss being a circle."""
    sizes, laps = curves.sizes() + 1e-50, 3 * curves.starts
    cubics = (curves.cubics - curves.first_points[curves.chain]) * (1 / sizes)[curves.chain]
    points = point_at(cubics[:, None], np.arange(3)[:, None] / 3).T.ravel()
    sums = Moments.of(points, laps, np.ones(len(points)))[1]
    off = np.sqrt(np.abs(sums.circle_error()) / sums.n)
    closed = np.abs(curves.first_points - curves.last_points) < prices.MEANT * sizes
    return closed & (off > prices.UNSEEN) & (off < prices.USUAL / 2)


def log_odds(seen: Features, pieces: Pieces, owner: Array) -> Array:
    """Return, for each chain, the logarithm of the odds that its path is worn."""
    curves, worth = seen.curves, prices.MARKS
    node, lumpy = curves.kinds != ARC_PART, _lumpy_rings(curves)
    nodes = np.maximum(ragged.count_true(node, curves.starts), 1)
    machine, designer = (
        np.add.reduceat(
            sum(worth[name] * m for name, m in marks.items()) * node, curves.starts[:-1]
        )
        for marks in (_of_machines(seen), _of_designers(seen, lumpy[curves.chain]))
    )
    repeated = ragged.count_true(_repeats(seen) & node, curves.starts) / nodes
    # A node that is not needed says nothing of a designer, and few nodes say little at all.
    few = prices.FEW_NODES
    needed = np.minimum((np.bincount(pieces.chain) + few) / (nodes + few), 1)
    say = np.sqrt(np.minimum(np.bincount(owner, nodes) / prices.ENOUGH_NODES, 1))[owner]
    odds = say * (machine + needed * designer) / nodes
    odds += worth["miss"] * (_near_misses(pieces) + lumpy) - worth["surplus"] * np.log(needed)
    # Wear does not repeat itself, so what is repeated says nothing for it.
    return worth["none"] + (1 - repeated) * odds + say * worth["repeat"] * repeated
