"""SVG's elliptical arcs, as cubics."""

import numpy as np

from ..batch import ragged
from ..batch.curves import ARC_NODE, ARC_PART, CURVE
from ..batch.plane import from_xy, norm
from ..batch.ragged import Array

ACCURACY = 2e-4  # px on the page
_ERROR_FACTOR = 1.9e-5  # a cubic strays from a circle by this × radius × angle⁶
_MOST_PARTS = 64  # per piece; enough for a radius of 10¹⁰ px


def _editor_pieces(sweep: Array) -> Array:
    return np.maximum(1, np.ceil(np.abs(sweep) / (np.pi / 2) - 1e-6)).astype(np.intp)


def arc_cubics(start: Array, end: Array, shape: Array, scale: Array) -> tuple[Array, Array, Array]:
    """Return the (4, m) cubics, their kinds, and how many belong to each arc.

    `shape` is (5, arcs): two radii, the rotation in degrees and two flags. No radius and no chord
    may be zero. `scale` is how much each arc is enlarged on the page.
    """
    rx, ry = np.abs(shape[:2])
    rotation = np.exp(1j * np.radians(shape[2] % 360))
    chord = (end - start) * rotation.conj()
    half = from_xy(chord.real / rx, chord.imag / ry) / 2  # on the unit circle
    growth = np.maximum(norm(half), 1)  # radii too small to span the chord are enlarged
    rx, ry, sine = rx * growth, ry * growth, norm(half) / growth
    sweep = 2 * np.arcsin(np.where(sine > 1 - 1e-15, 1, sine))
    sweep = np.where(shape[3] != 0, 2 * np.pi - sweep, sweep) * np.where(shape[4] != 0, 1, -1)
    heading = np.angle(half) - sweep / 2  # of the unit circle, at the start

    pieces = _editor_pieces(sweep)
    finest = (np.maximum(rx, ry) * scale * _ERROR_FACTOR / ACCURACY) ** (1 / 6)
    parts = np.clip(np.ceil(np.abs(sweep) / pieces * finest), 1, _MOST_PARTS).astype(np.intp)
    counts = pieces * parts
    arc, index = ragged.owners(counts), ragged.ranges(0, counts)
    step = (sweep / counts)[arc]

    def on_ellipse(length: Array, angle: Array) -> Array:
        angle = heading[arc] + angle
        return from_xy(rx[arc] * np.cos(angle), ry[arc] * np.sin(angle)) * rotation[arc] * length

    # Chords from the start stay accurate where the centre is very far away.
    p0, p3 = (
        start[arc] + on_ellipse(2 * np.abs(np.sin(k * step / 2)), k * step / 2)
        for k in (index, index + 1)
    )
    p3[ragged.offsets(counts)[1:] - 1] = end
    reach = 4 / 3 * np.abs(np.tan(step / 4))
    p1, p2 = p0 + on_ellipse(reach, index * step), p3 - on_ellipse(reach, (index + 1) * step)
    kinds = np.where(index == 0, CURVE, np.where(index % parts[arc] == 0, ARC_NODE, ARC_PART))
    return np.stack([p0, p1, p2, p3]), kinds, counts
