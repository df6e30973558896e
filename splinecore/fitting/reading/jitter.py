"""The noise of a scan, a pen or a survey, read from how its effect grows with the scale.

A fourth difference across the path cancels any gentle curve. As its step widens it grows
steeply, levels off once the step outreaches the noise, and grows again with the shape itself.
The level is the noise.
"""

import numpy as np

from ...batch import ragged
from ...batch.flatten import flatten
from ...batch.plane import cross, norm, turn
from ...batch.ragged import Array
from ..model.track import DISTANCE_STEP, localized, quantized
from .features import Features
from .statistics import quantile, share

STEPS = np.array([1, 2, 3, 6, 12, 24])  # in edges
USUAL = 2  # the step at which the noise of pixels has levelled off, and that of a pen long since
STEEP, FLAT = 3.0, 1.6  # growth over a doubled step: still rising, and plainly level
RANK = 0.35  # a low quantile, which corners do not reach,
_OF_NORMAL = 0.454 * 70**0.5  # and its value in the fourth difference of a unit normal noise
LOUD_RANK, _LOUD_OF_USUAL = 0.85, 1.44 / 0.454
WAVERING = 0.24  # the share of a rough path's nodes at which its turning changes side
FEWEST_NODES = 16
LOUDEST = 1 / 120  # of the size; more is shape, as is less where nothing levels off
COARSEST = 1 / 80  # of the size: nodes further apart are a pen's or a survey's, not pixels
BLUR_PIXELS, BLUR_NOISES = 1.4, 5.0  # together, the radius that a scan gives a sharp corner
EVEN = 1.42  # a contour's longer edges are at most a pixel's diagonal
SCAN_NOISE, RISING = 0.25, 1.7  # of the step, and growth from two steps to three: a scan has less
QUIETEST = 0.04  # of the grain
MOST_SAMPLES = 2000  # of a path, for each step


def _wavers(seen: Features, starts: Array, size: Array) -> Array:
    """Mark the paths whose short edges turn now left, now right, and by no rule."""
    own = turn(seen.chord[seen.before], seen.chord)
    following = own[seen.after]
    gentle = np.maximum(np.abs(own), np.abs(following)) < np.radians(75)
    across = np.repeat(size, np.diff(starts))
    short = seen.length < across / 12
    gentle |= seen.length < across / 40
    flips = gentle & short & (own * following <= 1e-12) & ~seen.opens & ~seen.ends
    second = seen.after[seen.after]
    pattern = np.zeros(len(own), bool)  # such as teeth, which noise never makes
    for later in (second, second[second]):
        pattern |= (np.abs(own - own[later]) < 0.01) & (np.abs(own) > 0.5)
    # Among long edges, which noise does not leave, a few such nodes may be a designer's detail.
    long, whole = (np.add.reduceat(seen.length * m, starts[:-1]) for m in (~short, 1))
    return (
        (share(flips, starts) > WAVERING * (1 + np.minimum(2 * long / (whole + 1e-300), 0.45)))
        & (share(pattern, starts) < 0.6)
        & (np.diff(starts) >= FEWEST_NODES)
    )


def _levels(seen: Features, first: Array, chosen: Array, edge: Array) -> Array:
    """Return (steps, chosen paths): the noise that each step sees, or zero if it is too wide.

    One more row has the noise of the loudest parts, at the first step.
    """
    subpaths = np.diff(first)[chosen]
    curves = seen.curves.take(ragged.ranges(first[chosen], subpaths))
    points, starts, _ = flatten(curves, np.ones(len(curves.kinds)))
    path = ragged.owners(subpaths)
    points = localized(points, starts, edge[path])
    s = np.append(0, np.cumsum(np.maximum(quantized(norm(np.diff(points))), DISTANCE_STEP)))
    begin, length = s[starts[:-1]], s[starts[1:] - 1] - s[starts[:-1]]
    stride = np.maximum(np.ceil(np.bincount(path, length) / MOST_SAMPLES), 1)[path]
    counts = (length / stride).astype(np.intp)
    chain = ragged.owners(counts)
    at, groups = ragged.ranges(0, counts) * stride[chain], ragged.offsets(counts)
    begin, length, closed = begin[chain], length[chain], curves.closed[chain]
    levels = []
    for step in STEPS:
        a, b, c, d, e = (
            np.interp(begin + (at + k * step) % length, s, points) for k in range(-2, 3)
        )
        across = np.abs(cross(d - b, a + e - 4 * (b + d) + 6 * c)) / (norm(d - b) + 1e-300)
        fits = (length >= 8 * step) & (closed | ((at >= 2 * step) & (at + 2 * step < length)))
        levels.append(quantile(across, fits, groups[ragged.offsets(subpaths)], RANK))
        if step == 1:  # few corners reach this one, so it can hear where the noise is loudest
            loud = quantile(across, fits, groups[ragged.offsets(subpaths)], LOUD_RANK)
    return np.array([*levels, loud / _LOUD_OF_USUAL]) * (edge / _OF_NORMAL)


