"""The polygons of all pictures, as one batch of paths for the pipeline."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry import ragged
from ..geometry.cubics import straight
from ..geometry.curves import LINE, Curves
from ..geometry.ragged import Array
from ..redraw.wear.measure import Wear
from ..topology.paths import Paths
from .contours import Rings
from .layers import Layers
from .repeats import Repeats, averaged, made_alike

GAP = 16  # pixels between pictures, which lie side by side so that none meets another


def _originals(picture: Array, name: Array) -> Array:
    """Return for each ring the topmost that is the same: for a hole, the part that fills it."""
    own = np.where(name < 0, -1 - np.arange(len(name)), picture.astype(np.int64) << 32 | name)
    _, last, same = np.unique(own[::-1], return_index=True, return_inverse=True)
    return (len(own) - 1 - last[same])[::-1]


def _batches(points: Array, is_alone: Array, repeats: Repeats, most: float) -> list[Array]:
    """Return the rings of each batch. Those that share borders stay together, and copies go."""
    if points.sum() <= most:
        return [np.arange(len(points))]
    alone = ragged.without(np.flatnonzero(is_alone), repeats.copy)
    return [
        np.flatnonzero(~is_alone),
        *(alone[some] for some in ragged.slices(points[alone], int(most))),
    ]


class Tracing:
    """The rings of all pictures as one batch of paths, with a path for each layer.

    A ring that comes twice, as a hole and as the part that fills it, is in the batch once.
    """

    def __init__(
        self, pictures: list[Layers], scales: Array, alike: bool, most: float = np.inf
    ) -> None:
        """`scales` are the sizes of the pictures' pixels on the page.

        Beyond `most` points, `paths` has only some of the rings, and `later` has more batches.
        """
        layers = [rings for one in pictures for rings in one.rings]
        self._rings = rings = Rings(*map(np.concatenate, zip(*layers)))
        self.layer = layer = ragged.owners(np.array([len(one.counts) for one in layers]))
        picture = ragged.owners(np.array([len(one.rings) for one in pictures]))[layer]
        self._left = ragged.offsets(np.array([one.size[0] + GAP for one in pictures]))[picture]

        points, closed = rings.points + self._left.repeat(rings.counts), np.ones(len(layer), bool)
        after = ragged.neighbours(ragged.offsets(rings.counts), closed)[1]
        every = Curves.of(straight(points, points[after]), rings.counts, closed, LINE)
        self._original = _originals(picture, rings.name)
        own, self._source = np.unique(self._original, return_inverse=True)
        is_alone, grain, path = rings.name[own] >= 0, rings.grain[own], layer[own]
        curves, self._repeats = averaged(
            every.take(own), np.where(is_alone & alike, picture[own], -1), grain
        )
        # A copy has its model's points now, and neither lies on the frame.
        active, inside = is_alone[curves.chain], ~rings.is_fixed[every.segments_of(own)]
        active[~active] = inside[~is_alone[ragged.owners(rings.counts[own])]]

        self._polygons, self._batches = (
            curves,
            _batches(curves.counts, is_alone, self._repeats, most),
        )

        def paths(some: Array) -> Paths:
            part, is_active = curves.take(some), active[curves.segments_of(some)]
            drawn_layers = np.unique(path[some][part.have(is_active)])
            meet = (np.diff(picture[layer.searchsorted(drawn_layers)]) == 0).any()
            return replace(
                Paths.of(part, path[some], is_active),
                sharing=path[some] if meet else None,
                known_wear=Wear.known(grain[some], part.sizes(), path[some]),
                scale=scales[picture[own[some]]],
            )

        self._grain, self.paths, self.later = (
            grain,
            paths(self._batches[0]),
            map(paths, self._batches[1:]),
        )

    def every_ring(self, *batches: Curves) -> Curves:
        """Return the rings of all layers in their pictures' pixels, given those of each batch."""
        rest = ragged.without(np.arange(len(self._polygons)), np.concatenate(self._batches))
        parts = zip([*self._batches, rest], [*batches, self._polygons.take(rest)])
        drawn = Curves.gather([(some, replace(part, places=None)) for some, part in parts])
        drawn = made_alike(drawn, self._repeats, self._grain)
        clockwise = self._rings.clockwise
        drawn = drawn.take(self._source).reversed(clockwise != clockwise[self._original])
        return replace(drawn, cubics=drawn.cubics - self._left[drawn.chain])
