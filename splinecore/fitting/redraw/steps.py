"""Redraw each chain in the way that its wear calls for, and prove the result."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...batch import ragged
from ...batch.curves import Curves
from ...batch.places import between, numbered
from ...batch.plane import norm
from ...batch.ragged import Array
from ..fit import fit_curves
from ..proof.promise import TIP, keep_promise
from ..reading.roughness import CLEAN_TOLERANCE, SAGS_PER_TOLERANCE, Wear
from ..tolerances import VERTICES_AT_ONCE, own_tolerances
from .clean import redraw_clean
from .tips import with_modest_tips
from .worn import redraw_worn

SPARE = 0.7  # the share of a tolerance beyond the automatic one that free curves may spend
FEWEST_NOISES = 2.5  # in a tolerance that leaves room to redraw
CURVE_TIP = 0.6  # of the longest tip: a curve cannot be followed far beyond the evidence
MOST_GROWTH = 1.25  # of the number of nodes, as a trace may have fewer than its drawing had
MOST_GRAINS = 30  # to a segment, on average, which bounds the work


class Wish(NamedTuple):
    least_corner: float  # the smallest turn that may become a corner, in radians
    fit_corner: float  # and the one that `fit` takes for a corner
    spends: bool  # the user named the tolerance, so a freehand curve may use it up to save nodes


def _lengths(curves: Curves) -> Array:
    return np.add.reduceat(norm(np.diff(curves.cubics, axis=0)).sum(axis=0), curves.starts[:-1])


def _worn(source: Curves, tolerance: Array, wear: Wear, wish: Wish) -> Curves:
    # A larger tolerance than the automatic one says that more of the path is noise.
    stronger = np.maximum(tolerance / wear.tolerance, 1)
    grain = np.minimum(wear.grain * np.sqrt(stronger), source.sizes() / 8)
    assumed = wear._replace(
        noise=np.minimum(wear.noise * stronger, tolerance / FEWEST_NOISES),
        grain=np.maximum(grain, _lengths(source) / (MOST_GRAINS * source.counts)),
        blur=wear.blur * stronger,
        tolerance=tolerance,
    )
    aim = wear.ripple + SPARE * np.maximum(tolerance - wear.tolerance, 0)
    result, by_hand = redraw_worn(
        source, assumed, np.minimum(aim, tolerance / FEWEST_NOISES), wish.least_corner
    )
    opens = ~source.closed
    result.cubics[0, result.starts[:-1][opens]] = source.first_points[opens]
    result.cubics[3, result.starts[1:][opens] - 1] = source.last_points[opens]
    result.straightened()
    tip = np.minimum(wear.tip * stronger, 0.95 * TIP * tolerance)
    result = with_modest_tips(
        source, result, np.array([tip, np.minimum(CURVE_TIP * tip, tolerance)])
    )
    # Where there is nothing to restore, or no room for it, the tolerance is best spent by fit.
    futile = (wish.spends & (by_hand > 0.5)) | (tolerance < FEWEST_NOISES * wear.noise)
    result = keep_promise(source, result, ~futile[result.chain], tolerance[result.chain])
    fitted = np.flatnonzero(futile | (result.counts > MOST_GROWTH * source.counts + 2))
    if not len(fitted):
        return result
    return result.replaced(
        fitted, fit_curves(source.take(fitted), tolerance[fitted], wish.fit_corner)
    )


def _clean(source: Curves, tolerance: Array, wear: Wear, _: Wish) -> Curves:
    sag = tolerance / SAGS_PER_TOLERANCE * ((wear.sag > 0) | (tolerance > 1.5 * wear.tolerance))
    result, suspect = redraw_clean(source, tolerance, sag, CLEAN_TOLERANCE * wear.size)
    return keep_promise(source, result, suspect, tolerance[result.chain])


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


def redraw_curves(curves: Curves, tolerance: Array, wear: Wear, wish: Wish) -> Curves:
    """Redraw chains that have no empty segments."""
    tolerance, parts = own_tolerances(curves, tolerance), []
    for way, mask in ((_worn, wear.noise > 0), (_clean, wear.noise == 0)):
        chains = np.flatnonzero(mask)
        starts = np.append(np.flatnonzero(np.diff(wear.path[chains], prepend=-1)), len(chains))
        sizes = np.diff(ragged.offsets(curves.counts[chains])[starts])
        for block in ragged.slices(sizes, VERTICES_AT_ONCE // 4):  # of whole paths
            some = chains[starts[block.start] : starts[block.stop]]
            part = curves.take(some)
            result = way(numbered(part), tolerance[some], wear.take(some), wish)
            parts.append((some, _as_in(part, result)))
    return Curves.gather(parts)
