"""What designers make exact: level, parallel and square lines, and like radii and centres."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry import ragged
from ..geometry.circles import Shapes
from ..geometry.ovals import Ovals
from ..geometry.plane import cross, dot, from_xy, heading, left_of, norm, times, turn, unit
from ..geometry.ragged import Array
from .agree import Edges, agree, evidence, families, tied_offsets
from .samples import Samples
from .sketch import ARC, Sketch

# What a tie is worth. Prices and lengths are in grains, as in `prices`.
SQUARE = 2.5  # for a level or upright line, which designers draw most;
DRIFT = 40.0  # and that for each such length of a longer one, which a tracer may have tilted
DIAGONAL = 0.4  # for one at 45°, which they draw far less
STEEPEST = 0.25  # radians: even a line that is too short to show its angle is not turned further
LEAST_SINE = 0.3  # of a round corner's turn; between lines more parallel, they fix its radius
ROUND_CORNER = 0.6  # of its evidence counts, as its radius follows any error of its lines
_QUARTER = np.pi / 2
_TURNS = np.array([1, 1j, -1, -1j])


def path_units(samples: Samples) -> Array:
    """Return each chain's grain as a share of the coarsest in its path."""
    coarsest = np.maximum.reduceat(samples.grain, ragged.starts_of(samples.path)[:-1])
    return samples.grain / coarsest[samples.path]


def path_origins(samples: Samples) -> Array:
    """Return each chain's origin in its own grains, from that of the first in its path."""
    first = samples.path.searchsorted(samples.path)
    return (samples.origin - samples.origin[first]) / samples.grain


def _slants(angle: Array, stiffness: Array, path: Array) -> tuple[Array, Array]:
    """Return each line's angle as a slant and a number of quarter turns."""
    worth = SQUARE * np.maximum(np.cbrt(12 * stiffness) / DRIFT, 1)  # that root is its length
    level = (angle - np.rint(angle / _QUARTER) * _QUARTER) ** 2 * stiffness < worth
    slant, label = np.zeros(len(angle)), np.zeros(len(angle), np.intp)
    slant[~level], label[~level] = agree(angle[~level] % _QUARTER, stiffness[~level], path[~level])
    firm = np.bincount(label, stiffness * ~level) / np.maximum(np.bincount(label, ~level), 1)
    slant[~level & ((slant - _QUARTER / 2) ** 2 * firm[label] < DIAGONAL)] = _QUARTER / 2
    return slant, np.rint((angle - slant) / _QUARTER).astype(np.intp)


def _windings(samples: Samples) -> Array:
    """Return for each chain 1 if its path is filled to the left of its outlines, or else −1."""
    points = samples.points - samples.points[samples.starts[:-1]][samples.chain]
    area = np.bincount(samples.chain[:-1], cross(points[:-1], points[1:])) * samples.grain**2
    return np.where(np.bincount(samples.path, area) < 0, -1, 1)[samples.path]


def tie_lines(sketch: Sketch, alike: bool) -> Sketch:
    """Only if they are to be `alike` are lines moved, as well as turned."""
    lines, samples = np.flatnonzero(sketch.lines), sketch.samples
    if not len(lines):
        return sketch
    (_, sums), chain = sketch.moments(lines), sketch.chain[lines]
    (point, direction, flat), path = sketch.shapes.take(lines), samples.path[chain]
    stiffness = (sums.r2 - 2 * sums.line_error()) + 1 / STEEPEST**2
    slant, quarters = _slants(np.angle(direction), stiffness, path)
    direction, along = (times(heading(slant), _TURNS[quarters % count]) for count in (4, 2))
    if alike:
        unit, length = path_units(samples)[chain], sketch.length[lines]
        ink = _windings(samples)[chain] * np.sign(dot(direction, along))
        middle = (point + path_origins(samples)[chain]) * unit
        edges = Edges(
            path, chain, families(path, slant, quarters), along, middle, length * unit, ink
        )
        held = sketch.open_ends[:, lines].any(axis=0)
        offset = tied_offsets(edges, np.where(held, sums.n, evidence(length)) / unit**2)
        point = point + left_of(along) * ((offset - edges.offset) / unit)
    return replace(sketch, shapes=sketch.shapes.replaced(lines, Shapes(point, direction, flat)))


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
    old = sketch.shapes.take(arcs)
    into, out = (sketch.shapes.take(side[arcs]) for side in sketch.neighbours)
    bend = np.sign(old.curvature)
    outward = (into.direction - out.direction) / cross(into.direction, out.direction)
    centre = old.centre - outward * (bend * radius - 1 / old.curvature)
    room = dot(centre - into.point, into.direction) > 0
    room &= dot(out.point - centre, out.direction) > 0
    way = unit(old.point - centre)
    new = Shapes(centre + way * radius, left_of(way) * bend, bend / radius)
    return replace(sketch, shapes=sketch.shapes.replaced(arcs[room], new.take(room)))


def tie_rounds(sketch: Sketch, chains: Array, ovals: Ovals) -> tuple[Sketch, Ovals]:
    """`chains` lists those that are the ovals."""
    samples, (arcs, firm) = sketch.samples, _round_corners(sketch)
    size = norm(ovals.first)
    is_round = np.abs(norm(ovals.second) - size) < 1e-9 * size
    circles = np.flatnonzero(samples.closed[chains] & is_round)
    rings, size = chains[circles], size[circles]
    chain, around = np.append(rings, sketch.chain[arcs]), evidence(2 * np.pi * size)
    scale = path_units(samples)[chain]
    radius = np.append(size, 1 / np.abs(sketch.shapes.curvature[arcs]))
    weights = np.append(around, firm) / scale**2
    radius = agree(radius * scale, weights, samples.path[chain]).values / scale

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
