"""How a whole path was drawn and worn, which bears on each decision within it."""

from __future__ import annotations

import numpy as np

from ..geometry.features import Features
from ..geometry.plane import is_level
from ..geometry.ragged import Array, quantile
from . import prices
from .meetings import meeting
from .models import Evidence
from .sketch import Sketch
from .wear.marks import of_tools


def path_mean(sketch: Sketch, values: Array) -> Array:
    """Return for each chain the mean along its whole path of a value of the spans."""
    path = sketch.samples.path
    sums = (np.bincount(path[sketch.chain], sketch.length * v, path[-1] + 1) for v in (values, 1))
    return (next(sums) / (next(sums) + 1e-9))[path]


def of_chains(style: Evidence, chain: Array) -> Evidence:
    return {name: rows[..., chain] for name, rows in style.items()}


def read_style(sketch: Sketch) -> Evidence:
    """Return evidence for each chain."""
    samples, length, after = sketch.samples, sketch.length, sketch.neighbours[1]
    path, source, small = samples.path, samples.source, length < prices.SMALL
    other, gap = np.where(small[after], after[after], after), (sketch.counts * small)[after]
    joints = meeting(sketch, np.arange(len(after)), other, gap)
    starts = np.searchsorted(path[sketch.chain], np.arange(path[-1] + 2))
    square = (np.abs(joints.angle - np.pi / 2) < np.pi / 6) & ~small & ~small[other]
    around, long = samples.steps * samples.spacing, sketch.lines & ~small
    level = is_level(sketch.shapes.direction, prices.NEARLY_LEVEL) & long
    radii = np.array([quantile(joints.radius, square, starts, rank) for rank in (0.25, 0.6)])
    of_spans = {
        "level": level,
        "ruled": long,
        "usual line": sketch.lines * np.log(length),
        "usual span": np.log(length),
        "square": square,
        "square and level": square * level,
        "rough": np.log(sketch.errors(np.arange(len(after))) / length + 1e-3),
    }
    own = [np.bincount(sketch.chain, length * mark, len(path)) for mark in (level, long)]
    seen, owner = Features(source), path[source.chain]
    marks = {"polygon": seen.straight, "stairs": seen.straight & seen.level, **of_tools(seen)}
    return {
        "perimeter": np.log(around),
        "usual segment": np.log(around / source.counts),
        "ring": source.closed,
        "own lines": np.array(own) / around,
        "radii of square corners": np.log1p(radii)[:, path],
        **{name: path_mean(sketch, values) for name, values in of_spans.items()},
        **{
            name: np.sqrt(np.bincount(owner, marks[name]) / np.bincount(owner))[path]
            for name in ("polygon", "stairs", "even reach", "slight kinks")
        },
    }
