"""A function sampled on a fine lattice over its box, and its roots along the lattice's lines.

A place on the lattice is a complex number with whole parts, so equal places compare equal.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.plane import clip, from_xy
from ..geometry.ragged import Array

STEPS = 2.0**20  # the fewest lattice steps in one tolerance
LOOSEST = 1 / 1024  # the largest tolerance of the search, as a share of the box's longer side
OFF_CENTRE = 0.382 + 0.271j  # a shift in steps, off the axes and diagonals, where f is often 0
BESIDE = STEPS / 8  # lattice steps: this far from a true root, |f| has at least doubled


@dataclass(frozen=True)
class ScalarField:
    function: Callable[[Array, Array], Array]
    low: complex  # the box's corners
    high: complex
    asked: float  # the caller's tolerance

    @cached_property
    def tolerance(self) -> float:
        return min(self.asked, LOOSEST * self.longer_side)

    @property
    def longer_side(self) -> float:
        return max((self.high - self.low).real, (self.high - self.low).imag)

    @cached_property
    def steps(self) -> float:
        """The number of lattice steps along each side of the box, a power of two."""
        return STEPS * 2.0 ** np.ceil(np.log2(self.longer_side / self.tolerance))

    @cached_property
    def step(self) -> complex:
        """The width and height of one step."""
        return (self.high - self.low) / self.steps

    def _axis(self, at: Array, low: float, high: float, shift: float) -> Array:
        inside = np.minimum(low + (at + shift) * ((high - low) / self.steps), high)
        return np.where(at <= 0, low, np.where(at >= self.steps, high, inside))

    def xy(self, places: Array) -> tuple[Array, Array]:
        return (
            self._axis(places.real, self.low.real, self.high.real, OFF_CENTRE.real),
            self._axis(places.imag, self.low.imag, self.high.imag, OFF_CENTRE.imag),
        )

    def inward(self, places: Array) -> Array:
        """Move the places that are on or beyond the border to one step inside it."""
        return from_xy(*(clip(part, 1, self.steps - 1) for part in (places.real, places.imag)))

    def values(self, places: Array) -> Array:
        """Return f. On the border it is extrapolated a step outwards, to reveal a branch there."""
        if not places.size:
            return np.zeros(places.shape)
        flat = places.ravel()
        inner = self.inward(flat)
        border = np.flatnonzero(inner != flat)
        both = self.function(*self.xy(np.append(flat, inner[border])))
        values, rise = both[: len(flat)], both[border] - both[len(flat) :]
        values[border] += np.where(np.isfinite(rise), rise, 0)
        return values.reshape(places.shape)

    def roots(self, start: Array, end: Array, first: Array, last: Array) -> tuple[Array, Array]:
        """Return each edge's root or NaN, and whether f rises from `first` to `last` there.

        An edge's length is a power of two, so bisecting it or its half finds the same root.
        """
        found, rises = np.full(len(start), np.nan, complex), np.zeros(len(start), bool)
        edges = np.flatnonzero(((first > 0) != (last > 0)) | (np.isnan(first) != np.isnan(last)))
        if not len(edges):
            return found, rises
        start, end, first, last = start[edges], end[edges], first[edges], last[edges]
        # Both cells of an edge must search it from the same end, at which f has to be defined.
        back = np.isnan(first) | (~np.isnan(last) & (last > 0))
        near, far = np.where(back, end, start), np.where(back, start, end)
        here, there = np.where(back, last, first), np.where(back, first, last)
        length = np.abs(far - near)
        way = np.sign((far - near).real) + 1j * np.sign((far - near).imag)
        for _ in range(int(np.log2(length.max()) + 0.5)):
            wide = np.flatnonzero(length > 1)
            length[wide] /= 2
            middle = near[wide] + way[wide] * length[wide]
            value = self.values(middle)
            same = np.where(here[wide] > 0, value > 0, value <= 0)
            near[wide[same]], here[wide[same]] = middle[same], value[same]
            there[wide[~same]] = value[~same]
        root = near + way / 2
        true = self._vanishes(root, way, np.stack([here, there]))
        found[edges[true]], rises[edges] = root[true], (here > 0) == back
        return found, rises

    def _vanishes(self, places: Array, way: Array, bracket: Array) -> Array:
        """Tell roots from poles, jumps, ends of the domain, and flats where f stays 0."""
        far = max(BESIDE, self.steps / 2**26)  # in a narrow box, nearer floats would be equal
        beside = self.values(places + way * np.array([[-far], [far]]))
        falls = np.abs(bracket).max(axis=0) < np.fmax(*np.abs(beside)) / 2
        return falls & ((bracket < 0).any(axis=0) | (beside != 0).all(axis=0))
