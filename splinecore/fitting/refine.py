"""Bring every cubic within the tolerance: by moving nodes if that will do, else by adding some."""

import numpy as np

from ..batch.ragged import Array
from .check import deviations, inner_vertices
from .nodes import Nodes
from .relax import relax
from .spans import fit_spans
from .track import Track, quantized

OPENING = (0.0, 0.1, 1.0, 1.0)  # steepness of each relaxing step, at first
RETRY = (1.0, 2.0, 3.0, 4.0)  # and around a cubic that failed
OPENING_SAMPLES, RETRY_SAMPLES = 20, 40
PATIENCE = (1.6, 1.15, 1.05, 0)  # the errors that are worth a first, second and third retry
SHORTEST_SPLIT = 0.25  # a shorter span is left to `enforce`
ROUNDS = 12  # with nodes on the move; then failing cubics are made to hug the track
HARMLESS_HANDLE = 0.05  # with a node's own offset, still within the tolerance


def _split(track: Track, nodes: Nodes, tail: Array, s: Array) -> Nodes:
    """Add a node at s to each of the cubics."""
    nodes = nodes.with_inserted(
        tail + 1, Nodes.along(track, s, nodes.run[tail], nodes.stretch[tail])
    )
    halves = ((tail + np.arange(len(tail)))[:, None] + [0, 1]).ravel()
    _, nodes.ahead[halves], nodes.behind[halves], _, _ = fit_spans(track, nodes, halves, halves + 1)
    nodes.error[halves], nodes.tries[halves] = np.inf, 0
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
        nodes = _split(track, nodes, tail[hopeless], place[hopeless])
        tail = _with_neighbours(nodes, np.flatnonzero(~(nodes.error <= 1)))
        relax(track, nodes, tail, RETRY_SAMPLES, RETRY)
    return nodes


def measure(track: Track, nodes: Nodes) -> Nodes:
    tail = np.flatnonzero(nodes.leads())
    nodes.error[tail] = deviations(track, nodes, tail)[0]
    return nodes


def enforce(track: Track, nodes: Nodes) -> Nodes:
    """Split failing cubics at vertices, and shorten the handles of those that span one edge.

    This always ends: a cubic with no handles to speak of is as close to its edge as its nodes.
    """
    while len(tail := np.flatnonzero(~(nodes.error <= 1))):
        first, inner = inner_vertices(track, nodes, tail)
        short = tail[inner == 0]
        nodes.ahead[short] /= 2
        nodes.behind[short] /= 2
        nodes = _split(track, nodes, tail[inner > 0], track.s[(first + inner // 2)[inner > 0]])
        tail = np.flatnonzero(~(nodes.error <= 1))
        error = deviations(track, nodes, tail)[0]
        hugs = np.maximum(nodes.ahead[tail], nodes.behind[tail]) <= HARMLESS_HANDLE
        hugs &= inner_vertices(track, nodes, tail)[1] == 0
        nodes.error[tail] = np.where(hugs, np.fmin(error, 1), error)
    return nodes
