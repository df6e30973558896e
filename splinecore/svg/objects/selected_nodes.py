"""From the nodes selected with Inkscape's node tool to the segments that start and end at them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Dict, List, Tuple

import numpy as np

from ...errors import OptionError
from ...geometry import ragged
from ...geometry.curves import ARC_PART, MOVE, Curves
from ...geometry.plane import norm
from ...geometry.ragged import Array
from .selection import Target
from .skips import Skips

SelectedNodes = Dict[str, List[Tuple[int, int]]]  # id: (subpath, node) pairs

CLOSES_ITSELF = 1e-6  # the node tool shows no closing line shorter than this


def parse_selected_nodes(values: Sequence[str]) -> SelectedNodes:
    selected: SelectedNodes = {}
    for value in values:
        name, *numbers = value.rsplit(":", 2)
        if len(numbers) != 2 or not all(n.isdecimal() and len(n) < 10 for n in numbers):
            raise OptionError(f"--selected-nodes must be id:subpath:node, not {value!r}")
        selected.setdefault(name, []).append((int(numbers[0]), int(numbers[1])))
    return selected


def selected_ends(
    curves: Curves, path: Array, targets: list[Target], selected: SelectedNodes, skips: Skips
) -> Array:
    """Return (3, segments) marks.

    They say whether each segment's edge starts at a selected node, whether it ends at one, and
    whether the segment is the first of that edge: an arc is one edge of several segments.
    """
    first, last = curves.starts[:-1], curves.starts[1:] - 1
    begins = curves.kinds != ARC_PART
    begins[last] &= ~(
        curves.closed
        & (last > first)
        & (norm(np.diff(curves.cubics[::3, last], axis=0)[0]) < CLOSES_ITSELF)
    )
    nodes = ragged.count_true(begins, curves.starts) + ~curves.closed
    first_node = ragged.offsets(nodes)
    subpaths = np.flatnonzero(curves.kinds[first] != MOVE)  # a lone moveto is not counted
    first_subpath = np.searchsorted(path[subpaths], np.arange(len(targets) + 1)).tolist()

    chosen = np.zeros(first_node[-1], bool)
    for number, target in enumerate(targets):
        own = subpaths[first_subpath[number] : first_subpath[number + 1]]
        pairs = selected.get(target.element.get("id"), [])
        strays = [pair for pair in pairs if pair[0] >= len(own) or pair[1] >= nodes[own[pair[0]]]]
        if strays and len(own):
            skips.skip(
                f"path {target.element.get('id')!r}", "it has no node {}:{}".format(*strays[0])
            )
        elif pairs and not strays:
            subpath, node = np.array(pairs).T
            chosen[first_node[own[subpath]] + node] = True
    passed = np.cumsum(begins) - 1
    tail = passed + (first_node[:-1] - passed[first])[curves.chain]
    head = ragged.neighbours(first_node, curves.closed)[1][tail]
    return np.stack([chosen[tail], chosen[head], begins])
