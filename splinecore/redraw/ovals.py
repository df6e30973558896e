"""The rings that are a circle or an ellipse."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry.curves import Curves
from ..geometry.ovals import CIRCLE, ELLIPSE, LEVEL_ELLIPSE, Ovals, Rings
from ..geometry.plane import norm
from ..geometry.ragged import Array
from ..geometry.track import end_mask
from . import prices
from .samples import HELD, Samples
from .sketch import Sketch


def _cost(ovals: Ovals, kind: int, bent: Array) -> Array:
    """The longer a ring is `bent`, the more chances wear has to look like a shape of its own."""
    error = ovals.error / np.maximum(bent / prices.LONG_CIRCLE, 1)
    return np.where(ovals.worst < prices.WORST, error + prices.OVAL[kind - CIRCLE], np.inf)


def find_ovals(sketch: Sketch) -> tuple[Array, Ovals]:
    """Return the chains that are ovals, and those. An open one goes about once round."""
    samples, every = sketch.samples, np.arange(len(sketch.samples.closed))
    gap = norm(samples.at(every, 0 * every) - samples.at(every, samples.steps))
    length = samples.steps * samples.spacing
    chains = np.flatnonzero((4 * gap < length) & (np.diff(sketch.starts) <= 8 + length / 50))
    index, owner, groups = samples.between(chains, 0 * chains, samples.counts[chains])
    rings = Rings(samples.points[index], groups, samples.spacing[chains][owner])
    spans = np.flatnonzero(np.isin(sketch.chain, chains))
    cost = sketch.errors(spans) + np.where(sketch.lines[spans], prices.LINE, prices.ARC)
    as_spans = np.bincount(sketch.chain[spans], cost, len(every))[chains]

    curving = ~sketch.lines | (sketch.length < prices.FACET)
    bent = np.bincount(sketch.chain, sketch.length * curving, len(every))[chains]
    circles = rings.ovals(CIRCLE)
    if (opens := ~samples.closed[chains]).any():
        through_ends = rings.ovals(CIRCLE, end_mask(groups) * opens[owner] * np.sqrt(HELD))
        circles = through_ends.where(through_ends.worst < prices.WORST, circles)
    ovals, best = circles, _cost(circles, CIRCLE, bent)
    # A hand means an ellipse by any oval loop; the two rings of a letter O have their own shape.
    alone = (np.bincount(samples.path) == 1)[samples.path[chains]]
    for kind in (LEVEL_ELLIPSE, ELLIPSE):
        tried = rings.ovals(kind)
        cost = _cost(tried, kind, bent * (opens | alone))
        ovals, best = tried.where(cost < best, ovals), np.minimum(cost, best)
    all_but_round = np.abs(norm(ovals.first) - norm(ovals.second)) < prices.EGG
    ovals = circles.where(all_but_round & (circles.worst < prices.WORST), ovals)
    return chains[best < as_spans], ovals.take(best < as_spans)


def draw_ovals(samples: Samples, chains: Array, ovals: Ovals) -> Curves:
    """An open oval is eased towards the ends of its chain."""
    opens, steps = ~samples.closed[chains], samples.steps[chains]
    ends = samples.at(chains, np.array([0 * steps, steps]))
    begin, end = ovals.angle_of(ends) * opens
    drawn = ovals.curves(begin, (end - begin + np.pi) % (2 * np.pi) + np.pi)
    first, last = drawn.starts[:-1][opens], drawn.starts[1:][opens] - 1
    drawn.cubics[:2, first] += ends[0, opens] - drawn.cubics[0, first]
    drawn.cubics[2:, last] += ends[1, opens] - drawn.cubics[3, last]
    chain = chains[drawn.chain]
    begin = samples.place_of(chain, 0 * chain, samples.counts[chain], drawn.cubics[0])
    places = np.array([begin, begin[drawn.after]])
    places[0, first], places[1, last] = 0, steps[opens]
    return replace(drawn, places=places, closed=~opens)
