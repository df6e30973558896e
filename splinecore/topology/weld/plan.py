"""What to weld, and within what length. `auto` asks of each picture if it is a colour trace."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...geometry.curves import MOVE, Curves
from ...geometry.points import labels
from ...geometry.ragged import Array
from ...redraw.wear.measure import measure_wear
from ..paths import Paths
from .beside import find_beside
from .samples import Samples, step_for

GRAINS = 1.9  # in the automatic length
WORN = 1 / 3  # of a trace's outlines at least; a bare frame or a level box shows no wear
DRAWN_APART = 0.4  # welds: two tracings of one border are seldom so far from each other,
SELDOM = 0.3  # at most for this share of all that runs beside something
BORDERED = 1 / 3  # of a subpath that shows no wear runs beside others, if it belongs to the trace


class Plan(NamedTuple):
    """All are (chains,)."""

    length: Array  # in px, the same throughout a picture; 0 where nothing is welded
    picture: Array  # only the chains of one picture are welded,
    kind: Array  # and only those of different kinds

    def take(self, chains: Array) -> Plan:
        return Plan(*(column[chains] for column in self))

    def samples(self, curves: Curves, step: float = 0) -> Samples:
        scaled = replace(curves, cubics=curves.cubics * (1 / self.length[curves.chain]))
        return Samples(scaled, step or step_for(scaled))


def _drawn(curves: Curves) -> Array:
    return (curves.kinds[curves.starts[:-1]] != MOVE) & (curves.sizes() > 0)


def given_plan(paths: Paths, length: float) -> Plan:
    return Plan(max(length, 1e-100) * _drawn(paths.curves), 0 * paths.path, paths.path)


def _pictures(curves: Curves, path: Array, cell: float) -> Array:
    """Number the chains, alike for paths that are linked by passing through one cell."""
    samples = Plan(np.full(len(path), cell), path, path).samples(curves)
    owner = path[samples.chain]
    other = owner[labels(samples.start, samples.step)]
    return np.unique(linked(np.stack([owner, other]), path.max() + 1)[path], return_inverse=True)[1]


def linked(links: Array, count: int) -> Array:
    """Return for each of `count` things the lowest that these (2, m) pairs link it to."""
    root = np.arange(count)
    for _ in root:  # each round unites two sets at least, and mostly halves their number
        if not (links := np.sort(root[links][:, np.not_equal(*root[links])], axis=0)).size:
            break
        np.minimum.at(root, links[1], links[0])
        for _ in range(len(root).bit_length()):
            root = root[root]
    return root


def _usual(grain: Array, weight: Array, picture: Array) -> Array:
    mean = np.bincount(picture, weight * np.log(grain + 1e-100)) / np.bincount(picture, weight)
    return np.exp(mean)[picture]


def _traced(curves: Curves, path: Array, plan: Plan, worn: Array) -> Array:
    """Mark the chains of colour traces.

    A tracer's borders agree closely, while a hand draws outlines and highlights at all distances.
    """
    samples = plan.samples(curves)
    rows = find_beside(samples, plan.picture, plan.kind)
    rows = rows.nearest(rows.sample >= 0)
    chain, length = samples.chain[rows.sample], samples.length[rows.sample]
    beside = np.bincount(chain, length, len(path))
    apart = np.bincount(chain, length * (rows.distance > DRAWN_APART), len(path))

    def total(lengths: Array) -> Array:
        return np.bincount(plan.picture, lengths)[plan.picture]

    is_trace = total(samples.perimeter * worn) > WORN * total(samples.perimeter)
    is_trace &= total(apart) < SELDOM * total(beside)
    return is_trace & (worn | np.isin(path, path[beside > BORDERED * samples.perimeter]))


def automatic_plan(paths: Paths, fill: Array) -> Plan:
    """`fill` has a number for each path, or −1."""
    kind = fill[paths.path]
    whole = Plan(np.zeros(len(kind)), np.zeros_like(kind), kind)
    chains = np.flatnonzero((kind >= 0) & _drawn(paths.curves))
    if len(np.unique(kind[chains])) < 2:
        return whole
    curves, path = paths.curves.take(chains), paths.path[chains]
    wear = measure_wear(curves, path)
    if not wear.is_worn.any():
        return whole
    weight = np.sqrt(curves.counts) * curves.sizes()  # neither a bare frame nor dust says much
    picture = _pictures(curves, path, 2 * GRAINS * _usual(wear.grain, weight, 0 * path)[0])
    plan = Plan(GRAINS * _usual(wear.grain, weight, picture), picture, kind[chains])
    traced = _traced(curves, path, plan, wear.is_worn)
    whole.length[chains], whole.picture[chains] = plan.length * traced, picture
    return whole
