"""The searches that all stages share: the best point nearby, and the best partner."""

from __future__ import annotations

from typing import Callable, Tuple

import numpy as np

from ..geometry import ragged
from ..geometry.grid import Grid
from ..geometry.plane import norm
from ..geometry.ragged import Array

DETAIL = 8  # targets to a reach: those between them are left out, which bounds the work
Places = Tuple[Array, Array]  # points, and the groups within which they find each other


def nearest(asked: Places, targets: Places, reach: Array, cost: Callable | None = None) -> Places:
    """Return the cheapest target in reach, and its cost: the distance, unless another is given."""
    (here, group), (there, among) = asked, targets
    best, least = np.zeros(len(here), np.intp), np.full(len(here), np.inf)
    level = 2 ** np.ceil(np.log2(np.maximum(reach, 1)))
    gaps = norm(np.diff(there, prepend=0)) + 1e4 * np.abs(np.diff(among, prepend=0))
    passed, is_last = np.cumsum(gaps), np.roll(gaps, -1) > 2
    for size in ragged.distinct(level) if len(there) else ():
        some = np.flatnonzero(level == size)
        kept = np.flatnonzero(
            np.diff(passed // (size / DETAIL), prepend=-1) + (is_last | (size <= DETAIL))
        )
        for a, b in Grid(there[kept], among[kept], size).near(here[some], group[some]):
            a, b = some[a], kept[b]
            value = cost(a, b) if cost else norm(here[a] - there[b])
            first = ragged.argmax(-value, ragged.starts_of(a))
            best[a[first]], least[a[first]] = b[first], value[first]
    return best, least


def pairs(points: Array, group: Array, reach: Array) -> Array:
    """Return the (2, m) pairs of points in one group that are within that group's reach."""
    scaled = points / reach
    blocks = Grid(scaled, group, 1).near(scaled, group) if len(points) else ()
    found = [np.stack([a, b])[:, (a < b) & (norm(scaled[a] - scaled[b]) < 1)] for a, b in blocks]
    return np.hstack([np.zeros((2, 0), np.intp), *found])


def matched(links: Array, cost: Array, count: int) -> Array:
    """Take the (2, m) links from the cheapest up. Return each item's partner and link, or −1."""
    partner, link = [-1] * count, [-1] * count
    order = np.argsort(cost, kind="stable")
    for number, a, b in zip(order.tolist(), *links[:, order].tolist()):
        if partner[a] < 0 and partner[b] < 0:
            partner[a], partner[b], link[a], link[b] = b, a, number, number
    return np.array([partner, link], np.intp)
