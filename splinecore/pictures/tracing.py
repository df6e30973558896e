"""Hand the polygons of all pictures to `redraw`, as one batch with shared borders."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry import ragged
from ..geometry.cubics import straight
from ..geometry.curves import LINE, Curves
from ..geometry.ragged import Array
from ..methods import TRACE
from ..methods.outlines import Tolerances
from ..options import Settings
from ..pipeline.apply import apply
from ..pipeline.outcome import Outcome
from ..pipeline.safety_net import caught
from ..redraw.wear.measure import Wear
from ..topology.paths import Paths
from .contours import Rings
from .layers import Layers
from .repeats import averaged, made_alike

GAP = 16  # pixels between pictures, which lie side by side so that none meets another


def _originals(picture: Array, name: Array) -> Array:
    """Return for each ring the topmost that is the same: for a hole, the part that fills it."""
    own = np.where(name < 0, -1 - np.arange(len(name)), picture.astype(np.int64) << 32 | name)
    _, last, same = np.unique(own[::-1], return_index=True, return_inverse=True)
    return (len(own) - 1 - last[same])[::-1]


def _redrawn(paths: Paths, grain: Array, tolerance: Array | None, settings: Settings) -> Outcome:
    none = np.zeros(len(grain))
    wear = Wear(
        grain,
        step=none,
        belief=none + 1,
        shake=none,
        sag=none,
        size=paths.curves.sizes(),
        path=paths.path,
    )
    if tolerance is None:
        tolerance = wear.tolerance(settings.strength, spent=False)
    outcome = apply(paths, TRACE, settings, Tolerances(tolerance, wear, paths.path))
    return outcome._replace(refused=outcome.refused or caught(outcome, TRACE, settings))


def traced(
    pictures: list[Layers], scales: Array, settings: Settings
) -> tuple[Curves, Array, Outcome]:
    """Return the curves, each in its picture's pixels; their layers, counted through all pictures;
    and what `redraw` did. `scales` are the sizes of those pixels on the page.
    """
    layers = [rings for one in pictures for rings in one.rings]
    rings = Rings(*map(np.concatenate, zip(*layers)))
    layer = ragged.owners(np.array([len(one.counts) for one in layers]))
    picture = ragged.owners(np.array([len(one.rings) for one in pictures]))[layer]
    left = ragged.offsets(np.array([one.size[0] + GAP for one in pictures]))[picture]

    points, closed = rings.points + left.repeat(rings.counts), np.ones(len(layer), bool)
    after = ragged.neighbours(ragged.offsets(rings.counts), closed)[1]
    every = Curves.of(straight(points, points[after]), rings.counts, closed, LINE)
    original = _originals(picture, rings.name)
    own, source = np.unique(original, return_inverse=True)
    curves, is_alone = every.take(own), rings.name[own] >= 0
    active = ~rings.on_frame[every.segments_of(own)]
    grain = rings.grain[own]
    alike = is_alone & (settings.symmetry == "auto")
    curves, repeats = averaged(curves, np.where(alike, picture[own], -1), grain)
    # A copy has its model's points now, and neither lies on the frame.
    changes = is_alone[curves.chain]
    changes[~changes] = active[~is_alone[ragged.owners(rings.counts[own])]]

    drawn_layers = np.unique(layer[own][ragged.count_true(changes, curves.starts) > 0])
    meet = (np.diff(picture[layer.searchsorted(drawn_layers)]) == 0).any()
    tolerance = None if settings.automatic else settings.tolerance_px / scales[picture[own]]
    paths = replace(Paths.of(curves, layer[own], changes), sharing=layer[own] if meet else None)
    outcome = _redrawn(paths, grain, tolerance, settings)
    drawn = made_alike(replace(outcome.curves, places=None), repeats, grain)
    drawn = drawn.take(source).reversed(rings.clockwise != rings.clockwise[original])
    return replace(drawn, cubics=drawn.cubics - left[drawn.chain]), layer, outcome
