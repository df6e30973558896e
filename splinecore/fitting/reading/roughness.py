"""How rough a path is, which tells what in it is meant and what is wear.

A path is taken for clean unless it bears the marks of one kind of wear: the steps of pixels, a
tracer's curves, jitter, or the chords of a flattened curve. Every measure is a ratio of the
path's own lengths, so none depends on its scale.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...batch import ragged
from ...batch.curves import LINE, Curves
from ...batch.plane import bounds, norm, turn
from ...batch.ragged import Array
from .chords import chord_sags
from .features import Features
from .jitter import measure_jitter
from .statistics import quantile, share

NOISES_PER_TOLERANCE = 7.0  # noise reaches about four, and a blurred corner adds to it
LEAST_GRAINS = 0.9  # in a tolerance, for a line that has next to no noise,
SOFT_GRAINS = 1.15  # and with room for the corners of a soft scan
SAGS_PER_TOLERANCE = 2.0
CLEAN_TOLERANCE = 1 / 2500  # of the size: too little to see, even beside the original
UNSEEN = 1 / 1000  # and too little to notice without it
SPENT = 0.7  # this share of a tolerance clears the noise, without the room for corners

RIPPLE_NOISES = 1.5
BLUR_TIP = 2.0  # a narrow wedge loses this many radii of the blur

# Noise, grain, blur, ripple, tip and tolerance, in pixels.
STAIRCASE = (0.17, 1.0, 2.1, 0.2, 1.5, 1.25)
TRACE = (0.25, 1.0, 2.65, 0.25, 2.1, 1.5)
SHORT_TRACED_SEGMENT = 4.5  # pixels: a tenth of a tracer's segments are shorter
USUAL_PIXELS = 140  # across a small traced shape
COMMON = 0.15  # a mark counts once this share of the nodes has it


def _jitter_tolerance(noise: Array, grain: Array) -> Array:
    return np.maximum(NOISES_PER_TOLERANCE * noise, LEAST_GRAINS * grain)


class Wear(NamedTuple):
    """All arrays are (chains,), in px. The chains of one path have the same values."""

    noise: Array  # the typical distance from the shape that was meant; zero if there is none
    grain: Array  # where there is noise: the pixel, or the step between samples
    blur: Array  # and the radius to which it may have rounded a sharp corner
    ripple: Array  # and the height of the waves that it leaves in a curve
    tip: Array  # and the most that it may have cut off a corner
    pixel: Array  # the side of its steps, if it is a staircase
    sag: Array  # where there is no noise: how far chords lie from their curves
    tolerance: Array  # the furthest that the path may lie from the shape that was meant
    rolls: Array  # its noise runs on from node to node, as a scan's does, or a coast's shape
    size: Array
    path: Array

    @property
    def to_spend(self) -> Array:
        """The automatic tolerance of the methods that use all of theirs."""
        own = np.where(self.rolls, _jitter_tolerance(self.noise, self.grain), self.tolerance)
        return np.maximum(SPENT * own, UNSEEN * self.size)

    def take(self, chains: Array) -> Wear:
        return Wear(*(column[chains] for column in self))


def _sizes(curves: Curves, seen: Features, first: Array) -> Array:
    """Return the size of a typical subpath of each path, counting long ones more."""
    if (curves.kinds == LINE).all():
        low, high = bounds(curves.cubics[::3].T.ravel(), 2 * curves.starts)
        sizes = norm(high - low)
    else:
        sizes = curves.sizes()
    weights = np.add.reduceat(seen.length, curves.starts[:-1]) + sizes + 1e-100
    return np.add.reduceat(weights * sizes, first[:-1]) / np.add.reduceat(weights, first[:-1])


def _pixel(seen: Features, starts: Array, size: Array) -> Array:
    """Return the side of each path's pixels, or zero if it is not a staircase."""
    angle = np.abs(seen.turn)
    square = seen.straight & ((np.abs(angle - np.pi / 2) < 0.02) | (angle < 0.02))
    if not (candidate := share(square, starts) > 0.95).any():
        return 0 * size
    side = quantile(seen.length, seen.length > 0, starts, 0.1)
    steps = seen.length / np.repeat(np.maximum(side, 1e-100), np.diff(starts))
    stair = (steps < 1.5) & (seen.turn * seen.turn[seen.after] < -2)
    candidate &= share(np.abs(steps - np.rint(steps)) < 0.05 + 0.002 * steps, starts) > 0.9
    return side * (
        candidate
        & (share(stair, starts) > COMMON / 2 * share(seen.kinked, starts))
        & (ragged.count_true(stair, starts) >= 4)
        & (size > 12 * side)
    )


