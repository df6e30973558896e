"""Which objects have the same fill, however it is spelled."""

from __future__ import annotations

import re
from collections.abc import Iterable

import numpy as np

from ...geometry.ragged import Array

_NAMES = {"black": "#000000", "white": "#ffffff", "transparent": "none"}


def _spelled_out(fill: str) -> str:
    fill = "".join(fill.lower().split())
    if fill.startswith("url("):  # no tracer draws a gradient or a pattern
        return "none"
    if re.fullmatch(r"#[0-9a-f]{3}", fill):
        return "#" + "".join(2 * digit for digit in fill[1:])
    if found := re.fullmatch(r"rgb\((\d{1,3}),(\d{1,3}),(\d{1,3})\)", fill):
        return "#" + "".join(f"{int(part):02x}" for part in found.groups())
    return _NAMES.get(fill, fill)


def fill_numbers(fills: Iterable[str]) -> Array:
    """Return a number for each fill; −1 if it is no flat colour."""
    numbers = {"none": -1}
    names = map(_spelled_out, fills)
    return np.array([numbers.setdefault(name, len(numbers) - 1) for name in names], np.intp)
