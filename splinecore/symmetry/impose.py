"""Give a result the symmetry that was found in its source. Places are shares of a lap."""

from __future__ import annotations

from dataclasses import replace
from typing import Protocol

import numpy as np

from ..geometry import ragged
from ..geometry.arcs import arc_chains
from ..geometry.cubics import nearest_parameter, point_at
from ..geometry.curves import LINE, Curves
from ..geometry.features import Features
from ..geometry.plane import NO_LENGTH, cross, heading, is_level, left_of, norm
from ..geometry.ragged import Array
from .laps import Laps
from .limits import BESIDE, CURVE_PRICE, EVEN, LEVEL_PRICE, LINE_PRICE, ROUND_LENGTH, SAME, SPAN
from .moves import Symmetry
from .orbits import ChainRepeats, orbits, repeats_of
from .stretch import Stretch, close_ends, covering, cut_stretch, spans, way_into
from .unfold import copied, settled, span_creases, unfolded

_PROBES = np.array([0.3, 0.5, 0.7])


class Finish(Protocol):
    def __call__(self, stretch: Stretch, chains: Array) -> tuple[Stretch, Array]:
        """Return the finished stretches, and mark the ends whose segment spans the axis."""


def _as_cut(stretch: Stretch, slack: Array) -> tuple[Stretch, Array]:
    """Keep the curves as they are, and put no node on an axis where the result had none."""

    def judge(curves: Curves, segments: Array, cubics: Array) -> Array:
        points = point_at(curves.cubics[:, segments, None], _PROBES).ravel()
        new = np.repeat(cubics, len(_PROBES), axis=1)
        off = norm(point_at(new, nearest_parameter(new, points)) - points)
        return off.reshape(len(segments), -1).max(axis=1) <= SPAN * slack[curves.chain[segments]]

    return stretch, span_creases(stretch, ~stretch.at_node, judge)


def _centred_circles(laps: Laps, result: Curves, groups: Symmetry, upright: bool) -> Curves:
    centre, radius = centres_and_radii(result.take(groups.first))
    on_axis = (centre + groups.move(0, True).of_points(centre)) / 2
    centre = np.where(groups.order > 1, groups.centre, on_axis)
    return draw_circles(
        laps, groups.first, centre, radius, groups.axis * groups.mirrored * (not upright)
    )


def _where_changed(laps: Laps, result: Curves, chains: Array, new: Curves, same: float) -> Curves:
    """Put the new chains into the result, except those within `same` slacks of the old ones."""
    chain = chains[new.chain]
    old = covering(result, chain, new.placed[0] + spans(new) / 2)
    differs = norm(new.cubics - result.cubics[:, old]).max(axis=0) > same * laps.slack[chain]
    changed = new.have(differs) | (new.counts != result.counts[chains])
    once = new.sums(spans(new)) < ROUND_LENGTH  # more than a lap means misordered copies
    some = np.flatnonzero(changed & once)
    if not len(some):
        return result
    return result.replaced(chains[some], settled(laps, chains[some], new.take(some)))


def impose(
    laps: Laps,
    result: Curves,
    symmetry: Symmetry,
    finish: Finish | None = None,
    upright: bool = False,
    same: float = SAME,
    loose: Array | float = 0.0,
) -> Curves:
    """Return the result made symmetric. The caller has to check it against the tolerance.

    A chain that would move by at most `same` slacks stays as it is. A node within `loose` px of an
    axis counts as on it. Circles get nodes on the axes, or at their extremes if `upright`.
    """
    rough, laps = laps, laps.finer or laps
    price = prices(laps, result, symmetry.chains)
    groups, copies = orbits(rough, symmetry, result.sums(price))
    round_ = are_circles(result.take(groups.first))
    if round_.any():
        circles = _centred_circles(laps, result, groups.take(round_), upright)
        result = _where_changed(laps, result, groups.first[round_], circles, same)
    if not round_.all() and len((repeats := repeats_of(rough, groups.take(~round_))).chain):
        chains, model = repeats.chain, cheapest_part(result, repeats, price)
        repeats = repeats.around(model)
        stretch = cut_stretch(laps, result, repeats, model, np.maximum(BESIDE * laps.slack, loose))
        close_ends(stretch, repeats, slack := laps.slack[chains])
        stretch, spanned = finish(stretch, chains) if finish else _as_cut(stretch, slack)
        result = _where_changed(
            laps, result, chains, unfolded(stretch, repeats, spanned, laps.closed[chains]), same
        )
    if copies and len(copies.chain):
        new = copied(result, copies)
        if upright and len(some := np.flatnonzero(are_circles(new))):
            centre, radius = centres_and_radii(new.take(some))
            new = new.replaced(
                some, draw_circles(laps, copies.chain[some], centre, radius, 0 * radius)
            )
        result = _where_changed(laps, result, copies.chain, new, same)
    return result


