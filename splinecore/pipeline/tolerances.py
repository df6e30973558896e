"""The tolerance of each run: as given, or read from its own path."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..batch.ragged import Array
from ..methods import Method
from ..options import Settings
from .records import Paths

if TYPE_CHECKING:
    from ..fitting.reading.wear.measure import Wear

WELDED_GRAIN = 0.2  # of the weld: less than measured, as the middle of two tracings is less worn


class Tolerances(NamedTuple):
    px: Array  # (chains,) infinite for a method that has none
    wear: Wear | None
    path: Array

    def take(self, chains: Array) -> Tolerances:
        return Tolerances(self.px[chains], self.wear and self.wear.take(chains), self.path[chains])

    def of_paths(self, path: Array) -> Tolerances:
        return Tolerances(self.px, self.wear and self.wear._replace(path=path), path)

    def finest(self, twin: Array) -> Tolerances:
        """Return, for twin 0, 1 and so on, the finest tolerance among the runs that have it."""
        order = np.lexsort((self.px, twin))
        return self.take(order[np.diff(twin[order], prepend=-1) != 0])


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
        from ..fitting.reading.wear.measure import measure_wear  # only some runs need it

        wear = measure_wear(curves, path)
        if settings.weld == "auto":
            wear = _as_traced(wear, paths.weld_lengths)
        if settings.automatic:
            return Tolerances(wear.tolerance(settings.strength, not method.reads_wear), wear, path)
    return Tolerances(np.full(len(curves), settings.tolerance_px), wear, path)
