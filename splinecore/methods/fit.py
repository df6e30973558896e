"""The fewest cubics that stay within the tolerance of the path as it is drawn."""

from __future__ import annotations

import numpy as np

from ..fit.fewest import fit_within, too_fine, usable_tolerances
from ..geometry.curves import Curves
from ..geometry.places import numbered, placed_on
from ..options import Settings
from ..symmetry.exact import keep_symmetry
from .outlines import Outlines


def check(runs: Outlines, settings: Settings) -> dict[int, str]:
    return too_fine(runs.curves, runs.tolerance)


def fit(runs: Outlines, settings: Settings) -> Curves:
    angle, source = np.radians(settings.corner_angle), numbered(runs.curves)
    tolerance = runs.tolerance
    if runs.wear and settings.automatic and settings.nodes is None:
        from ..redraw.wear.chords import unflattened  # only some runs need it

        # Coarse chords stand for a curve, which has its share of the tolerance.
        sag = runs.wear.sag * runs.wear.shows(runs.wear.sag)
        source, sag = unflattened(source, runs.path, 1.01 * sag * (1.02 * sag < tolerance))
        tolerance = tolerance - sag
    tolerance = usable_tolerances(
        source, tolerance, angle, settings.nodes.yielding if settings.nodes else 1
    )
    result = fit_within(source, tolerance, angle, settings.corners == "round")
    path = runs.path if settings.symmetry == "auto" else None
    if settings.extrema:
        from ..extrema import fitted_with_extremes  # few runs need it

        result = fitted_with_extremes(source, result, tolerance, path)
    elif path is not None:
        result = keep_symmetry(source, result, tolerance, path, refits=settings.corners != "round")
    return placed_on(runs.curves, result)
