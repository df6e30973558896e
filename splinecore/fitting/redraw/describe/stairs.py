"""The slope that the steps of a pixel outline stand for.

The shape passes the middle of each step of one pixel. How far the step's slope runs back along a
tread is told by the tread on its other side.
"""

import numpy as np

from ....batch.curves import Curves
from ....batch.plane import unit
from ....batch.ragged import Array
from ...reading.features import Features


def whole_treads(source: Curves, stepped: Array) -> Curves:
    """Make one edge of each straight run in the chains marked."""
    begins = Features(source).kinked | ~stepped[source.chain]
    begins[source.starts[:-1]] = True
    if begins.all():
        return source
    edges, last = source.keep(begins), np.append(np.flatnonzero(begins)[1:], len(begins)) - 1
    edges.cubics[3], edges.placed[1] = source.cubics[3, last], source.placed[1, last]
    return edges


def onto_slope(edges: Curves, pixel: Array, edge: Array, share: Array) -> Array:
    """Return the move, in pixels, of the points that lie this share along these edges."""
    seen = Features(edges)
    before, after, length = seen.before, seen.after, seen.length / pixel[edges.chain]
    step = (length < 1.5) & (seen.turn * seen.turn[after] < 0) & ~seen.ends
    reach = np.where(step[before] & step[after], length / 2, length)
    move = np.zeros(len(edge), complex)
    for side, gone, way in ((before, share, -0.5), (after, 1 - share, 0.5)):
        ramp = np.minimum(reach, length[side[side]])[edge]
        height = np.maximum(1 - gone * length[edge] / (ramp + 1e-9), 0) * way
        move += (unit(seen.chord) * step)[side][edge] * height
    return np.where(step[edge], unit(seen.chord[edge]) * (0.5 - share), move)
