"""What the methods that follow a path as it is drawn are given."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from ..batch.curves import Curves
from ..batch.ragged import Array

if TYPE_CHECKING:
    from .reading.wear.measure import Wear


class Outlines(NamedTuple):
    curves: Curves  # with places, and without empty segments
    tolerance: Array  # (chains,) in px
    wear: Wear | None  # where the method reads it, or the tolerance is automatic
    path: Array  # (chains,) ascending
