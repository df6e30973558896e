"""Join loose lines, remove specks, take hulls, weld and find junctions, as far as is asked for."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.capsules import Budget
from ..geometry.curves import MOVE, Curves
from ..geometry.grid import TooMuchWork
from ..geometry.ragged import Array
from ..options import Settings
from ..topology.edges import with_shared_nodes
from ..topology.extents import find_specks, hulls
from ..topology.join import find_doubles, join
from ..topology.paths import Paths, Weld

NO_DOUBLES = "some lines are too tangled to be checked for copies, which may stop their joining."
NO_JUNCTIONS = "some borders are too tangled to be checked for nodes in mid-edge, and may part."
NO_WELD = "too many borders lie within the weld's length of each other, so none was welded."


class Prepared(NamedTuple):
    paths: Paths
    links: Array  # (2, m) paths, of which the first took in a line of the second
    reshaped: Array  # the paths that have to be written, whatever the method does
    specks: int  # how many were removed
    weld: Weld
    warnings: tuple[str, ...]


def _without_doubles(
    paths: Paths, look: Array, distance: float, budget: Budget
) -> tuple[Paths, Array]:
    curves = paths.curves
    free = paths.active & paths.joinable[curves.chain]
    doubles = find_doubles(paths, look[paths.path], free, distance, budget)
    if not doubles.size:
        return paths, doubles
    stays = np.bincount(doubles[0], minlength=len(free)) == 0
    counts = ragged.count_true(stays, curves.starts)
    left, closed = counts > 0, curves.closed & (counts == curves.counts)
    kept = curves.pick(np.flatnonzero(stays), ragged.offsets(counts[left]), closed[left])
    return paths.made_of(kept, left, paths.active[stays]), paths.path[curves.chain[doubles[::-1]]]


def _joined(paths: Paths, look: Array, distance: float, budget: Budget) -> tuple[Paths, Array]:
    paths, doubled = _without_doubles(paths, look, distance, budget)
    loose = paths.active & paths.joinable[paths.curves.chain]
    curves, first, into, order = join(paths, look[paths.path], loose, distance)
    moved = (np.bincount(into) > 1)[into] | (curves.closed[into] != paths.curves.closed)
    links = np.stack([paths.path[first][into], paths.path])[:, moved]
    joined = paths.made_of(curves, first, paths.active[order])
    return joined, np.concatenate([doubled, links], axis=1)


def _hulled(paths: Paths, refused: list[int]) -> tuple[Paths, Array]:
    """Also return the paths that were replaced."""
    hulled, polygons = hulls(paths.curves, paths.path)
    flat = np.flatnonzero(~np.isin(paths.path, hulled))
    path = np.sort(np.append(hulled, paths.path[flat]))
    curves = Curves.gather([(hulled, polygons), (paths.path[flat], paths.curves.take(flat))])
    active = np.isin(path, np.setdiff1d(hulled, refused))[curves.chain]
    return Paths.of(curves, path, active), hulled


def prepare(
    paths: Paths, settings: Settings, look: Array, fill: Array, refused: list[int]
) -> Prepared:
    """Joining comes first, or every short piece of a long line would be a speck."""
    links, reshaped, removed = np.zeros((2, 0), np.intp), np.zeros(0, np.intp), 0
    budgets = {warning: Budget(len(paths.active)) for warning in (NO_DOUBLES, NO_JUNCTIONS)}
    if settings.join:
        paths, links = _joined(paths, look, settings.join_px, budgets[NO_DOUBLES])
    if settings.specks:
        curves = paths.curves
        specks = find_specks(curves, paths.active, settings.specks_px)
        removed = int((specks & (curves.kinds[curves.starts[:-1]] != MOVE)).sum())
        reshaped, paths = paths.path[specks], paths.take(np.flatnonzero(~specks))
    if settings.hull and len(paths.path):
        paths, hulled = _hulled(paths, refused)
        reshaped = np.append(reshaped, hulled)
    welded, warnings = Weld(), []
    if settings.weld and len(paths.path) > 1:
        from ..topology.weld.welding import weld  # only some runs need it

        parts = np.bincount(paths.path)
        try:
            paths, welded = weld(replace(paths, unwelded=paths.curves), fill, settings)
        except TooMuchWork:
            warnings.append(NO_WELD)
        lost_a_sliver = (np.bincount(paths.path) < parts)[paths.path]
        reshaped = np.append(reshaped, paths.path[(paths.weld_lengths > 0) | lost_a_sliver])
    if settings.shared_borders and len(paths.path) > 1:
        paths = with_shared_nodes(paths, budgets[NO_JUNCTIONS])
    elif settings.weld == "auto" and len(paths.path) > 1:
        from ..topology.weld.plan import with_tiles

        paths = with_tiles(paths, budgets[NO_JUNCTIONS])
    warnings += [warning for warning, budget in budgets.items() if budget.spent]
    return Prepared(paths, links, np.append(links[1], reshaped), removed, welded, tuple(warnings))
