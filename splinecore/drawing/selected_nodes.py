"""What the nodes selected with Inkscape's node tool stand for: stretches, or single corners."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Dict, List, Tuple

import numpy as np

from ..errors import OptionError
from ..geometry import ragged
from ..geometry.curves import ARC_PART, MOVE, Curves
from ..geometry.plane import norm
from ..geometry.ragged import Array
from ..svg.selection import Selection
from ..topology.paths import Paths, node_names

SelectedNodes = Dict[str, List[Tuple[int, int]]]  # id: (subpath, node) pairs

CLOSES_ITSELF = 1e-6  # the node tool shows no closing line shorter than this
_MOST_DIGITS = 9  # so that a node's number fits 32 bits


def parse_selected_nodes(values: Sequence[str]) -> SelectedNodes:
    selected: SelectedNodes = {}
    for value in values:
        name, *numbers = value.rsplit(":", 2)
        if len(numbers) != 2 or not all(n.isdecimal() and len(n) <= _MOST_DIGITS for n in numbers):
            raise OptionError(f"--selected-nodes must be id:subpath:node, not {value!r}")
        selected.setdefault(name, []).append((int(numbers[0]), int(numbers[1])))
    return selected


def selected_ends(
    curves: Curves, path: Array, selection: Selection, selected: SelectedNodes
) -> Array:
    """Return (3, segments) marks.

    They say whether each segment's edge starts at a selected node, whether it ends at one, and
    whether the segment is the first of that edge: an arc is one edge of several segments.
    """
    first, last = curves.starts[:-1], curves.starts[1:] - 1
    begins = curves.kinds != ARC_PART
    closing = norm(curves.cubics[3, last] - curves.cubics[0, last])
    begins[last] &= ~(curves.closed & (last > first) & (closing < CLOSES_ITSELF))
    nodes = ragged.count_true(begins, curves.starts) + ~curves.closed
    first_node = ragged.offsets(nodes)
    subpaths = np.flatnonzero(curves.kinds[first] != MOVE)  # a lone moveto is not counted
    first_subpath = np.searchsorted(path[subpaths], np.arange(len(selection.targets) + 1)).tolist()

    chosen = np.zeros(first_node[-1], bool)
    for number, target in enumerate(selection.targets):
        own = subpaths[first_subpath[number] : first_subpath[number + 1]]
        pairs = selected.get(target.element.get("id"), [])
        strays = [pair for pair in pairs if pair[0] >= len(own) or pair[1] >= nodes[own[pair[0]]]]
        if strays and len(own):
            selection.skip({number: "it has no node {}:{}".format(*strays[0])})
        elif pairs and not strays:
            subpath, node = np.array(pairs).T
            chosen[first_node[own[subpath]] + node] = True
    passed = np.cumsum(begins) - 1
    tail = passed + (first_node[:-1] - passed[first])[curves.chain]
    head = ragged.neighbours(first_node, curves.closed)[1][tail]
    return np.stack([chosen[tail], chosen[head], begins])


def with_selection(paths: Paths, ends: Array, single_corners: bool) -> Paths:
    """`ends` are the marks of `selected_ends`."""
    starts, stops, begins = ends
    paths = replace(paths, active=starts & stops)
    if not single_corners:
        return paths
    curves, picked = paths.curves, starts & begins
    # A ring without a Z has its seam at both ends. On other open paths neither is a corner.
    picked[curves.starts[:-1]] |= stops[curves.starts[1:] - 1]
    return replace(paths, picked=node_names(paths)[picked])
