"""Round corners that the description took for bevels.

It prices an arc as free to lie anywhere. One that flows into two lines has only its radius.
"""

import numpy as np

from ....batch.plane import dot, norm, turn, unit
from ..describe.sketch import Sketch
from ..describe.spans import ARC, PRICE
from ..primitives import Shapes

LONGEST = 90.0  # noises; a longer bevel shows its own corners
FAVOUR = 1.0  # prices
RADII = np.array([0.7, 0.85, 1.0, 1.2])  # that are tried, beside the one through the middle


def round_bevels(sketch: Sketch) -> None:
    lines, before, after = sketch.straight, sketch.before, sketch.after
    direction, length = sketch.shapes.direction, sketch.length
    into, out = turn(direction[before], direction), turn(direction, direction[after])
    bevel = lines[before] & lines[after] & ~sketch.opens & ~sketch.ends & (before != after)
    bevel &= (sketch.corner | sketch.corner[after]) & (into * out > 0) & (np.abs(into + out) < 2.6)
    bevel &= (length < LONGEST * sketch.noise) & (
        length < np.minimum(length[before], length[after])
    )
    if not len(spans := np.flatnonzero(bevel)):
        return
    a, b, own = (sketch.shapes.take(side) for side in (before[spans], after[spans], spans))
    low, high = sketch.low[spans], sketch.high[spans]
    tip, half = a.meeting(b, own.point), (into + out)[spans] / 2
    margin = ((high - low) >> 1) + 2
    index, owner, starts = sketch.samples.between(sketch.chain[spans], low - margin, high + margin)
    points = sketch.samples.points[index]
    sides = np.minimum(*(np.abs(side.take(owner).offset(points)) for side in (a, b)))
    # Inside the turn, the nearest of the three is the outline.
    offsets = np.array([shape.take(owner).offset(points) for shape in (a, b, own)])
    now = np.add.reduceat((offsets * np.sign(half)[owner]).min(axis=0) ** 2, starts[:-1])

    inward = unit(b.direction - a.direction)
    through = np.abs(own.offset(tip)) / (1 / np.cos(half) - 1 + 1e-9)
    least, radius = np.full(len(spans), np.inf), through
    for tried in RADII[:, None] * through:
        away = points - (tip + inward * (tried / np.cos(half)))[owner]
        on_arc = (dot(away, a.direction[owner]) > 0) & (dot(away, b.direction[owner]) < 0)
        errors = np.add.reduceat(
            np.where(on_arc, norm(away) - tried[owner], sides) ** 2, starts[:-1]
        )
        radius, least = np.where(errors < least, tried, radius), np.minimum(errors, least)
    spacing = sketch.samples.spacing[sketch.chain[spans]]
    rounder = (least - now) * spacing < FAVOUR * PRICE * sketch.noise[spans] ** 2
    rounder &= (radius > 0.5) & (
        radius * np.abs(np.tan(half))
        < np.minimum(length[before], length[after])[spans] / 2 + length[spans] / 2
    )
    middle = tip + inward * (radius * (1 / np.cos(half) - 1))
    arcs = Shapes(middle, unit(a.direction + b.direction), np.sign(half) / np.maximum(radius, 0.5))
    spans = spans[rounder]
    sketch.shapes.put(spans, arcs.take(rounder))
    sketch.kind[spans], sketch.corner[spans], sketch.corner[after[spans]] = ARC, False, False
    sketch.fillet[spans] = True
