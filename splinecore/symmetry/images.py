"""Where a move takes each subpath of a shape, and each of its vertices."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..geometry import ragged
from ..geometry.laps import Laps
from ..geometry.plane import from_xy, norm
from ..geometry.ragged import Array
from .limits import MOST_PARTNERS, PARTNER
from .moves import Groups, Moves

_PROBES = np.array([[0.07], [0.19], [0.31]])  # shares of a lap that no usual symmetry relates


def _partners(laps: Laps, groups: Groups, chain: Array, trial: Array, moves: Moves) -> Array:
    """Return the chain of its shape that is most like each one's image; itself if none is.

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
    apart[
        (trial[other] != trial[asking]) | (laps.closed[chain[other]] != laps.closed[chain[asking]])
    ] = 9
    best = ragged.argmax(-apart, ragged.offsets(counts)[::2])
    return np.where(apart[best] < 2, chain[other[best]], chain)


class Images:
    """Tries one move on each of the shapes. A pair is one of their chains, with its image.

    The share u of `chain` goes to about `shift` + `way` × u on `partner`.
    """

    def __init__(self, laps: Laps, groups: Groups, moves: Moves) -> None:
        self.laps, self.chain, self.trial = laps, groups.chains, ragged.owners(groups.members)
        self.firsts, self.moves = ragged.offsets(groups.members), moves.take(self.trial)
        self.partner = chain = self.chain
        if len(chain) > len(groups.members):
            self.partner = _partners(laps, groups, chain, self.trial, self.moves)
        closed = laps.closed[chain]
        anchor = np.where(closed, laps.outermost[chain], laps.starts[chain])
        share, image = laps.share[anchor], self.moves.of_points(laps.points[anchor])
        found = laps.nearest(self.partner, image, 0 * share, 1 + 0 * share)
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
    """Every vertex of the images, beside the nearest point of the outline that it should be on."""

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
