"""How each chain was made, which says what to take for a corner and for a line."""

from typing import NamedTuple

import numpy as np

from ..geometry.features import is_level
from ..geometry.ragged import Array, quantile
from . import prices
from .joints import judge_joints
from .sketch import Sketch


class Manner(NamedTuple):
    """All arrays are (chains,)."""

    freehand: Array  # a pen or nature drew it, and no instruments
    wild: Array  # and it is an open line or a coast, which has passed through no lens
    blur: Array  # the radius up to which a round corner is taken for a sharp one
    least_turn: Array  # of a corner


def _blur(sketch: Sketch) -> Array:
    """Read it from the tightest of a path's square corners."""
    samples, after = sketch.samples, sketch.neighbours[1]
    # Nodes as dense as the grain are a scan's pixels, and its lens may have blurred several.
    step = samples.steps * samples.spacing / samples.source.counts
    most = np.maximum(prices.MOST_BLUR, prices.LENS * step * (step < prices.MOST_BLUR))
    small = sketch.length < prices.SMALL * most[sketch.chain]
    other, gap = np.where(small[after], after[after], after), (sketch.counts * small)[after]
    one = np.flatnonzero(~small & ~small[other] & (other != np.arange(len(after))))
    angle, radius, _ = judge_joints(sketch, one, other[one], gap[one], most)
    starts = np.searchsorted(samples.path[sketch.chain[one]], np.arange(samples.path.max() + 2))
    tight = quantile(radius, np.abs(angle - np.pi / 2) < prices.BLUNT, starts, prices.TIGHT)
    return np.clip(prices.BLUR_SPREAD * tight[samples.path], prices.LEAST_BLUR, most)


def ruled_manner(sketch: Sketch, least_turn: float) -> Manner:
    blur = _blur(sketch)
    return Manner(blur < 0, blur < 0, blur, np.full(len(blur), least_turn))


def read_manner(sketch: Sketch, ruled: Manner) -> Manner:
    """Instruments leave level edges, and lines between sharp corners. A hand leaves bends."""
    samples, length, after = sketch.samples, sketch.length, sketch.neighbours[1]
    path, closed = samples.path[sketch.chain], samples.closed

    def share(spans: Array) -> Array:
        marked, whole = (np.bincount(path, length * m, len(closed)) for m in (spans, 1))
        return (marked / (whole + 1e-9))[samples.path]

    sharp = sketch.corner > prices.SHARP
    ends = (np.array([sharp, sharp[after]]) | sketch.open_ends).sum(axis=0)
    level = is_level(sketch.shapes.direction, prices.NEARLY_LEVEL)
    # Among many spans, some short ones lie between corners by chance.
    chance = np.minimum(np.bincount(sketch.chain)[sketch.chain] / 5, prices.NATURAL)
    needed = np.maximum(prices.LONG * (1 - ends / 2) ** 2, chance)
    plain = sketch.lines & ((level & (length > prices.SHORT_LINE)) | (length > needed))
    natural = share(length < prices.NATURAL) > 0.5
    freehand = share(plain) < np.where(closed, prices.RULED * (1 + natural), prices.RULED_OPEN)
    freehand &= np.bincount(sketch.chain, minlength=len(closed)) > 0
    wild, least = freehand & (natural | ~closed), prices.SHARP * freehand * (1 + natural)
    blur = np.where(freehand, np.where(wild, prices.HAND_BLUR, prices.LEAST_BLUR), ruled.blur)
    return Manner(freehand, wild, blur, np.maximum(ruled.least_turn, least))
