"""Where legs enter and leave their stretches, so that all which meet there meet in a point.

Leg i of n has the ports i, by which it enters, and n + i.
"""

from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.plane import cross, dot, turn, unit
from ...geometry.ragged import Array
from .legs import JUMP, Legs, neighbours

AIM = 1.0  # the end of a stretch points as so much of it does
FURTHEST = 1.5  # that a port slides along its stretch
SHALLOWEST = 0.25  # sine: an end that points more nearly along its host ramps onto it at this
TOGETHER = 1.0  # ports as close as this are one
CORNER, BESIDE = 0.7, 0.75  # a port goes to a turn of so many radians that is so near


class Ports(NamedTuple):
    way: Array  # along the leg's stretch
    across: Array  # the port that its chain goes on to, or comes from; −1 at an open end
    via: Array  # the port that it passes on the way there, or itself


def _aimed(legs: Legs, stretch: Array, way: Array, host: Array, end: Array) -> Array:
    """Return how far to slide the `host` ports, to where the `end`s of own legs point."""
    on, count = legs.stretches, len(legs.chain)
    tip = on.point(stretch[end], way[end])
    heading = unit(tip - on.point(stretch[end], way[end] + np.where(end < count, AIM, -AIM)))
    advance = np.diff(legs.ways, axis=0)[0, host % count]
    inward = np.sign(advance) * np.where(host < count, 1, -1)
    foot = on.point(stretch[host], way[host])
    along = unit(on.point(stretch[host], way[host] + inward * AIM) - foot)
    slant, miss = cross(along, heading), cross(tip - foot, heading)
    closes = (slant * cross(along, foot - tip) > 0) & (np.abs(slant) > SHALLOWEST)
    ramp = np.maximum(np.abs(miss) / SHALLOWEST - dot(foot - tip, heading), 0)
    ramp *= dot(along, heading) > 0
    slide = np.where(closes, miss / np.where(closes, slant, 1), ramp)
    return inward * np.clip(slide, -FURTHEST, np.minimum(FURTHEST, np.abs(advance) / 3))


def _to_corner(legs: Legs, stretch: Array, way: Array) -> Array:
    """Return how far to slide ports to a corner beside them, which is where the colours meet."""
    slides = np.linspace(-BESIDE, BESIDE, 13)
    ways = way + slides[:, None] + np.array([-AIM / 2, 0, AIM / 2])[:, None, None]
    points = legs.stretches.point(np.broadcast_to(stretch, ways.shape), ways)
    turns = np.abs(turn(*np.diff(points, axis=0)))
    return slides[turns.argmax(axis=0)] * (turns.max(axis=0) > CORNER)


def _gathered(legs: Legs, stretch: Array, way: Array, weight: Array) -> Array:
    """Return for each port the weightiest of those close to it."""
    on = legs.stretches
    key = on.arc[on.groups.starts[stretch]] + on.within(stretch, way) + 2 * TOGETHER * stretch
    order = np.argsort(key, kind="stable")
    key = key[order]
    begins = np.diff(key, prepend=-np.inf) > TOGETHER
    begins |= np.diff((key - key[begins][np.cumsum(begins) - 1]) // (2 * TOGETHER), prepend=0) != 0
    chief = np.empty_like(order)
    starts = np.append(np.flatnonzero(begins), len(key))
    chief[order] = order[ragged.argmax(weight[order], starts)].repeat(np.diff(starts))
    return chief


def find_ports(legs: Legs) -> Ports:
    on, count = legs.stretches, len(legs.chain)
    (before, after), index = neighbours(legs), np.arange(2 * count)
    across = np.append(np.where(before < 0, -1, before + count), after)
    stretch, way, borrowed = (
        np.tile(legs.stretch, 2),
        legs.ways.flatten(),
        np.tile(legs.borrowed, 2),
    )
    length, reach = on.length[stretch], FURTHEST * on.samples.step

    def move(ports: Array, to: Array) -> None:
        way[ports] += on.wrapped(stretch[ports], to - way[ports])

    # Two legs of one stretch in a row leave nothing out, and a lap begins where its ring does.
    turns = borrowed & borrowed[across] & (across >= 0)
    apart = np.abs(on.wrapped(stretch, way[across] - way))
    same = turns & (stretch == stretch[across]) & (apart <= (JUMP + 1) * on.samples.step)
    enters = np.flatnonzero(same[:count])
    move(enters, way[across[enters]])
    laps = enters[(before[enters] == enters) & on.ring[stretch[enters]]]
    way[laps + count], way[laps] = way[laps + count] - way[laps], 0

    host = np.flatnonzero(borrowed & ~borrowed[across] & (across >= 0))
    way[host] += _aimed(legs, stretch, way, host, across[host])
    way[host] += _to_corner(legs, stretch[host], way[host])
    at_end = ~on.ring[stretch] & (np.minimum(way, length - way) <= np.where(turns, reach, 0))
    way[at_end] = (length * (way > length / 2))[at_end]
    weight = 2 * at_end + np.isin(index, host)
    chief = _gathered(legs, stretch, way, weight)
    move(np.flatnonzero(borrowed), way[chief[borrowed]])

    # Whatever leaves a stretch by its end goes on as the stretch's own chain does.
    own_leg = np.zeros(len(on.length), np.intp)
    own_leg[legs.stretch[~legs.borrowed]] = np.flatnonzero(~legs.borrowed)
    via = across[own_leg[stretch] + count * (way > length / 2)]
    via = np.where(turns & ~same & at_end[chief] & (via >= 0), via, index)
    lands = (via != index) & (stretch[via] == stretch[across])
    lands &= np.abs(on.wrapped(stretch[via], way[via] - way[across])) <= 2 * reach
    lands &= ~lands[across] | (index < across)
    move(across[lands], way[via[lands]])
    via[across[lands]] = across[lands]
    return Ports(way, across, via)