def _level(v: Array) -> Array:
    return np.minimum(np.abs(v.real), np.abs(v.imag)) < 1e-3 * norm(v)


def _traced(seen: Features, starts: Array) -> Array:
    """Mark the paths that a tracer drew, or a fitter that leaves slight kinks.

    Potrace, which is Inkscape's tracer, rounds the vertices of a polygon from the middle of one
    edge to the next. So both handles of a curve go equally far towards a vertex, and a corner
    has half an edge on each side. Designers leave whole lines, true arcs and free curves.
    """
    corner = np.abs(seen.turn) > np.radians(15)
    between_lines = corner & seen.straight & seen.straight[seen.before]
    half_line = seen.straight & (between_lines != between_lines[seen.after])
    half_line &= ~(seen.kinked & seen.kinked[seen.after]) & ~seen.opens & ~seen.ends
    traced, drawn = half_line, seen.straight & ~half_line
    bent = np.flatnonzero(~seen.straight)
    if len(bent):
        p0, p1, p2, p3 = seen.curves.cubics[:, bent]
        one, other = seen.handle_fractions(bent)
        even = np.abs(one - other) < 0.02
        arc = np.abs(norm(p1 - p0) - norm(p3 - p2)) < 0.005 * norm(p1 - p0)
        arc &= np.abs(one - 2 / 3 * (1 - np.tan(turn(p1 - p0, p3 - p2) / 4) ** 2)) < 0.003
        textbook = arc | (np.abs(one - 2 / 3) < 0.003) | (np.abs(one - 0.5523) < 0.001)
        sharp = (corner | corner[seen.after])[bent]
        clear = norm(p1 - p0) + norm(p2 - p1) + norm(p3 - p2) > 1.003 * seen.length[bent]
        textbook |= _level(p1 - p0) & _level(p3 - p2)
        traced[bent] = even & ~textbook & ~sharp
        drawn[bent] = ~traced[bent] & (clear | sharp)
    never = (corner & ~between_lines) | (seen.straight & corner & corner[seen.after])
    pro, contra, impossible = (ragged.count_true(marks, starts) for marks in (traced, drawn, never))
    slight = seen.kinked & ~corner & ~seen.straight & ~seen.straight[seen.before]
    kinky = (share(slight, starts) > 2 * COMMON) & (np.diff(starts) >= 8)
    return ((pro >= 3) & (pro >= 1.5 * contra + 4 * impossible)) | kinky


def _traced_pixel(seen: Features, starts: Array, size: Array) -> Array:
    """Guess the side of the pixels that each path was traced from."""
    guess = quantile(seen.length, seen.length > 0, starts, 0.1) / SHORT_TRACED_SEGMENT
    usual = size / USUAL_PIXELS + 1e-100
    # Long segments may mean large pixels, or only a shape without detail.
    return np.minimum(guess, usual * np.minimum(np.sqrt(guess / usual), 2))


def _without_empty_segments(curves: Curves) -> Curves:
    solid = (curves.cubics[1:] != curves.cubics[0]).any(axis=0)
    solid[ragged.first_true(solid, curves.starts)] = True  # a chain that is a dot keeps one
    return curves.keep(solid)


def measure_wear(curves: Curves, path: Array) -> Wear:
    """`path` is ascending, with a number for each chain."""
    curves = _without_empty_segments(curves)
    first = np.append(np.flatnonzero(np.diff(path, prepend=-1)), len(path))
    starts, seen = curves.starts[first], Features(curves)
    size = _sizes(curves, seen, first)
    pixel = _pixel(seen, starts, size)
    traced = _traced(seen, starts) & (pixel == 0)

    # A path has one kind of noise at most, so the others add nothing.
    noise, grain, blur, rolls = measure_jitter(seen, first, size, (pixel == 0) & ~traced)
    tolerance = np.maximum(_jitter_tolerance(noise, grain), SOFT_GRAINS * grain * rolls)
    tip = np.maximum(BLUR_TIP * blur, tolerance)
    rows = np.array([noise, grain, blur, RIPPLE_NOISES * noise, tip, tolerance])
    rows += np.outer(STAIRCASE, pixel)
    if traced.any():
        rows += np.outer(TRACE, _traced_pixel(seen, starts, size) * traced)
    noise, grain, blur, ripple, tip, tolerance = rows

    sag = chord_sags(seen, starts, size) * (noise == 0)
    tolerance = np.max([tolerance, SAGS_PER_TOLERANCE * sag, CLEAN_TOLERANCE * size + 1e-100], 0)
    wear = Wear(
        noise, grain, blur, ripple, tip, pixel, sag, tolerance, rolls, size, path[first[:-1]]
    )
    return wear.take(ragged.owners(np.diff(first)))