def prices(laps: Laps, result: Curves, chains: Array) -> Array:
    """Return each segment's cost. In the listed chains, it includes the misfit to the source."""
    price = np.where(is_level(result.cubics[3] - result.cubics[0]), LEVEL_PRICE, LINE_PRICE)
    price[result.kinds != LINE] = CURVE_PRICE
    some = result.segments_of(ragged.distinct(chains))
    chain, span = result.chain[some], spans(result)[some]
    points = point_at(result.cubics[:, None, some], _PROBES[:, None])
    share = result.placed[0, some] + span * _PROBES[:, None]
    for _ in range(2):
        share += laps.slide(chain, share, points)
    off = norm(laps.at(chain, share) - points) / laps.slack[chain]
    price[some] += (off * off).mean(axis=0) * span * (laps.length / laps.slack)[chain]
    return np.rint(price * 64) / 64  # rounded, so that sums are exact in any batch


def cheapest_part(result: Curves, repeats: ChainRepeats, price: Array) -> Array:
    """Return the share at the middle of each ring's cheapest copy. An open chain has no choice."""
    parts = np.where(result.closed[repeats.chain], repeats.steps * (1 + repeats.folded), 1)
    owner = ragged.owners(parts)
    chain = repeats.chain[owner]
    bounds = repeats.crease[owner] + ragged.windows(ragged.ranges(0, parts), 2) / parts[owner]
    segment, passed = covering(result, chain, bounds), np.cumsum(price) - price
    along = way_into(result, segment, bounds) / (spans(result)[segment] + NO_LENGTH)
    paid = passed[segment] + np.rint(price[segment] * along * 4) / 4
    cost = (paid[1] - paid[0]) % result.sums(price)[chain]
    middle = bounds.mean(axis=0)[ragged.argmax(-cost, ragged.offsets(parts))]
    return np.where(parts > 1, middle, repeats.crease)


def are_circles(result: Curves) -> Array:
    """Mark the rings of four equal quarters."""
    found = result.closed & (result.counts == 4)
    if found.any():
        seen = Features(result.take(np.flatnonzero(found)))
        uneven = np.abs(seen.length - seen.length[seen.before]) > EVEN * seen.length
        found[found] = seen.circles & ~seen.curves.have(uneven)
    return found


def centres_and_radii(circles: Curves) -> tuple[Array, Array]:
    nodes = circles.cubics[0].reshape(-1, 4)
    return (nodes[:, 0] + nodes[:, 2]) / 2, norm(nodes[:, 0] - nodes[:, 2]) / 2


def draw_circles(laps: Laps, chains: Array, centre: Array, radius: Array, axis: Array) -> Curves:
    """Return circles that wind the same way as these chains, with a node at the angle `axis`."""
    way = np.sign(laps.sums(cross(laps.points - laps.middle[laps.chain], laps.edges))[chains])
    arm, fours = np.round(heading(axis), 14) * radius, np.full(len(chains), 4)
    circles = arc_chains(centre + arm, left_of(arm) * way, -arm, 2 * np.pi + 0 * radius, fours)
    places = (laps.nearest(chains, centre + arm)[circles.chain] + circles.placed) % 1
    return replace(circles, closed=laps.closed[chains], places=places)
