"""The samples without their noise, for free curves to follow.

Each sample is moved onto its span. What the spans missed, and what blur took from their bends,
is parted into bands from fine to broad, and a fitted model says how much of each to put back.
"""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.plane import cross, left_of, norm
from ..geometry.ragged import Array
from .models import Evidence, decide
from .samples import Samples
from .sketch import Sketch
from .style import of_chains

_BESIDE_CORNER = 2  # samples, which blur has drawn off their spans


def _blurs(samples: Samples, values: Array, octaves: int) -> Array:
    """Return (1 + octaves, samples): the values, and then each time twice as blurred."""
    blurs = [values]
    for octave in range(octaves):
        blurs.append(samples.smoothed(blurs[-1], 2, 2**octave))
    return np.array(blurs)


def bands_of(
    sketch: Sketch, style: Evidence, some: Array | slice = slice(None)
) -> tuple[Array, Array, Array, Evidence]:
    """Return the samples on their spans, their normals, their bands, and the evidence at `some`."""
    samples, along = sketch.samples, ragged.ranges(0, sketch.counts)
    index, span, _ = samples.between(sketch.chain, sketch.low, sketch.high)
    feet, own = samples.points.copy(), np.zeros((4, len(samples.points)))
    feet[index] = sketch.shapes.take(span).foot(feet[index])
    away = np.array([along, sketch.counts[span] - along - 1]) >= _BESIDE_CORNER
    own[0, index] = (sketch.flows[:, span] | away).all(axis=0)
    bend = np.abs(sketch.shapes.curvature) + 1e-3
    own[1:, index] = np.array([np.log(sketch.length), np.log(bend), sketch.lines])[:, span]
    calm, *room = _blurs(samples, own[0], 3)  # they fall towards a corner
    missed, bends = _blurs(samples, (samples.points - feet) * calm, 4), _blurs(samples, feet, 3)
    back, on = (samples.at(samples.chain, samples.position + step) for step in (-1, 1))
    way = samples.smoothed(on - back, 2)
    way = way * (1 / (norm(way) + 0.1))
    lost = (bends[:-1] - bends[1:]) * np.square(room) ** 2
    bands = *(missed[1:-1] - missed[2:]), missed[-1], *lost
    across = np.array([cross(way, band) for band in bands])
    loud = [samples.smoothed(np.abs(band), 2, 2)[some] for band in across]
    evidence = {
        **dict(zip(("length", "bend", "described as a line"), own[1:, some])),
        "loudness": np.log(np.array(loud) + 0.01),
        "room": np.array(room)[:, some],
        **of_chains(style, samples.chain[some]),
    }
    return feet + (bends[1] - feet) * calm, left_of(way), across, evidence


def denoised(sketch: Sketch, style: Evidence, wanted: Array) -> Array:
    """Return all samples. Only the `wanted` ones, which free curves follow, are sure to be done."""
    samples, shift = sketch.samples, np.zeros(len(sketch.samples.points))
    shift[wanted] = 1
    some = np.flatnonzero(samples.smoothed(shift, 1))
    feet, normals, bands, evidence = bands_of(sketch, style, some)
    shift[some] = (decide("bands", evidence) * bands[:, some]).sum(axis=0)
    return feet + samples.smoothed(normals * shift, 1)
