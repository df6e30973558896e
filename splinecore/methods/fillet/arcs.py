"""Each corner becomes a circular arc, tangent to both its sides. The rest does not move."""

import numpy as np

from ...batch import ragged
from ...batch.curves import KINK, Curves
from ...batch.plane import from_xy, rotated
from ...batch.ragged import Array
from ...fitting.outlines import Outlines
from ...options import Settings
from .circles import Corners, largest_circles
from .sides import Sides

QUARTER_ERROR = 2.73e-4  # of the radius, for one cubic. It falls with the sixth power of the sweep.
ACCURACY = 0.03  # px, which one cubic a quarter turn gives up to a radius of 110 px
MOST_CUBICS = 16  # to a quarter turn
SLIVER_PX, SLIVER_SHARE = 2e-3, 1e-3  # a rest of a side under both of these goes to the arc
AUTOMATIC_SHARE = 0.07  # of a run's diagonal: a tenth of a square's side


def _corners(curves: Curves, settings: Settings) -> tuple[Array, Array]:
    """Mark the segments that start in a corner to round, and in one to keep."""
    turns = curves.turns()
    # The margin keeps a right angle from being "sharper than 90°" by rounding.
    past_angle = turns > np.radians(settings.corner_angle) + 1e-9
    kept = past_angle & (settings.corners == "keep")
    if "corner_angle" in settings.given and settings.corners != "keep":
        return past_angle, kept
    return (turns > KINK) & ~kept, kept


def _arcs(corners: Corners, state: Array) -> Curves:
    before, after = corners.spots(state)
    radius, sweep = state[2], corners.sweeps(before, after)
    per_quarter = np.clip((radius * (QUARTER_ERROR / ACCURACY)) ** (1 / 6), 1, MOST_CUBICS)
    counts = np.maximum(np.ceil(sweep / (np.pi / 2) * per_quarter - 1e-3), 1).astype(np.intp)
    arc, number = ragged.owners(counts), ragged.ranges(0, counts)
    share = np.stack([number, number + 1]) / counts[arc]
    leave, bend = before.direction[arc], (corners.hand * radius)[arc]
    directions = rotated(leave, share * (corners.hand * sweep)[arc])
    swing = (directions - leave) * bend
    ends = corners.point[arc] + (before.offset[arc] + from_xy(swing.imag, -swing.real))
    handles = directions * (4 / 3 * np.tan(sweep / counts / 4) * radius)[arc]
    cubics = np.stack([ends[0], ends[0] + handles[0], ends[1] - handles[1], ends[1]])

    # The first half of an arc stands for what it took of the side before, the second for the rest.
    sides, late = corners.sides, np.stack([share[0] >= 0.5, share[1] > 0.5])
    side, taken = np.where(late, *corners.pair[::-1, arc]), np.abs(2 * share - 1)
    distance = np.where(late, taken * state[1, arc], sides.lengths[side] - taken * state[0, arc])
    return Curves.of(
        cubics, counts, np.zeros(len(counts), bool), places=sides.places(side, distance)
    )


def _weld(result: Curves, is_arc: Array, source: Curves) -> None:
    """Take the arcs' ends, with their handles, to their neighbours and to the open ends."""
    cubics, (before, after) = result.cubics, ragged.neighbours(result.starts, result.closed)
    open_ = ~result.closed
    first, last = result.starts[:-1][open_], result.starts[1:][open_] - 1
    start = np.where(is_arc & ~is_arc[before], cubics[3, before], cubics[0])
    start[first] = source.first_points[open_]
    end = start[after]
    end[last] = source.last_points[open_]
    cubics[1:3] += np.stack([start, end]) - cubics[::3]
    cubics[::3] = start, end
    places = result.placed
    places[0] = np.where(is_arc & ~is_arc[before], places[1, before], places[0])
    places[1] = np.where(is_arc, places[0, after], places[1])
    places[0, first], places[1, last] = source.end_places[:, open_]


def fillet(runs: Outlines, settings: Settings) -> Curves:
    curves = runs.curves
    sharp, kept = _corners(curves, settings)
    if not sharp.any():
        return curves
    cut = curves.cut(sharp | kept)
    sides, first_side = Sides(cut.pieces), np.searchsorted(cut.parent, np.arange(len(curves) + 1))
    after = np.flatnonzero(sharp[cut.order[cut.pieces.starts[:-1]]])
    before = ragged.neighbours(first_side, curves.closed)[0][after]
    corners = Corners.between(sides, np.stack([before, after]))
    if str(settings.radius) == "auto":
        radius = AUTOMATIC_SHARE * curves.sizes()[cut.parent[after]]
    else:
        radius = np.full(len(after), settings.radius_px)
    state = largest_circles(corners, radius)
    rounded = np.flatnonzero(state[2] > 0)
    corners, state = corners.take(rounded), state[:, rounded]

    head, tail = np.zeros((2, len(cut.pieces)))
    tail[corners.pair[0]], head[corners.pair[1]] = state[:2]
    rests = sides.trimmed(head, tail, np.minimum(SLIVER_PX, SLIVER_SHARE * (head + tail)))
    # Each arc follows the side before it, so a ring that started in a corner starts on a side.
    both = Curves.concatenate([rests, _arcs(corners, state)])
    side = np.append(np.arange(len(rests)), corners.pair[0])
    segments = both.segments_of(np.argsort(side, kind="stable"))
    counts = np.bincount(cut.parent[side[both.chain]], minlength=len(curves))
    result = both.pick(segments, ragged.offsets(counts), curves.closed)
    _weld(result, segments >= len(rests.kinds), curves)
    return result.restarted(curves.first_points)
