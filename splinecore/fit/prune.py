"""Take out nodes that their neighbours can do without, once those have moved closer.

Every node is tried at once, each in a copy of the nodes round it.
"""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.ragged import Array
from ..geometry.track import Track, quantized
from .nodes import FREE, LOCKED, SEAM, Nodes, deviations
from .relax import relax
from .spans import fit_spans

REACH = 2  # nodes on each side of the one to go; the outermost stay where they are
CLOSE_IN = 0.2  # the others move this share of the way to it
# For each stage: the error above which a window is given up before it, and its steps' steepness.
STAGES = ((3.5, (0.0, 0.1, 0.5)), (2.0, (1.0, 2.0, 3.0, 4.0, 5.0)))
WORTH_A_PROOF = 1.3
PASSES = 2
SAMPLES = 24


def _windows(track: Track, nodes: Nodes, centre: Array, first: Array, last: Array) -> Nodes:
    """Return a stretch for each centre: the nodes from `first` to `last`, less that one."""
    window, index = ragged.owners(last - first), ragged.ranges(first, last - first)
    index += index >= centre[window]
    trial = nodes.take(index)
    trial.stretch = window
    outer = (index == first[window]) | (index == last[window])
    trial.role[outer & (trial.role <= SEAM)] = LOCKED
    s = trial.s[~outer]
    s += quantized(CLOSE_IN * (nodes.s[centre[window[~outer]]] - s))
    trial.s[~outer] = s
    trial.point[~outer], trial.direction[~outer] = track.pose(s, trial.run[~outer])
    tail = np.flatnonzero(trial.leads())
    trial.error[:] = 0
    fit = fit_spans(track, trial, tail, tail + 1)
    trial.error[tail], trial.ahead[tail], trial.behind[tail] = fit[:3]
    return trial


def _disjoint(windows: list[int], first: list[int], last: list[int]) -> Array:
    """Return as many of the windows, which are in order, as share no cubic."""
    chosen, reached = [], -1
    for window in windows:
        if first[window] >= reached:
            chosen.append(window)
            reached = last[window]
    return np.array(chosen, np.intp)


def _without(track: Track, nodes: Nodes, centre: Array) -> tuple[Nodes, Array]:
    """Drop what can go of these nodes. Also mark the others that now have a better chance."""
    stretch = nodes.stretch[centre]
    first = np.maximum(centre - REACH, np.searchsorted(nodes.stretch, stretch))
    last = np.minimum(centre + REACH, np.searchsorted(nodes.stretch, stretch, "right") - 1)
    trial, starts = _windows(track, nodes, centre, first, last), ragged.offsets(last - first)

    def within(limit: float) -> Array:
        return np.maximum.reduceat(trial.error, starts[:-1]) <= limit

    def cubics_within(limit: float) -> Array:
        """Give up the other windows, and return the cubics of these."""
        hopeful = within(limit)[trial.stretch]
        trial.error[~hopeful] = np.inf
        return np.flatnonzero(hopeful & trial.leads())

    for limit, steepness in STAGES:
        tail = cubics_within(limit)
        trial.error[tail] = relax(track, trial, tail, SAMPLES, steepness)
    tail = cubics_within(WORTH_A_PROOF)
    trial.error[tail] = deviations(track, trial, tail)[0]
    won = _disjoint(np.flatnonzero(within(1)).tolist(), first.tolist(), last.tolist())

    counts = (last - first)[won]
    source, place = ragged.ranges(starts[won], counts), ragged.ranges(first[won], counts)
    place += place >= np.repeat(centre[won], counts)
    nodes.s[place], nodes.point[place] = trial.s[source], trial.point[source]
    nodes.direction[place] = trial.direction[source]
    leads = trial.leads()[source]
    source, place = source[leads], place[leads]
    nodes.ahead[place], nodes.behind[place] = trial.ahead[source], trial.behind[source]
    nodes.error[place] = trial.error[source]
    again = np.zeros(len(nodes), bool)
    again[centre[within(1)]] = again[place] = True
    rest = np.delete(np.arange(len(nodes)), centre[won])
    return nodes.take(rest), again[rest]


def prune(track: Track, nodes: Nodes, passes: int = PASSES) -> Nodes:
    worth_trying = np.ones(len(nodes), bool)
    for _ in range(passes):
        centre = np.flatnonzero(worth_trying & (nodes.role == FREE))
        if not len(centre):
            break
        nodes, worth_trying = _without(track, nodes, centre)
    return nodes
