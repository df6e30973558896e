"""What a designer would draw over the path."""

import numpy as np

from ..batch import ragged
from ..batch.curves import KINK, Curves
from ..fitting.fit import fit_curves, too_fine
from ..fitting.outlines import Outlines
from ..fitting.redraw.stages import Wish
from ..fitting.redraw.steps import redraw_curves
from ..options import Settings


def check(runs: Outlines, settings: Settings) -> dict[int, str]:
    return too_fine(runs.curves, runs.tolerance)


def redraw(runs: Outlines, settings: Settings) -> Curves:
    """The evidence decides what is a corner, unless the user has named an angle."""
    assert runs.wear is not None
    angle = np.radians(settings.corner_angle)
    wish = Wish(
        angle * ("corner_angle" in settings.given),
        angle,
        settings.strength if settings.automatic else None,
        settings.symmetry == "auto",
    )
    result = redraw_curves(runs.curves, runs.tolerance, runs.wear, wish)
    if settings.corners != "round":
        return result
    sharp = np.flatnonzero(ragged.count_true(result.turns() > KINK, result.starts))
    if not len(sharp):
        return result
    return result.replaced(sharp, fit_curves(runs.curves.take(sharp), runs.tolerance[sharp], np.pi))
