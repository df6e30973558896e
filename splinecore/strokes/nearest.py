"""Two searches that all stages share: the best point nearby, and the best partner."""

from __future__ import annotations

from typing import Callable

import numpy as np

from ..geometry import ragged
from ..geometry.grid import Grid
from ..geometry.plane import norm
from ..geometry.ragged import Array

DETAIL = 8  # targets to a reach: those between them are left out, which bounds the work


def nearest(
    points: tuple[Array, Array],
    targets: tuple[Array, Array],
    reach: Array,
    cost: Callable[[Array, Array], Array] | None = None,
) -> tuple[Array, Array]:
    """Return each point's cheapest target, and its cost: the distance, unless another is given.

    Both come as (places, groups), the targets a step apart. With none in reach, it is infinite.
    """
    (here, group), (there, among) = points, targets
    best, least = np.zeros(len(here), np.intp), np.full(len(here), np.inf)
    level = 2 ** np.ceil(np.log2(np.maximum(reach, 1)))
    passed = np.cumsum(norm(np.diff(there, prepend=0)) + np.abs(np.diff(among, prepend=0)) * 1e3)
    for size in ragged.distinct(level) if len(there) else ():
        asked = np.flatnonzero(level == size)
        kept = np.flatnonzero(
            (np.diff(passed // (size / DETAIL), prepend=-1) > 0) | (size <= DETAIL)
        )
        for a, b in Grid(there[kept], among[kept], size).near(here[asked], group[asked]):
            if len(a):
                a, b = asked[a], kept[b]
                value = cost(a, b) if cost else norm(here[a] - there[b])
                first = ragged.argmax(-value, ragged.starts_of(a))
                best[a[first]], least[a[first]] = b[first], value[first]
    return best, least


def pairs(points: Array, group: Array, reach: Array) -> Array:
    """Return the (2, m) pairs in one group that lie within the reach of both."""
    found, level = [np.zeros((2, 0), np.intp)], 2 ** np.ceil(np.log2(reach))
    for size in ragged.distinct(level):
        asked = np.flatnonzero(level == size)
        for a, b in Grid(points, group, size).near(points[asked], group[asked]):
            a = asked[a]
            close = norm(points[a] - points[b]) < np.minimum(reach[a], reach[b])
            found.append(np.stack([a, b])[:, close & (a < b)])
    return np.hstack(found)


def matched(links: Array, cost: Array, count: int) -> tuple[Array, Array]:
    """Take the (2, m) links from the cheapest up. Return each item's partner and link, or −1."""
    partner, link = [-1] * count, [-1] * count
    order = np.argsort(cost, kind="stable")[: np.isfinite(cost).sum()]
    for number, a, b in zip(order.tolist(), *links[:, order].tolist()):
        if partner[a] < 0 and partner[b] < 0:
            partner[a], partner[b], link[a], link[b] = b, a, number, number
    return np.array(partner, np.intp), np.array(link, np.intp)
