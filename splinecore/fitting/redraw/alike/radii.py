"""Circles and round corners of one radius, and circles with one centre or in one row."""

from dataclasses import replace

import numpy as np

from ....batch.plane import cross, dot, from_xy, norm, turn, unit
from ....batch.ragged import Array
from ...reading.circles import Shapes, left_of
from ..describe.sketch import ARC, Sketch
from ..rounds import Ovals
from .agree import agree, evidence
from .limits import LEAST_SINE, ROUND_CORNER
from .ties import path_origins, path_units


def _round_corners(sketch: Sketch) -> tuple[Array, Array]:
    """Return the arcs between two lines, and how firmly each holds its radius."""
    arcs = np.flatnonzero((sketch.kind == ARC) & sketch.flows.all(axis=0))
    into, out = (sketch.shapes.direction[side[arcs]] for side in sketch.neighbours)
    bend = sketch.shapes.curvature[arcs]
    corner = cross(into, out) * np.sign(bend) > LEAST_SINE
    half = np.abs(turn(into, out))[corner] / 2
    # The integral over the arc of the square of how far it moves as its radius grows.
    moves = half / np.cos(half) ** 2 - 3 * np.tan(half) + 2 * half
    return arcs[corner], evidence(moves / np.abs(bend[corner])) * ROUND_CORNER


def _with_radii(sketch: Sketch, arcs: Array, radius: Array) -> Sketch:
    """Each arc keeps touching its lines, and gets the radius if that leaves some of them."""
    old, (into, out) = (
        sketch.shapes.take(arcs),
        (sketch.shapes.take(side[arcs]) for side in sketch.neighbours),
    )
    bend = np.sign(old.curvature)
    outward = (into.direction - out.direction) / cross(into.direction, out.direction)
    centre = old.centre - outward * (bend * radius - 1 / old.curvature)
    room = (dot(centre - into.point, into.direction) > 0) & (
        dot(out.point - centre, out.direction) > 0
    )
    way = unit(old.point - centre)
    new = Shapes(centre + way * radius, left_of(way) * bend, bend / radius)
    return replace(sketch, shapes=sketch.shapes.replaced(arcs[room], new.take(room)))


def tie_rounds(sketch: Sketch, chains: Array, ovals: Ovals) -> tuple[Sketch, Ovals]:
    """`chains` lists those that are the ovals."""
    samples, (arcs, firm) = sketch.samples, _round_corners(sketch)
    size = norm(ovals.first)
    circles = np.flatnonzero(
        samples.closed[chains] & (np.abs(norm(ovals.second) - size) < 1e-9 * size)
    )
    rings, size = chains[circles], size[circles]
    chain, around = np.append(rings, sketch.chain[arcs]), evidence(2 * np.pi * size)
    scale, radius = (
        path_units(samples)[chain],
        np.append(size, 1 / np.abs(sketch.shapes.curvature[arcs])),
    )
    radius = (
        agree(radius * scale, np.append(around, firm) / scale**2, samples.path[chain]).values
        / scale
    )

    scale, origin = scale[: len(rings)], path_origins(samples)[rings]
    middle = (ovals.centre[circles] + origin) * scale
    x, y = (
        agree(v, around / 2 / scale**2, samples.path[rings]).values
        for v in (middle.real, middle.imag)
    )
    centre, growth = ovals.centre.copy(), np.ones(len(chains))
    centre[circles], growth[circles] = from_xy(x, y) / scale - origin, radius[: len(rings)] / size
    ovals = ovals._replace(centre=centre, first=ovals.first * growth, second=ovals.second * growth)
    return _with_radii(sketch, arcs, radius[len(rings) :]), ovals
