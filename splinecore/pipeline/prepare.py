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
from ..topology.sharing import sharing_paths

NO_DOUBLES = "some lines are too tangled to be checked for copies, which may stop their joining."
NO_JUNCTIONS = "some borders are too tangled to be checked for nodes in mid-edge, and may part."
NO_WELD = "too many borders lie within the weld's length of each other, so none was welded."


class Prepared(NamedTuple):
    paths: Paths
    links: Array = np.zeros((2, 0), np.intp)  # paths; the first took in a line of the second
    reshaped: Array = np.zeros(0, np.intp)  # the paths to be written, whatever the method does
    specks: int = 0  # how many were removed
    weld: Weld = Weld()
    warnings: tuple[str, ...] = ()

    def became(self, paths: Paths, reshaped: Array) -> Prepared:
        return self._replace(paths=paths, reshaped=np.append(self.reshaped, reshaped))

    def warned(self, warning: str, due: bool = True) -> Prepared:
        return self._replace(warnings=(*self.warnings, warning)) if due else self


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


def _join(paths: Paths, look: Array, distance: float) -> Prepared:
    budget, wear = Budget(len(paths.active)), paths.known_wear
    paths, doubled = _without_doubles(paths, look, distance, budget)
    loose = paths.active & paths.joinable[paths.curves.chain]
    curves, first, into, order = join(paths, look[paths.path], loose, distance)
    moved = (np.bincount(into) > 1)[into] | (curves.closed[into] != paths.curves.closed)
    links = np.hstack([doubled, np.stack([paths.path[first][into], paths.path])[:, moved]])
    joined = paths.made_of(curves, first, paths.active[order])
    joined = replace(joined, known_wear=wear and wear.take(wear.path.searchsorted(joined.path)))
    return Prepared(joined, links, links[1]).warned(NO_DOUBLES, budget.spent)


def _remove_specks(done: Prepared, size: float) -> Prepared:
    paths, curves = done.paths, done.paths.curves
    specks = find_specks(curves, paths.active, size)
    done = done._replace(specks=int((specks & (curves.kinds[curves.starts[:-1]] != MOVE)).sum()))
    return done.became(paths.take(np.flatnonzero(~specks)), paths.path[specks])


def _take_hulls(done: Prepared, refused: list[int]) -> Prepared:
    paths = done.paths
    hulled, polygons = hulls(paths.curves, paths.path)
    flat = np.flatnonzero(~np.isin(paths.path, hulled))
    path = np.sort(np.append(hulled, paths.path[flat]))
    curves = Curves.gather([(hulled, polygons), (paths.path[flat], paths.curves.take(flat))])
    active = np.isin(path, ragged.without(hulled, np.array(refused)))[curves.chain]
    return done.became(Paths.of(curves, path, active), hulled)


def _weld(done: Prepared, fill: Array, settings: Settings) -> Prepared:
    from ..topology.weld.welding import weld  # only some runs need it

    try:
        paths, made = weld(replace(done.paths, unwelded=done.paths.curves), fill, settings)
    except TooMuchWork:
        return done.warned(NO_WELD)
    lost_a_sliver = (np.bincount(paths.path) < np.bincount(done.paths.path))[paths.path]
    # A skipped path is only a reference, and is spared the nodes of its junctions.
    welded = (paths.weld_lengths > 0) & (paths.curves.have(paths.active) | paths.joinable)
    reshaped = paths.path[welded | lost_a_sliver]
    return done.became(paths, reshaped)._replace(weld=made)


def _share_borders(done: Prepared, sharing: Array) -> Prepared:
    paths, budget = replace(done.paths, sharing=sharing), Budget(len(done.paths.active))
    chains = np.flatnonzero(np.isin(paths.path, sharing))
    if len(chains) == len(paths.path):
        paths = with_shared_nodes(paths, budget)
    elif len(chains):
        paths = paths.replaced(chains, with_shared_nodes(paths.take(chains), budget))
    return done._replace(paths=paths).warned(NO_JUNCTIONS, budget.spent)


def prepare(paths: Paths, settings: Settings, refused: list[int]) -> Prepared:
    """Joining comes first, or every short piece of a long line would be a speck."""
    every = np.arange(paths.path.max(initial=0) + 1)
    look, fill = (
        0 * every if paths.look is None else paths.look,
        every if paths.fill is None else paths.fill,
    )
    done = _join(paths, look, settings.px("join")) if settings.join else Prepared(paths)
    if settings.specks:
        done = _remove_specks(done, settings.px("specks"))
    if settings.hull and len(done.paths.path):
        done = _take_hulls(done, refused)
    if settings.weld and len(done.paths.path) > 1:
        done = _weld(done, fill, settings)
    if settings.shared_borders and len(done.paths.path) > 1:
        sharing = done.paths.path
        if settings.shared_borders == "auto":
            sharing = sharing_paths(done.paths.curves, sharing)
        done = _share_borders(done, sharing)
    return done
