"""Two tracings of a border say more than one: the lender moves to the middle between them."""

from dataclasses import replace

import numpy as np

from ...batch.curves import Curves
from ...batch.plane import dot, norm, unit
from ...batch.ragged import Array
from ..borders.lines import nearest_to_lines
from .beside import Beside
from .samples import Samples

FURTHEST = 0.4
STAYING = 0.5  # as much length speaks for leaving a node where it is


def _spans(samples: Samples, rows: Beside) -> Array:
    """Return how far to its left the middle of all tracings lies, for each sample."""
    there = samples.start[rows.other] + rows.t * samples.edge[rows.other]
    along = unit(samples.edge[rows.sample])
    left = dot(there - samples.middle[rows.sample], 1j * along)
    left *= np.abs(dot(along, unit(samples.edge[rows.other]))) > 0.9
    low, high = np.zeros((2, len(samples)))
    np.minimum.at(low, rows.sample, left)
    np.maximum.at(high, rows.sample, left)
    return (low + high) / 2


def node_shifts(samples: Samples, rows: Beside, fixed: Array) -> Array:
    """Return a shift for each segment's start. `fixed` marks chains."""
    curves, segment = samples.curves, samples.segment
    t = (np.arange(len(samples)) - samples.firsts[segment] + 0.5) / samples.counts[segment]
    node, weight = np.append(segment, curves.after[segment]), np.append(1 - t, t)
    normal, offset = np.tile(1j * unit(samples.edge), 2), np.tile(_spans(samples, rows), 2)
    shift = nearest_to_lines(node, normal, offset, weight * np.tile(samples.length, 2), STAYING)
    return unit(shift) * np.minimum(norm(shift), FURTHEST) * (curves.closed & ~fixed)[curves.chain]


def shifted(curves: Curves, shift: Array) -> Curves:
    cubics = curves.cubics + np.stack([shift, shift[curves.after]]).repeat(2, axis=0)
    return replace(curves, cubics=cubics).straightened()
