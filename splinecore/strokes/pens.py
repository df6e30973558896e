"""The pens that drew each ink, from the distances across it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.plane import TINY, dot, unit
from ..geometry.ragged import Array
from .nearest import nearest
from .outline import Outline

SLACK = 0.03  # of its radius, by which a disc may overlap the outline and still fit
FACING = 0.975  # the cosine within which the far side of a line lies straight ahead
LAG = 3.0  # radii for which a line goes on, unlike a blot
STEADY, LOOSEST = 0.08, 0.6  # logarithms of how far one pen's width varies
WAVERING = 6.0  # times the usual change of a width over the lag is added to the first
FIRST, FURTHER = 1.0, 8.0  # widths of outline that show the first pen, and each further one
MOST_PENS = 8
WIDEST = 2.15  # widths: a pen that runs round a wider part leaves its middle blank


class Pens(NamedTuple):
    ink: Array  # (pens,)
    radius: Array  # (pens,)
    play: Array  # (pens,) the logarithm of how far its width varies
    pen: Array  # (samples,) from here on; −1 in a solid part
    half: Array  # half the line's width there
    room: Array  # the radius of the largest disc that fits against it
    facing: Array  # the sample that stops that disc
    measured: Array  # the two are the sides of one line


def _room(outline: Outline) -> tuple[Array, Array]:
    point, normal, shown = outline.point, outline.normal, np.flatnonzero(outline.shows)
    room, facing = np.zeros(len(point)), np.arange(len(point))
    asked, reach = np.flatnonzero(outline.side), 8.0

    def radius(a: Array, b: Array) -> Array:
        way, slack = there[b] - here[a], loose[a]
        rise = np.maximum(dot(way, inward[a]) - slack, 1e-9)
        return (dot(way, way) + 1e-3) / (2 * rise)

    while len(asked) and reach < MOST_REACH:
        here, inward, there = point[asked], normal[asked], point[shown]
        loose = SLACK * reach + 0.3 * outline.noise[asked]
        centres = here + reach * inward, outline.ink[asked]
        found, room[asked] = nearest(
            centres, (there, outline.ink[shown]), loose * 0 + reach, radius
        )
        facing[asked] = shown[found]
        asked, reach = asked[room[asked] > reach], 2 * reach
    return room, facing


MOST_REACH = 1e4


def _median(values: Array, mask: Array, starts: Array) -> Array:
    return ragged.quantile(values, mask, starts, 0.5)


def find_pens(outline: Outline, widest: Array | None) -> Pens:
    """`widest` is the most that a line of each ink may measure across, if the user has said."""
    (room, facing), ink, normal = _room(outline), outline.ink, outline.normal
    way = outline.point[facing] - outline.point
    across = dot(way, way) / (2 * np.maximum(dot(way, normal), 1e-9)) + TINY
    across = np.minimum(across, room + TINY)
    is_side = (dot(unit(way), normal) > FACING) & (room < MOST_REACH / 2)
    is_side &= dot(normal, normal[facing]) < -0.85
    if widest is not None:
        is_side &= 2 * across < widest[ink]
    size, starts = np.log(across), ink.searchsorted(np.arange(len(outline.inks.sheet) + 1))
    later = outline.onward(np.arange(len(ink)), LAG * across * is_side)
    left = is_side & is_side[later] & (dot(normal, normal[later]) > 0)
    change = np.abs(size - size[later])
    left &= change < LOOSEST
    play = np.minimum(
        STEADY + WAVERING * _median(change, left, starts) + outline.inks.by_hand, LOOSEST
    )
    radii = []
    for number in range(MOST_PENS):
        # The commonest width is the one that most others are close to.
        keys = np.sort((key := ink * 100 + size.clip(-9))[left])
        crowd = keys.searchsorted(key + play[ink] / 2) - keys.searchsorted(key - play[ink] / 2)
        off = np.abs(size - size[ragged.argmax(crowd * left, starts)][ink]) / play[ink]
        radius = _median(across, left & (off < 1), starts)
        shown = ragged.count_true(left & (off < 1) & (change < play[ink]), starts)
        radii.append(np.where(shown > 2 * radius * (FURTHER if number else FIRST), radius, TINY))
        if not (
            left := left & (off > 1.5) & ~(outline.inks.by_hand[ink] & (across < radius[ink]))
        ).any():
            break
    table = np.array(radii).T
    off = size[:, None] - np.log(table)[ink]
    which = np.abs(off).argmin(axis=1)
    off, pen = off[np.arange(len(ink)), which] / play[ink], ink * len(radii) + which
    radius = table.ravel()
    measured = is_side & (radius[pen] > TINY) & (off > -3) & ((off < 1.25) | (widest is not None))
    # Where the far side is hidden, the wider of the two pens beside it goes on, if it fits.
    flanks = outline.flanks(measured)
    thin, thick = np.where(radius[pen[flanks[0]]] < radius[pen[flanks[1]]], flanks, flanks[::-1])
    source = np.where(room > 0.9 * across[thick], thick, thin)
    usual = (table > TINY).argmax(axis=1) + len(radii) * np.arange(len(table))
    pen = np.where(measured[source], pen[source], usual[ink])
    half = _running(outline, across, measured, pen, radius[pen])
    most = WIDEST * radius[pen] if widest is None else widest[ink] / 2
    pen[outline.spread(across > most, measured) | (radius[pen] <= TINY)] = -1
    inks = np.arange(len(table)).repeat(len(radii))
    return Pens(inks, radius, play[inks], pen, half, room, facing, measured)


def _running(outline: Outline, across: Array, measured: Array, pen: Array, radius: Array) -> Array:
    """Return the measured half width, and where there is none, its mean nearby."""
    ratio, own = np.where(measured, across / radius, 0), np.arange(len(pen))
    first, stop = outline.starts[outline.ring], outline.starts[outline.ring + 1]
    reach = (4 * radius).astype(np.intp) + 1
    window = np.array([np.maximum(own - reach, first), np.minimum(own + reach + 1, stop)])
    total, count = (
        np.diff(np.append(0, np.cumsum(v))[window], axis=0)[0] for v in (ratio, measured)
    )
    return np.where(measured, across, radius * (total + 1) / (count + 1))
