"""The samples without their noise, for free curves to follow.

Each sample is moved onto its span. What the spans missed, and what blur took from their bends,
is parted into bands from fine to broad, and a fitted model says how much of each to put back.
"""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.plane import cross, norm
from ..geometry.ragged import Array
from .models import decide
from .samples import Samples
from .sketch import Sketch

_OCTAVES = 1, 2, 4, 8  # samples between those that each blur takes the mean of


def _blurs(samples: Samples, values: Array, octaves: int) -> Array:
    """Return (1 + octaves, samples): the values, and then each time twice as blurred."""
    blurs = [values]
    for reach in _OCTAVES[:octaves]:
        blurs.append(samples.smoothed(blurs[-1], 2, reach))
    return np.array(blurs)


def bands_of(sketch: Sketch, style: Array) -> tuple[Array, Array, Array, list[Array]]:
    """Return the samples on their spans, the way across, (bands, samples) along it, and evidence."""
    samples = sketch.samples
    index, span, _ = samples.between(sketch.chain, sketch.low, sketch.high)
    shapes, feet = sketch.shapes.take(span), samples.points.copy()
    feet[index] = shapes.foot(feet[index])
    along, (leaves, arrives) = ragged.ranges(0, sketch.counts), sketch.flows[:, span]
    calm, own = np.zeros(len(feet)), np.zeros((3, len(feet)))
    calm[index] = (leaves | (along >= 2)) & (arrives | (sketch.counts[span] - along > 2))
    own[:, index] = np.log([sketch.length, np.abs(sketch.shapes.curvature) + 1e-3, 1 + sketch.kind])[:, span]
    missed, bends = _blurs(samples, (samples.points - feet) * calm, 4), _blurs(samples, feet, 3)
    room = _blurs(samples, calm, 3)[1:]  # how far the nearest corner is
    base = feet + (bends[1] - feet) * calm
    ahead = samples.at(samples.chain, samples.position + 1) - samples.at(samples.chain, samples.position - 1)
    way = samples.smoothed(ahead, 2)
    way /= norm(way) + 0.1
    bands = cross(way, np.vstack([-np.diff(missed, axis=0)[1:], missed[-1:], -np.diff(bends, axis=0) * room**4]))
    loud = np.log(samples.smoothed(np.abs(bands).T, 2, 2).T + 0.01)
    return base, 1j * way, bands, [*loud, *room, *own, *style[:, samples.chain]]


def denoised(sketch: Sketch, style: Array) -> Array:
    base, across, bands, evidence = bands_of(sketch, style)
    shift = (decide("bands", evidence) * bands).sum(axis=0)
    return base + sketch.samples.smoothed(across * shift, 1)
