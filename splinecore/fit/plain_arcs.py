"""Arcs in few cubics. The reader makes many, so that a fit can be measured against them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry import ragged
from ..geometry.cubics import part_of
from ..geometry.curves import ARC_PART, CURVE, Curves
from ..geometry.places import between, numbered, stretches
from ..geometry.plane import cross, norm, turn, unit
from ..geometry.ragged import Array
from ..proof.distance import segment_bounds
from ..proof.tolerances import ROUNDING

WIDEST = np.radians(125)  # the widest arc for one cubic; beyond it, the cubic is visibly no arc
PARALLEL = 1e-4  # radians: end directions this near to parallel do not fix the handles' lengths
TRIES = 6  # attempts with ever more cubics, after which an arc stays as it was read


def _through_middle(parts: Curves, middle: Array) -> Array:
    """Return a cubic for each chain, with its ends and their directions, and this middle."""
    (start, end), (d0, d1) = parts.end_points, unit(parts.end_directions())
    pull, sine = 8 / 3 * (middle - (start + end) / 2), cross(d0, d1)
    flat = np.abs(sine) < PARALLEL
    handles = np.array([cross(pull, d1), cross(pull, d0)]) / np.where(flat, 1, sine)
    ahead, behind = np.where(flat, norm(end - start) / 3, handles)
    return np.stack([start, start + ahead * d0, end - behind * d1, end])


def _divided(arcs: Curves, counts: Array, tolerance: Array) -> tuple[Curves, Array]:
    """Return each arc in `counts` equal cubics, and its distance from them in tolerances."""
    arc, source = ragged.owners(counts), numbered(arcs)
    shares = (ragged.ranges(0, counts) + np.array([[0], [0.5], [1]])) / counts[arc]
    at = between(np.stack([arcs.starts[arc], arcs.starts[arc + 1]]), shares)
    part = np.minimum(at.astype(np.intp), arcs.starts[arc + 1] - 1)
    t, parts = at - part, stretches(source, arc, at[::2], False)
    cubics = _through_middle(parts, part_of(arcs.cubics[:, part[1]], t[1], t[1])[0])
    places = between(arcs.placed[:, part[::2]], t[::2])
    result = Curves.of(cubics, counts, arcs.closed, CURVE, places).welded()
    misses = segment_bounds(parts, cubics, tolerance[arc]) / tolerance[arc]
    return result, np.maximum.reduceat(misses, result.starts[:-1]) / (1 - ROUNDING)


def with_plain_arcs(curves: Curves, tolerance: Array) -> Curves:
    """Return the chains with each arc in as few cubics as keep the chain's tolerance."""
    begins = curves.kinds != ARC_PART
    begins[curves.starts[:-1]] = True
    if begins.all():
        return curves
    firsts = np.flatnonzero(begins)
    groups = replace(curves, starts=np.append(firsts, len(begins)), closed=~begins[firsts])
    own = tolerance[curves.chain[firsts]]
    sweep = np.add.reduceat(np.abs(turn(*curves.end_tangents())), firsts)
    counts = np.maximum(np.ceil(sweep / WIDEST), 1).astype(np.intp)
    trying, result = np.arange(len(groups)), groups
    for _ in range(TRIES):
        trying = trying[counts[trying] < groups.counts[trying]]
        if not len(trying):
            break
        cubics, miss = _divided(groups.take(trying), counts[trying], own[trying])
        fits = miss <= 1
        result = result.replaced(trying[fits], cubics.take(np.flatnonzero(fits)))
        trying, miss = trying[~fits], np.fmin(miss[~fits], 1e6)
        counts[trying] = np.floor(counts[trying] * miss ** (1 / 6)) + 1  # error falls as count⁶
    starts = result.starts[np.searchsorted(firsts, curves.starts)]
    return replace(result, starts=starts, closed=curves.closed)
