"""What a designer would draw over the path."""

from __future__ import annotations

import numpy as np

from ..fit.fewest import fit_curves, too_fine
from ..geometry import ragged
from ..geometry.curves import KINK, Curves
from ..geometry.places import Part, numbered, placed_on
from ..geometry.ragged import Array
from ..options import Settings
from ..redraw.choice import redraw_curves
from ..redraw.stages import Wish
from ..redraw.wear.measure import whole_paths
from ..symmetry.exact import keep_symmetry
from .outlines import Outlines


def check(runs: Outlines, settings: Settings) -> dict[int, str]:
    return too_fine(runs.curves, runs.tolerance)


def _rounded(source: Curves, result: Curves, tolerance: Array) -> Curves:
    sharp = np.flatnonzero(ragged.count_true(result.turns() > KINK, result.starts))
    if not len(sharp):
        return result
    return result.replaced(sharp, fit_curves(source.take(sharp), tolerance[sharp], np.pi))


def _symmetric(source: Curves, result: Curves, runs: Outlines, among: Array) -> Curves:
    def block(some: Array) -> Curves:
        part, tolerance, path = Part(source, some), runs.tolerance[some], runs.path[some]
        old = part.of(result)
        return part.back(keep_symmetry(part.source, old, tolerance, path, False, among=among[some]))

    if not among.any():
        return result
    return Curves.concatenate([block(some) for some in whole_paths(source, runs.path)])


def redraw(runs: Outlines, settings: Settings, from_greys: bool = False) -> Curves:
    """The evidence decides what is a corner, unless the user has named an angle."""
    assert runs.wear is not None
    angle = np.radians(settings.corner_angle)
    wish = Wish(
        angle * ("corner_angle" in settings.given),
        angle,
        settings.strength if settings.automatic else None,
        settings.symmetry == "auto",
        settings.shapes,
        from_greys,
    )
    source, tolerance = numbered(runs.curves), runs.tolerance
    result = redraw_curves(source, tolerance, runs.wear, wish)
    if settings.corners == "round":
        result = _rounded(source, result, tolerance)
    if wish.alike:
        # Clean curves are fitted anew if they came as chords, or if the user asks for it.
        fitted = (runs.wear.sag > 0) | (not settings.automatic) | (settings.corners == "round")
        result = _symmetric(source, result, runs, fitted & ~runs.wear.is_worn)
    if settings.extrema:
        from ..extrema import redrawn_with_extremes  # few runs need it

        result = redrawn_with_extremes(source, result, tolerance, runs.path if wish.alike else None)
    return placed_on(runs.curves, result)


def retrace(runs: Outlines, settings: Settings) -> Curves:
    """Redraw outlines that were read from the greys of a picture."""
    return redraw(runs, settings, from_greys=True)
