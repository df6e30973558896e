"""The tolerance of each run: as given, or read from its own path."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..geometry.ragged import Array
from ..methods import Method
from ..methods.outlines import Tolerances
from ..options import Settings
from ..topology.paths import Paths

if TYPE_CHECKING:
    from ..redraw.wear.measure import Wear

WELDED_GRAIN = 0.2  # of the weld: less than measured, as the middle of two tracings is less worn


def _as_traced(wear: Wear, weld: Array) -> Wear:
    """The colours of a trace had the same pixels, however much wear each one shows."""
    return wear._replace(
        belief=np.where(weld > 0, 1, wear.belief),
        grain=np.where(weld > 0, WELDED_GRAIN * weld, wear.grain),
    )


def tolerances(paths: Paths, method: Method, settings: Settings) -> Tolerances:
    curves, path = paths.curves, paths.path
    if "tolerance" not in method.options:
        return Tolerances(np.full(len(curves), np.inf), None, path)
    wear = None
    if settings.automatic or method.reads_wear:
        wear = paths.wear
        if settings.weld == "auto":
            wear = _as_traced(wear, paths.weld_lengths)
        if settings.automatic:
            return Tolerances(wear.tolerance(settings.strength, not method.reads_wear), wear, path)
    return Tolerances(np.full(len(curves), settings.tolerance_px), wear, path)
