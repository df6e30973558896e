"""The one way in which parts are made alike: near values become one, if that costs little."""

from typing import NamedTuple

import numpy as np

from ..geometry.plane import cross, dot, from_xy
from ..geometry.ragged import Array

# Prices and lengths are in grains, as in `prices`.
ALIKE = 1.2  # for an angle, a place, a radius or a width that another part has too
SHARED_WEAR = 15.0  # along an edge this long, wear no longer cancels out
NEIGHBOURS = 8  # parallel edges that are looked at for the other side of a stroke
MOST_ROUNDS = 64  # each merges about a third of what is left to merge


class Agreed(NamedTuple):
    values: Array
    label: Array  # the same for values that became one, and rising with the group and the value


def evidence(length: Array) -> Array:
    """Return how firmly an edge of this length holds its place."""
    return length / (1 + length / SHARED_WEAR)


def agree(values: Array, weights: Array, group: Array) -> Agreed:
    """Merge neighbours within each group, the cheapest first.

    Moving a value by d costs weight × d². Two sets merge if a typical member of each could,
    as every member saves its number.
    """
    order = np.lexsort((values, group))
    value, weight, group = values[order], weights[order], group[order]
    count, label = np.ones(len(order)), np.arange(len(order))
    for _ in range(MOST_ROUNDS):
        looseness = count / weight
        cost = np.diff(value) ** 2 / (looseness[:-1] + looseness[1:])
        cost[(np.diff(group) != 0) | ~(cost <= ALIKE)] = np.inf
        # Among equal costs every other pair goes first, or a long run would take a round each.
        odd = (np.arange(len(cost)) - np.searchsorted(group, group[:-1])) % 2 == 1
        rival = np.minimum(np.append(np.inf, cost[:-1]), np.append(cost[1:], np.inf))[: len(cost)]
        first = np.flatnonzero(np.where(odd, cost < rival, cost <= rival) & (cost < np.inf))
        if not len(first):
            break
        weight[first] += weight[first + 1]
        value[first] += (value[first + 1] - value[first]) * (weight[first + 1] / weight[first])
        count[first] += count[first + 1]
        kept = np.ones(len(value), bool)
        kept[first + 1] = False
        value, weight, count, group = value[kept], weight[kept], count[kept], group[kept]
        label = (np.cumsum(kept) - 1)[label]
    label = label[np.argsort(order)]
    return Agreed(value[label], label)


class Edges(NamedTuple):
    path: Array
    chain: Array
    family: Array  # the same for the parallel edges of a path
    along: Array  # the family's direction
    middle: Array
    length: Array
    ink: Array  # 1 if the shape lies to the left of `along`, and −1 if to its right

    @property
    def offset(self) -> Array:
        return cross(self.along, self.middle)


def families(path: Array, slant: Array, quarters: Array) -> Array:
    """Number the edges by their direction: a slant, and a number of quarter turns more."""
    return np.unique(from_xy(2 * path + quarters % 2, slant), return_inverse=True)[1]


def _facing(edges: Edges, within: Array) -> Array:
    """Return (2, pairs): each edge, and the next one across the shape that runs beside it."""
    offset, place = edges.offset, dot(edges.along, edges.middle)
    order = np.lexsort((offset, within, edges.family))
    rank = np.flatnonzero(edges.ink[order] > 0)
    near = order[rank]
    far = order[np.minimum(rank + np.arange(1, NEIGHBOURS + 1)[:, None], len(order) - 1)]
    shorter, longer = (
        pick(edges.length[far], edges.length[near]) for pick in (np.minimum, np.maximum)
    )
    faces = (edges.family[far] == edges.family[near]) & (within[far] == within[near])
    faces &= (edges.ink[far] < 0) & (np.abs(place[far] - place[near]) < longer / 2)
    faces &= (offset[far] > offset[near]) & (offset[far] - offset[near] < shorter)
    return np.array([near, far[faces.argmax(axis=0), np.arange(len(near))]])[:, faces.any(axis=0)]


def stroke_sides(edges: Edges) -> Array:
    """Return (2, strokes) edges, the narrowest first. A pair may be listed twice."""
    sides = np.concatenate([_facing(edges, within) for within in (edges.chain, edges.path)], axis=1)
    return sides[:, np.argsort(np.diff(edges.offset[sides], axis=0)[0], kind="stable")]


def tied_offsets(edges: Edges, weights: Array) -> Array:
    """Put edges in one line, and then give strokes one width by moving whole lines."""
    offset, line = agree(edges.offset, weights, edges.family)
    sides = stroke_sides(edges)
    # A line bounds its narrowest stroke only, so that no two widths pull at it.
    first = np.unique(line[sides].T.ravel(), return_index=True)[1] >> 1
    sides = sides[:, np.bincount(first, minlength=sides.shape[1]) == 2]
    give = 1 / np.bincount(line, weights)[line[sides]]
    width, path = offset[sides[1]] - offset[sides[0]], edges.path[sides[0]]
    growth = agree(width, 1 / give.sum(axis=0), path).values - width
    shift = np.zeros(len(line))
    shift[line[sides]] = growth * give / give.sum(axis=0) * np.array([[-1], [1]])
    return offset + shift[line]
