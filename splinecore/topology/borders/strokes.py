"""The runs that a method draws, and the edges that each then lends to the paths.

Edges that go on into each other are a stroke, which has one lender and so stays whole. That is the
stroke itself, or for a method that reads whole shapes, a chain that has all of it.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.curves import Curves
from ...geometry.places import numbered
from ...geometry.ragged import Array
from ...methods import Method
from ...methods.outlines import Tolerances
from ...proof.tolerances import LONG
from ..join import walk
from .edges import Edges
from .passing import partners

NEARBY = 8.0  # tolerances, over which a worn edge shows where it is heading


class Loans(NamedTuple):
    """Where each active edge lies in its run."""

    edge: Array  # ascending
    run: Array
    first: Array  # segment of the runs
    backwards: Array
    passes: Array  # (2, loans) it goes on into another at its start, and at its end


class Lenders(NamedTuple):
    curves: Curves  # with places
    pinned: Array  # (runs,) it has to meet a neighbour
    tolerances: Tolerances
    path: Array  # (runs,)
    loans: Loans | None  # none where the runs are just the active edges


def _wholes(edges: Edges, stroke: Array, tolerance: Array) -> Array:
    """Return for each stroke the finest chain that has all of it, and then the topmost; or −1."""
    cut, whole = edges.cut, np.full(stroke.max() + 1, -1)
    is_free = np.bincount(cut.parent, ~edges.active[edges.twin]) == 0
    is_free &= np.bincount(cut.parent, edges.junctions.max(axis=0)[edges.twin] >= 0) > 0
    pieces = np.flatnonzero(is_free[cut.parent])
    chain, edge, _ = ragged.distinct_pairs(cut.parent[pieces], edges.twin[pieces])
    chain, own, counts = ragged.distinct_pairs(chain, stroke[edge])
    has_all = counts == np.bincount(stroke)[own]
    order = np.lexsort((-chain, tolerance[chain]))
    order = order[has_all[order]]
    found, best = np.unique(own[order], return_index=True)
    whole[found] = chain[order[best]]
    return whole


def find_lenders(
    edges: Edges, path: Array, of_chains: Tolerances, own: Tolerances, method: Method, rounds: bool
) -> Lenders:
    """`own` are the edges' tolerances. A method that `rounds` corners gets only strokes."""
    cut, active = edges.cut, np.flatnonzero(edges.active)
    if not (method.refits and (edges.junctions >= 0).any()):
        pinned, owner = cut.pinned()[edges.piece[active]], path[edges.chain[active]]
        return Lenders(edges.curves.take(active), pinned, own.take(active), owner, None)

    # `fit` keeps a junction where it is, unless the evidence is long.
    partner = partners(edges.curves, edges.junctions, own.px, NEARBY if method.reads_wear else LONG)
    entries, sizes, loops = map(np.array, walk(partner.tolist()))
    edge, flip, firsts = entries >> 1, (entries & 1) == 1, ragged.offsets(sizes)
    parts, back = edges.curves.take(edge).reversed(flip), np.argsort(edge)
    closed = loops | parts.closed[firsts[:-1]]
    strokes = Curves(parts.cubics.copy(), parts.kinds, parts.starts[firsts], closed).welded()
    stroke, first, backwards = ragged.owners(sizes)[back], parts.starts[back], flip[back]
    lender, chain = stroke.copy(), edges.chain[edge[firsts[:-1]]]

    wholes = replace(cut.pieces, starts=cut.whole.starts, closed=cut.whole.closed)
    if method.reads_wear and not rounds:
        whole = _wholes(edges, stroke, of_chains.px)[stroke]
        piece = np.flatnonzero(whole[edges.twin] == cut.parent)
        lent, once = np.unique(edges.twin[piece], return_index=True)
        piece = piece[once]
        lender[lent], backwards[lent] = len(strokes) + whole[lent], edges.backwards[piece]
        first[lent] = len(strokes.kinds) + cut.pieces.starts[piece]

    both, owner = Curves.concatenate([strokes, wholes]), np.append(path[chain], path)
    used = np.unique(lender[active])
    used = used[np.argsort(owner[used], kind="stable")]
    runs, number = numbered(both.take(used)), np.zeros(len(both), np.intp)
    number[used] = np.arange(len(used))
    run = number[lender[active]]
    first = first[active] - both.starts[lender[active]] + runs.starts[run]
    loans = Loans(active, run, first, backwards[active], (partner >= 0).reshape(-1, 2).T[:, active])
    finest = own.take(active).finest(run).of_paths(owner[used])
    return Lenders(runs, ~runs.closed, finest, owner[used], loans)
