"""Bring every cubic within the tolerance: by moving nodes if that will do, else by adding some."""

import numpy as np

from ..geometry.ragged import Array
from ..geometry.track import Track, quantized
from ..proof.distance import inner_vertices
from ..proof.tolerances import LARGEST_SHAPE
from .nodes import Nodes, deviations
from .relax import relax
from .spans import fit_spans

HARMLESS_HANDLE = 0.05  # with a node's own offset, still within the tolerance
MOST_HALVINGS = 128  # of any count of vertices, and then of the longest handle

OPENING = (0.0, 0.3, 1.0)  # steepness of each relaxing step, at first
RETRY = (1.0, 2.5, 4.0)  # and around a cubic that failed
OPENING_SAMPLES, RETRY_SAMPLES = 20, 40
PATIENCE = (1.8, 1.15, 0)  # the errors that are worth a first and a second retry
SHORTEST_SPLIT = 0.25  # a shorter span is left to `enforce`
ROUNDS = 12  # with nodes on the move; then failing cubics are made to hug the track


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

    This always ends: a cubic with no handles to speak of is as close to its edge as its nodes.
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
        place = begin + quantized(np.clip(worst - begin, 0.3 * length, 0.7 * length))
        nodes = split(track, nodes, tail[hopeless], place[hopeless])
        tail = _with_neighbours(nodes, np.flatnonzero(~(nodes.error <= 1)))
        relax(track, nodes, tail, RETRY_SAMPLES, RETRY)
    return nodes
