"""Redraw each chain in the way that its wear calls for, and prove the result."""

from dataclasses import replace

import numpy as np

from ...batch import ragged
from ...batch.curves import Curves
from ...batch.places import between, numbered
from ...batch.plane import norm
from ...batch.ragged import Array
from ..reading.roughness import SAGS_PER_TOLERANCE, Wear
from ..tolerances import VERTICES_AT_ONCE, own_tolerances
from .clean import redraw_clean
from .promise import keep_promise
from .worn.steps import redraw_worn

AIM = 1.5  # noises: how closely a free curve follows the path without its noise
SPARE = 0.7  # the share of a tolerance beyond the automatic one that free curves may spend
LOUDEST = 0.6  # the most noise that is assumed, in tolerances
MOST_GRAINS = 30  # to a segment, on average, which bounds the work


def _lengths(curves: Curves) -> Array:
    return np.add.reduceat(norm(np.diff(curves.cubics, axis=0)).sum(axis=0), curves.starts[:-1])


def _worn(source: Curves, tolerance: Array, wear: Wear, least_corner: float) -> Curves:
    # A larger tolerance than the automatic one says that more of the path is noise.
    stronger = np.maximum(tolerance / wear.tolerance, 1)
    noise = np.minimum(wear.noise * stronger, LOUDEST * tolerance)
    grain = np.minimum(wear.grain * np.sqrt(stronger), source.sizes() / 8)
    grain = np.maximum(grain, _lengths(source) / (MOST_GRAINS * source.counts))
    aim = np.minimum(
        AIM * wear.noise + SPARE * np.maximum(tolerance - wear.tolerance, 0), 0.8 * tolerance
    )
    result = redraw_worn(source, grain, noise, tolerance, aim, least_corner)
    first, last = result.starts[:-1][~result.closed], result.starts[1:][~result.closed] - 1
    result.cubics[0, first], result.cubics[3, last] = (
        source.first_points[~source.closed],
        source.last_points[~source.closed],
    )
    return keep_promise(source, result, np.ones(len(result.kinds), bool), tolerance)


def _clean(source: Curves, tolerance: Array, wear: Wear, _: float) -> Curves:
    sag = tolerance / SAGS_PER_TOLERANCE * ((wear.sag > 0) | (tolerance > 1.5 * wear.tolerance))
    return keep_promise(source, *redraw_clean(source, tolerance, sag), tolerance)


def _as_in(curves: Curves, result: Curves) -> Curves:
    """Turn the result's places on the curves into theirs, and start rings near where they did."""
    last = curves.starts[1:][result.chain] - 1
    segment = np.minimum(result.placed.astype(np.intp), last)
    first, size = curves.starts[:-1][result.chain], curves.counts[result.chain]
    along = result.placed[0] - first
    nearest = np.zeros(len(along), bool)
    nearest[ragged.argmax(-np.minimum(along, size - along), result.starts)] = True
    result = replace(result, places=between(curves.placed[:, segment], result.placed - segment))
    return result.pick(result.rotation(nearest), result.starts, result.closed)


def redraw_curves(curves: Curves, tolerance: Array, wear: Wear, least_corner: float) -> Curves:
    """Redraw chains that have no empty segments. `least_corner` is a turn, in radians."""
    tolerance, parts = own_tolerances(curves, tolerance), []
    for way, mask in ((_worn, wear.noise > 0), (_clean, wear.noise == 0)):
        chains = np.flatnonzero(mask)
        for block in ragged.slices(curves.counts[chains], VERTICES_AT_ONCE // 4):
            some = chains[block]
            part = curves.take(some)
            result = way(numbered(part), tolerance[some], wear.take(some), least_corner)
            parts.append((some, _as_in(part, result)))
    return Curves.gather(parts)
