"""The evidence of wear in each path, for the models that say how coarse and how likely it is."""

from __future__ import annotations

import numpy as np

from ...geometry import ragged
from ...geometry.curves import ARC_PART
from ...geometry.features import Features
from ...geometry.plane import norm
from ...geometry.ragged import Array, quantile
from ...symmetry.patterns import alike, repeats
from ..models import Evidence, decide
from ..prices import DESIGN
from . import marks
from .ladder import LOWEST, Ladder

_MOSTLY = 0.75  # of the nodes
_WIDEST = 8  # grains, of a grid's pitch
_RANKS = 0.1, 0.5, 0.9
QUESTIONS = np.arange(2, 22, 2)[:, None]  # rungs, an octave apart


class Reading:
    """Arrays are (paths,), and lengths are in px. No evidence depends on the scale."""

    def __init__(self, seen: Features, path: Array) -> None:
        """`path` counts from 0."""
        curves, sizes = seen.curves, seen.curves.sizes() + 1e-50
        self.seen, self._starts = seen, curves.starts[ragged.starts_of(path)]
        node = (curves.kinds != ARC_PART) | (np.diff(curves.chain, prepend=-1) > 0)
        nodes, length = ragged.count_true(node, curves.starts), curves.lengths() + 1e-50
        # Large subpaths speak for a path; small print and dust say less.
        say = sizes / np.bincount(path, sizes * nodes)[path]
        self._say, self.nodes = say[curves.chain] * node, np.bincount(path, nodes)
        self.size = np.bincount(path, sizes * sizes * length) / np.bincount(path, sizes * length)
        own = self.size[path]
        self.segment = self.size * np.exp(self.mean(np.log(seen.length / own[curves.chain] + 1e-5)))
        self.width = 2 * np.abs(np.bincount(path, curves.areas())) / np.bincount(path, length)
        is_open = norm(curves.first_points - curves.last_points) > sizes / 500
        self.open = np.bincount(path, say * nodes * is_open)
        # Wear lies somewhere between a segment and a hundredth of the size, in most cases.
        self._unit = np.sqrt(self.segment * self.size / 100)
        self._ladder = Ladder(curves, path, self._unit[path], own, say)
        turning = np.abs(seen.bends).sum(axis=0) + np.abs(seen.turn)
        of_segments = seen.length, seen.length * turning, seen.length / (turning + marks.EXACT)
        self._finest = np.array(
            [quantile(size, node, self._starts, rank) for size in of_segments for rank in _RANKS]
        )
        zigzag = marks.zigzags(seen)
        square = zigzag & zigzag[seen.before] & zigzag[seen.after]
        square &= np.abs(np.cos(seen.turn)) < marks.EXACT
        rise = np.minimum(seen.length, seen.length[seen.before])
        self.stair, self.shake = quantile(rise, square, self._starts, 0.5), self.mean(zigzag)
        uneven = square & ~alike(rise, self._of_segments(self.stair))
        turned, straight = repeats(seen)
        self._steps = {
            "turned pattern": turned,
            "straight pattern": straight,
            "uneven steps": uneven,
        }
        # The stairs of pixels repeat too.
        stairs, bold = seen.level & seen.level[seen.after], np.abs(seen.turn) > marks.GENTLE
        self.toothed = self.mean(turned | straight & bold & ~stairs) > _MOSTLY
        # Level edges alone show pixels only by stairs that are small beside the shape.
        no_pixels = (self.stair == 0) | (self._finest[0] > DESIGN * self.size)
        self.toothed |= (self.mean(~stairs) == 0) & no_pixels

    def mean(self, values: Array) -> Array:
        """Return each path's mean of a value of its segments."""
        return np.add.reduceat(values * self._say, self._starts[:-1], axis=-1)

    def _of_segments(self, values: Array) -> Array:
        return np.repeat(values, np.diff(self._starts))

    def shares(self, marked: Evidence) -> Evidence:
        return {name: np.sqrt(self.mean(mark)) for name, mark in marked.items()}

    def grain_at(self, rung: Array) -> Array:
        return self._unit * 2.0 ** ((rung + LOWEST) / 2)

    def at(self, rung: Array = QUESTIONS) -> Evidence:
        """Return the shape of the outlines, as it looks from (questions, paths) rungs."""
        grain, same = self.grain_at(rung), np.zeros((len(rung), 1))
        return {
            **self._ladder.evidence(rung + np.zeros(len(self.size), np.intp)),
            "size": np.log(self.size / grain),
            "segment": np.log(self.segment / grain),
            "lengths, sags and radii": np.log(self._finest[:, None] / grain + 0.01),
            "width": np.log(self.width / grain + 1),
            "stair": np.log(self.stair / grain + 0.1),
            "nodes": np.log(self.nodes) + same,
            "open": self.open + same,
            "shake": self.shake + same,
            "polygon": self.mean(self.seen.straight) + same,
        }

    def grain(self) -> Array:
        """Each rung says how much of the octave round it lies below the grain."""
        below = decide("grain", self.at())
        octaves = np.clip(below, 0, 1).reshape(len(QUESTIONS), -1).sum(axis=0)
        return self.grain_at(QUESTIONS[0] - 1 + 2 * octaves)

    def _rung(self, grain: Array) -> Array:
        return np.rint(2 * np.log2(grain / self._unit)).astype(np.intp)[None] - LOWEST

    def noise(self, grain: Array) -> Array:
        square = self._ladder.evidence(rung := self._rung(grain) + 1)["noise"][2]
        return (np.exp(square / 2) * self.grain_at(rung))[0] / grain

    def of_any_wear(self, grain: Array) -> Evidence:
        designed = marks.of_designers(self.seen, self._of_segments(grain))
        return {**self.at(self._rung(grain)), **self.shares({**designed, **self._steps})}

    def of_known_tools(self, grain: Array) -> Evidence:
        """A tracer puts many nodes on a grid, whose pitch is the least step that comes thrice."""
        steps = np.abs([self.seen.chord.real, self.seen.chord.imag]) / self._of_segments(grain)
        moves, path = steps >= 0.1, self._of_segments(np.arange(len(grain)))
        own = np.where(moves, np.minimum(steps, _WIDEST), _WIDEST)
        own = np.sort(own + 2 * _WIDEST * path, axis=None) % (2 * _WIDEST)
        again = alike(own, np.roll(own, 2), marks.FINE) & (own < _WIDEST)
        pitch = quantile(own, again, 2 * self._starts, 0) + 1e-9
        on = moves & (np.abs((steps / self._of_segments(pitch) + 0.5) % 1 - 0.5) < marks.EXACT)
        shares = self.shares({**marks.of_tools(self.seen), "on a grid": on.mean(axis=0)})
        return {"pitch": np.log(pitch + 0.05), **shares}
