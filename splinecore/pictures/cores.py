"""The calm insides of a picture's shapes, and the simplest paint that explains each."""

from __future__ import annotations

from typing import Iterator, NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.ragged import Array
from .pixels import NONE, blurred, dot, length, over_square, points_of, roughness
from .ramps import Ramp, gradient_of, refined, simplified
from .regions import groups

CALM = 3.5  # the most that a calm pixel's colour bends, without noise
STEEP = 14.0  # and the most that it slopes
LEAST_CORE = 6  # pixels
LEAST_SHADED = 24  # pixels that can tell a gradient
SAMPLES = 500  # pixels that stand for a core
CLOSE = 1.2  # the error within which a paint explains a core, without noise
PLAIN = 2.0  # times that: an error that shows more than a false edge would
PARTINGS = 4  # times that a core is halved, at most
NEAR = 20  # pixels: a flat core that is further from a gradient is no part of it
MOST_CORES, MOST_PAINTS = 400, 200


class Core(NamedTuple):
    where: Array  # its pixels, counted along the rows
    points: Array  # some of them
    colours: Array  # (4, points)
    ramp: Ramp
    error: float


def _some(count: int) -> Array:
    """Choose evenly among so many, at steps that do not keep time with the rows."""
    if count <= SAMPLES:
        return np.arange(count)
    return (np.arange(SAMPLES) * 0.6180339887 % 1 * count).astype(np.intp)


def _halves(points: Array, colours: Array, left: Array) -> Array:
    """Mark the points on one side of the cut that lets two smooth surfaces fit best."""
    z = (points - points.mean()) / (points.std() + 1e-9)
    terms = np.array([z.real**0, z.real, z.imag, z.real**2, z.real * z.imag, z.imag**2])
    centred = [values - values.mean(axis=1, keepdims=True) for values in (colours, left)]
    cuts = [np.linalg.eigh(values @ values.T)[1][:, -1] @ values for values in centred]
    cuts += [(z * 1j**turn).real for turn in (0, 0.5, 1, 1.5)]
    best, least = cuts[-1] > 0, np.inf
    for cut in cuts:
        side = cut > 0
        for _ in range(3):
            fits = (
                np.linalg.solve(some @ terms.T + 1e-3 * np.eye(6), some @ colours.T).T @ terms
                for some in (terms * side, terms * ~side)
            )
            one, other = (dot(colours - fit, colours - fit) for fit in fits)
            side = one < other
        if (error := np.minimum(one, other).sum()) < least and 0.03 < side.mean() < 0.97:
            best, least = side, error
    return best


