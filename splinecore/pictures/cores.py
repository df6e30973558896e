"""The calm insides of a picture's shapes, and the simplest paint that explains each."""

from __future__ import annotations

from typing import NamedTuple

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
MISSED = 9.0  # a pixel that differs by more from its core's paint is no part of it
PARTINGS = 4  # times that a core is halved, at most
NEAR = 20  # pixels: a flat core that is further from a gradient is no part of it
MOST_CORES, MOST_PAINTS = 400, 200


class Core(NamedTuple):
    where: Array  # its pixels, counted along the rows
    points: Array  # some of them
    colours: Array  # (4, points)
    ramp: Ramp
    error: float

    def misfit(self, ramp: Ramp, step: int = 1) -> float:
        return ramp.error(self.points[::step], self.colours[:, ::step])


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
        poor = (core for core in cores if core.error > self._allowed(len(core.where)))
        self.poorly_painted = sum(len(core.where) for core in poor)
        # What a paint misses by far is another shape, into which its core has leaked.
        missed = np.zeros(calm.shape, bool)
        for where, _, _, ramp, error in (core for core in cores if core.error > CLOSE):
            off = length(self._flat[:, where] - ramp.at(points_of(where, self._width)))
            missed.ravel()[where] = off > max(MISSED + noise / 3, 2 * error)
        self.shown[missed] = NONE
        self._keep(self._found(missed, LEAST_SHADED))
        self._flat = seen.reshape(4, -1)  # blur would pale the narrow ones that follow

    def _allowed(self, area: int) -> float:
        """Noise reaches only so far from the edges, and so matters less in a large core."""
        return CLOSE + self._noise * (0.02 + 0.6 / area**0.3)

    def _slopes(self, where: Array, some: Array) -> Array:
        """Return the complex (4, n) slopes, taken over six pixels where the core has room."""
        steps = np.array([1, -1, self._width, -self._width])[:, None]
        reach = np.where(ragged.among(some + 3 * steps, where).all(axis=0), 3, 1)
        ends = self._flat.take(some + reach * steps, axis=1, mode="clip")
        return [1, -1, 1j, -1j] @ ends / (2 * reach)

    def _painted(self, where: Array, some: Array | None = None) -> Core:
        some = where[_some(len(where))] if some is None else some
        points, colours = points_of(some, self._width), self._flat[:, some].astype(float)
        ramp, allowed = Ramp.flat(np.median(colours, axis=1)), self._allowed(len(where))
        error = ramp.error(points, colours)
        usual = np.sort(length(colours - ramp.colours))[
            int(len(some) * (0.7 if self._noise else 0.85))
        ]
        is_shaded = min(usual, error) > allowed or error > PLAIN * allowed + self._noise
        if is_shaded and len(some) >= LEAST_SHADED:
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
        if np.sqrt(np.mean(np.minimum(*errors) ** 2)) > max(0.75 * error, CLOSE / 2):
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
        side = along > (along.min() + along.max()) / 2
        left = sum(
            half.var(axis=1).sum() * len(half.T) for half in (centred[:, side], centred[:, ~side])
        )
        return bool(
            (left / len(side)) ** 0.5 < max(1.2 * core.error, 0.3 * length(centred.std(axis=1)))
        )

    def _explained(self, where: Array, partings: int) -> list[Core]:
        core = self._painted(where)
        is_poor = core.error > PLAIN * self._allowed(len(where))
        is_poor = is_poor or (not core.ramp.is_flat and self._is_step(core))
        pieces = (
            self._parted(core) if is_poor and partings and len(where) > 4 * LEAST_SHADED else []
        )
        if len(pieces) < 2:
            return [core]
        return [one for piece in pieces for one in self._explained(piece, partings - 1)]

    def _simple(self, core: Core) -> Core:
        slack = self._allowed(len(core.where)) / 3
        return core._replace(ramp=simplified(core.ramp, core.points, core.colours, slack))

    def _joined(self, first: Core, core: Core) -> Core | None:
        """Return both under one paint, if that serves each about as well as its own."""
        mine, its = (max(self._allowed(len(one.where)), 1.2 * one.error) for one in (first, core))
        points = np.append(first.points, core.points[::2])
        both = first._replace(
            points=points, colours=np.hstack([first.colours, core.colours[:, ::2]])
        )
        if first.ramp.is_flat and core.ramp.is_flat:
            return both if core.misfit(first.ramp) <= 2 * its else None
        if first.ramp.is_flat:  # it may be the end of a gradient that was found later
            return (
                self._joined(self._simple(core), first)
                if len(first.where) < len(core.where)
                else None
            )
        apart = np.abs(first.points[::4, None] - core.points[::4])
        (a, b), gap = np.divmod(apart.argmin(), apart.shape[1]), apart.min()
        if core.ramp.is_flat and gap > NEAR:
            return None
        if core.misfit(first.ramp) <= its:
            return both
        slope = 1 + 2 * length(first.colours.std(axis=1)) / first.points.std()
        if length(first.colours[:, 4 * a] - core.colours[:, 4 * b]) > 3 * its + slope * min(
            gap, NEAR
        ):
            return None
        for form in (one.ramp.form for one in (first, core) if not one.ramp.is_flat):
            ramp = refined(form, None, points, both.colours)[0]
            if first.misfit(ramp) <= mine and core.misfit(ramp) <= its:
                both = self._simple(both._replace(ramp=ramp))
                # With stops enough, one gradient could paint any two shapes.
                is_simple = len(both.ramp.stops) <= len(first.ramp.stops) + 1
                return both if is_simple and core.misfit(both.ramp) <= its else None
        return None

    def _found(self, mask: Array, least: int, change: float = 0) -> list[Core]:
        pieces = groups((mask & (self.shown == NONE)).view(np.uint8), least)
        largest = sorted(pieces, key=len, reverse=True)[: MOST_CORES // (8 if change else 1)]
        largest = [
            one for one in largest if not change or length(self._flat[:, one].std(axis=1)) > change
        ]
        return [core for where in largest for core in self._explained(where, PARTINGS)]

    def _keep(self, cores: list[Core]) -> None:
        """From the largest down, give each core an earlier paint, or else keep its own."""
        kept = self._kept
        for core in sorted(cores, key=lambda core: -len(core.where)):
            misfits = {
                k: core.misfit(one.ramp, 1 + len(core.points) // 40) for k, one in kept.items()
            }
            for number in sorted(kept, key=misfits.__getitem__)[:3]:
                if joined := self._joined(kept[number], core):
                    break
            else:
                if (number := len(self.ramps)) >= MOST_PAINTS:
                    continue
                joined = core if core.ramp.is_flat else self._simple(core)
            kept[number], self.shown.ravel()[core.where] = joined, number
            self.ramps[number : number + 1] = [joined.ramp]

    def add(self, mask: Array) -> None:
        self._keep(self._found(mask, LEAST_CORE))

    def add_shaded(self, mask: Array, change: float) -> bool:
        """Look for gradients whose colour changes by so much, and tell if there are any."""
        cores = [one for one in self._found(mask, LEAST_SHADED, change) if not one.ramp.is_flat]
        self._keep(cores)
        return bool(cores)
