"""The picture as a map: cells of one colour each, the regions they form, and the sides between."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.graphs import components
from ..geometry.ragged import Array
from .network import FINE, REACH, TRACE, near_edges, sharpened
from .pixels import over_square, varies
from .shares import Shares

RULED = 5  # pixels to each side, over which a line has to run straight
OUTSIDE = 255  # the colour of the cells round the picture


def parts(count: int, a: Array, b: Array) -> Array:
    """Number `count` things from 0, alike where the pairs (a, b) link them."""
    root = components(np.stack([a, b]), count)
    return (np.cumsum(root == np.arange(count)) - 1)[root]


def _ruled(paint: Array, is_whole: Array) -> Array:
    """Mark what lies beside a level line that fills just one row. The network would widen that."""
    line = np.zeros(paint.shape, bool)
    line[1:-1] = (
        (paint[1:-1] != paint[2:])
        & (paint[1:-1] != paint[:-2])
        & is_whole[1:-1]
        & is_whole[2:]
        & is_whole[:-2]
    )
    long = line.copy()
    for step in range(1, RULED + 1):
        long &= np.roll(line, step, 1) & np.roll(line, -step, 1)
    return (
        over_square(np.maximum, line & over_square(np.maximum, long, RULED), 2)
        if long.any()
        else long
    )


class Cells(NamedTuple):
    """FINE × FINE of them to a pixel."""

    colour: Array  # uint8
    lead: Array  # uint8: by how much its share exceeds that of the next colour

    @classmethod
    def of(cls, shares: Shares, count: int, sharpen: bool) -> Cells:
        height, width = shares.paint.shape[1:]
        two = count == 2  # then the one's shares are the rest of the other's
        paint, is_whole = shares.paint[0], shares.share[0] == 255
        is_edge = varies(shares.paint[0]) | (shares.share[0] < 255 - TRACE)
        band = np.flatnonzero(
            is_edge & ~(_ruled(paint, is_whole) | _ruled(paint.T, is_whole.T).T) & sharpen
        )
        colour, best, second = np.zeros((3, len(band), FINE * FINE), np.uint8)
        row, column = np.divmod(band, width)
        for number in range(two, count):
            if not (has := (shares.paint == number).any(axis=0)).any():
                continue
            (top, bottom), (left, right) = (
                np.flatnonzero(has.any(axis=axis))[[0, -1]] for axis in (1, 0)
            )
            top, left = max(top - REACH - 1, 0), max(left - REACH - 1, 0)
            share = shares.of(number, np.s_[:, top : bottom + REACH + 2, left : right + REACH + 2])
            own = np.flatnonzero(
                (row >= top) & (row <= bottom + 1) & (column >= left) & (column <= right + 1) | two
            )
            rows, columns = (
                (row[own] - top).clip(0, len(share) - 1),
                (column[own] - left).clip(0, share.shape[1] - 1),
            )
            near, whole = near_edges(share)[rows, columns], share[rows, columns]
            fine = whole[:, None].repeat(FINE * FINE, 1)
            fine[near] = sharpened(share, rows[near], columns[near])
            if two:
                best = 255 - fine
            else:
                fine, own = fine[near | (whole > 0)], own[near | (whole > 0)]
            colour[own] = np.where(fine > best[own], number, colour[own])
            second[own] = np.maximum(second[own], np.minimum(best[own], fine))
            best[own] = np.maximum(best[own], fine)
        whole = np.full((2, height, FINE, width, FINE), 255, np.uint8)
        whole[0] = shares.paint[0][:, None, :, None]
        for plane, values in zip(whole, (colour, best - second)):
            plane[row, :, column] = values.reshape(-1, FINE, FINE)
        return cls(*whole.reshape(2, FINE * height, FINE * width))


class Regions:
    """Connected cells of one colour. A frame of OUTSIDE cells lies round the picture.

    A side parts two cells of different colours. Each is listed twice, once from either cell, the
    second half in the order of the first. It runs with its `own` cell on the right.
    """

    def __init__(self, colour: Array) -> None:
        framed = np.pad(colour, 1, constant_values=OUTSIDE)
        self._shape, self.width, flat = framed.shape, framed.shape[1], framed.ravel()
        left = np.flatnonzero(flat[1:] != flat[:-1])
        above = np.flatnonzero(flat[self.width :] != flat[: -self.width])
        # Cells are handled in runs of one colour along a row.
        firsts = ragged.distinct(left + 1, np.arange(0, len(flat), self.width))
        self._lengths = np.diff(np.append(firsts, len(flat)))

        def run(cells: Array) -> Array:
            return firsts.searchsorted(cells, "right") - 1

        # Two runs that touch do so at the first cell of one of them.
        upper = np.append(firsts, firsts - self.width)
        upper = upper[(upper >= 0) & (upper < len(flat) - self.width)]
        upper = upper[flat[upper] == flat[upper + self.width]]
        self._region = parts(len(firsts), run(upper), run(upper + self.width))
        self.area = np.bincount(self._region, self._lengths)
        self.colour = np.zeros(len(self.area), np.uint8)
        self.colour[self._region] = flat[firsts]

        self.cell = np.concatenate([left, above, left + 1, above + self.width])
        self.heading = np.repeat([1, 2, 3, 0], [len(left), len(above)] * 2)  # quarter turns from +x
        self.own = self._region[run(self.cell)]
        self.other = self.opposite(self.own)

    @staticmethod
    def opposite(values: Array) -> Array:
        """Return what each side has when it is seen from its other cell."""
        return np.roll(values, len(values) >> 1)

    def _spread(self, values: Array) -> Array:
        return values.repeat(self._lengths).reshape(self._shape)[1:-1, 1:-1]

    def numbers(self) -> Array:
        """Return the region of each cell. The frame is region 0."""
        return self._spread(self._region.astype(np.int32))

    def recoloured(self, colour: Array) -> Regions:
        if (colour == self.colour).all():
            return self
        return Regions(self._spread(colour[self._region]))

    def borders(self) -> tuple[Array, Array, Array, Array]:
        """Return the regions that touch, both ways round, their number of sides, and one's cell."""
        key = self.own.astype(np.int64) * len(self.area) + self.other
        _, first, sides = np.unique(key, return_index=True, return_counts=True)
        return self.own[first], self.other[first], sides, self.cell[first]

    def absorbing(self, unwanted: Array, liked: Array | int = -1) -> Regions:
        """Give each unwanted region to a neighbour: one of the colour that it likes, if it likes
        one, and else the wanted one with which it shares most sides.
        """
        (own, other, sides, _), unwanted = self.borders(), unwanted & (self.colour != OUTSIDE)
        likes = np.broadcast_to(liked, unwanted.shape)[own]
        may = unwanted[own] & ((likes < 0) | (likes == self.colour[other]))
        order = np.lexsort((sides, ~unwanted[other]))
        order = order[may[order] & (self.colour[other[order]] != OUTSIDE)]
        # Of two that are both unwanted, only the smaller gives way, or they would swap colours.
        rank = np.where(unwanted, self.area.argsort().argsort(), len(self.area))
        order = order[rank[other[order]] > rank[own[order]]]
        colour = self.colour.copy()
        colour[own[order]] = self.colour[other[order]]
        return self.recoloured(colour)


def groups(colour: Array, least: int) -> list[Array]:
    """Return the cells of each region that has at least so many, and whose colour is not 0."""
    regions = Regions(colour)
    numbers = regions.numbers().ravel()
    where = np.flatnonzero(((regions.area >= least) & (regions.colour > 0))[numbers])
    where = where[numbers[where].argsort(kind="stable")]
    return np.split(where, ragged.starts_of(numbers[where])[1:-1]) if len(where) else []
