"""Bring every cubic within the tolerance, and then remove the nodes that are not needed.

A failing cubic first has its nodes moved, and is split if that is not enough. Pruning tries to
remove every node at once, each in a window: a copy of the nodes round it.
"""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.ragged import Array
from ..geometry.track import Track, quantized
from ..proof.distance import inner_vertices
from ..proof.tolerances import LARGEST_SHAPE
from .nodes import FREE, LOCKED, SEAM, Nodes, deviations, fit_spans
from .relax import relax

HARMLESS_HANDLE = 0.05  # tolerances: with handles this short, a cubic on one edge always passes
MOST_HALVINGS = 128  # enough to halve any span down to one edge, and then its handles to nothing

OPENING = (0.0, 0.3, 1.0)  # the steepness of each step of the first relaxation: see `relax`
RETRY = (1.0, 2.5, 4.0)  # the steepness of each step of relaxing round a cubic that failed
OPENING_SAMPLES, RETRY_SAMPLES = 20, 40
PATIENCE = (1.8, 1.15, 0)  # the errors at which a cubic is split, after 0, 1 and 2 retries
SHORTEST_SPLIT = 0.25  # tolerances: a shorter span is not split here, but left to `enforce`
LEAST_PART = 0.3  # the smallest share of a span that a split may cut off
ROUNDS = 12  # rounds of relaxing and splitting, after which `enforce` takes over

REACH = 2  # nodes in a window on each side of the one to remove; the outermost stay fixed
CLOSE_IN = 0.2  # the share of the way that a window's inner nodes move towards the removed one
# Each stage of pruning has the largest error with which a window enters it, and its steepnesses.
STAGES = ((3.5, (0.0, 0.1, 0.5)), (2.0, (1.0, 2.0, 3.0, 4.0, 5.0)))
WORTH_A_PROOF = 1.3  # tolerances: a window with a larger sampled error is not checked exactly
PASSES = 2
PRUNING_SAMPLES = 24


def split(track: Track, nodes: Nodes, tail: Array, s: Array) -> Nodes:
    """Add a node at s to each of the cubics."""
    nodes = nodes.with_inserted(
        tail + 1, Nodes.along(track, s, nodes.run[tail], nodes.stretch[tail])
    )
    halves = ((tail + np.arange(len(tail)))[:, None] + [0, 1]).ravel()
    _, nodes.ahead[halves], nodes.behind[halves], _, _ = fit_spans(track, nodes, halves, halves + 1)
    nodes.error[halves], nodes.tries[halves] = np.inf, 0
    return nodes


def measure(track: Track, nodes: Nodes) -> Nodes:
    tail = np.flatnonzero(nodes.leads())
    nodes.error[tail] = deviations(track, nodes, tail)[0]
    return nodes


def enforce(track: Track, nodes: Nodes) -> Nodes:
    """Split failing cubics at vertices, and shorten the handles of those that span one edge.

    This always ends, since a cubic with tiny handles is as close to its edge as its nodes are.
    """
    for _ in range(MOST_HALVINGS):
        tail = np.flatnonzero(~(nodes.error <= 1))
        if not len(tail):
            break
        first, inner = inner_vertices(track, nodes.s[tail], nodes.s[tail + 1])
        short = tail[inner == 0]
        for handles in (nodes.ahead, nodes.behind):
            handles[short] = np.fmin(handles[short], LARGEST_SHAPE) / 2
        nodes = split(track, nodes, tail[inner > 0], track.s[(first + (inner >> 1))[inner > 0]])
        tail = np.flatnonzero(~(nodes.error <= 1))
        error = deviations(track, nodes, tail)[0]
        hugs = np.maximum(nodes.ahead[tail], nodes.behind[tail]) <= HARMLESS_HANDLE
        hugs &= inner_vertices(track, nodes.s[tail], nodes.s[tail + 1])[1] == 0
        nodes.error[tail] = np.where(hugs, np.fmin(error, 1), error)
    return nodes


def _with_neighbours(nodes: Nodes, tail: Array) -> Array:
    near = np.zeros(len(nodes), bool)
    near[tail - 1] = near[tail] = near[tail + 1] = True
    return np.flatnonzero(near & nodes.leads())


def settle(track: Track, nodes: Nodes) -> Nodes:
    """Relax the nodes, and add more where cubics still fail. A few may fail even then."""
    tail = np.flatnonzero(nodes.leads())
    relax(track, nodes, tail, OPENING_SAMPLES, OPENING)
    for turn in range(ROUNDS + 1):
        nodes.error[tail], worst = deviations(track, nodes, tail)
        fails = ~(nodes.error[tail] <= 1)
        tail, worst = tail[fails], worst[fails]
        if turn == ROUNDS or not len(tail):
            break
        hopeless = nodes.error[tail] > np.interp(nodes.tries[tail], range(len(PATIENCE)), PATIENCE)
        nodes.tries[tail] += 1
        begin, length = nodes.s[tail], nodes.s[tail + 1] - nodes.s[tail]
        hopeless &= length > SHORTEST_SPLIT
        place = begin + quantized(
            np.clip(worst - begin, LEAST_PART * length, (1 - LEAST_PART) * length)
        )
        nodes = split(track, nodes, tail[hopeless], place[hopeless])
        tail = _with_neighbours(nodes, np.flatnonzero(~(nodes.error <= 1)))
        relax(track, nodes, tail, RETRY_SAMPLES, RETRY)
    return nodes


def _windows(track: Track, nodes: Nodes, centre: Array, first: Array, last: Array) -> Nodes:
    """Return a stretch for each centre: the nodes from `first` to `last`, without the centre."""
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
    """Choose greedily, from windows that are in order, those that share no cubic."""
    chosen, reached = [], -1
    for window in windows:
        if first[window] >= reached:
            chosen.append(window)
            reached = last[window]
    return np.array(chosen, np.intp)


def _without(track: Track, nodes: Nodes, centre: Array) -> tuple[Nodes, Array]:
    """Remove as many `centre` nodes as can go. Also mark the nodes that are worth another try."""
    stretch = nodes.stretch[centre]
    first = np.maximum(centre - REACH, np.searchsorted(nodes.stretch, stretch))
    last = np.minimum(centre + REACH, np.searchsorted(nodes.stretch, stretch, "right") - 1)
    trial, starts = _windows(track, nodes, centre, first, last), ragged.offsets(last - first)

    def within(limit: float) -> Array:
        return np.maximum.reduceat(trial.error, starts[:-1]) <= limit

    def cubics_within(limit: float) -> Array:
        """Give up the windows with errors over the limit, and return the cubics of the rest."""
        hopeful = within(limit)[trial.stretch]
        trial.error[~hopeful] = np.inf
        return np.flatnonzero(hopeful & trial.leads())

    for limit, steepness in STAGES:
        tail = cubics_within(limit)
        trial.error[tail] = relax(track, trial, tail, PRUNING_SAMPLES, steepness)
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
