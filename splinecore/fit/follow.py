"""Follow chains that have no corner inside: search, polish, and prove the distance."""

from typing import NamedTuple

import numpy as np

from ..geometry.curves import LINE, Curves, straight
from ..geometry.plane import norm, unit
from ..geometry.ragged import Array
from .candidates import Candidates, find_candidates
from .flattened import Flattened
from .lines import find_lines, straight_runs
from .nodes import END, LOCKED
from .prune import PASSES, prune
from .search import choose_nodes
from .settle import enforce, settle

FINENESS = 3  # of the search; more takes longer and saves under 2% of the nodes
HOPEFUL = 1.8  # spans that miss by this many tolerances mostly fit once their nodes may move
HOPEFUL_BETWEEN = 1.5  # given ends may not


class Ends(NamedTuple):
    """Where open chains have to begin and end, within the tolerance of their own ends."""

    points: Array  # (2, chains)
    directions: Array  # (2, chains) of travel; zero leaves one free


def _follow(flat: Flattened, candidates: Candidates, hopeful: float, passes: int) -> Curves:
    track = flat.track
    nodes = enforce(track, settle(track, choose_nodes(track, candidates, hopeful, FINENESS)))
    return flat.on_page(prune(track, nodes, passes))


def trace(pieces: Curves, tolerance: Array) -> Curves:
    """Return lines and cubics that flow into each other. Open ends stay where they are."""
    flat = Flattened.of(pieces, tolerance)
    chords = straight(pieces.first_points, pieces.last_points)
    result = Curves.of(chords, np.ones(len(pieces), int), pieces.closed, LINE, pieces.end_places)
    bent = np.flatnonzero(~straight_runs(flat.points, flat.starts))
    if not len(bent):
        return result
    flat = flat.take(bent)
    candidates = find_candidates(flat.track, find_lines(flat.track))
    return result.replaced(bent, _follow(flat, candidates, HOPEFUL, PASSES))


def trace_between(pieces: Curves, tolerance: Array, ends: Ends) -> Curves:
    """Return cubics alone, with the given ends."""
    flat = Flattened.of(pieces, tolerance)
    no_lines = np.zeros(0, np.intp)
    candidates = find_candidates(flat.track, (no_lines, no_lines))
    nodes, own = candidates.nodes, (pieces.first_points, pieces.last_points)
    for marks, point, direction, was in zip(candidates[1:], *ends, own):
        index, given = np.flatnonzero(marks), norm(direction) > 0
        nodes.point[index] += (point - was) / flat.tolerance
        nodes.direction[index[given]] = unit(direction[given])
        nodes.role[index] = np.where(given, LOCKED, END)
    result = _follow(
        flat, candidates, HOPEFUL_BETWEEN, passes=1
    )  # short pieces leave little to prune
    result.cubics[0, result.starts[:-1]], result.cubics[3, result.starts[1:] - 1] = ends.points
    return result
