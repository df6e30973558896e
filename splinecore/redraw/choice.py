"""Redraw each chain in the way that its wear calls for, and prove the result."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..fit.fewest import fit_curves
from ..fit.promise import keep_promise
from ..geometry import ragged
from ..geometry.curves import LINE, Curves, unlike
from ..geometry.features import Features
from ..geometry.places import numbered, placed_on
from ..geometry.ragged import Array
from ..proof.tolerances import own_tolerances
from . import prices
from .clean import redraw_clean
from .sketch import Sketch
from .stages import Wish, redraw_worn
from .wear.chords import unflattened
from .wear.marks import FEW
from .wear.measure import Wear, runs_backwards, whole_paths


class Allowance(NamedTuple):
    """What each chain is taken to have lost, and how far it may move. All are (chains,), in px."""

    assumed: Array  # the grain of its path
    grain: Array  # its own, which is finer where it is small or thin, down to a pixel
    worn: Array  # the tolerance if it is redrawn as worn,
    chords: Array  # if its chords become curves again,
    clean: Array  # and if it is only tidied
    hopeful: Array  # it is worth redrawing as worn, and has few enough grains to bound the work


def allowances(curves: Curves, tolerance: Array, wear: Wear, strength: float | None) -> Allowance:
    assumed = tolerance / prices.TOLERANCE if strength is None else wear.assumed(strength)
    length = curves.lengths() + 1e-50
    thin = np.maximum(2 * np.abs(curves.areas()) / length / prices.THIN, assumed / 4)
    finest = np.where(curves.closed, thin, curves.sizes() / prices.DETAIL)
    grain = np.minimum(assumed, np.maximum(finest, wear.step))
    worn = np.minimum(tolerance, prices.TOLERANCE * grain)
    chords = np.minimum(wear.least_tolerance(strength or 1), tolerance)
    clean = np.minimum(chords, own_tolerances(curves, tolerance))
    hopeful = (worn > clean) | wear.is_worn
    hopeful &= length < prices.MOST_GRAINS * grain * (curves.counts + 2)
    return Allowance(assumed, grain, worn, chords * (wear.sag > 0), clean, hopeful)


def _freehand(sketch: Sketch) -> Array:
    """Mark the open chains that are mostly curves."""
    closed, signed = sketch.samples.closed, np.where(sketch.lines, -sketch.length, sketch.length)
    return ~closed & (np.bincount(sketch.chain, signed, len(closed)) > 0)


def _restored(
    curves: Curves, tolerance: Array, grain: Array, wear: Wear, wish: Wish
) -> tuple[Curves, Array]:
    """Return the chains redrawn as worn ones and proven, and how often their parts repeat."""
    backwards = runs_backwards(curves, wear.path)
    source = numbered(curves.reversed(backwards))
    stages = redraw_worn(source, grain, wear.path, wish)
    # Where there is nothing to restore, or no room for it, a given tolerance is best spent by fit.
    futile = (_freehand(stages.fair) | (tolerance < wear.assumed(1) / 2)) & (wish.strength is None)
    chain, fitted = stages.drawn.chain, np.flatnonzero(futile)
    result = keep_promise(source, stages.drawn, ~futile[chain], tolerance[chain])
    copies = stages.mirrors.copies if stages.mirrors else 1
    # Symmetry is given up where the proof had to patch it, if that saves the patch.
    if (patched := (result.counts > stages.drawn.counts) & (copies > 1)).any():
        plain = stages.samples.on_page(stages.plain)
        plain = keep_promise(source, plain, patched[plain.chain], tolerance[plain.chain])
        simpler = np.flatnonzero(patched & (plain.counts < result.counts))
        result = result.replaced(simpler, plain.take(simpler))
    if len(fitted):
        refit = fit_curves(source.take(fitted), tolerance[fitted], wish.fit_corner)
        result = result.replaced(fitted, refit)
    whole = ragged.count_true(unlike(result, stages.drawn), result.starts) == 0
    return _as_in(curves, _turned_back(source, result, backwards)), np.where(whole, copies, 1)


def _turned_back(source: Curves, result: Curves, chains: Array) -> Curves:
    """Reverse the marked chains of the result, and count their places from the source's far end."""
    places = result.placed[:, result.reversal(chains)]
    mirrored = (source.starts[:-1] + source.starts[1:])[result.chain] - places[::-1]
    return replace(result.reversed(chains), places=np.where(chains[result.chain], mirrored, places))


