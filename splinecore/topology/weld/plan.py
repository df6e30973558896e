"""What to weld, and within what length.

`auto` asks of each picture if it is a colour trace. Slivers, which a tracer leaves where it took a
blend for a colour, are absorbed. Borders that are exact need no weld.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.columns import Columns
from ...geometry.curves import MOVE, Curves
from ...geometry.graphs import components
from ...geometry.grid import labels
from ...geometry.plane import NO_LENGTH, dot, is_level
from ...geometry.ragged import Array
from ..borders import CELL
from ..paths import Paths
from .samples import Beside, WeldSamples, find_beside, step_for

GRAINS = 2.6  # the automatic weld length, in grains: the size of a path's noise
WORN = 0.55  # the least share of a trace's borders that shows wear; a frame borders nothing
DRAWN_APART = 0.4  # weld lengths: two tracings of one border are seldom further apart than this
SELDOM = 0.3  # the largest share of a trace's borders that may be over DRAWN_APART apart
EXACT_ALREADY = 1 / 3  # if more than this share of the borders coincide, it is a map to leave alone
BORDERED = 1 / 3  # an unworn subpath joins the trace if this share of it runs beside others

LONGER = 2.0  # the least ratio of a border's length to its sliver's; an island's hole has about 1
FAR_LONGER = 10.0  # the least ratio of a border's length to a scrap's, which is no shape of its own
ALONG = 0.45  # the least share of a sliver's outline that runs along a border: about one side


class Plan(Columns):
    """How each chain is welded. All arrays are (chains,)."""

    length: Array  # in px, the same throughout a picture; 0 where nothing is welded
    picture: Array  # only chains of the same picture are welded together
    kind: Array  # only chains of different kinds are welded together

    def samples(self, curves: Curves, step: float = 0) -> WeldSamples:
        scaled = replace(curves, cubics=curves.cubics * (1 / self.length[curves.chain]))
        return WeldSamples(scaled, step or step_for(scaled))


def _drawn(curves: Curves) -> Array:
    return (curves.kinds[curves.starts[:-1]] != MOVE) & (curves.sizes() > 0)


def given_plan(paths: Paths, length: float) -> Plan:
    return Plan(max(length, NO_LENGTH) * _drawn(paths.curves), 0 * paths.path, paths.path)


def _pictures(curves: Curves, path: Array, cell: float) -> Array:
    """Number each chain's picture. Paths that pass through a common cell are in the same one."""
    samples = Plan(np.full(len(path), cell), path, path).samples(curves)
    owner = path[samples.chain]
    other = owner[labels(samples.start, samples.step)]
    return np.unique(
        components(np.stack([owner, other]), path.max() + 1)[path], return_inverse=True
    )[1]


def _usual(grain: Array, weight: Array, picture: Array) -> Array:
    mean = np.bincount(picture, weight * np.log(grain + NO_LENGTH)) / np.bincount(picture, weight)
    return np.exp(mean)[picture]


def _exact(samples: WeldSamples, rows: Beside, path: Array, plan: Plan) -> Array:
    """Mark the rows in which two shapes lie on either side of one slanting line.

    Other matches prove nothing, as tracings also coincide along pixel rows and where they overlap.
    """
    way = samples.edge * np.sign(np.bincount(path, samples.areas))[path[samples.chain]]
    coincide = rows.distance * plan.length[samples.chain[rows.sample]] <= CELL
    return coincide & (dot(way[rows.sample], way[rows.other]) < 0) & ~is_level(way[rows.sample])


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

    is_trace = total(beside * worn) > WORN * total(beside)
    is_trace &= total(apart) < SELDOM * total(beside)
    exact = np.bincount(chain, length * _exact(samples, rows, path, plan), len(path))
    is_trace &= total(exact) <= EXACT_ALREADY * total(beside)
    return is_trace & (worn | np.isin(path, path[beside > BORDERED * samples.perimeter]))


def automatic_plan(paths: Paths, fill: Array) -> Plan:
    """Plan the weld of the colour traces. `fill` numbers each path's fill, or is −1 for none."""
    kind = fill[paths.path]
    whole = Plan(np.zeros(len(kind)), np.zeros_like(kind), kind)
    chains = np.flatnonzero((kind >= 0) & _drawn(paths.curves))
    if len(ragged.distinct(kind[chains])) < 2:
        return whole
    some = paths.take(chains)
    curves, path, wear = some.curves, some.path, some.wear
    if not wear.is_worn.any():
        return whole
    # A bare frame, a speck or an unworn path says little about the grain, so each weighs little.
    weight = np.sqrt(curves.counts) * curves.sizes() * (wear.belief + 0.01)
    picture = _pictures(curves, path, 2 * GRAINS * _usual(wear.grain, weight, 0 * path)[0])
    plan = Plan(GRAINS * _usual(wear.grain, weight, picture), picture, kind[chains])
    traced = _traced(curves, path, plan, wear.is_worn)
    whole.length[chains], whole.picture[chains] = plan.length * traced, picture
    return whole


class Slivers(NamedTuple):
    """Masks of the thin chains that stay out of the weld. Every path keeps its largest part."""

    absorbed: Array  # slivers that are removed
    scraps: Array  # slivers kept as a path's last part; welding them would dent the border


def find_slivers(samples: WeldSamples, plan: Plan, path: Array, free: Array) -> Slivers:
    """Find the thin rings, among those marked `free`, that lie along a broad one."""
    thin = samples.thin
    if thin.all() or not thin.any():
        return Slivers(thin & False, thin & False)
    rows = find_beside(samples, plan.picture, plan.kind, thin)
    size = samples.perimeter[samples.chain]

    def along_a_border(times: float) -> Array:
        along = rows.nearest(size[rows.other] > times * size[rows.sample]).sample
        length = np.bincount(samples.chain[along], samples.length[along], len(path))
        return thin & free & (length >= ALONG * samples.perimeter)

    absorbed = along_a_border(LONGER)
    parts = ragged.starts_of(path)
    absorbed[ragged.argmax(np.where(absorbed, np.abs(samples.areas), np.inf), parts)] = False
    return Slivers(absorbed, along_a_border(FAR_LONGER) & ~absorbed)
