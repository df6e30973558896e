"""What designers make exact of lines: level ones, parallel and square ones, and like ones."""

from dataclasses import replace

import numpy as np

from ....batch.plane import cross, dot
from ....batch.ragged import Array
from ...reading.circles import Shapes, heading, left_of, times
from ..describe.samples import Samples
from ..describe.sketch import Sketch
from .agree import agree, evidence
from .limits import DIAGONAL, DRIFT, SQUARE, STEEPEST
from .strokes import Edges, families, tied_offsets

_QUARTER = np.pi / 2
_TURNS = np.array([1, 1j, -1, -1j])


def path_units(samples: Samples) -> Array:
    """Return each chain's grain as a share of the coarsest in its path."""
    first = np.flatnonzero(np.diff(samples.path, prepend=-1))
    return samples.grain / np.maximum.reduceat(samples.grain, first)[samples.path]


def path_origins(samples: Samples) -> Array:
    """Return each chain's origin in its own grains, from that of the first in its path."""
    first = np.flatnonzero(np.diff(samples.path, prepend=-1))
    return (samples.origin - samples.origin[first][samples.path]) / samples.grain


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
