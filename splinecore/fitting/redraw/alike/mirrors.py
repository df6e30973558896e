"""The symmetry of worn outlines: all copies are heard before the drawing, and made one after it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....batch import ragged
from ....batch.curves import Curves
from ....batch.places import numbered
from ....batch.plane import cross, from_xy
from ....batch.ragged import Array
from ...model.laps import EvenLaps, Laps
from ...model.renumber import Flat, unlike
from ...proof.promise import keep_promise
from ...reading.circles import left_of
from ...symmetry.copy.impose import impose
from ...symmetry.copy.stretch import spans
from ...symmetry.find import find_symmetry, may_be_folded
from ...symmetry.images import Images, Overlay
from ...symmetry.limits import WORN
from ...symmetry.moves import Groups
from ...symmetry.trial import refitted
from ..describe.samples import Samples
from ...symmetry import limits as L
from .limits import MENDS


def _pulls(laps: Laps, groups: Groups) -> Array:
    """Return what moves each vertex across its outline, to the mean of its copies."""
    if not len(groups.first):
        return 0 * laps.points
    shape, moves = groups.elements()
    images = Images(laps, groups.take(shape), moves)
    overlay = Overlay(images)
    across = left_of(overlay.direction) * cross(overlay.direction, overlay.miss)
    share = 1 / groups.size[shape][images.trial]
    pull = overlay.moves.inverse().of_vectors(across) * share[overlay.pair]
    pull = from_xy(*(np.bincount(overlay.vertex, v, len(laps.points)) for v in (pull.real, pull.imag)))
    first, last = laps.starts[:-1], laps.starts[1:] - 1
    pull[first] = pull[last] = pull[first] * laps.closed
    return pull


def _moved(laps: Laps, shift: Array) -> Laps:
    return EvenLaps(laps.points + shift, laps.starts, laps.closed, laps.slack)


def _between(laps: Laps, values: Array, chain: Array, share: Array) -> Array:
    """Interpolate a value of each vertex."""
    edge, along = laps.edge_at(chain, share)
    return values[edge] + (values[edge + 1] - values[edge]) * along


class Mirrors:
    """The symmetry of the samples. Each of them is moved, in place, to the mean of its copies."""

    def __init__(self, samples: Samples, wanted: bool) -> None:
        self.samples, self.symmetry = samples, None
        if not wanted:
            return
        every, closed, grain = np.arange(len(samples.closed)), samples.closed, samples.grain
        index, chain, starts = samples.between(every, 0 * every, samples.steps + 1)
        fine = EvenLaps(samples.points[index] * grain[chain] + samples.origin[chain], starts, closed, grain)
        edges = np.maximum(ragged.quotient(samples.steps, L.STRIDE), 12)
        owner = ragged.owners(edges + 1)
        blurred = samples.smoothed(samples.points, L.SMOOTH)[index]
        blurred = EvenLaps(blurred * grain[chain] + samples.origin[chain], starts, closed, grain)
        points = blurred.at(owner, ragged.ranges(0, edges + 1) / edges[owner])
        rough = EvenLaps(points, ragged.offsets(edges + 1), closed, grain, blurred)
        alone = (rough.radius > L.LEAST * grain) & (closed | may_be_folded(rough))
        # Open ends stay where they are, so they cannot be made the images of another subpath's.
        symmetry = find_symmetry(rough, samples.path, WORN, alone, closed)
        if not len(symmetry.first):
            return
        pull = _pulls(rough, symmetry.whole)
        finer = _moved(blurred, _between(rough, pull, chain, fine.share))
        pull += _pulls(EvenLaps(points + pull, rough.starts, closed, grain, finer), symmetry.own)
        pull = _between(rough, pull, chain, fine.share) * L.AVERAGE
        samples.points[index] += pull / grain[chain]
        self.symmetry, self._laps = symmetry, _moved(fine, pull)

    def _impose(self, page: Curves, symmetry: Groups, favoured: Array | None = None) -> Curves:
        """Take curves with shares for places, and return them with places on the source."""
        samples = self.samples
        self._imposed = page = impose(self._laps, page, symmetry, favoured=favoured)
        cubics = (page.cubics - samples.origin[page.chain]) / samples.grain[page.chain]
        places = page.placed * samples.steps[page.chain]
        return samples.on_page(replace(page, cubics=cubics, places=places))

    def on_page(self, drawn: Curves) -> Curves:
        """The same as `Samples.on_page`, but exactly symmetric."""
        page = self.samples.on_page(drawn)
        if self.symmetry is None:
            return page
        shares = drawn.placed / self.samples.steps[drawn.chain]
        shares = np.where(drawn.closed[drawn.chain], shares % 1, np.clip(shares, 0, 1))
        page = replace(page, places=shares)
        # What has been tied in the drawing is to stay so, and has moved the axes a little.
        if L.REFIT:
            outline = Flat(numbered(page), self._laps.slack).laps
            self.symmetry = refitted(outline, self.symmetry, WORN)
        return self._impose(page, self.symmetry)

    def _with_shares(self, drawn: Curves, proven: Curves) -> Curves:
        """Give shares for places to what the proof has made of the drawing."""
        source, old = self.samples.source, self._imposed

        def passed(curves: Curves) -> Array:
            way = curves.placed[0] - drawn.end_places[0, curves.chain] + 1e-6
            return way % (source.counts + ~source.closed)[curves.chain] + (source.starts[:-1] + np.arange(len(source)))[curves.chain]

        parent = np.searchsorted(passed(drawn), passed(proven) + 1e-6) - 1
        begin, new = old.placed[0, parent], np.flatnonzero(np.diff(parent, prepend=-1) == 0)
        if len(new):
            half = spans(old)[parent[new]] / 2
            begin[new] = self._laps.nearest(proven.chain[new], proven.cubics[0, new], begin[new] + half, half)
        end = begin[proven.after]
        end[proven.starts[1:][~proven.closed] - 1] = 1
        return replace(proven, places=np.array([begin, end]))

    def mended(self, drawn: Curves, proven: Curves, tolerance: Array) -> Curves:
        """Where the proof has changed one copy, change all, if the proof then leaves them be."""
        if (symmetry := self.symmetry) is None:
            return proven
        result, path = proven, self.samples.path
        waiting = np.isin(path, path[symmetry.first])
        for turn in range(MENDS + 1):
            changed = unlike(proven, drawn)
            broken = np.isin(path, path[proven.chain[changed]])
            if turn and len(whole := np.flatnonzero(waiting & ~broken)):
                result = result.replaced(whole, proven.take(whole))
            if turn == MENDS or not (waiting := waiting & broken).any():
                break
            page = self._with_shares(drawn, proven)
            drawn = self._impose(page, symmetry.take(waiting[symmetry.first]), changed)
            proven = keep_promise(
                self.samples.source, drawn, waiting[drawn.chain], tolerance[drawn.chain]
            )
        return result
