"""The symmetry of worn outlines: all copies are heard before the drawing, and made one after it."""

from __future__ import annotations

from copy import copy
from dataclasses import replace

import numpy as np

from ....batch import ragged
from ....batch.curves import Curves
from ....batch.places import numbered
from ....batch.plane import cross
from ....batch.ragged import Array
from ...reading.circles import left_of
from ...symmetry.copy.impose import impose
from ...symmetry.exact import Flat
from ...symmetry.find import Symmetry, find_symmetry, refitted
from ...symmetry.images import Images, Overlay
from ...symmetry.laps import Laps
from ...symmetry.limits import WORN
from ...symmetry.moves import Groups
from ..describe.samples import Samples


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
    """The symmetry of the samples. `samples` has them at the mean of their copies."""

    def __init__(self, samples: Samples) -> None:
        every, closed = np.arange(len(samples.closed)), samples.closed
        index, chain, starts = samples.between(every, 0 * every, samples.steps + 1)
        page = samples.points[index] * samples.grain[chain] + samples.origin[chain]
        laps = Laps(page, starts, closed, samples.grain)
        # Open ends stay where they are, so they cannot be made the images of another subpath's.
        self.symmetry = find_symmetry(laps, samples.path, WORN, every >= 0, closed)
        self._laps, self.samples = laps, samples
        if self.found:
            self._laps = _averaged(_averaged(laps, self.symmetry.whole), self.symmetry.own)
            self.samples = copy(samples)
            self.samples.points = samples.points.copy()
            self.samples.points[index] += (self._laps.points - page) / samples.grain[chain]

    @property
    def found(self) -> bool:
        return any(len(groups.first) for groups in self.symmetry)

    def imposed(self, drawn: Curves) -> Curves:
        """Make the drawing, which is in grains and has positions for places, exactly symmetric."""
        if not self.found:
            return drawn
        samples, laps, chain = self.samples, self._laps, drawn.chain
        steps = samples.steps[chain]
        position = np.where(samples.closed[chain], drawn.placed % steps, drawn.placed)
        shares = laps.share_of(laps.starts[chain], np.clip(position, 0, steps))
        page = replace(
            drawn, cubics=drawn.cubics * samples.grain[chain] + samples.origin[chain], places=shares
        )
        # What has been tied in the drawing is to stay so, and has moved the axes a little.
        outline = Flat(numbered(page), laps.slack * 0.1).laps
        outline.slack = laps.slack
        page = impose(
            laps, page, Symmetry(*(refitted(outline, groups, WORN) for groups in self.symmetry))
        )
        chain = page.chain
        edge, along = laps.edge_at(chain, page.placed)
        cubics = (page.cubics - samples.origin[chain]) / samples.grain[chain]
        return replace(page, cubics=cubics, places=edge - laps.starts[chain] + along)
