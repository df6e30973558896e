"""What a drawing is made of, and what it costs to state."""

from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.curves import LINE, Curves
from ..geometry.features import Features
from ..geometry.ragged import Array
from . import prices


def _first_of_arcs(seen: Features) -> Array:
    """Mark the segments at which a circular arc begins. None of a whole circle's is marked."""
    bend = seen.arc_curvature
    goes_on = ~seen.kinked & ~seen.opens & (np.abs(bend - bend[seen.before]) < 0.02 * np.abs(bend))
    return (bend != 0) & ~goes_on


def price_of(curves: Curves) -> Array:
    """Return each chain's."""
    seen = Features(curves)
    price = np.where(seen.arc_curvature != 0, prices.ARC * _first_of_arcs(seen), prices.CUBIC)
    price = np.where(seen.straight, np.where(seen.level, prices.LEVEL, prices.LINE), price)
    return np.add.reduceat(
        price + seen.kinked * 0.5 + (curves.kinds != LINE) * 1e-3, curves.starts[:-1]
    )


class Parts(NamedTuple):
    lines: int
    arcs: int
    circles: int
    corners: int


def count_parts(curves: Curves) -> Parts:
    seen = Features(curves)
    first = _first_of_arcs(seen)
    circles = ragged.count_true((seen.arc_curvature == 0) | first, curves.starts) == 0
    marks = seen.straight & (seen.length > 0), first, circles, seen.kinked
    return Parts(*(int(mark.sum()) for mark in marks))