class Cores:
    def __init__(self, seen: Array, noise: float) -> None:
        self._noise, self._width = noise, seen.shape[2]
        smooth = blurred(seen) if noise else seen
        bend, slope = roughness(smooth, 2 if noise else 1)
        calm = (bend <= CALM + 0.25 * noise) & (slope <= STEEP)
        # The middle of a soft edge does not bend, but both its sides do.
        calm &= (slope <= 2) | over_square(np.minimum, calm)
        self._flat, self.shown = smooth.reshape(4, -1), np.full(bend.shape, NONE, np.uint8)
        self.ramps: list[Ramp] = []
        self._kept: dict[int, Core] = {}
        self._keep(cores := self._found(calm, int(LEAST_CORE + noise)))
        self.poor = sum(
            len(core.where) for core in cores if core.error > self._allowed(len(core.where))
        )
        self._flat = seen.reshape(4, -1)  # blur would pale the narrow ones that follow

    def _allowed(self, area: int) -> float:
        """Noise reaches only so far from the edges, and so matters less in a large core."""
        return CLOSE + self._noise * (0.02 + 0.6 / area**0.3)

    def _slopes(self, where: Array, some: Array) -> Array:
        slopes = np.zeros((4, len(some)), complex)
        for reach in (1, 3):
            ends = some + reach * np.array([1, -1, self._width, -self._width])[:, None]
            inside = (where.take(where.searchsorted(ends), mode="clip") == ends).all(axis=0)
            inside |= reach == 1
            right, left, below, above = self._flat.take(
                ends[:, inside], axis=1, mode="clip"
            ).swapaxes(0, 1)
            slopes[:, inside] = (right - left + 1j * (below - above)) / (2 * reach)
        return slopes

    def _painted(self, where: Array, some: Array | None = None) -> Core:
        some = where[_some(len(where))] if some is None else some
        points, colours = points_of(some, self._width), self._flat[:, some].astype(float)
        ramp, allowed = Ramp.flat(np.median(colours, axis=1)), self._allowed(len(where))
        error = ramp.error(points, colours)
        usual = (
            np.quantile(length(colours - ramp.colours), 0.7 if self._noise else 0.85)
            if error > allowed
            else 0
        )
        if len(some) >= LEAST_SHADED and (usual > allowed or error > PLAIN * allowed + self._noise):
            gradient, less = gradient_of(points, colours, self._slopes(where, some), allowed / 2)
            if less < 0.6 * error:
                ramp, error = gradient, less
        return Core(where, points, colours, ramp, error)

    def _parted(self, core: Core) -> list[Array]:
        """Return the pieces of a core that two paints explain far better than one, or none."""
        where, points, colours, ramp, error = core
        side = _halves(points, colours, colours - ramp.at(points))
        some = where[_some(len(where))]
        if side.all() or not side.any():
            return []
        one, other = (self._painted(where, some[half]).ramp for half in (side, ~side))
        every, values = points_of(where, self._width), self._flat[:, where]
        errors = [length(values - half.at(every)) for half in (one, other)]
        if np.sqrt(np.mean(np.minimum(*errors) ** 2)) > 0.75 * error:
            return []
        # Where both paints serve, the cut runs straight between their points.
        a, b = points[side].mean(), points[~side].mean()
        lean = ((every - (a + b) / 2) * np.conj(b - a)).real / (abs(b - a) + 1)
        row, column = np.divmod(where, self._width)
        row, column = row - row.min(), column - column.min()
        lead = np.zeros((row.max() + 1, column.max() + 1), np.float32)
        lead[row, column] = np.clip(errors[0] - errors[1], -4, 4) + np.clip(lean / 20, -0.5, 0.5)
        halves = np.zeros(lead.shape, np.uint8)
        halves[row, column] = 1 + (blurred(lead, 3)[row, column] > 0)
        # A soft edge between them belongs to neither.
        is_edge = length(one.at(every) - other.at(every)) > 4 * self._allowed(len(where))
        beside = over_square(np.maximum, halves == 1, 2) & over_square(np.maximum, halves == 2, 2)
        halves[row, column] *= ~(is_edge & beside[row, column])
        corner = where[0] - column[0]
        pieces = (np.divmod(piece, lead.shape[1]) for piece in groups(halves, LEAST_SHADED))
        return [corner + row * self._width + column for row, column in pieces]

    def _is_step(self, core: Core) -> bool:
        """Tell whether two flat colours explain a core about as well as its gradient does."""
        centred = core.colours - core.colours.mean(axis=1, keepdims=True)
        along = np.linalg.eigh(centred @ centred.T)[1][:, -1] @ centred
        side = along > np.quantile(along, [0.02, 0.98]).mean()
        left = sum(
            half.var(axis=1).sum() * half.shape[1]
            for half in (centred[:, side], centred[:, ~side])
            if half.size
        )
        return not core.ramp.is_flat and (left / len(side)) ** 0.5 < 1.2 * core.error

    def _explained(self, where: Array, partings: int) -> Iterator[Core]:
        core = self._painted(where)
        is_poor = core.error > PLAIN * self._allowed(len(where))
        if partings and len(where) > 4 * LEAST_SHADED and (is_poor or self._is_step(core)):
            if len(pieces := self._parted(core)) > 1:
                for piece in pieces:
                    yield from self._explained(piece, partings - 1)
                return
        yield core

    def _simple(self, core: Core) -> Core:
        where, points, colours, ramp, _ = core
        if ramp.is_flat:
            return core
        return core._replace(ramp=simplified(ramp, points, colours, self._allowed(len(where)) / 3))

    def _joined(self, first: Core, core: Core) -> Core | None:
        """Return both under one paint, if that serves each about as well as its own."""
        allowed = [max(self._allowed(len(one.where)), 1.2 * one.error) for one in (first, core)]
        error = first.ramp.error(core.points, core.colours)
        if first.ramp.is_flat:
            return first if error <= 2 * allowed[1] and core.ramp.is_flat else None
        apart = np.abs(first.points[::4, None] - core.points[::4])
        a, b = np.divmod(apart.argmin(), apart.shape[1])
        if core.ramp.is_flat and apart.min() > NEAR:
            return None
        points, colours = (
            np.append(first.points, core.points[::2]),
            np.hstack([first.colours, core.colours[:, ::2]]),
        )
        both = first._replace(points=points, colours=colours)
        if error <= allowed[1]:
            return both
        if length(first.colours[:, 4 * a] - core.colours[:, 4 * b]) > 3 * allowed[1] + min(
            apart.min(), NEAR
        ):
            return None

        def serves(ramp: Ramp) -> bool:
            return all(
                ramp.error(one.points, one.colours) <= most
                for one, most in zip((first, core), allowed)
            )

        forms = (one.ramp.form for one in (first, core) if not one.ramp.is_flat)
        if not (
            ramp := next(
                filter(serves, (refined(form, None, points, colours)[0] for form in forms)), None
            )
        ):
            return None
        # With stops enough, one gradient could paint any two shapes.
        both = self._simple(both._replace(ramp=ramp))
        return (
            both
            if len(both.ramp.stops) <= len(first.ramp.stops) + 1 and serves(both.ramp)
            else None
        )

    def _found(self, mask: Array, least: int) -> list[Core]:
        pieces = sorted(groups(mask.view(np.uint8), least), key=len, reverse=True)[:MOST_CORES]
        return [core for where in pieces for core in self._explained(where, PARTINGS)]

    def _keep(self, cores: list[Core]) -> None:
        """From the largest down, give each core an earlier paint, or else keep its own."""
        kept = self._kept
        for core in sorted(cores, key=lambda core: -len(core.where)):
            few = (
                core.points[:: 1 + len(core.points) // 40],
                core.colours[:, :: 1 + len(core.points) // 40],
            )
            for number in sorted(kept, key=lambda number: kept[number].ramp.error(*few))[:3]:
                if joined := self._joined(kept[number], core):
                    break
            else:
                if (number := len(self.ramps)) >= MOST_PAINTS:
                    continue
                joined = self._simple(core)
            kept[number], self.shown.ravel()[core.where] = joined, number
            self.ramps[number : number + 1] = [joined.ramp]

    def add_flat(self, mask: Array) -> None:
        self._keep(self._found(mask & (self.shown == NONE), LEAST_CORE))

    def add_narrow(self, mask: Array) -> bool:
        """Look for gradients in shapes that are too narrow to be calm, and tell if there are any."""
        mask = mask & (self.shown == NONE)
        cores = [
            core
            for core in self._found(mask, LEAST_SHADED)
            if not core.ramp.is_flat and length(core.colours.std(axis=1)) > 4 + self._noise / 3
        ]
        self._keep(cores)
        return bool(cores)
