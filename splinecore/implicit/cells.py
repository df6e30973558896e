"""Subdivide the box until each cell holds nothing, or one flat piece of a branch.

A cell is a square of the lattice, known by its centre, which no cell of another size shares.
"""

from __future__ import annotations

import numpy as np

from ..errors import InputError
from ..geometry import ragged
from ..geometry.columns import Columns
from ..geometry.plane import from_xy, unit
from ..geometry.ragged import Array
from .field import STEPS, ScalarField

GRID = 128  # cells along each side to begin with, each sampled 3 by 3
FLATNESS = 0.05  # the share of the tolerance by which a branch may leave a chord
FINEST = STEPS / 4096  # the smallest cell, in lattice steps, at which close branches are merged
MOST_CELLS = 2_000_000
MOST_HUNCHES = 1 << 14  # the most cells of one size to split when f shows no change of sign
MOST_ROUNDS = 64  # rounds of following branches into cells that were too large to show them
MOST_AHEAD = 1 << 17  # the most cells that one round adds ahead of all loose ends together
TOO_INTRICATE = "f is too intricate to follow in this box: use a smaller box or a larger tolerance"

_AT_ONCE = 1 << 15  # cells sampled at a time
_RING = np.array([-1 - 1j, -1j, 1 - 1j, 1, 1 + 1j, 1j, -1 + 1j, -1])  # corners and midpoints
_CORNERS, _SAMPLES = _RING[::2], np.append(_RING, 0)
_LINES = np.array([(0, 1, 2), (2, 3, 4), (4, 5, 6), (6, 7, 0)] + [(i, 8, i + 4) for i in range(4)])
_PROBES = np.array([[0.25], [0.5], [0.75]])  # the shares of a chord at which its flatness is tested


class LatticeCells(Columns):
    centre: Array
    size: Array

    def places(self, offsets: Array) -> Array:
        """Return (offsets, cells) places, for offsets in half sides."""
        return self.centre + offsets[:, None] * (self.size / 2)

    def quarters(self) -> LatticeCells:
        return LatticeCells(self.places(_CORNERS / 2).ravel(), np.tile(self.size / 2, 4))


class Crossings(Columns):
    """Where branches pass the sides of cells. Each is listed by the cells on both sides."""

    place: Array
    cell: Array  # the centre of the cell that lists it
    size: Array
    enters: Array
    partner: Array  # the other end of its chord, or NaN


def _hunches(values: Array) -> Array:
    """Mark the cells in which f bends enough to reach 0 and come back unseen."""
    a, b, c = values[_LINES.T]
    bend, low, high = np.abs(a - 2 * b + c).max(axis=0), values.min(axis=0), values.max(axis=0)
    return (np.maximum(low, -high) < 2 * bend) & (high - low < 4 * bend)


def _misleading(values: Array) -> Array:
    """Mark the cells whose corners hide a change of sign that their other samples show."""
    a, b, c = np.sign(values)[_LINES.T]
    hidden = (a == c) & (a * b < 0)
    return hidden[:4].any(axis=0) | (hidden[4] & hidden[6])


def _partners(roots: Array, enters: Array) -> Array:
    """Pair each entering root of (4, cells) with the next root round its cell, if that leaves."""
    partners, waiting = np.full(roots.shape, np.nan, complex), enters & ~np.isnan(roots)
    for ahead in (1, 2, 3):
        met = waiting & ~np.isnan(np.roll(roots, -ahead, axis=0))
        side, cell = np.nonzero(met & ~np.roll(enters, -ahead, axis=0))
        other = (side + ahead) & 3
        partners[side, cell], partners[other, cell] = roots[other, cell], roots[side, cell]
        waiting &= ~met
    return partners


def _flat(field: ScalarField, start: Array, end: Array, size: Array) -> Array:
    """Mark the chords that have f of opposite signs close by on their two sides."""
    step, chord = field.step / field.tolerance, end - start  # cells are square only in steps
    normal = 1j * unit(from_xy(chord.real * step.real, chord.imag * step.imag)) * FLATNESS
    aside = from_xy(normal.real / step.real, normal.imag / step.imag)
    aside *= np.minimum(size / 8 / np.abs(aside), 1)
    left, right = field.values(start + chord * _PROBES + np.stack([aside, -aside])[:, None])
    return (size <= FLATNESS * STEPS) | (np.sign(left) * np.sign(right) < 0).all(axis=0)


def _read(field: ScalarField, cells: LatticeCells, values: Array) -> tuple[Array, Crossings]:
    """Mark the cells that need no more splitting, and return their crossings."""
    corners, signs = cells.places(_CORNERS), values[:8:2]
    sides = (corners, np.roll(corners, -1, axis=0), signs, np.roll(signs, -1, axis=0))
    roots, enters = (x.reshape(4, -1) for x in field.roots(*(x.ravel() for x in sides)))
    partners, found = _partners(roots, enters), ~np.isnan(roots)
    count = found.sum(axis=0)
    plain = count == 0
    side, cell = np.nonzero(enters & ~np.isnan(partners) & (count == 2))
    plain[cell] = _flat(field, roots[side, cell], partners[side, cell], cells.size[cell])
    plain |= cells.size <= FINEST
    side, cell = np.nonzero(found & plain)
    at = side, cell
    return plain, Crossings(roots[at], *cells.take(cell), enters[at], partners[at])