def _as_in(curves: Curves, result: Curves) -> Curves:
    """Turn the result's places on the curves into theirs, and start rings near where they did."""
    along = result.placed[0] - curves.starts[result.chain]
    from_start = np.minimum(along, curves.counts[result.chain] - along)
    return placed_on(curves, result).started_at_least(from_start)


def price_of(curves: Curves) -> Array:
    """Return what it costs to state each chain."""
    seen = Features(curves)
    price = np.where(seen.arc_curvature != 0, prices.ARC * seen.arc_starts, prices.CUBIC)
    price = np.where(seen.straight, np.where(seen.level, prices.LEVEL, prices.LINE), price)
    return curves.sums(price + seen.kinked * 0.5 + (curves.kinds != LINE) * 1e-3)


def _asking_price(source: Curves, drawn: Curves, grain: Array) -> Array:
    """Small print gives way only to a polygon or a far simpler shape, unless it is all jagged."""
    jagged = (source.counts > FEW) & ~source.have(source.kinds != LINE)
    guessed = drawn.have(drawn.kinds != LINE) & (source.sizes() < prices.SMALL_PRINT * grain)
    guessed &= ~jagged
    return price_of(drawn) * prices.GUESS**guessed


def _tidied(curves: Curves, chains: Array, allowed: Allowance, wear: Wear) -> Curves:
    """Return the curves with these chains redrawn as clean ones, and proven."""
    if not len(chains):
        return curves
    part, wear, most = curves.take(chains), wear.take(chains), allowed.chords[chains]
    source = numbered(part)
    meant, sag = unflattened(source, wear.path, most)
    tolerance = np.maximum(allowed.clean[chains], np.minimum(prices.SAGS * sag, most))
    result, suspect = redraw_clean(source, meant, sag, tolerance, wear.size)
    result = keep_promise(source, result, suspect, tolerance[result.chain])
    return curves.replaced(chains, _as_in(part, result))


def _redraw(curves: Curves, tolerance: Array, wear: Wear, wish: Wish) -> Curves:
    """A chain is taken for worn only if it is the simpler for it. Clean ones are tidied."""
    allowed, every = allowances(curves, tolerance, wear, wish.strength), np.arange(len(curves))
    tried = every[allowed.hopeful]
    if not len(tried):
        return _tidied(curves, every, allowed, wear)

    part, own = curves.take(tried), wear.take(tried)
    drawn, copies = _restored(part, allowed.worn[tried], allowed.grain[tried], own, wish)
    price = _asking_price(part, drawn, np.minimum(allowed.assumed[tried], own.grain))
    # A worn chain has to beat what came in, and any other what tidying makes of that. The less
    # sure the wear, the larger the saving has to be, up to half, unless the user asked for more.
    doubted = (1 + own.belief) / 2 if (wish.strength or 2) <= 1 else 1
    tidy = _tidied(curves, ragged.without(every, tried[own.is_worn]), allowed, wear)
    wins = price < price_of(tidy.take(tried)) * np.where(own.is_worn, copies, 1) * doubted
    return tidy.replaced(tried[wins], drawn.take(np.flatnonzero(wins)))


def redraw_curves(curves: Curves, tolerance: Array, wear: Wear, wish: Wish) -> Curves:
    """Redraw chains that have no empty segments."""
    blocks = whole_paths(curves, wear.path)
    parts = [_redraw(curves.take(some), tolerance[some], wear.take(some), wish) for some in blocks]
    return Curves.concatenate(parts)
