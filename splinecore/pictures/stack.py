"""Which colour lies on which, and under what it runs on."""

from __future__ import annotations

import numpy as np

from ..geometry.ragged import Array
from .pixels import TRUST, mix_of
from .regions import OUTSIDE, Regions, parts

RIM = 20.0  # a rim doubles nodes, which is as bad as a tint this strong


def _order(triples: Array, price: Array, painted: list[int], fixed: int) -> list[int]:
    """Return an order in which few of the (3, n) colours lie as listed. The first `fixed` stay."""
    order = list(painted)
    for moved in painted[fixed:] * 2:
        own, place = (triples == moved).any(axis=0), order.index(moved)
        order.remove(moved)
        rank = np.full((len(painted), OUTSIDE + 1), -1.0)  # a row for each place that it may take
        rank[:, order], rank[:, moved] = np.arange(len(order)), np.arange(len(painted)) - 0.5
        low, middle, high = rank[:, triples[:, own]].swapaxes(0, 1)
        prices = ((low < middle) & (middle < high)) @ price[own]
        prices += np.abs(np.arange(len(painted)) - place)
        order.insert(fixed + int(prices[fixed:].argmin()), moved)
    return order


def stacked(regions: Regions, palette: Array, painted: list[int], tiles: bool) -> dict[int, Array]:
    """Return the colours from the lowest up, each with a mask of the regions that it covers.

    A colour runs on beneath what it touches, and so shares the rim that this has on lower ones.
    Any program blends such a rim with a trace of it. So the order is the one that shows least.
    """
    colour, (own, other, sides, _) = regions.colour, regions.borders()
    if tiles:
        return {k: colour == k for k in painted}
    looks = (palette * TRUST)[:, :3].T
    looks[0] += 255 - palette[:, 3]  # on white
    sides = sides * (colour[other] != OUTSIDE)
    is_above = np.isin(colour, [k for k in painted if palette[k, 3] > 254])
    touches = np.zeros((OUTSIDE + 1, len(colour)), bool)
    touches[colour[own], other] = is_above[other]
    rims = [np.flatnonzero(touches[k, own]) for k in painted]
    rim, under = np.concatenate(rims), np.repeat(painted, [len(one) for one in rims])
    triples = np.array([colour[other[rim]], under, colour[own[rim]]])
    below, between, above = looks.take(triples, axis=1, mode="clip").swapaxes(0, 1)
    below = np.where(palette[:, 3].take(triples[0], mode="clip") > 0, below, above)
    has_ground = int(painted[0] in colour[own[colour[other] == OUTSIDE]])
    price, layers = (RIM**2 + mix_of(between, below, above)[1] ** 2) * sides[rim], {}
    for lowest in _order(triples, price, painted, has_ground):
        inside = (colour == lowest) | (touches[lowest] & is_above)
        is_above &= colour != lowest
        # What lies further off is covered too, where it has no rim: that saves a hole.
        linked = (is_above & ~inside)[own] & (is_above & ~inside)[other]
        part = parts(len(inside), own[linked], other[linked])
        has_rim = np.bincount(part[own], sides * ~(is_above | inside)[other], len(part)) > 0
        is_near = np.bincount(part[own], inside[other], len(part)) > 0
        layers[lowest] = inside | (is_above & (is_near & ~has_rim)[part])
    return layers