def _in_the_way(field: ScalarField, ends: Crossings, reach: int) -> Array:
    """Return the sorted cells to split, so that those ahead of each end match its cell's size."""
    away = ends.place - ends.cell
    across = np.where(np.abs(away.real) > np.abs(away.imag), away.real, 1j * away.imag)
    heading = np.where(np.isnan(ends.partner), across, ends.place - ends.partner)
    ray = ends.place + unit(heading) * ends.size * np.arange(1, reach + 1)[:, None]
    places = field.inward(np.append(ends.cell + 2 * across, ray))
    sizes, wanted = np.tile(ends.size, reach + 1), [np.zeros(0, complex)]
    for size in 2.0 ** np.arange(np.log2(sizes.min()) + 1, np.log2(field.steps / GRID) + 0.5):
        held = np.append(places[sizes == size / 2], wanted[-1]) / size
        wanted.append(np.unique(from_xy(np.floor(held.real), np.floor(held.imag)) + 0.5 + 0.5j))
        wanted[-1] *= size
    return np.sort(np.concatenate(wanted))


class _Tree:
    """The cells that are not split, and their crossings."""

    def __init__(self, field: ScalarField) -> None:
        self.field, self.work = field, 0
        self.smallest_hunch = FINEST
        self.leaves: list[LatticeCells] = []
        self.crossings: list[Crossings] = []

    def _keep_plain(self, cells: LatticeCells, values: Array, split: Array) -> None:
        """Keep the cells that need no splitting, and mark the others in `split`."""
        rest = np.flatnonzero(~split)
        plain, crossings = _read(self.field, cells.take(rest), values[:, rest])
        self.leaves.append(cells.take(rest[plain]))
        self.crossings.append(crossings)
        split[rest[~plain]] = True

    def grow(self, cells: LatticeCells, wanted: Array) -> None:
        """Add these cells, and split those that need it or are listed in `wanted`."""
        while count := len(cells.size):  # this ends, since the finest cells are never split
            self.work += count
            if self.work > MOST_CELLS:
                raise InputError(TOO_INTRICATE)
            blocks = [slice(first, first + _AT_ONCE) for first in range(0, count, _AT_ONCE)]
            values = [self.field.values(cells.take(block).places(_SAMPLES)) for block in blocks]
            hunches = np.concatenate([*map(_hunches, values)]) & (cells.size > self.smallest_hunch)
            if hunches.sum() > MOST_HUNCHES:  # so many must lie along a line, such as a pole
                self.smallest_hunch, hunches[:] = cells.size[hunches].max(), False
            split = np.concatenate([*map(_misleading, values)]) & (cells.size > FINEST)
            split |= hunches | ragged.among(cells.centre, wanted)
            for block, samples in zip(blocks, values):
                self._keep_plain(cells.take(block), samples, split[block])
            cells = cells.take(split).quarters()

    def prune(self, wanted: Array) -> LatticeCells:
        """Take out the wanted cells, and return them."""
        leaves = LatticeCells.extended(*self.leaves)
        crossings, chosen = self.all_crossings(), ragged.among(leaves.centre, wanted)
        kept = ~ragged.among(crossings.cell, wanted)
        self.leaves = [leaves.take(~chosen)]
        self.crossings = [crossings.take(kept)]
        return leaves.take(chosen)

    def all_crossings(self) -> Crossings:
        return Crossings.extended(*self.crossings)

    def loose_ends(self) -> Crossings:
        """Return the crossings that the cell on the other side has missed."""
        crossings = self.all_crossings()
        places, first, counts = np.unique(crossings.place, return_index=True, return_counts=True)
        parts = np.stack([places.real, places.imag])
        loose = first[(counts == 1) & ((parts > 0) & (parts < self.field.steps)).all(axis=0)]
        return crossings.take(loose)


def find_chords(field: ScalarField) -> tuple[Array, Array]:
    """Return the starts and ends of chords, on the lattice. Those of a branch run one way."""
    size, tree = field.steps / GRID, _Tree(field)
    centres = (np.arange(GRID) + 0.5) * size
    tree.grow(
        LatticeCells(from_xy(centres, centres[:, None]).ravel(), np.full(GRID**2, size)),
        centres[:0],
    )
    for number in range(MOST_ROUNDS):
        ends = tree.loose_ends()
        if not len(ends.place):
            found = tree.all_crossings()
            begins = found.enters & ~np.isnan(found.partner)
            return found.place[begins], found.partner[begins]
        wanted = _in_the_way(field, ends, min(4**number, MOST_AHEAD // len(ends.place)))
        tree.grow(tree.prune(wanted).quarters(), wanted)
    raise InputError(TOO_INTRICATE)
