"""Give a result the symmetry that was found in its source. Places are shares of a lap."""

from __future__ import annotations

from typing import Protocol

import numpy as np

from ....batch import ragged
from ....batch.curves import LINE, Curves
from ....batch.flatten import point_at
from ....batch.plane import norm
from ....batch.points import nearest_parameter
from ....batch.ragged import Array
from ...model.laps import Laps
from .. import limits as L
from ..limits import SAME, SPAN
from ..moves import Groups
from ..orbits import Repeats, orbits, repeats_of
from .circles import are_circles, centres_and_radii, draw_circles
from .stretch import Stretch, close_ends, cut_stretch, holders, spans
from .unfold import copied, settled, span_creases, unfolded

_PROBES = np.array([0.3, 0.5, 0.7])


class Finish(Protocol):
    def __call__(self, stretch: Stretch, chains: Array) -> tuple[Stretch, Array]:
        """Return the stretches of these chains, and mark the ends whose segment spans the axis."""


def as_cut(stretch: Stretch, slack: Array) -> tuple[Stretch, Array]:
    """Keep the curves as they are, and put no node on an axis where the result had none."""

    def judge(curves: Curves, segments: Array, cubics: Array) -> Array:
        points = point_at(curves.cubics[:, segments, None], _PROBES).ravel()
        new = np.repeat(cubics, len(_PROBES), axis=1)
        off = norm(point_at(new, nearest_parameter(new, points)) - points)
        return off.reshape(len(segments), -1).max(axis=1) <= SPAN * slack[curves.chain[segments]]

    return stretch, span_creases(stretch, ~stretch.at_node, judge)


def _centred_circles(laps: Laps, result: Curves, groups: Groups, upright: bool) -> Curves:
    centre, radius = centres_and_radii(result.take(groups.first))
    on_axis = (centre + groups.move(0, True).of_points(centre)) / 2
    centre = np.where(groups.order > 1, groups.centre, on_axis)
    return draw_circles(
        laps, groups.first, centre, radius, groups.axis * groups.mirrored * (not upright)
    )


def _where_changed(laps: Laps, result: Curves, chains: Array, new: Curves, same: float) -> Curves:
    """Return the result with the new chains, but for those that it has already."""
    chain = chains[new.chain]
    old = holders(result, chain, new.placed[0] + spans(new) / 2)
    differs = norm(new.cubics - result.cubics[:, old]).max(axis=0) > same * laps.slack[chain]
    changed = (ragged.count_true(differs, new.starts) > 0) | (new.counts != result.counts[chains])
    some = np.flatnonzero(changed)
    if not len(some):
        return result
    return result.replaced(chains[some], settled(laps, chains[some], new.take(some)))


def _prices(laps: Laps, result: Curves, chains: Array) -> Array:
    """Return what each segment costs, with its squared distance from the outline, in slacks."""
    price = 1.5 + 1.5 * (result.kinds != LINE)
    some = result.segments_of(np.unique(chains))
    chain, span = result.chain[some], spans(result)[some]
    points = point_at(result.cubics[:, None, some], _PROBES[:, None])
    share = result.placed[0, some] + span * _PROBES[:, None]
    for _ in range(2):
        share += laps.slide(chain, share, points)
    off = norm(laps.at(chain, share) - points) / laps.slack[chain]
    price[some] += L.MISFIT * (off * off).mean(axis=0) * span * (laps.length / laps.slack)[chain]
    return price


def _cheapest_part(result: Curves, repeats: Repeats, price: Array) -> Array:
    """Return the middle of the copy that is drawn most simply. Wear only ever adds detail."""
    parts = repeats.steps * (1 + repeats.folded)
    owner, starts = ragged.owners(parts), ragged.offsets(parts)
    chain = repeats.chain[owner]
    share = repeats.crease[owner] + (ragged.ranges(0, parts) + np.array([[0], [1]])) / parts[owner]
    segment = holders(result, chain, share)
    past = (share - result.placed[0, segment]) % 1 / spans(result)[segment]
    paid = (np.cumsum(price) - price)[segment] - np.cumsum(price)[result.starts[chain]] + price[segment] * np.minimum(past, 1)
    cost = (paid[1] - paid[0]) % np.add.reduceat(price, result.starts[:-1])[chain]
    return share.mean(axis=0)[ragged.argmax(-np.round(cost, 2), starts)]


def impose(
    laps: Laps,
    result: Curves,
    symmetry: Groups,
    finish: Finish | None = None,
    upright: bool = False,
    favoured: Array | None = None,
    same: float = SAME,
) -> Curves:
    """Circles have their nodes on the axes, unless they are to be `upright`. Nothing is proven.

    What is copied is the first of the segments marked as `favoured`, with its stretch.
    A chain stays as it is if it would move by no more than `same` slacks.
    """
    favourite = np.full(len(result), np.nan)
    if favoured is not None:
        segment = ragged.first_true(favoured, result.starts)
        middle = (result.placed[0] + spans(result) / 2)[segment]
        favourite = np.where(favoured[segment] & result.closed, middle, np.nan)
    price = _prices(laps, result, symmetry.chains)
    groups, copies = orbits(laps, symmetry, np.add.reduceat(price, result.starts[:-1]) * np.isnan(favourite) * L.CHEAP + np.isnan(favourite))
    round_ = are_circles(result.take(groups.first))
    if round_.any():
        circles = _centred_circles(laps, result, groups.take(round_), upright)
        result = _where_changed(laps, result, groups.first[round_], circles, same)
    if not round_.all() and len((repeats := repeats_of(laps, groups.take(~round_))).chain):
        chains = repeats.chain
        free = np.isnan(favourite[chains]) & result.closed[chains] & (L.CHEAP > 0)
        favourite[chains[free]] = _cheapest_part(result, repeats, price)[free]
        repeats = repeats.around(favourite[chains])
        stretch = cut_stretch(laps, result, repeats, favourite)
        close_ends(stretch, repeats, laps.slack[chains])
        stretch, spanned = (
            finish(stretch, chains) if finish else as_cut(stretch, laps.slack[chains])
        )
        result = _where_changed(
            laps, result, chains, unfolded(stretch, repeats, spanned, laps.closed[chains]), same
        )
    if copies and len(copies.chain):
        result = _where_changed(laps, result, copies.chain, copied(result, copies), same)
    return result
