"""Curves that are given by an equation."""

from __future__ import annotations

from functools import partial
from typing import Callable

import numpy as np

from ..errors import InputError, OptionError
from ..geometry.ragged import Array
from ..implicit.branches import find_branches
from ..implicit.field import ScalarField
from ..maths.inputs import ArrayLike, finite
from ..proof.tolerances import LARGEST_SHAPE
from .smoothing import as_segments

Function = Callable[[Array, Array], ArrayLike]

SMALLEST, LARGEST = 1e-100, 1e100  # sides of a box, so that a step of its lattice is a float
NARROWEST = 1e-6  # of the box's distance from the origin; less leaves too few digits to search it


def _corners(box: ArrayLike) -> tuple[complex, complex]:
    numbers = finite(box, "box")
    if numbers.shape != (4,):
        raise InputError(f"box must be (left, top, right, bottom), not of shape {numbers.shape}")
    left, top, right, bottom = numbers.tolist()
    for names, low, high in (("left and right", left, right), ("top and bottom", top, bottom)):
        given = f"its {names} are {low!r} and {high!r}"
        if low >= high:
            raise InputError(f"box is empty: {given}, and the first must be less")
        if not SMALLEST <= high - low <= LARGEST:
            raise InputError(f"box must be {SMALLEST:g} to {LARGEST:g} across, but {given}")
        if high - low < NARROWEST * max(-low, high):
            raise InputError(f"box is too narrow for its distance from the origin: {given}")
    return complex(left, top), complex(right, bottom)


def _tolerance(tolerance: float, low: complex, high: complex) -> float:
    is_number = isinstance(tolerance, (int, float, np.integer, np.floating))
    if isinstance(tolerance, bool) or not (is_number and 0 < tolerance < np.inf):
        raise OptionError(f"tolerance must be a number above 0, not {tolerance!r}")
    least = max(-low.real, -low.imag, high.real, high.imag) / LARGEST_SHAPE
    if tolerance < least:
        raise OptionError(f"tolerance must be {least:g} or more for this box, not {tolerance:g}")
    return float(min(tolerance, LARGEST))


def _values(f: Function, x: Array, y: Array) -> Array:
    answer = f(x, y)
    try:
        values = np.asanyarray(answer)
    except ValueError:
        raise InputError("f must return one array, of the shape of x and y") from None
    if values.dtype.kind == "b":
        raise InputError("f must return numbers, not True and False: write a - b for a == b")
    if values.dtype.kind not in "fiu":
        kind = values.dtype if values.ndim else type(answer).__name__
        raise InputError(f"f must return an array of real numbers, not {kind}")
    if values.shape != x.shape:
        raise InputError(f"f must return the shape of x and y, {x.shape}, not {values.shape}")
    return np.ma.filled(values.astype(float), np.nan)


def implicit_curves(f: Function, box: ArrayLike, *, tolerance: float = 0.01) -> list[Array]:
    """Return (segments, 4, 2) cubic Béziers for each branch of f(x, y) = 0 in the box.

    `f` takes and returns arrays, and `box` is (left, top, right, bottom). A branch is where f
    passes through 0 to the other sign. A closed one ends on its start.
    """
    if not callable(f):
        raise InputError(f"f must be callable, a function of x and y, not {type(f).__name__}")
    low, high = _corners(box)
    field = ScalarField(partial(_values, f), low, high, _tolerance(tolerance, low, high))
    with np.errstate(all="ignore"):  # poles and NaN are expected
        branches = find_branches(field)
    return [as_segments(cubics) for cubics in branches]
