"""Parallel edges: those in one line, and the pairs that are the sides of a stroke."""

from typing import NamedTuple

import numpy as np

from ...geometry.plane import cross, dot, from_xy
from ...geometry.ragged import Array
from .agree import agree
from .limits import NEIGHBOURS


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
