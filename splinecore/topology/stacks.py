"""Keep the layers of a stacked chart in their order, with no kink and no overshoot.

Two cubics over the same stretch of x cannot cross if their handles are in the order of their nodes.
Level handles always are, so slopes that break the order are flattened until it holds.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry.curves import CURVE, SAME_NODE_PX, Curves
from ..geometry.grid import labels
from ..geometry.plane import from_xy
from ..geometry.ragged import Array
from .borders import CELL

MOST_LAYERS = 200  # through which a flattened slope is passed on


def _neighbours(cubics: Array) -> Array:
    """Return (2, m) of these left-to-right cubics: the second lies next above the first."""
    span = labels(from_xy(cubics[0].real, cubics[3].real), CELL)
    order = np.lexsort((cubics[0].imag + cubics[3].imag, span))
    pairs = np.stack([order[:-1], order[1:]])[:, span[order[:-1]] == span[order[1:]]]
    return pairs[:, np.diff(cubics[::3, pairs].imag, axis=1).min(axis=(0, 1)) > -CELL]


def _flattened(slope: Array, first: Array, second: Array, room: Array) -> Array:
    """Return slopes no steeper than these, with first − second within the room of each pair."""
    slope = slope.copy()
    for _ in range(MOST_LAYERS):
        over = slope[first] - slope[second] > room + 1e-12
        if not over.any():
            break
        a, b, free = first[over], second[over], room[over]
        np.minimum.at(slope, a, np.maximum(slope[b] + free, 0))
        np.maximum.at(slope, b, np.minimum(slope[a] - free, 0))
    return slope


def in_order(curves: Curves, layers: Array, node: Array, axis: complex) -> Curves:
    """Only segments marked as `layers` count. Handles of one (2, segments) `node` turn as one."""
    cubics = curves.cubics / axis
    third = (cubics[3] - cubics[0]).real / 3
    steps = np.diff(cubics.real, axis=0)
    is_graph = (np.abs(steps - third).max(axis=0) < SAME_NODE_PX) & (np.abs(third) > SAME_NODE_PX)
    some = np.flatnonzero(layers & is_graph)
    if len(some) < 2:
        return curves
    cubics, node, third = cubics[:, some], node[:, some], third[some]
    slope = np.zeros(node.max() + 1)
    slope[node] = np.diff(cubics.imag, axis=0)[::2] / third
    onward, ends = np.where(third > 0, cubics, cubics[::-1]), np.where(third > 0, node, node[::-1])
    low, high = _neighbours(onward)
    room = np.maximum(onward[::3, high].imag - onward[::3, low].imag, 0) / np.abs(third[low])
    first, second = np.append(ends[0, low], ends[1, high]), np.append(ends[0, high], ends[1, low])
    change = (_flattened(slope, first, second, room.ravel()) - slope)[node]
    cubics, kinds = curves.cubics.copy(), curves.kinds.copy()
    cubics[1:3, some] += change * third * np.array([[1j], [-1j]]) * axis
    kinds[some[change.any(axis=0)]] = CURVE
    return replace(curves, cubics=cubics, kinds=kinds)
