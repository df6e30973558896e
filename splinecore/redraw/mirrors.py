"""The symmetry of worn outlines: all copies are heard before the drawing, and made one after it."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.curves import LINE, Curves
from ..geometry.plane import cross, dot, from_xy, is_level, left_of, norm
from ..geometry.ragged import Array
from ..symmetry.find import find_symmetry, may_be_folded
from ..symmetry.impose import impose
from ..symmetry.laps import EvenLaps, Laps
from ..symmetry.limits import WORN
from ..symmetry.moves import Symmetry
from ..symmetry.trial import Images, Overlay, held, tilts
from .samples import Samples

# Lengths are in grains.
BLUR = 2  # rounds that take the noise off the samples before they are compared,
STRIDE = 3  # so that one in this many will do
SMALLEST = 9.0  # the radius of a subpath that is looked at on its own
ALIGN = 0.5  # by which an axis may move, to suit the level and upright lines that were drawn


class Mirrors(NamedTuple):
    symmetry: Symmetry
    laps: Laps  # on the page; the finer ones are the samples

    @property
    def copies(self) -> Array:
        """Return for each chain how many times its parts repeat."""
        copies = np.ones(len(self.laps.closed), np.intp)
        chains, size, members = self.symmetry.chains, self.symmetry.size, self.symmetry.members
        np.maximum.at(copies, chains, size.repeat(members))
        return copies


def _as_laps(samples: Samples, points: Array) -> Laps:
    """Return a point for each sample as laps on the page."""
    closed, counts = samples.closed, samples.counts
    page = points * np.repeat(samples.grain, counts) + np.repeat(samples.origin, counts)
    page = np.insert(page, samples.starts[1:][closed], page[samples.starts[:-1][closed]])
    return EvenLaps(page, ragged.offsets(samples.steps + 1), closed, samples.grain)


def _thinned(laps: Laps) -> Laps:
    edges = ragged.quotient(laps.counts + STRIDE - 2, STRIDE)
    chain = ragged.owners(edges + 1)
    points = laps.at(chain, ragged.ranges(0, edges + 1) / edges[chain])
    return EvenLaps(points, ragged.offsets(edges + 1), laps.closed, laps.slack, laps)


def _pulls(laps: Laps, groups: Symmetry) -> Array:
    """Return what moves each vertex across its outline, to the mean of its copies."""
    if not len(groups.first):
        return 0 * laps.points
    shape, moves = groups.elements()
    images = Images(laps, groups.take(shape), moves)
    overlay = Overlay(images)
    across = left_of(overlay.direction) * cross(overlay.direction, overlay.miss)
    part = (1 / groups.size[shape][images.trial])[overlay.pair]
    each = overlay.blurred(overlay.moves.inverse().of_vectors(across) * part)
    pull = from_xy(
        *(np.bincount(overlay.vertex, v, len(laps.points)) for v in (each.real, each.imag))
    )
    first, last = laps.starts[:-1], laps.starts[1:] - 1
    pull[first] = pull[last] = pull[first] * laps.closed
    return pull


def _average(samples: Samples, laps: Laps, symmetry: Symmetry) -> Symmetry:
    """Take the mean of the copies in each subpath, then in each path. Return the moved groups."""
    assert laps.finer
    own = _pulls(laps, symmetry.own)
    if len(chains := symmetry.whole.chains):
        shift, vertex = 0 * laps.finer.points, laps.finer.vertices(chains)
        shift[vertex] = laps.read(own, laps.finer.chain[vertex], laps.finer.share[vertex])
        laps = laps.moved(own, laps.finer.moved(shift))
    whole, chains = _pulls(laps, symmetry.whole), ragged.distinct(symmetry.chains)
    some = ragged.ranges(samples.starts[chains], samples.counts[chains])
    chain = samples.chain[some]
    pull = laps.read(own + whole, chain, samples.position[some] / samples.steps[chain])
    samples.points[some] += pull * (1 / samples.grain)[chain]
    shift = (laps.moved(whole).middle - laps.middle)[symmetry.first] * (symmetry.members == 1)
    return symmetry._replace(centre=symmetry.centre + shift)


def find_mirrors(samples: Samples) -> Mirrors | None:
    """Return the symmetry, if any, and move each sample to the mean of its copies, in place."""
    laps = _thinned(_as_laps(samples, samples.smoothed(samples.points, BLUR)))
    closed = samples.closed
    alone = (laps.radius > SMALLEST * laps.slack) & (closed | may_be_folded(laps))
    # Open ends stay where they are, so they cannot be made the images of another subpath's.
    symmetry = find_symmetry(laps, samples.path, WORN, alone, closed)
    if not len(symmetry.first):
        return None
    symmetry = _average(samples, laps, symmetry)
    return Mirrors(symmetry, laps.moved(0 * laps.points, _as_laps(samples, samples.points)))


def _aligned(page: Curves, groups: Symmetry, laps: Laps) -> Symmetry:
    """Suit the axes and centres to the level and upright lines, so that their ties hold."""
    counts = np.add.reduceat(page.counts[groups.chains], ragged.offsets(groups.members)[:-1])
    some, firsts = page.segments_of(groups.chains), ragged.offsets(counts)[:-1]
    start, chord = page.cubics[0, some], page.cubics[3, some] - page.cubics[0, some]
    square, slack = (page.kinds[some] == LINE) & is_level(chord), laps.slack[groups.first]
    centre = groups.centre
    for way in (1, 1j):
        across = square & (np.abs(dot(chord, np.array(way))) < norm(chord) / 2)
        place = np.where(across, dot(start - np.repeat(centre, counts), np.array(way)), np.nan)
        shift = (np.fmin.reduceat(place, firsts) + np.fmax.reduceat(place, firsts)) / 2
        shift = np.nan_to_num(shift)
        centre = centre + way * np.where(np.abs(shift) < ALIGN * slack, shift, 0)
    tilt, free = tilts(groups, groups.axis), ~held(laps, groups)
    ruled = np.logical_or.reduceat(square, firsts) & free
    ruled &= np.abs(tilt) * laps.radius[groups.first] < ALIGN * slack
    return groups._replace(
        centre=np.where(free, centre, groups.centre), axis=groups.axis - tilt * ruled
    )


def mirrored(samples: Samples, drawn: Curves, mirrors: Mirrors) -> Curves:
    """Return the drawing exactly symmetric. It is in grains, with positions for places."""
    chain, laps = drawn.chain, mirrors.laps
    shares = drawn.placed / samples.steps[chain]
    shares = np.where(drawn.closed[chain], shares % 1, np.clip(shares, 0, 1))
    page = replace(samples.on_page(drawn), places=shares)
    symmetry = _aligned(page, mirrors.symmetry, laps)
    page = impose(laps, page, symmetry, upright=True)
    cubics = (page.cubics - samples.origin[page.chain]) / samples.grain[page.chain]
    return replace(page, cubics=cubics, places=page.placed * samples.steps[page.chain])
