"""From a curve that was drawn earlier, back to the points that were clicked.

A curve through its points is taken back segment by segment, so one that the user has reshaped can
stay. Any other, such as a B-spline, is taken back as a whole, or not at all.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.changes import SAME_PX, Changes, find_changes
from ..geometry.curves import ARC_PART, CURVE, KINK, LINE, Curves, unlike
from ..geometry.grid import labels
from ..geometry.plane import ROUNDOFF, dot, norm, unit
from ..geometry.ragged import Array
from ..topology.paths import Paths
from .splines import curved

PULL = 1 / 6  # of either neighbour on a node of a cubic B-spline
MOST_PULL = 0.4  # so that the point itself keeps some hold on its node
MOST_PAIRS = 4_000_000  # of a dragged node and a point that may be behind it
ROUNDS = 40  # of sharing out the drags of neighbouring nodes


class Recalled(NamedTuple):
    paths: Paths  # with straight lines again where a curve is to be drawn anew
    points: Curves  # the same, also where no nodes are selected, which is what to remember
    taken_back: Array  # paths
    smooth_joints: Array  # nodes that have to be smooth again, if a curve that stays ends there


def without_repeats(curves: Curves) -> tuple[Curves, Array]:
    """Editors add and drop lines of no length, as before a Z. Also mark the segments that stay."""
    stays = (curves.kinds != LINE) | (norm(curves.cubics[3] - curves.cubics[0]) > SAME_PX / 5)
    stays[ragged.first_true(stays, curves.starts)] = True
    return curves.keep(stays), stays


def as_lines(curves: Curves, marks: Array) -> Curves:
    """Make a line of each marked segment, and one line of a marked arc."""
    inside = marks & (curves.kinds == ARC_PART)
    lines = replace(curves, cubics=curves.cubics.copy(), kinds=np.where(marks, LINE, curves.kinds))
    begins = np.flatnonzero(~inside)
    lines.cubics[3, begins] = curves.cubics[3, np.append(begins[1:], len(marks)) - 1]
    return lines.keep(~inside).straightened()


def _has_the_same_nodes(points: Curves, drawn: Curves) -> Array:
    marks = (points.counts == drawn.counts) & (points.closed == drawn.closed)
    one, other = (curves.take(np.flatnonzero(marks)) for curves in (points, drawn))
    marks[marks] = ~one.have(norm(one.cubics[::3] - other.cubics[::3]).max(axis=0) > SAME_PX)
    return marks


def _nodes(curves: Curves, of_ends: Array) -> Array:
    """Return a value for each node, given (2, segments) for their starts and ends."""
    ends = curves.starts[1:][~curves.closed]
    return np.insert(of_ends[0], ends, of_ends[1, ends - 1])


def _pulled(points: Curves, drawn: Curves, drags: Array) -> Array:
    """Return (2, segments) moves of the points, such that the curve passes its dragged nodes again.

    A node is a weighted mean of the point behind it and of that point's two neighbours.
    """
    counts, drags = points.counts + ~points.closed, _nodes(drawn, drags)
    starts, point = ragged.offsets(counts), _nodes(points, points.cubics[::3])
    dragged, move = np.flatnonzero(drags), 0 * point
    node = _nodes(drawn, drawn.cubics[::3])[dragged]
    chain = ragged.owners(drawn.counts + ~drawn.closed)[dragged]
    before, after = ragged.neighbours(starts, points.closed)
    if len(dragged):
        tried, asking = ragged.ranges(starts[chain], counts[chain]), ragged.owners(counts[chain])
        mean = point + PULL * (point[before] + point[after] - 2 * point)
        away = np.minimum(*(norm(each[tried] - node[asking]) for each in (point, mean)))
        own = tried[ragged.argmax(-away, ragged.offsets(counts[chain]))]
        sides = np.stack([before[own], after[own]])
        arms = point[sides] - point[own]
        normal = dot(arms[:, None], arms[None]).T
        normal += np.eye(2) * ROUNDOFF * (1 + np.trace(normal.T))[:, None, None]
        pulls = np.linalg.solve(normal, dot(arms, node - point[own]).T[..., None])[..., 0].T
        pulls = np.clip(pulls, 0, MOST_PULL)
        for _ in range(ROUNDS):
            move[own] += (
                drags[dragged] - move[own] - (pulls * (move[sides] - move[own])).sum(axis=0)
            )
    tail = ragged.ranges(starts[:-1], points.counts)
    return move[np.stack([tail, after[tail]])]


def _moved_points(points: Curves, drawn: Curves, changes: Changes, drags: Array) -> Curves:
    now, then = (replace(c, cubics=changes.moved(c.cubics, c.chain)) for c in (points, drawn))
    return replace(
        now, cubics=now.cubics + _pulled(now, then, drags).repeat(2, axis=0)
    ).straightened()


def recall(
    paths: Paths, chains: Array, points: Curves, drawn: Curves, whole: Array, replacing: bool
) -> Recalled:
    """The `chains` have as many segments as the `drawn` ones, which were made from the `points`.

    In those marked `whole`, all that was drawn is drawn again, whichever nodes are selected.
    `replacing` takes back what the user has reshaped too.
    """
    now, active = paths.curves.take(chains), paths.active[paths.curves.segments_of(chains)]
    changes, through = find_changes(drawn, now), _has_the_same_nodes(points, drawn)
    reshaped = changes.reshaped & (not replacing)
    was_drawn = unlike(drawn, points)
    active = np.where(whole[now.chain], was_drawn, active)
    ours = was_drawn & ~reshaped & (through & changes.related)[now.chain]
    ours[through[now.chain]] &= ~curved(points.take(np.flatnonzero(through)))

    dragged = ragged.count_true(changes.drags[0] != 0, now.starts)
    at_once = ~through & changes.related & ~now.have(reshaped) & now.have(active)
    at_once &= whole | ~now.have(~active) | (dragged > 0)
    at_once &= np.cumsum(dragged * at_once * points.counts.astype(float)) <= MOST_PAIRS
    some = np.flatnonzero(at_once)
    moved = _moved_points(points, drawn, changes, changes.drags * at_once[now.chain]).take(some)
    redrawn = (unlike(points, drawn) | ~now.have(~active)[points.chain])[points.segments_of(some)]

    source = Paths.of(as_lines(now, ours & active), chains, active)
    source = source.replaced(some, Paths.of(moved, some, redrawn))
    undone = ours & active
    joints = ((undone != undone[now.before]) | at_once[now.chain]) & (now.turns() < KINK)
    return Recalled(
        paths.replaced(chains, source),
        paths.curves.replaced(chains, as_lines(now, ours).replaced(some, moved)),
        ragged.distinct(paths.path[chains[at_once | now.have(undone)]]),
        now.cubics[0, joints],
    )


def with_smooth_joints(result: Curves, recalled: Recalled) -> Curves:
    """Let the new curves go on from those that stayed as smoothly as the old ones did."""
    source = recalled.paths.curves
    is_new, before = unlike(result, source) | (result.kinds == LINE), result.before
    names = labels(np.append(result.cubics[0], recalled.smooth_joints), 3 * SAME_PX)
    joints = ragged.among(names[: len(before)], names[len(before) :]) & (is_new != is_new[before])
    (leave, arrive), cubics, kinds = (
        result.end_tangents(),
        result.cubics.copy(),
        result.kinds.copy(),
    )
    onward, back = np.flatnonzero(joints & is_new), np.flatnonzero(joints & ~is_new)
    for end, segment, way in ((0, onward, arrive[before[onward]]), (1, before[back], -leave[back])):
        node = cubics[3 * end, segment]
        cubics[1 + end, segment] = node + unit(way) * norm(cubics[1 + end, segment] - node)
        kinds[segment] = CURVE
    return replace(result, cubics=cubics, kinds=kinds)
