"""Which colour lies on which, and under what it runs on."""

from __future__ import annotations

import numpy as np

from ..geometry.ragged import Array
from .pixels import TRUST, mix_of
from .regions import OUTSIDE, Regions, parts

RIM = 20.0  # a rim doubles nodes, which is as bad as a tint this strong


def stacked(regions: Regions, palette: Array, painted: list[int], tiles: bool) -> dict[int, Array]:
    """Return the colours from the lowest up, each with a mask of the regions that it covers.

    A colour runs on beneath all that it touches, and so shares their rims. Any program blends
    those with a trace of it. So the next to be laid is always the one that shows least.
    """
    own, other, sides = regions.borders()
    looks = (palette * TRUST)[:, :3].T
    looks[0] += 255 - palette[:, 3]  # on white
    colour, waiting, layers = regions.colour, list(painted), {}

    def covered(lowest: int) -> Array:
        inside = np.isin(colour, [k for k in waiting if k == lowest or palette[k, 3] > 254])
        linked = inside[own] & inside[other]
        part = parts(len(inside), own[linked], other[linked])
        return np.isin(part, part[colour == lowest])

    def price(lowest: int) -> float:
        inside = covered(lowest)
        rim = inside[own] & ~inside[other] & (colour[own] != lowest) & (colour[other] != OUTSIDE)
        tint = mix_of(
            looks[:, [lowest]], *looks[:, colour[np.stack([own[rim], other[rim]])]].swapaxes(0, 1)
        )[1]
        return float((RIM**2 + tint**2) @ sides[rim])

    while waiting:
        lowest = waiting[0] if tiles else min(waiting, key=price)
        layers[lowest] = colour == lowest if tiles else covered(lowest)
        waiting.remove(lowest)
    return layers
