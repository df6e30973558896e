"""B-splines and NURBS, with the nodes as the control polygon.

A closed run is periodic, and its typed knots are one period: nodes + 1 of them. Given the knots
of an open run with one more node instead, it runs once round from its first node.
"""

from __future__ import annotations

import numpy as np

from ..fit.convert import Pieces, convert, too_fine
from ..geometry import ragged
from ..geometry.curves import Curves
from ..geometry.polygons import Polygons
from ..geometry.ragged import Array
from ..maths.nurbs import bezier_spans
from ..options import Settings


def is_rational(settings: Settings) -> bool:
    return len(set(settings.weights)) > 1


def node_weights(numbers: Array, settings: Settings) -> Array | None:
    """Return the weights of the nodes with these numbers; None if they make no difference."""
    if not is_rational(settings):
        return None
    weights = np.array(settings.weights)
    return (weights / weights.max())[numbers % len(weights)]


def _degrees(runs: Polygons, settings: Settings) -> Array:
    return np.where(runs.closed, settings.degree, np.minimum(settings.degree, runs.counts - 1))


def _knot_fault(knots: tuple[float, ...], nodes: int, degree: int, closed: bool) -> str | None:
    needed = nodes + closed + degree + 1
    periodic = closed and len(knots) == nodes + 1
    if not periodic and len(knots) != needed:
        also = f", or {nodes + 1} for one period" if closed else ""
        return f"its {nodes} nodes at degree {degree} need {needed} knots{also}, not {len(knots)}"
    used = np.array(knots if periodic else knots[degree:-degree])
    repeats = np.unique(used, return_counts=True)[1]
    if len(repeats) < 2:
        return f"at degree {degree} these knots leave the curve no length"
    if repeats[1:-1].max(initial=periodic * (repeats[0] + repeats[-1] - 1)) > degree:
        return f"an inner knot repeats more than {degree} times, which would break the curve"
    return None


def check(runs: Polygons, settings: Settings) -> dict[int, str]:
    degrees = _degrees(runs, settings)
    refused = too_fine(runs, degrees, is_rational(settings))
    if isinstance(settings.knots, str):
        return refused
    shapes = list(zip(runs.counts.tolist(), degrees.tolist(), runs.closed.tolist()))
    faults = {shape: _knot_fault(settings.knots, *shape) for shape in set(shapes)}
    refused.update({run: fault for run, shape in enumerate(shapes) if (fault := faults[shape])})
    return refused


def _spans(runs: Polygons, chosen: Array, degree: int, settings: Settings) -> Pieces:
    typed = None if isinstance(settings.knots, str) else np.array(settings.knots)
    nodes, closed = runs.counts[chosen], runs.closed[chosen]
    periodic = closed if typed is None else closed & (len(typed) == nodes + 1)
    clamped = ~periodic & (closed | runs.pinned[chosen] | (settings.knots == "clamped"))
    counts = np.where(periodic, nodes, nodes + closed - degree)
    run, span = np.repeat(chosen, counts), ragged.ranges(0, counts)
    nodes, periodic, clamped, counts = (
        np.repeat(a, counts) for a in (nodes, periodic, clamped, counts)
    )

    # Knots are counted from the start of the curve.
    place = ragged.windows(span + 1 - degree, 2 * degree)
    place = np.where(clamped, np.clip(place, 0, counts), place)
    if typed is None:
        knots = place.astype(float)
    else:
        laps = ragged.quotient(place, nodes) * periodic
        knots = typed[place - laps * nodes + degree * ~periodic] + laps * (typed[-1] - typed[0])
        drawn = knots[degree - 1] < knots[degree]
        knots, run, span, nodes, periodic, counts = (
            a[..., drawn] for a in (knots, run, span, nodes, periodic, counts)
        )
    # A span lies beside the middle of its control points, but for those at an open run's ends.
    beside = ragged.windows(span, 2) + (degree - 1) / 2 - periodic * (degree // 2)
    beside[0, ~periodic & (span == 0)] = 0
    last = ~periodic & (span == counts - 1)
    beside[1, last] = (counts + degree - 1)[last]
    index = runs.starts[run] + ragged.windows(span - periodic * (degree // 2), degree + 1) % nodes
    points, weights = runs.points[index], node_weights(runs.numbers[index], settings)
    if weights is None:
        return Pieces(bezier_spans(points, knots), None, run, beside)
    points, weights = bezier_spans(points * weights, knots), bezier_spans(weights, knots)
    return Pieces(points * (1 / weights), weights, run, beside)


def bspline(runs: Polygons, settings: Settings) -> Curves:
    degrees = _degrees(runs, settings)
    groups = [
        _spans(runs, np.flatnonzero(degrees == p), p, settings) for p in set(degrees.tolist())
    ]
    return convert(groups, runs)
