"""Test a symmetry: lay each shape over its image, fit it, and see if only noise is left."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..geometry import ragged
from ..geometry.plane import NO_LENGTH, ROUNDOFF, TINY, cross, dot, from_xy, left_of, norm
from ..geometry.ragged import Array
from .laps import Laps
from .limits import MOST_PARTNERS, PARTNER, RIDGE, TILT, Strictness
from .moves import Moves, Symmetry

_PROBES = np.array([[0.07], [0.19], [0.31]])  # shares of a lap that no usual symmetry relates


def _partners(laps: Laps, groups: Symmetry, chain: Array, trial: Array, moves: Moves) -> Array:
    """Return the chain of the same shape that best matches each chain's image, or else itself.

    The chains are sorted into upright strips, so that each is compared with few others.
    """
    reach = PARTNER * np.maximum.reduceat(laps.slack[chain], ragged.offsets(groups.members)[:-1])
    reach, origin = reach[trial], groups.centre[trial]
    here, there = (
        (z - origin) / reach for z in (laps.middle[chain], moves.of_points(laps.middle[chain]))
    )
    width = 2 * np.ceil(max(np.abs(here.real).max(), np.abs(there.real).max())) + 8
    keys = from_xy(trial * width + np.floor(here.real / 2), here.imag)
    order = np.argsort(keys, kind="stable")
    strips = trial * width + np.floor((there.real + np.array([[-1], [1]])) / 2)
    low, high = (
        np.searchsorted(keys[order], from_xy(strips, there.imag + side).T.ravel())
        for side in (-1, 1)
    )
    counts = np.clip(high - low, 1, MOST_PARTNERS)
    asking = ragged.owners(counts) >> 1
    other = order[np.minimum(ragged.ranges(low, counts), len(order) - 1)]
    apart = norm(here[other] - there[asking])
    apart += np.abs(laps.radius[chain[other]] - laps.radius[chain[asking]]) / reach[asking]
    closed = laps.closed[chain]
    apart[(trial[other] != trial[asking]) | (closed[other] != closed[asking])] = np.inf
    best = ragged.argmax(-apart, ragged.offsets(counts)[::2])
    return np.where(apart[best] < 2, chain[other[best]], chain)


class Images:
    """The images of shapes under one move each. Every chain is paired with a `partner`.

    The share u of `chain` goes to about `shift` + `way` × u on `partner`.
    """

    def __init__(self, laps: Laps, groups: Symmetry, moves: Moves) -> None:
        self.laps, self.chain, self.trial = laps, groups.chains, ragged.owners(groups.members)
        self.firsts, self.moves = ragged.offsets(groups.members), moves.take(self.trial)
        self.partner = chain = self.chain
        if len(chain) > len(groups.members):
            self.partner = _partners(laps, groups, chain, self.trial, self.moves)
        closed = laps.closed[chain]
        anchor = np.where(closed, laps.outermost[chain], laps.starts[chain])
        share, image = laps.share[anchor], self.moves.of_points(laps.points[anchor])
        found = laps.nearest(self.partner, image)
        probes = self.moves.of_points(laps.at(chain, share + _PROBES))
        ahead, back = (
            norm(
                laps.at(self.partner, np.where(closed, found, way < 0) + way * _PROBES) - probes
            ).sum(axis=0)
            for way in (1, -1)
        )
        self.way = np.where(back < ahead, -1, 1)
        self.shift = np.where(closed, found - self.way * share, self.way < 0)

    @cached_property
    def one_to_one(self) -> Array:
        """Mark the trials in which no two chains have the same partner."""
        hits = np.bincount(
            np.arange(len(self.chain)) + self.partner - self.chain, minlength=len(self.chain)
        )
        return ragged.count_true(hits != 1, self.firsts) == 0


class Overlay:
    """Every vertex of the images, matched with the nearest point of its partner's outline."""

    def __init__(self, images: Images) -> None:
        laps = images.laps
        counts = laps.counts[images.chain]
        self.vertex, self.pair = laps.vertices(images.chain), ragged.owners(counts)
        starts = ragged.offsets(counts)
        self.firsts = starts[images.firsts]
        self._neighbours = ragged.neighbours(starts, laps.closed[images.chain])
        self.moves, partner = images.moves.take(self.pair), images.partner[self.pair]
        self.image = self.moves.of_points(laps.points[self.vertex])
        share = images.shift[self.pair] + images.way[self.pair] * laps.share[self.vertex]
        # Wear makes one copy longer here and there. Neighbours slide together at first, so that
        # none is caught on the wrong side of a tip.
        laps = laps.finer or laps
        for together in (True, False, False):
            slide = laps.slide(partner, share, self.image)
            share += self.blurred(slide) if together else slide
        edge, along = laps.edge_at(partner, share)
        self.miss = laps.points[edge] + laps.edges[edge] * along - self.image
        self.direction = laps.directions[edge]

    def blurred(self, values: Array) -> Array:
        """Return a mean over each vertex and its neighbours."""
        before, after = self._neighbours
        for _ in range(2):
            values = (values[before] + values[after] + 2 * values) * 0.25
        return values


def held(laps: Laps, groups: Symmetry) -> Array:
    """Mark the shapes that are one open chain, whose fixed ends determine the axis or centre."""
    return ~laps.closed[groups.first] & (groups.members == 1)


