"""The fewest cubics that stay within the tolerance of the path as it is drawn."""

import numpy as np

from ..batch.curves import Curves
from ..fitting.fit import fit_curves, too_fine
from ..options import Settings


def check(runs: Curves, settings: Settings) -> dict[int, str]:
    return too_fine(runs, settings.tolerance_px)


def fit(runs: Curves, settings: Settings) -> Curves:
    angle = 180 if settings.corners == "round" else settings.corner_angle
    return fit_curves(runs, settings.tolerance_px, np.radians(angle))
