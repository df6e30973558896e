"""What each node is to a fillet: a corner to round, one to keep, or one to roll over."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geometry.capsules import Capsules, neighbours
from ...geometry.cubics import nearest_parameter, point_at, rough_lengths
from ...geometry.curves import KINK, Curves
from ...geometry.graphs import Groups
from ...geometry.plane import ROUNDOFF, norm, segment_distance, turn
from ...geometry.ragged import Array
from ...options import Settings

REACH = 8  # radii: the longest setback of an arc, unless its corner's angle needs more
AUTOMATIC_REACH = 2.5  # radii: the longest setback with an automatic radius, so tips get less
UNSEEN = 1 / 20  # an edge under this share of the radius and of its neighbours counts as a point
SCALES = 10  # the number of scales searched for unseen edges, each UNSEEN times the one before
SLIGHT = np.radians(30.5)  # the largest turn that an arc may roll over, just above 30°
SLIT_PX = 0.01  # px: two edges this close, in opposite directions, are a slit
PROBE = 0.01  # in t: how far from a segment's end it is tested for a slit


class FilletNodes(NamedTuple):
    """Each array has an entry for the node at each segment's start.

    Nodes that are linked by edges too short to see form one corner, which its last node stands for.
    """

    kinks: Array  # whether the path turns at the node
    wanted: Array  # whether it is to be rounded
    kept: Array  # whether it stays sharp; an arc may then pass it only if it is slight
    radius: Array
    corner: Array  # the node that stands for its corner
    turn: Array  # the turn of its whole corner, in radians; infinite if no arc may pass it
    gap: Array  # the total length of the unseen edges within its corner
    inside: Array  # whether its segment is an unseen edge that an arc may replace
    reach: Array  # the longest setback, the distance from the corner to an end of its arc


def _gaps(curves: Curves, kinks: Array, radius: Array) -> tuple[Array, Array, Array]:
    """Return each node's corner, that corner's turn, and the length of the edges within it."""
    corner, turns, gap = np.arange(len(kinks)), curves.turns(), np.zeros(len(kinks))
    lengths, sides = rough_lengths(curves.cubics), Groups.of(kinks, curves.starts, curves.closed)
    side_length = sides.sums(lengths)[sides.label]
    # Only a side that does not reach an open end can lie within a corner.
    inner = (kinks[sides.first] & (curves.after[sides.last] != sides.last))[sides.label]
    longest = np.minimum(radius, curves.sizes()[curves.chain])
    for scale in range(1, SCALES + 1):
        short = inner & (side_length <= longest * UNSEEN**scale) & (gap == 0)
        if not short.any():
            break
        runs = Groups.of(short != short[curves.before], curves.starts, curves.closed)
        first, total = runs.first, runs.sums(lengths)
        before, after = curves.before[first], curves.after[runs.last]
        beside = np.minimum(side_length[before], side_length[after])
        unseen = short[first] & (total <= UNSEEN * np.minimum(radius[first], beside))
        leave, arrive = curves.end_tangents()
        whole_turn = np.abs(turn(arrive[before], leave[after]))
        members = np.append(np.flatnonzero(unseen[runs.label]), after[unseen])
        own = np.append(runs.label[unseen[runs.label]], np.flatnonzero(unseen))
        corner[members], turns[members], gap[members] = after[own], whole_turn[own], total[own]
    return corner, turns, gap


def _along_slits(curves: Curves, radius: Array) -> Array:
    """Mark the nodes beside an edge along which their subpath also runs back.

    Such a slit ties a hole to its outline. It does not show, so its ends are no corners.
    """
    marks, capsules = np.zeros(len(curves.kinds), bool), Capsules.of(curves)
    seen = rough_lengths(curves.cubics) > UNSEEN * np.minimum(radius, curves.sizes()[curves.chain])
    for pairs in neighbours(curves, np.arange(len(curves)), SLIT_PX):
        for t, beyond in ((PROBE, curves.before), (1 - PROBE, curves.after)):
            # At a cusp, the segment beyond the node runs back too.
            edge, back = pairs[:, (pairs[1] != beyond[pairs[0]]) & seen[pairs].all(axis=0)]
            probe = point_at(curves.cubics[:, edge], np.array(t))
            start, end, radius = capsules.take(back)
            near = segment_distance(probe - start, end - start) <= radius + SLIT_PX
            edge, cubics, probe = edge[near], curves.cubics[:, back[near]], probe[near]
            foot = nearest_parameter(cubics, probe)
            angle = turn(_heading(curves.cubics[:, edge], np.array(t)), -_heading(cubics, foot))
            on = (norm(point_at(cubics, foot) - probe) <= SLIT_PX) & (np.abs(angle) <= KINK)
            edge = edge[on & (foot > 0) & (foot < 1)]
            marks[edge if t == PROBE else curves.after[edge]] = True
    return marks


def _heading(cubics: Array, t: Array) -> Array:
    return point_at(cubics, t + PROBE / 2) - point_at(cubics, t - PROBE / 2)


def _by_angle(turns: Array, settings: Settings) -> tuple[Array, Array]:
    """Mark the turns to round, and those to keep."""
    past_angle = turns > np.radians(settings.corner_angle) + ROUNDOFF  # 90° is not over 90°
    kept = past_angle & (settings.corners == "keep")
    if "corner_angle" in settings.given and settings.corners != "keep":
        return past_angle, kept
    return (turns > KINK) & ~kept, kept


def of_corner(corner: Array, marks: Array) -> Array:
    """Mark every node of the corners that have a marked one."""
    return np.bincount(corner[marks], minlength=len(corner))[corner] > 0


def read_nodes(curves: Curves, settings: Settings, picked: Array | None) -> FilletNodes:
    """Classify the nodes. If `picked` is given, corners without a picked node stay sharp."""
    radius = settings.radius_for(curves.sizes())[curves.chain]
    turns = curves.turns()
    kinks = turns > KINK
    corner, whole_turn, gap = _gaps(curves, kinks, radius)
    wanted, kept = _by_angle(turns, settings)
    slit = kinks & _along_slits(curves, radius)
    wanted, kept = wanted & ~slit, kept | slit
    has_kept = of_corner(corner, kept)
    as_one = (gap > 0) & _by_angle(whole_turn, settings)[0] & ~has_kept
    wanted |= as_one & kinks
    whole_turn[has_kept] = np.inf
    if picked is not None:
        spared = ~of_corner(corner, picked)
        wanted, kept = wanted & ~spared, kept | (kinks & spared)
    inside = as_one & (corner != np.arange(len(corner)))
    reach = radius * np.maximum(REACH, 2 * np.tan(np.minimum(whole_turn, np.pi) / 2))
    if str(settings.radius) == "auto":
        reach = AUTOMATIC_REACH * radius
    return FilletNodes(kinks, wanted, kept, radius, corner, whole_turn, gap, inside, reach)


def _passed_on(turns: Array, own: Array, source: Array) -> Array:
    """Return the allowance that reaches each node from its `source`, by pointer jumping.

    A node passes on an allowance that covers its turn, and otherwise its `own`.
    """
    sharpest, allowance, link = turns, own, source
    for _ in range(len(turns).bit_length()):
        allowance = np.where(allowance[link] >= sharpest, allowance[link], allowance)
        sharpest, link = np.maximum(sharpest, sharpest[link]), link[link]
    return allowance[source]


def slight_beside(curves: Curves, nodes: FilletNodes, cramped: Array) -> Array:
    """Mark the nodes that the arcs of these corners may roll over.

    They are the nodes on both sides of a cramped corner, up to the first that turns by more than
    half as much as that corner, or by more than SLIGHT.
    """
    own = np.minimum(nodes.turn / 2, SLIGHT)
    own[~of_corner(nodes.corner, cramped)] = 0
    ways = (_passed_on(nodes.turn, own, source) for source in (curves.before, curves.after))
    allowance = np.maximum(*ways)
    return nodes.kinks & (allowance > 0) & (nodes.turn <= allowance)