def measure_jitter(
    seen: Features, first: Array, size: Array, tried: Array
) -> tuple[Array, Array, Array, Array]:
    """Return `Wear`'s noise, grain, blur and rolls of each path, whose chains start at `first`."""
    starts = seen.curves.starts[first]
    (noise, grain, blur), rolls = np.zeros((3, len(size))), np.zeros(len(size), bool)
    chosen = np.flatnonzero(tried & _wavers(seen, starts, size))
    if not len(chosen):
        return noise, grain, blur, rolls
    # A contour cuts some pixels at their corners, so its longer edges show the pixel better.
    usual, longer = (quantile(seen.length, seen.length > 0, starts, rank) for rank in (0.5, 0.8))
    # A pen's nodes crowd where it rests, so there the mean is nearer to its stride.
    mean = np.add.reduceat(seen.length, starts[:-1]) / np.diff(starts)
    edge = np.maximum(np.clip(0.9 * longer, usual, 1.4 * usual), 0.8 * mean)[chosen]
    size = size[chosen]
    levels, column = _levels(seen, first, chosen, edge), np.arange(len(chosen))
    levels, loud = levels[:-1], levels[-1]
    growth = np.full_like(levels, np.inf)
    np.divide(levels[1:], levels[:-1], out=growth[:-1], where=levels[1:] * levels[:-1] > 0)
    # Noise that is smooth from node to node levels off later.
    wide = USUAL + np.maximum(growth[USUAL:], FLAT).argmin(axis=0)
    smooth = (growth[USUAL] > STEEP) & (growth[wide, column] < FLAT)
    smooth &= levels[wide, column] < LOUDEST * size
    step = np.where(smooth, wide, np.maximum((levels[: USUAL + 1] > 0).sum(axis=0) - 1, 0))
    flat = (growth[step, column] < FLAT) | (growth[0] < FLAT)
    found = np.maximum(levels[step, column], loud)
    even = (longer < EVEN * usual)[chosen]
    # Uneven steps that never level off are a coast's or a pen's, and much of that is shape.
    found = np.where(flat | even, found, (found * loud**2) ** (1 / 3))
    # Even ones that are loud and still rising are a relief's, and the louder, the more is shape.
    relief = even & ~flat & (growth[1] > RISING)
    found = np.where(relief, np.minimum(found, (SCAN_NOISE * edge) ** 2 / (found + 1e-300)), found)
    found = np.minimum(found, LOUDEST / np.where(flat, 1, np.where(even, 2, 5)) * size)
    # Curves are rough only if they are many, and their noise is plain.
    plain = (growth[step, column] < FLAT) & (even | (growth[0] < FLAT))
    rough = (share(seen.straight, starts)[chosen] > 0.75) | (plain & (40 * edge < size))
    noise[chosen] = np.maximum(found, np.minimum(QUIETEST * edge, LOUDEST / 5 * size)) * rough
    pixel = np.minimum(edge * np.maximum(STEPS[step] / STEPS[USUAL], 1), COARSEST * size)
    grain[chosen] = np.maximum(pixel, 3 * found) * rough
    # Noise that differs from each node to the next has passed through no lens. Only the step
    # between two nodes has cut a corner.
    lens = BLUR_PIXELS * pixel + BLUR_NOISES * noise[chosen]
    blur[chosen] = np.where(growth[0] < FLAT, np.maximum(edge - 2 * found, pixel / 3), lens) * rough
    rolls[chosen] = rough & (growth[0] >= FLAT)
    return noise, grain, blur, rolls