def tilts(groups: Symmetry, axis: Array) -> Array:
    """Return the least angle by which one of each shape's mirrors is off level or diagonal."""
    step = np.pi / np.where(groups.order > 2, np.lcm(groups.order, 2), 4)
    return axis - np.rint(axis / step) * step


class _Fit:
    """One step of Gauss–Newton. The unknowns are the centre's x and y and the axis's angle."""

    def __init__(self, laps: Laps, groups: Symmetry, flip: bool) -> None:
        self.images = Images(laps, groups, groups.move(int(not flip), flip))
        self.overlay = overlay = Overlay(self.images)
        self.counts, self.slack = np.diff(overlay.firsts), laps.slack[laps.chain[overlay.vertex]]
        weight = laps.weight[overlay.vertex]
        self.weight = weight / self.spread(self.sums(weight) + TINY)
        free, normal = ~held(laps, groups), left_of(overlay.direction)
        shifts = self.spread(free & ((groups.order == 1) | (not flip)))
        pull = (normal - overlay.moves.inverse().of_vectors(normal)) * shifts
        arm = overlay.image - overlay.moves.centre
        lever = 2 * cross(arm, normal) * self.spread(free & flip)
        self.rows = np.array([pull.real, pull.imag, lever, dot(normal, overlay.miss)]) / self.slack
        self.system = np.array(
            [self.sums(self.rows * (row * self.weight)) for row in self.rows[:3]]
        ).transpose(2, 0, 1)
        mass, size = (self.sums(self.weight * v / self.slack**2) for v in (1, dot(arm, arm)))
        ridge = RIDGE * np.column_stack([mass, mass, size]) + NO_LENGTH
        self.system[:, :, :3] += ridge[:, None] * np.eye(3)

    def sums(self, values: Array) -> Array:
        return np.add.reduceat(values, self.overlay.firsts[:-1], axis=-1)

    def spread(self, values: Array) -> Array:
        return np.repeat(values, self.counts, axis=-1)

    def step(self, angle: Array | None = None) -> Array:
        """Return the best (3, shapes) step, with the change of angle fixed if one is given."""
        if angle is None:
            return np.linalg.solve(self.system[:, :, :3], self.system[:, :, 3:])[..., 0].T
        right = self.system[:, :2, 3:] - self.system[:, :2, 2:3] * angle[:, None, None]
        return np.array([*np.linalg.solve(self.system[:, :2, :2], right)[..., 0].T, angle])

    def misses(self, step: Array) -> Array:
        """Return each vertex's signed distance from the outline after this step, in slacks."""
        x, y, angle = self.rows[:3] * self.spread(step)
        return self.rows[3] - x - y - angle

    def square(self, misses: Array) -> Array:
        return self.sums(misses * misses * self.weight)

    def holds(self, misses: Array, limits: Strictness, share: Array) -> Array:
        """Mark the shapes in which every chain stays within the shape's `share` of the limits."""
        overlay, images = self.overlay, self.images
        way = overlay.blurred(overlay.direction)
        room = self.spread(share) * (1 + limits.corner * np.sqrt(np.maximum(1 - dot(way, way), 0)))
        beyond = dot(overlay.direction, overlay.miss) / self.slack  # nonzero where a tip sticks out
        within = misses * misses + beyond * beyond <= (limits.worst * room) ** 2
        within &= np.abs(overlay.blurred(misses)) <= limits.lasting * room
        excess = np.bincount(overlay.pair, ((misses / room) ** 2 - limits.usual**2) * self.weight)
        faults = ragged.count_true(~within, overlay.firsts)
        return images.one_to_one & (faults + ragged.count_true(excess > 0, images.firsts) == 0)

    def squared_up(self, groups: Symmetry, step: Array) -> Array:
        """Return the best step that makes the axis level or diagonal."""
        return self.step(step[2] - tilts(groups, groups.axis + step[2]))


def _stepped(groups: Symmetry, step: Array) -> Symmetry:
    return groups._replace(centre=groups.centre + from_xy(*step[:2]), axis=groups.axis + step[2])


def tried(
    laps: Laps, groups: Symmetry, flip: bool, limits: Strictness, again: bool = True
) -> tuple[Symmetry, Array]:
    """Fit each shape's smallest rotation, or with `flip` its mirror, and mark those that hold."""
    fit, free = _Fit(laps, groups, flip), ~held(laps, groups)
    size = (laps.radius / laps.slack)[groups.first] / limits.small
    share = np.clip(size, ROUNDOFF, 1) * np.where(groups.order > 2, 1, limits.lone)
    share[groups.members > 1] = 1
    step = fit.step()
    misses = fit.misses(step)
    holds = fit.holds(misses, limits, share)
    if flip:  # make the axis level or diagonal, if that adds little error
        level = fit.squared_up(groups, step)
        others = fit.misses(level)
        better = (fit.square(others) < fit.square(misses) + TILT**2) & free
        better &= fit.holds(others, limits, share)
        step, holds = np.where(better, level, step), holds | better
    moved = _stepped(groups, step)
    # After a long step, the vertices may have been paired wrongly.
    long = fit.square(fit.rows[3] - misses) > limits.usual**2
    holds &= ~long
    if len(far := np.flatnonzero(long & (fit.square(misses) < 4 * limits.usual**2) & again)):
        refitted, holds[far] = tried(laps, moved.take(far), flip, limits, again=False)
        moved = moved.replaced(far, refitted)
    return moved, holds
