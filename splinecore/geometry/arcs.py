"""Arcs of circles and ellipses, as cubics."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from . import ragged
from .curves import Curves
from .plane import ROUNDOFF, left_of, norm, rotated, turn
from .ragged import Array

WIDEST_ARC = 6.1  # radians: the ends of a wider arc no longer determine its circle
WIDEST_CUBIC = np.radians(95)  # the most of an arc in one cubic: a little over a right angle
_RESIDUE = 1e-15  # a smaller sine or cosine is rounding error, and counts as zero


def arc_cubics(start: Array, ahead: Array, inward: Array, angles: Array) -> Array:
    """Return the (4, m) cubics that follow ellipses between (2, m) angles, measured from `start`.

    `inward` points from `start` to the centre, and `ahead` is the conjugate radius, in the
    direction of travel. Unlike a centre, these stay exact for an arc that is nearly straight.
    """
    cosine, sine = (v * (np.abs(v) > _RESIDUE) for v in (np.cos(angles), np.sin(angles)))
    fall = np.where(cosine > 0.5, 2 * np.sin(angles / 2) ** 2, 1 - cosine)
    nodes = start + (ahead * sine + inward * fall)
    handles = (ahead * cosine + inward * sine) * (4 / 3 * np.tan((angles[1] - angles[0]) / 4))
    return np.array([nodes[0], nodes[0] + handles[0], nodes[1] - handles[1], nodes[1]])


def arc_chains(start: Array, ahead: Array, inward: Array, sweep: Array, counts: Array) -> Curves:
    """Return each arc of `arc_cubics` in `counts` equal cubics. Places are shares of the arc."""
    arc = ragged.owners(counts)
    shares = ragged.windows(ragged.ranges(0, counts), 2) / counts[arc]
    cubics = arc_cubics(start[arc], ahead[arc], inward[arc], shares * sweep[arc])
    return Curves.of(cubics, counts, sweep == 2 * np.pi, places=shares)


def arcs_between(ends: Array, directions: Array, sweep: Array) -> Curves:
    """Return an open chain for each circular arc.

    `ends` and `directions` are (2, arcs). A direction that is not zero is kept exactly.
    """
    counts = np.maximum(np.ceil(np.abs(sweep) / WIDEST_CUBIC), 1).astype(np.intp)
    half = np.where(np.abs(sweep) < ROUNDOFF, ROUNDOFF, sweep) / 2
    ahead = rotated(ends[1] - ends[0], -half) / (2 * np.sin(half))
    arcs = arc_chains(ends[0], ahead, left_of(ahead), 2 * half, counts)
    (first, last), cubics = arcs.open_ends, arcs.cubics
    handles = np.array([cubics[1, first] - cubics[0, first], cubics[3, last] - cubics[2, last]])
    leave, arrive = np.where(directions != 0, directions * norm(handles), handles)
    cubics[1, first], cubics[2, last], cubics[3, last] = ends[0] + leave, ends[1] - arrive, ends[1]
    return replace(arcs, places=None)


def nearly_arcs(ends: Array, directions: Array) -> Array:
    """Return one cubic between each pair of ends: an arc, if the unit directions are symmetric."""
    (start, end), (leave, arrive) = ends, directions
    reach = norm(end - start) / (3 * np.cos(turn(leave, arrive) / 4) ** 2)
    return np.array([start, start + leave * reach, end - arrive * reach, end])
