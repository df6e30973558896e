"""Whole chains from their stretches, and copies from their models."""

from __future__ import annotations

from dataclasses import replace
from typing import Callable

import numpy as np

from ..geometry import ragged
from ..geometry.cubics import part_of
from ..geometry.curves import ARC_PART, CURVE, LINE, Curves
from ..geometry.places import from_nodes
from ..geometry.plane import ROUNDOFF, TINY, dot
from ..geometry.ragged import Array
from .laps import Laps, wrapped
from .limits import CROWDING, DRIFT, FAR_DRIFT, HANDLE_GROWTH, RIDGE
from .orbits import ChainRepeats, Copies
from .stretch import Stretch, spans

# A judge marks those of the (4, m) cubics that may replace these segments of a stretch.
Judge = Callable[[Curves, Array, Array], Array]


def span_creases(stretch: Stretch, wanted: Array, judge: Judge) -> Array:
    """Where one cubic can cross an axis, end the stretch with half of it. Mark those ends."""
    curves, spanned = stretch.curves, np.zeros_like(wanted)
    for end in (1, 0):
        segment, fold = stretch.ends[end], stretch.folds[end]
        smooth = stretch.creased[end] & ~stretch.corner[end] & ~(spanned[1] & (curves.counts == 1))
        spanned[end] = smooth & (curves.kinds[segment] == LINE)
        some = np.flatnonzero(smooth & wanted[end] & ~spanned[end])
        if not len(some):
            continue
        segment, fold = segment[some], fold.take(some)
        far, handle, _, crease = curves.cubics[:: 2 * end - 1, segment]
        arm, image = handle - far, fold.of_points(far)
        # Scale the handles so that the cubic passes through the crease. A half turn always does.
        pull, want = (arm + fold.of_vectors(arm)) * (3 / 8), crease - (far + image) / 2
        ease = RIDGE * dot(arm, arm) + TINY
        arm = arm * np.clip((dot(want, pull) + 2 * ease) / (dot(pull, pull) + ease), *HANDLE_GROWTH)
        whole = np.array([far, far + arm, image + fold.of_vectors(arm), image])
        half = part_of(whole, np.zeros(len(some)), np.full(len(some), 0.5))[:: 2 * end - 1]
        good = judge(curves, segment, half)
        curves.cubics[:, segment[good]], spanned[end, some[good]] = half[:, good], True
    return spanned


def _joined(curves: Curves, joins: Array) -> Curves:
    """Make one segment of each marked half and the half before it."""
    late = np.flatnonzero(joins)
    early, cubics = curves.before[late], curves.cubics
    cubics[1, early] += cubics[1, early] - cubics[0, early]
    cubics[2, early], cubics[3, early] = 2 * cubics[2, late] - cubics[3, late], cubics[3, late]
    curves.placed[1, early] = curves.placed[1, late]
    return curves.keep(~joins).welded().straightened()


def unfolded(stretch: Stretch, repeats: ChainRepeats, spanned: Array, closed: Array) -> Curves:
    """Return whole chains, by repeating each stretch and its folded image once for each step."""
    curves, sides = stretch.curves, 1 + repeats.folded
    copies = repeats.steps * sides
    chain, number = ragged.owners(copies), ragged.ranges(0, copies)
    step, backwards = number >> (sides[chain] - 1), repeats.folded[chain] & (number % 2 == 0)
    laid = curves.take(chain)
    order, own = laid.reversal(backwards), laid.chain
    cubics, places = laid.cubics[:, order], laid.placed[:, order]
    fold, crease = repeats.fold.take(chain[own]), curves.end_places[0][chain[own]]
    cubics = np.where(backwards[own], fold.of_points(cubics[::-1]), cubics)
    places = np.where(backwards[own], 2 * crease - places[::-1], places)
    # Wear may have made this stretch longer than its share.
    width = np.diff(curves.end_places, axis=0)[0] * copies
    places = crease + (places - crease) / np.maximum(width, ROUNDOFF)[chain[own]]
    places += (step / repeats.steps[chain])[own]
    cubics = repeats.step.take(chain).repeated(step).take(own).of_points(cubics)
    joins = np.zeros(len(own), bool)
    joins[laid.starts[:-1]] = spanned[1 * backwards, chain]
    kinds = np.where(laid.kinds[order] == ARC_PART, CURVE, laid.kinds[order]).astype(np.int8)
    return _joined(
        Curves(cubics, kinds, laid.starts[ragged.offsets(copies)], closed, places), joins
    )


def copied(result: Curves, copies: Copies) -> Curves:
    models = result.take(copies.model)
    backwards, own = copies.way < 0, models.chain
    places = copies.shift[own] + copies.way[own] * models.placed[:, models.reversal(backwards)]
    models = models.reversed(backwards)
    cubics = copies.moves.take(own).of_points(models.cubics)
    return replace(models, cubics=cubics, places=np.where(backwards[own], places[::-1], places))


def settled(laps: Laps, chains: Array, curves: Curves) -> Curves:
    """Correct the estimated places to the nearest points of the laps, keeping them in order."""
    chain, guess = chains[curves.chain], curves.placed[0]
    reach = DRIFT * laps.slack[chain] / laps.length[chain]
    drift = wrapped(laps.nearest(chain, curves.cubics[0], (guess, reach)) - guess)
    if len(far := np.flatnonzero(np.abs(drift) > reach / 2)):  # on a long lap, drift adds up
        reach[far] *= FAR_DRIFT
        found = laps.nearest(chain[far], curves.cubics[0, far], (guess[far], reach[far]))
        drift[far] = wrapped(found - guess[far])
    drift, after, span = np.clip(drift, -reach, reach), curves.after, spans(curves)
    for _ in range(3):
        crowded = np.flatnonzero(drift - drift[after] > CROWDING * span)
        drift[crowded] = drift[after[crowded]] = (drift + drift[after])[crowded] / 2
    drift *= ~curves.have(drift - drift[after] > CROWDING * span)[curves.chain]
    return from_nodes(curves, (guess + drift) % 1, np.tile([[0], [1]], len(curves)))
