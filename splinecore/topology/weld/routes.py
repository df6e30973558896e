"""Put the chains together from their sections, so that all which meet somewhere meet in a point.

Of n sections, section i has the ends i, where it enters its stretch, and n + i, where it leaves.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.cubics import straight
from ...geometry.curves import ARC_PART, CURVE, LINE, Curves
from ...geometry.places import with_nodes
from ...geometry.plane import cross, dot, turn, unit
from ...geometry.ragged import Array
from .sections import JUMP, Sections

AIM = 1.0  # weld lengths from the end of a stretch over which its direction is measured
FURTHEST = 1.5  # weld lengths: the furthest that an end may slide along its stretch
SLIDING_PARTS = 3  # an end slides into its section by at most the section's length over this
SHALLOWEST = 0.25  # the sine of the shallowest angle at which an end joins its host
TOGETHER = 1.0  # weld lengths: ends this close together become one
CORNER, BESIDE = 0.7, 0.75  # an end snaps to a turn of CORNER radians within BESIDE weld lengths
AT_NODE = 0.1  # weld lengths: an end this close to a node snaps to it
_PLACES = 2.0**20  # steps in a segment; rounding to them keeps equal ends equal after a lap


class _SectionEnds(NamedTuple):
    way: Array  # each end's distance along its section's stretch
    adjoining: Array  # the end of the next or previous section of its chain; −1 at an open end
    waypoint: Array  # the end that the chain passes on its way to `adjoining`, or itself


def _aimed(sections: Sections, stretch: Array, way: Array, host: Array, own: Array) -> Array:
    """Return how far to slide the `host` ends, to where the ends of `own` sections point."""
    stretches, count = sections.stretches, len(sections.chain)
    tip = stretches.point(stretch[own], way[own])
    heading = unit(tip - stretches.point(stretch[own], way[own] + np.where(own < count, AIM, -AIM)))
    advance = np.diff(sections.ways, axis=0)[0, host % count]
    inward = np.sign(advance) * np.where(host < count, 1, -1)
    foot = stretches.point(stretch[host], way[host])
    along = unit(stretches.point(stretch[host], way[host] + inward * AIM) - foot)
    slant, miss = cross(along, heading), cross(tip - foot, heading)
    closes = (slant * cross(along, foot - tip) > 0) & (np.abs(slant) > SHALLOWEST)
    ramp = np.maximum(np.abs(miss) / SHALLOWEST - dot(foot - tip, heading), 0)
    ramp *= dot(along, heading) > 0
    slide = np.where(closes, miss / np.where(closes, slant, 1), ramp)
    return inward * np.clip(slide, -FURTHEST, np.minimum(FURTHEST, np.abs(advance) / SLIDING_PARTS))


def _to_corner(sections: Sections, stretch: Array, way: Array) -> Array:
    """Return how far to slide ends to a corner beside them, which is where the colours meet."""
    slides = np.linspace(-BESIDE, BESIDE, 13)
    ways = way + slides[:, None] + np.array([-AIM / 2, 0, AIM / 2])[:, None, None]
    points = sections.stretches.point(np.broadcast_to(stretch, ways.shape), ways)
    turns = np.abs(turn(*np.diff(points, axis=0)))
    return slides[turns.argmax(axis=0)] * (turns.max(axis=0) > CORNER)


def _merge_targets(sections: Sections, stretch: Array, way: Array, weight: Array) -> Array:
    """Return for each end the one that it merges with: the heaviest of those close to it."""
    stretches = sections.stretches
    start = stretches.arc[stretches.groups.starts[stretch]]
    key = start + stretches.within(stretch, way) + 2 * TOGETHER * stretch
    order = np.argsort(key, kind="stable")
    key = key[order]
    begins = np.diff(key, prepend=-np.inf) > TOGETHER
    begins |= np.diff((key - key[begins][np.cumsum(begins) - 1]) // (2 * TOGETHER), prepend=0) != 0
    merged_into = np.empty_like(order)
    starts = np.append(np.flatnonzero(begins), len(key))
    merged_into[order] = order[ragged.argmax(weight[order], starts)].repeat(np.diff(starts))
    return merged_into


def _adjoining_ends(sections: Sections) -> Array:
    closed, index = sections.stretches.samples.curves.closed, np.arange(len(sections.chain))
    before, after = ragged.neighbours(ragged.offsets(np.bincount(sections.chain)), closed)
    goes_on = closed[sections.chain] | np.array([before < index, after > index])
    return np.where(goes_on, [before + len(index), after], -1).ravel()


def _find_ends(sections: Sections) -> _SectionEnds:
    stretches, count = sections.stretches, len(sections.chain)
    adjoining, index = _adjoining_ends(sections), np.arange(2 * count)
    stretch, snapped = np.tile(sections.stretch, 2), np.tile(sections.snapped, 2)
    way, length, step = sections.ways.flatten(), stretches.length[stretch], stretches.samples.step
    reach, on_ring = FURTHEST * step, stretches.ring[stretch]

    def move(ends: Array, to: Array) -> None:
        way[ends] += stretches.wrapped(stretch[ends], to - way[ends])

    # Consecutive sections on one stretch meet exactly, and a whole lap begins where its ring does.
    both_snapped = snapped & snapped[adjoining] & (adjoining >= 0)
    apart = np.abs(stretches.wrapped(stretch, way[adjoining] - way))
    same_stretch = both_snapped & (stretch == stretch[adjoining]) & (apart <= (JUMP + 1) * step)
    enters = np.flatnonzero(same_stretch[:count])
    move(enters, way[adjoining[enters]])
    laps = enters[(adjoining[enters] == enters + count) & on_ring[enters]]
    way[laps + count], way[laps] = way[laps + count] - way[laps], 0

    host = np.flatnonzero(snapped & ~snapped[adjoining] & (adjoining >= 0))
    way[host] += _aimed(sections, stretch, way, host, adjoining[host])
    way[host] += _to_corner(sections, stretch[host], way[host])
    at_end = ~on_ring & (np.minimum(way, length - way) <= np.where(both_snapped, reach, 0))
    way[at_end] = (length * (way > length / 2))[at_end]
    weight = 2 * at_end + np.isin(index, host)
    merged_into = _merge_targets(sections, stretch, way, weight)
    move(np.flatnonzero(snapped), way[merged_into[snapped]])

    # A chain that leaves a stretch at its end follows the stretch's own chain from there.
    own_section = np.zeros(len(stretches.length), np.intp)
    own_section[sections.stretch[~sections.snapped]] = np.flatnonzero(~sections.snapped)
    waypoint = adjoining[own_section[stretch] + count * (way > length / 2)]
    leaves_by_end = both_snapped & ~same_stretch & at_end[merged_into]
    waypoint = np.where(leaves_by_end & (waypoint >= 0), waypoint, index)
    # Where the waypoint lies beside the adjoining end, that end moves onto it.
    gap = np.abs(stretches.wrapped(stretch[waypoint], way[waypoint] - way[adjoining]))
    near_waypoint = (waypoint != index) & (stretch[waypoint] == stretch[adjoining])
    near_waypoint &= gap <= 2 * reach
    near_waypoint &= ~near_waypoint[adjoining] | (index < adjoining)
    move(adjoining[near_waypoint], way[waypoint[near_waypoint]])
    waypoint[adjoining[near_waypoint]] = adjoining[near_waypoint]
    return _SectionEnds(way, adjoining, waypoint)


class Routes(NamedTuple):
    curves: Curves
    source: Array  # (segments,) the old segment that each is a part of, or −1 for a bridge
    is_new: Array  # (segments,) whether it is a bridge or comes from another chain


def _places(sections: Sections, way: Array) -> Array:
    samples = sections.stretches.samples
    sample, t = sections.stretches.locate(np.tile(sections.stretch, 2), way)
    segment, arc = samples.segment[sample], samples.arc[sample] + t * samples.length[sample]
    share = (sample - samples.firsts[segment] + t) / samples.counts[segment]
    away = np.abs(samples.arc[samples.firsts[ragged.windows(segment, 2)]] - arc)
    share = np.where(away.min(axis=0) <= AT_NODE, away.argmin(axis=0), share)
    return segment + np.rint(share * _PLACES) / _PLACES


def follow_routes(curves: Curves, sections: Sections) -> Routes:
    """Build the welded chains. `curves` are those that were sampled, at any scale."""
    ends = _find_ends(sections)
    stretches, count, place = sections.stretches, len(sections.chain), _places(sections, ends.way)
    cuts = ragged.distinct(place[place % 1 > 0])
    segment = cuts.astype(np.intp)
    whole = np.sort(np.append(np.arange(len(curves.kinds)), segment))
    parts = with_nodes(curves, segment, cuts % 1)[0] if len(cuts) else curves
    reference = stretches.chain[sections.stretch]
    first, size = parts.starts[reference], parts.counts[reference]
    node = (np.ceil(place).astype(np.intp) + cuts.searchsorted(place)).reshape(2, -1) - first
    last_point = parts.last_points[reference]
    point = np.where(node < size, parts.cubics[0, first + node % size], last_point).ravel()

    advance = ends.way[count:] - ends.way[:count]
    sign = np.where(advance < 0, -1, 1)
    passed = (node[1] - node[0]) * sign
    lap = parts.closed[reference] & (np.abs(advance) >= stretches.samples.perimeter[reference] / 2)
    passed = np.where(parts.closed[reference], passed % size, np.maximum(passed, 0))
    passed += size * (lap & (passed == 0))

    leave, enter = np.arange(count, 2 * count), ends.adjoining[count:]
    stops = point[np.stack([leave, ends.waypoint[leave], ends.waypoint[enter], enter])]
    bridged = ((stops[:-1] != stops[1:]) & (enter >= 0)).T
    bridged[:, 0] |= np.bincount(sections.chain, passed + bridged.sum(axis=1))[sections.chain] == 0
    counts = passed + bridged.sum(axis=1)
    section, step = ragged.owners(counts), ragged.ranges(0, counts)
    is_bridge, back = step >= passed[section], sign[section] < 0
    taken = first[section] + (node[0, section] + np.where(back, -1 - step, step)) % size[section]
    is_new = is_bridge | sections.snapped[section]

    cubics, kinds = parts.cubics.take(taken, axis=1), parts.kinds[taken]
    cubics[:, back] = cubics[::-1, back]
    kinds[is_new & (kinds == ARC_PART)] = CURVE
    cubics[:, is_bridge] = straight(stops[:-1].T[bridged], stops[1:].T[bridged])
    kinds[is_bridge] = LINE
    starts = ragged.offsets(np.bincount(sections.chain, counts).astype(np.intp))
    routes = replace(curves, cubics=cubics, kinds=kinds, starts=starts)
    return Routes(routes, np.where(is_bridge, -1, whole[taken]), is_new)
