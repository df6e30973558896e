"""Bring every cubic within the tolerance: by moving nodes if that will do, else by adding some."""

import numpy as np

from ...batch.ragged import Array
from ..model.nodes import Nodes
from ..model.track import Track, quantized
from ..proof.distance import deviations
from ..proof.enforce import split
from .relax import relax

OPENING = (0.0, 0.3, 1.0)  # steepness of each relaxing step, at first
RETRY = (1.0, 2.5, 4.0)  # and around a cubic that failed
OPENING_SAMPLES, RETRY_SAMPLES = 20, 40
PATIENCE = (1.8, 1.15, 0)  # the errors that are worth a first and a second retry
SHORTEST_SPLIT = 0.25  # a shorter span is left to `enforce`
ROUNDS = 12  # with nodes on the move; then failing cubics are made to hug the track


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
