"""Numbered things that are linked: connected components, groups along a chain, and trails."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import ragged
from .curves import Curves
from .ragged import Array


def pair_numbers(first: Array, second: Array) -> Array:
    """Number the pairs from 0 in sorted order. Equal pairs get the same number."""
    key = first.astype(np.int64) * (second.max(initial=0) + 1) + second
    return np.unique(key, return_inverse=True)[1]


def components(links: Array, count: int) -> Array:
    """Return the lowest item in each item's connected component, given (2, m) linked pairs."""
    root = np.arange(count)
    for _ in root:  # each round unites at least two sets, and usually halves their number
        if not (links := np.sort(root[links][:, np.not_equal(*root[links])], axis=0)).size:
            break
        np.minimum.at(root, links[1], links[0])
        for _ in range(len(root).bit_length()):
            root, last = root[root], root
            if (root == last).all():
                break
    return root


class Groups(NamedTuple):
    """Groups of consecutive items along chains. On a ring, a group may wrap round the start."""

    order: Array  # the items, group by group
    starts: Array  # (groups + 1,) offsets into `order`
    label: Array  # (items,) each item's group

    @classmethod
    def of(cls, begins: Array, starts: Array, closed: Array) -> Groups:
        """Start a new group at each marked item."""
        order = ragged.rotation(begins, starts, closed)
        begins, label = begins[order], np.empty_like(order)
        begins[starts[:-1]] = True
        label[order] = np.cumsum(begins) - 1
        return cls(order, np.append(np.flatnonzero(begins), len(order)), label)

    @property
    def first(self) -> Array:
        return self.order[self.starts[:-1]]

    @property
    def last(self) -> Array:
        return self.order[self.starts[1:] - 1]

    def sums(self, values: Array) -> Array:
        return np.bincount(self.label, values)


class Trails(NamedTuple):
    """Chains linked end to end. The lowest-numbered chain of a trail keeps its direction."""

    chain: Array  # every chain once, trail by trail
    backwards: Array  # for each entry of `chain`, whether it is reversed in its trail
    starts: Array  # (trails + 1,) offsets into `chain`
    closed: Array  # (trails,)

    @property
    def of_chains(self) -> Array:
        """Each chain's trail."""
        trail = np.empty_like(self.chain)
        trail[self.chain] = ragged.owners(np.diff(self.starts))
        return trail

    def joined(self, curves: Curves) -> Curves:
        """Return one chain for each trail."""
        parts = curves.take(self.chain).reversed(self.backwards)
        closed = self.closed | parts.closed[self.starts[:-1]]
        return Curves(parts.cubics.copy(), parts.kinds, parts.starts[self.starts], closed).welded()


def trails(partners: Array) -> Trails:
    """Link chains into trails. Chain i has the ends 2i and 2i + 1, each with a partner or −1."""
    partner = partners.tolist()
    entries: list[int] = []  # the end by which each chain is entered
    sizes, loops = [], []
    seen = [False] * (len(partner) // 2)
    for chain in range(len(seen)):
        if seen[chain]:
            continue
        onward, end = [2 * chain], partner[2 * chain + 1]
        while end >= 0 and end != 2 * chain:
            onward.append(end)
            end = partner[end ^ 1]
        loops.append(end >= 0)
        back, end = [], -1 if loops[-1] else partner[2 * chain]
        while end >= 0:
            back.append(end ^ 1)
            end = partner[end ^ 1]
        for entry in back[::-1] + onward:
            seen[entry // 2] = True
            entries.append(entry)
        sizes.append(len(back) + len(onward))
    ends = np.array(entries, np.intp)
    return Trails(ends >> 1, (ends & 1) == 1, ragged.offsets(np.array(sizes)), np.array(loops))
