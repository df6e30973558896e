"""Take out nodes that their neighbours can do without, once those have moved closer.

Every node is tried at once, each in a copy of the nodes round it.
"""

import numpy as np

from ...batch import ragged
from ...batch.ragged import Array
from ..model.nodes import FREE, LOCKED, SEAM, Nodes
from ..model.track import Track, quantized
from ..proof.distance import deviations
from ..search.spans import fit_spans
from .relax import relax

REACH = 2  # nodes on each side of the one to go; the outermost stay where they are
CLOSE_IN = 0.2  # the others move this share of the way to it
PROMISING = 3.0  # a window with a larger error at the outset is given up
STEEPNESS = (0.0, 0.3, 1.0, 2.0, 3.0)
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


def prune(track: Track, nodes: Nodes) -> Nodes:
    centre = np.flatnonzero(nodes.role == FREE)
    if not len(centre):
        return nodes
    stretch = nodes.stretch[centre]
    first = np.maximum(centre - REACH, np.searchsorted(nodes.stretch, stretch))
    last = np.minimum(centre + REACH, np.searchsorted(nodes.stretch, stretch, "right") - 1)
    trial, starts = _windows(track, nodes, centre, first, last), ragged.offsets(last - first)

    def within(limit: float) -> Array:
        return np.maximum.reduceat(trial.error, starts[:-1]) <= limit

    tail = np.flatnonzero(trial.leads() & within(PROMISING)[trial.stretch])
    relax(track, trial, tail, SAMPLES, STEEPNESS)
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
    return nodes.take(np.delete(np.arange(len(nodes)), centre[won]))
