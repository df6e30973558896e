"""Redraw each chain in the way that its wear calls for, and prove the result."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..fit.fewest import fit_curves
from ..fit.promise import keep_promise, unpatched
from ..geometry import ragged
from ..geometry.curves import LINE, Curves
from ..geometry.places import between, numbered
from ..geometry.ragged import Array
from ..geometry.renumber import unlike
from ..proof.tolerances import own_tolerances
from . import prices
from .clean import redraw_clean
from .parts import price_of
from .stages import Stages, Wish, redraw_worn
from .wear.grain import areas_and_lengths
from .wear.measure import Wear, whole_paths


def own_grains(curves: Curves, grain: Array, step: Array) -> Array:
    """Return each chain's grain, which is finer where it is small or thin, down to a pixel."""
    area, length = areas_and_lengths(curves)
    thin = np.maximum(np.abs(area) / length / prices.THIN, grain / 4)
    finest = np.where(curves.closed, thin, curves.sizes() / prices.DETAIL)
    return np.minimum(grain, np.maximum(finest, step))


def _affordable(curves: Curves, grain: Array) -> Array:
    """Mark the chains that have few enough grains for their nodes, which bounds the work."""
    return areas_and_lengths(curves)[1] < prices.MOST_GRAINS * grain * curves.counts


def _yielded(source: Curves, proven: Curves, stages: Stages, tolerance: Array) -> Curves:
    """Give up a chain's symmetry where the proof had to patch it, if that saves the patch."""
    assert stages.mirrors
    patched = (proven.counts > stages.drawn.counts) & (stages.mirrors.copies > 1)
    if not patched.any():
        return proven
    plain = stages.samples.on_page(stages.plain)
    plain, holds = unpatched(source, plain, patched[plain.chain], tolerance[plain.chain])
    simpler = np.flatnonzero(patched & holds & (plain.counts < proven.counts))
    return proven.replaced(simpler, plain.take(simpler))


def _worn(
    source: Curves, tolerance: Array, grain: Array, wear: Wear, wish: Wish
) -> tuple[Curves, Array | int]:
    """Return the drawing, and how often each chain's parts repeat in it."""
    stages = redraw_worn(source, grain, wear.path, wish)
    # Where there is nothing to restore, or no room for it, a given tolerance is best spent by fit.
    futile = (stages.manner.wild | (tolerance < wear.assumed(1) / 2)) & (wish.strength is None)
    chain, fitted = stages.drawn.chain, np.flatnonzero(futile)
    result = keep_promise(source, stages.drawn, ~futile[chain], tolerance[chain])
    if stages.mirrors:
        result = _yielded(source, result, stages, tolerance)
    if len(fitted):
        refit = fit_curves(source.take(fitted), tolerance[fitted], wish.fit_corner)
        result = result.replaced(fitted, refit)
    if not stages.mirrors:
        return result, 1
    yielded = ragged.count_true(unlike(result, stages.drawn), result.starts) > 0
    return result, np.where(yielded, 1, stages.mirrors.copies)


def _clean(source: Curves, tolerance: Array, wear: Wear) -> Curves:
    sag = tolerance / prices.SAGS * (wear.sag > 0)
    result, suspect = redraw_clean(source, tolerance, sag, prices.UNSEEN * wear.size)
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


def _asking_price(source: Curves, drawn: Curves, grain: Array) -> Array:
    """In small print, only a plain polygon or a far simpler shape is more than a guess."""
    curved = ragged.count_true(drawn.kinds != LINE, drawn.starts) > 0
    guessed = curved & (source.sizes() < prices.SMALL_PRINT * grain)
    return price_of(drawn) * prices.GUESS**guessed


def _tidied(curves: Curves, chains: Array, tolerance: Array, wear: Wear) -> Curves:
    """Return the curves with these chains redrawn as clean ones."""
    if not len(chains):
        return curves
    part = curves.take(chains)
    result = _clean(numbered(part), tolerance[chains], wear.take(chains))
    return curves.replaced(chains, _as_in(part, result))


def _redraw(curves: Curves, tolerance: Array, wear: Wear, wish: Wish) -> Curves:
    """A chain is taken for worn only if it is the simpler for it."""
    assumed = tolerance / prices.TOLERANCE if wish.strength is None else wear.assumed(wish.strength)
    grain, every = own_grains(curves, assumed, wear.step), np.arange(len(curves))
    least = np.minimum(wear.least_tolerance(wish.strength or 1), own_tolerances(curves, tolerance))
    tolerance = np.minimum(tolerance, prices.TOLERANCE * grain)
    tried = every[((tolerance > least) | wear.is_worn) & _affordable(curves, grain)]
    if not len(tried):
        return _tidied(curves, every, least, wear)

    part = curves.take(tried)
    drawn, copies = _worn(numbered(part), tolerance[tried], grain[tried], wear.take(tried), wish)
    drawn = _as_in(part, drawn)
    price = _asking_price(part, drawn, assumed[tried])
    # A worn chain has only to beat what came in; any other, what tidying makes of that.
    wins = wear.is_worn[tried] & (price < price_of(part) * copies)
    result = _tidied(curves, np.setdiff1d(every, tried[wins]), least, wear)
    wins[~wins] = price[~wins] < price_of(result.take(tried[~wins]))
    return result.replaced(tried[wins], drawn.take(np.flatnonzero(wins)))


def redraw_curves(curves: Curves, tolerance: Array, wear: Wear, wish: Wish) -> Curves:
    """Redraw chains that have no empty segments."""
    return Curves.concatenate(
        [
            _redraw(curves.take(some), tolerance[some], wear.take(some), wish)
            for some in whole_paths(curves, wear.path)
        ]
    )
