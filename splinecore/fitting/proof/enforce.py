"""Make the promise hold, whatever the stages before have left."""

import numpy as np

from ...batch.ragged import Array
from ..model.nodes import Nodes
from ..model.track import Track
from ..search.spans import fit_spans
from ..tolerances import LARGEST_SHAPE
from .distance import deviations, inner_vertices

HARMLESS_HANDLE = 0.05  # with a node's own offset, still within the tolerance
MOST_HALVINGS = 128  # of any count of vertices, and then of the longest handle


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
