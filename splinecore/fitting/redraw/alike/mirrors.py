"""The symmetry of worn outlines: all copies are heard before the drawing, and made one after it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....batch import ragged
from ....batch.curves import Curves
from ....batch.places import numbered
from ....batch.plane import cross
from ....batch.ragged import Array
from ...model.laps import Laps
from ...model.renumber import Flat, unlike
from ...proof.promise import keep_promise
from ...reading.circles import left_of
from ...symmetry.copy.impose import impose
from ...symmetry.find import Symmetry, find_symmetry
from ...symmetry.images import Images, Overlay
from ...symmetry.limits import WORN
from ...symmetry.moves import Groups
from ...symmetry.trial import refitted
from ..describe.samples import Samples
from .limits import MENDS


def _averaged(laps: Laps, groups: Groups) -> Laps:
    """Move each vertex across its outline, to the mean of its copies."""
    if not len(groups.first):
        return laps
    shape, moves = groups.elements()
    images = Images(laps, groups.take(shape), moves)
    overlay = Overlay(images)
    across = left_of(overlay.direction) * cross(overlay.direction, overlay.miss)
    pull = (
        overlay.moves.inverse().of_vectors(across) / groups.size[shape][images.trial][overlay.pair]
    )
    x, y = (np.bincount(overlay.vertex, part, len(laps.points)) for part in (pull.real, pull.imag))
    points, first, last = laps.points + x + 1j * y, laps.starts[:-1], laps.starts[1:] - 1
    points[first] = np.where(laps.closed, points[first], laps.points[first])
    points[last] = np.where(laps.closed, points[first], laps.points[last])
    return Laps(points, laps.starts, laps.closed, laps.slack)


class Mirrors:
    """The symmetry of the samples. Each of them is moved, in place, to the mean of its copies."""

    def __init__(self, samples: Samples, wanted: bool) -> None:
        every, closed = np.arange(len(samples.closed)), samples.closed
        index, chain, starts = samples.between(every, 0 * every, samples.steps + 1)
        page = samples.points[index] * samples.grain[chain] + samples.origin[chain]
        laps = Laps(page, starts, closed, samples.grain)
        # Open ends stay where they are, so they cannot be made the images of another subpath's.
        self.symmetry = find_symmetry(
            laps, samples.path, WORN, (every >= 0) & wanted, closed & wanted
        )
        self._laps, self.samples = laps, samples
        if self.found:
            self._laps = _averaged(_averaged(laps, self.symmetry.whole), self.symmetry.own)
            samples.points[index] += (self._laps.points - page) / samples.grain[chain]

    @property
    def found(self) -> bool:
        return any(len(groups.first) for groups in self.symmetry)

    def _impose(self, page: Curves, favoured: Array | None = None) -> Curves:
        """Take curves with shares for places, and return them with places on the source."""
        samples, laps = self.samples, self._laps
        page = impose(laps, page, self.symmetry, favoured=favoured)
        edge, along = laps.edge_at(page.chain, page.placed)
        cubics = (page.cubics - samples.origin[page.chain]) / samples.grain[page.chain]
        return samples.on_page(
            replace(page, cubics=cubics, places=edge - laps.starts[page.chain] + along)
        )

    def on_page(self, drawn: Curves) -> Curves:
        """The same as `Samples.on_page`, but exactly symmetric."""
        if not self.found:
            return self.samples.on_page(drawn)
        samples, laps, chain = self.samples, self._laps, drawn.chain
        steps = samples.steps[chain]
        position = np.where(samples.closed[chain], drawn.placed % steps, drawn.placed)
        shares = laps.share_of(laps.starts[chain], np.clip(position, 0, steps))
        page = replace(samples.on_page(drawn), places=shares)
        # What has been tied in the drawing is to stay so, and has moved the axes a little.
        outline = Flat(numbered(page), laps.slack).laps
        self.symmetry = Symmetry(*(refitted(outline, groups, WORN) for groups in self.symmetry))
        return self._impose(page)

    def _shares(self, result: Curves) -> Array:
        """Return the (2, segments) shares at the result's places on the source."""
        samples, laps, source = self.samples, self._laps, self.samples.source
        position = ragged.ranges(0, laps.counts) * 1.0
        dots = Curves.of(
            np.zeros((4, len(position)), complex),
            laps.counts,
            laps.closed,
            places=np.array([position] * 2),
        )
        place = samples.on_page(dots).placed[0]

        def passed(chain: Array, places: Array) -> Array:
            way = places - place[laps.starts[chain]]
            return (
                np.where(laps.closed[chain], way % source.counts[chain], way)
                + source.starts[chain]
                + chain
            )

        keys = passed(laps.chain, place)
        keys[laps.starts[1:] - 1] = source.starts[1:] + np.arange(len(source))
        return np.interp(passed(result.chain, result.placed), keys, laps.share)

    def mended(self, drawn: Curves, proven: Curves, tolerance: Array) -> Curves:
        """Where the proof has changed one copy, change all, if the proof then leaves them be."""
        result, path = proven, self.samples.path
        waiting = np.isin(path, path[np.append(*(groups.first for groups in self.symmetry))])
        for turn in range(MENDS + 1):
            changed = unlike(proven, drawn)
            broken = np.isin(path, path[proven.chain[changed]])
            if turn and len(whole := np.flatnonzero(waiting & ~broken)):
                result = result.replaced(whole, proven.take(whole))
            if turn == MENDS or not (waiting := waiting & broken).any():
                break
            drawn = self._impose(replace(proven, places=self._shares(proven)), changed)
            proven = keep_promise(
                self.samples.source, drawn, waiting[drawn.chain], tolerance[drawn.chain]
            )
        return result
