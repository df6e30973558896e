"""What the methods that follow a path as it is drawn are given."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from ..geometry import ragged
from ..geometry.curves import Curves
from ..geometry.ragged import Array

if TYPE_CHECKING:
    from ..redraw.wear.measure import Wear


class Outlines(NamedTuple):
    curves: Curves  # with places, and without empty segments
    tolerance: Array  # (chains,) in px
    wear: Wear | None  # where the method reads it, or the tolerance is automatic
    path: Array  # (chains,) ascending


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
        return self.take(ragged.argmin_by(twin, self.px))
