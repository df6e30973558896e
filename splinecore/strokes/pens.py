"""The pens that drew each ink, from the distances across it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.plane import dot, norm
from ..geometry.ragged import Array
from .nearest import nearest
from .outline import Outline

SLACK = 0.03  # of its radius, by which a disc may overlap the outline and still fit
LAG = 3.0  # radii for which a line goes on, unlike a blot
STEADY, LOOSEST = 0.08, 0.6  # the least and the most play: see `Pens`
WAVERS = 0.25  # a pen with more play is a hand's, and only one 3.3 times as wide is another
WAVERING = 6.0  # times the usual change of a width over the lag, which adds to the play
EVIDENCE = 2, 16, 16, 16, 16, 16  # radii of outline that show the first pen, and the others
WIDEST = 2.15  # widths: a pen that runs round a wider part leaves its middle blank
HAND = 0.5  # so much wider a pencil's line may be


class Pens(NamedTuple):
    ink: Array  # (pens,)
    radius: Array  # (pens,)
    play: Array  # (pens,) the logarithm of how far its width varies
    pen: Array  # (samples,) from here on; −1 in a solid part
    half: Array  # half the line's width there
    room: Array  # the radius of the largest disc that fits against the sample
    facing: Array  # the sample that stops that disc
    measured: Array  # the two are the sides of one line


def _room(outline: Outline) -> tuple[Array, Array]:
    point, normal, shown = outline.point, outline.normal, np.flatnonzero(outline.shows)
    room, facing = np.zeros(len(point)), np.arange(len(point))
    asked, walls = np.flatnonzero(outline.side), (point[shown], outline.ink[shown])

    def radius(a: Array, b: Array) -> Array:
        way = walls[0][b] - point[asked[a]]
        rise = dot(way, normal[asked[a]]) - SLACK * reach - 0.3 * outline.noise[asked[a]]
        return (dot(way, way) + 1e-3) / (2 * np.maximum(rise, 1e-9))

    for reach in 2.0 ** np.arange(3, 12):
        centres = point[asked] + reach * normal[asked], outline.ink[asked]
        found, room[asked] = nearest(centres, walls, np.full(len(asked), reach), radius)
        facing[asked] = np.where(room[asked] > reach, asked, shown[found])
        asked = asked[room[asked] > reach]
    return room, facing


def _radii(outline: Outline, across: Array, is_side: Array) -> tuple[Array, Array]:
    """Return (inks, pens) radii, the commonest first and 0 for none, and each ink's play."""
    ink, size, by_hand = outline.ink, np.log(across), outline.inks.by_hand
    starts = ink.searchsorted(range(len(by_hand) + 1))
    first, stop = outline.starts[ragged.windows(outline.ring, 2)]
    later = first + (np.arange(len(ink)) - first + LAG * across * is_side).astype(int) % (
        stop - first
    )
    change = np.abs(size - size[later])
    left = (
        is_side & is_side[later] & (dot(outline.way, outline.way[later]) > 0) & (change < LOOSEST)
    )
    play = np.minimum(
        STEADY + WAVERING * ragged.quantile(change, left, starts, 0.5) + by_hand, LOOSEST
    )
    radii, key, window = [], ink * 100 + size, play[ink] / 2
    for needed in EVIDENCE:
        crowd = np.diff(np.sort(key[left]).searchsorted([key - window, key + window]), axis=0)[0]
        off = (size - size[ragged.argmax(crowd * left, starts)][ink]) / play[ink]
        radius = ragged.quantile(across, own := left & (np.abs(off) < 1), starts, 0.5)
        radii.append(
            radius * (ragged.count_true(own & (change < window), starts) > needed * radius)
        )
        if not (
            left := left & np.where(play[ink] > WAVERS, off * play[ink] > 1.2, np.abs(off) > 1.5)
        ).any():
            break
    return np.array(radii).T, play


def find_pens(outline: Outline, widest: Array) -> Pens:
    """`widest` is the most that a line of each ink may measure across, or 0 if that is open."""
    (room, facing), ink, normal = _room(outline), outline.ink, outline.normal
    way, most = outline.point[facing] - outline.point, widest[ink] / 2
    across = np.clip(dot(way, way) / (2 * np.maximum(dot(way, normal), 1e-9)), 1e-3, room + 1e-3)
    is_side = (dot(way, normal) > 0.975 * norm(way)) & (dot(normal, normal[facing]) < -0.85)
    is_side &= across < np.where(most, most, 2000)
    (table, play), by_hand = _radii(outline, across, is_side), outline.inks.by_hand[ink]
    off, radius = np.log(across[:, None] / (table[ink] + 1e-30)), table.ravel()
    pen = ink * table.shape[1] + (which := np.abs(off).argmin(axis=1))
    off = off[np.arange(len(ink)), which] / play[ink]
    measured = (
        is_side & (radius[pen] > 0) & ((off > -3) & (off < 1.25 + HAND * by_hand) | (most > 0))
    )
    # Where the far side is hidden, the wider of the two pens beside it goes on, if it fits.
    flanks = outline.flanks(measured)
    thin, thick = np.where(np.less(*across[flanks]), flanks, flanks[::-1])
    source = np.where((pen[thick] != pen[thin]) & (room > 0.9 * across[thick]), thick, thin)
    pen = np.where(measured[source], pen[source], ink * table.shape[1])
    # There the width is that of the sides nearby, or else the pen's.
    sums = outline.blurred(measured * (1 + 1j * across / (radius[pen] + 1e-9)), 10 * play[ink])
    half = np.where(measured, across, radius[pen] * (sums.imag + 0.1) / (sums.real + 0.1))
    too_wide = across > np.where(most, most, WIDEST * radius[pen] * (1 + HAND * by_hand))
    pen[outline.spread(too_wide, measured) | (radius[pen] == 0)] = -1
    inks = np.arange(len(table)).repeat(table.shape[1])
    return Pens(inks, radius, play[inks], pen, half, room, facing, measured)
