"""Which colour lies on which, and under what it runs on."""

from __future__ import annotations

import numpy as np

from ..geometry.ragged import Array
from .pixels import TRUST, mix_of
from .regions import OUTSIDE, Regions, parts

RIM = 20.0  # a rim doubles nodes, which is as bad as a tint this strong


def stacked(regions: Regions, palette: Array, painted: list[int], tiles: bool) -> dict[int, Array]:
    """Return the colours from the lowest up, each with a mask of the regions that it covers.

    A colour runs on beneath what it touches, and so shares the rims of that. Any program blends
    those with a trace of it. So the next to be laid is always the one that shows least.
    """
    own, other, sides, _ = regions.borders()
    looks = (palette * TRUST)[:, :3].T
    looks[0] += 255 - palette[:, 3]  # on white
    colour, waiting, layers = regions.colour, list(painted), {}
    pairs = looks.take(colour[np.stack([own, other])], axis=1, mode="clip").swapaxes(0, 1)
    sides = sides * (colour[other] != OUTSIDE)
    prices = {k: (RIM**2 + mix_of(looks[:, [k]], *pairs)[1] ** 2) * sides for k in painted}

    def touched(lowest: int) -> Array:
        inside = colour == lowest
        inside[other[inside[own] & is_above[other]]] = True
        return inside

    def price(lowest: int) -> float:
        rim = touched(lowest)[own] & ~is_above[other] & (colour[own] != lowest)
        return float(prices[lowest] @ (rim & (colour[other] != lowest)))

    while waiting:
        is_above = np.isin(colour, [k for k in waiting if palette[k, 3] > 254 and not tiles])
        lowest = min(waiting, key=price)
        inside = touched(lowest)
        # What lies further off is covered too, where it has no rim: that saves a hole.
        linked = (is_above & ~inside)[own] & (is_above & ~inside)[other]
        part = parts(len(inside), own[linked], other[linked])
        has_rim = np.bincount(part[own], sides * ~(is_above | inside)[other], len(part)) > 0
        is_near = np.bincount(part[own], inside[other], len(part)) > 0
        layers[lowest] = inside | (is_above & (is_near & ~has_rim)[part])
        waiting.remove(lowest)
    return layers
