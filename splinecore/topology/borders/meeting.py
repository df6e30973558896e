"""Where the edges of a junction meet once they are drawn, and where that is on their lenders.

A position is the number of a drawn segment plus a parameter along it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geometry.cubics import nearest_parameter, point_at
from ...geometry.curves import KINK, Curves
from ...geometry.plane import TINY, dot, nearest_to_lines, norm, unit
from ...geometry.ragged import Array

FURTHEST = 0.85  # tolerances that a junction moves; `keep_promise` draws in a node beyond that
CORNER = 1.5  # tolerances: an edge that does not pass ends at a corner as near as this,
NODE = 0.1  # and any edge at a node as near as this
PASSING, STAYING = 100.0, 0.05  # weights, against that of an edge that ends


class Ends(NamedTuple):
    """Ends of edges that lie in the drawn runs."""

    junction: Array  # from 0, with none left out
    point: Array  # in the source
    holder: Array  # the drawn segment that stands for that
    passes: Array
    is_last: Array  # the edge lies before it in the run
    ends_run: Array  # and the run ends with it
    tolerance: Array
    room: Array  # how far it may move


def _position(drawn: Curves, ends: Ends, points: Array) -> tuple[Array, Array]:
    """Return the segment and the parameter nearest to each point, on the side of its edge."""
    three = np.stack([ends.holder, drawn.before[ends.holder], drawn.after[ends.holder]])
    cubics, column = drawn.cubics[:, three], np.arange(len(points))
    t = nearest_parameter(cubics.reshape(4, -1), np.tile(points, 3)).reshape(3, -1)
    best = norm(point_at(cubics, t) - points).argmin(axis=0)
    segment, t = three[best, column], t[best, column]

    corner = drawn.turns() > KINK
    is_corner = np.stack(
        [corner[three], corner[drawn.after[three]] & (drawn.after[three] != three)]
    )
    away = norm(cubics[::3] - points) / np.where(is_corner & ~ends.passes, CORNER, NODE)
    node = away.reshape(6, -1).argmin(axis=0)
    snaps = away.reshape(6, -1)[node, column] <= ends.tolerance
    segment, t = np.where(snaps, three[node % 3, column], segment), np.where(snaps, node >= 3, t)

    onward = np.where(ends.is_last, drawn.before[segment], drawn.after[segment])
    steps = (t == ~ends.is_last) & (onward != segment)
    segment, t = np.where(steps, onward, segment), np.where(steps, 1 - t, t)

    # A run may come back to where it began, and then its other end is just as near.
    other_end = ends.ends_run & (
        np.abs(segment + t - ends.holder - ends.is_last)
        > drawn.counts[drawn.chain[segment]] / 2 + 0.25
    )
    return np.where(other_end, ends.holder, segment), np.where(other_end, ends.is_last, t)


def meet(drawn: Curves, ends: Ends) -> tuple[Array, Array]:
    """Return the position at which to cut each end, and the point to which it then goes."""
    # One end speaks for each junction: of those that pass, the one with the longest segment.
    span = norm(drawn.cubics[3] - drawn.cubics[0])[ends.holder]
    order = np.lexsort((-span, ~ends.passes, ends.junction))
    chief = order[np.diff(ends.junction[order], prepend=-1) != 0]
    source, room = ends.point[chief], np.full(len(chief), np.inf)
    np.minimum.at(room, ends.junction, FURTHEST * ends.room)

    def within_room(points: Array) -> Array:
        share = room / (norm(points - source) + TINY)
        return np.where(share >= 1, points, source + (points - source) * np.minimum(share, 1))

    segment, t = _position(drawn, ends, ends.point)
    cubics = drawn.cubics[:, segment]
    normal = 1j * unit(point_at(cubics, t + 1e-3) - point_at(cubics, t - 1e-3))
    offset = dot(normal, point_at(cubics, t) - source[ends.junction])
    weight = np.where(ends.passes, PASSING, 1)
    point = within_room(source + nearest_to_lines(ends.junction, normal, offset, weight, STAYING))

    again, slid = _position(drawn, ends, point[ends.junction])
    segment = np.where(ends.passes, again, segment)
    t = np.where(again == segment, slid, t)
    on_chief = point_at(drawn.cubics[:, segment[chief]], t[chief])
    return segment + t, within_room(np.where(ends.passes[chief], on_chief, point))[ends.junction]
