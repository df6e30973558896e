"""The fewest cubics that stay within the tolerance of the path as it is drawn."""

import numpy as np

from ..batch.curves import Curves
from ..fitting.fit import fit_curves, too_fine
from ..fitting.outlines import Outlines
from ..options import Settings


def check(runs: Outlines, settings: Settings) -> dict[int, str]:
    return too_fine(runs.curves, runs.tolerance)


def fit(runs: Outlines, settings: Settings) -> Curves:
    angle = np.radians(settings.corner_angle)
    rounded, yielding = settings.corners == "round", settings.nodes is not None
    return fit_curves(runs.curves, runs.tolerance, angle, rounded, yielding)
