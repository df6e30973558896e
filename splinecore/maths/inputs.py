"""Checks on what the library's users pass in."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import InputError
from ..geometry.ragged import Array

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
else:
    ArrayLike = Any  # numpy has it from 1.20 on


def finite(values: ArrayLike, name: str) -> Array:
    try:
        if getattr(getattr(values, "dtype", None), "kind", "") == "c":
            raise TypeError  # numpy would drop the imaginary parts
        array = np.array(values, float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be an array of real numbers") from None
    if not np.isfinite(array).all():
        raise InputError(f"{name} must be finite")
    return array


def one_number(value: ArrayLike, name: str) -> float:
    array = finite(value, name)
    if array.size != 1:
        raise InputError(f"{name} must be one number, not {array.size}")
    return array.item()


def as_points(values: ArrayLike, name: str = "points", least: int = 0) -> Array:
    """Return an (n, 2) array."""
    array = finite(values, name)
    if array.shape == (0,):
        array = array.reshape(0, 2)
    if array.ndim != 2 or array.shape[1] != 2:
        raise InputError(f"{name} must have the shape (n, 2), not {array.shape}")
    if len(array) < least:
        raise InputError(f"{name} must number {least} or more, not {len(array)}")
    return array


def as_weights(values: ArrayLike | None, count: int) -> Array:
    weights = np.ones(count) if values is None else finite(values, "weights")
    if weights.shape != (count,):
        raise InputError(f"weights must number {count}, one for each control point")
    if (weights <= 0).any():
        raise InputError(f"weights must be positive, but one is {weights.min():g}")
    return weights


def whole_number(value: int, name: str, least: int = 0) -> int:
    if not isinstance(value, (int, np.integer)) or value < least:
        raise InputError(f"{name} must be a whole number, {least} or more, not {value!r}")
    return int(value)
