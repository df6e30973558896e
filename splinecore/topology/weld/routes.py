"""Put the chains together from the segments of their legs, with lines between those."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.cubics import straight
from ...geometry.curves import ARC_PART, CURVE, LINE, Curves
from ...geometry.places import with_nodes
from ...geometry.ragged import Array
from .legs import Legs
from .ports import Ports

AT_NODE = 0.1  # a port as close to a node takes that one
_PLACES = 2.0**20  # in a segment; equal ports stay equal through the rounding of a lap


class Routes(NamedTuple):
    curves: Curves
    source: Array  # (segments,) that each is a part of, or −1
    is_new: Array  # (segments,) it is no part of its own chain


def _places(legs: Legs, way: Array) -> Array:
    samples = legs.stretches.samples
    sample, t = legs.stretches.locate(np.tile(legs.stretch, 2), way)
    segment, arc = samples.segment[sample], samples.arc[sample] + t * samples.length[sample]
    share = (sample - samples.firsts[segment] + t) / samples.counts[segment]
    away = np.abs(samples.arc[samples.firsts[ragged.windows(segment, 2)]] - arc)
    share = np.where(away.min(axis=0) <= AT_NODE, away.argmin(axis=0), share)
    return segment + np.rint(share * _PLACES) / _PLACES


def follow_routes(curves: Curves, legs: Legs, ports: Ports) -> Routes:
    """`curves` are those that were sampled, at any scale."""
    on, count, place = legs.stretches, len(legs.chain), _places(legs, ports.way)
    cuts = np.unique(place[place % 1 > 0])
    segment = cuts.astype(np.intp)
    whole = np.sort(np.append(np.arange(len(curves.kinds)), segment))
    parts = with_nodes(curves, segment, cuts % 1)[0] if len(cuts) else curves
    lender = on.chain[legs.stretch]
    first, size = parts.starts[lender], parts.counts[lender]
    node = (np.ceil(place).astype(np.intp) + cuts.searchsorted(place)).reshape(2, -1) - first
    point = np.where(
        node < size, parts.cubics[0, first + node % size], parts.last_points[lender]
    ).ravel()

    advance = ports.way[count:] - ports.way[:count]
    sign = np.where(advance < 0, -1, 1)
    passed = (node[1] - node[0]) * sign
    lap = parts.closed[lender] & (np.abs(advance) >= on.samples.perimeter[lender] / 2)
    passed = np.where(parts.closed[lender], passed % size, np.maximum(passed, 0))
    passed += size * (lap & (passed == 0))

    leave, enter = np.arange(count, 2 * count), ports.across[count:]
    stops = point[np.stack([leave, ports.via[leave], ports.via[enter], enter])]
    bridged = ((stops[:-1] != stops[1:]) & (enter >= 0)).T
    bridged[:, 0] |= np.bincount(legs.chain, passed + bridged.sum(axis=1))[legs.chain] == 0
    counts = passed + bridged.sum(axis=1)
    leg, step = ragged.owners(counts), ragged.ranges(0, counts)
    is_bridge, back = step >= passed[leg], sign[leg] < 0
    taken = first[leg] + (node[0, leg] + np.where(back, -1 - step, step)) % size[leg]
    is_new = is_bridge | legs.borrowed[leg]

    cubics, kinds = parts.cubics.take(taken, axis=1), parts.kinds[taken]
    cubics[:, back] = cubics[::-1, back]
    kinds[is_new & (kinds == ARC_PART)] = CURVE
    cubics[:, is_bridge] = straight(stops[:-1].T[bridged], stops[1:].T[bridged])
    kinds[is_bridge] = LINE
    starts = ragged.offsets(np.bincount(legs.chain, counts).astype(np.intp))
    routes = replace(curves, cubics=cubics, kinds=kinds, starts=starts)
    return Routes(routes, np.where(is_bridge, -1, whole[taken]), is_new)
