"""Transforms as CSS gives them: with units, about an origin, and in place of the attribute."""

from __future__ import annotations

import math
import re

from ...errors import InputError
from ..pathdata.tokens import NUMBER
from ..styles.cascade import Style
from ..styles.declarations import PERHAPS, PLACING
from .transforms import (
    IDENTITY,
    Matrix,
    Size,
    multiply,
    parse_length,
    parse_transform,
    rotation,
    unreadable,
)

_FUNCTION = re.compile(r"([a-z0-9]+)\s*\(([^()]*)\)[\s,]*")
_DEGREES_PER = {"": 1.0, "deg": 1.0, "grad": 0.9, "rad": 180 / math.pi, "turn": 360.0}
_SIDES = {"left": "0%", "top": "0%", "center": "50%", "right": "100%", "bottom": "100%"}
_NO_TRANSFORM = ("", "none", "initial", "unset", "revert")


def _quantity(word: str, units: dict[str, float]) -> float:
    found = re.fullmatch(rf"({NUMBER})([a-z%]*)", word)
    if not (found and found[2] in units and math.isfinite(float(found[1]) * units[found[2]])):
        raise unreadable("value", word)
    return float(found[1]) * units[found[2]]


def _pair(name: str, words: list[str], neutral: str) -> list[str]:
    """Return what a function gives for x and for y."""
    if name[-1] in "xyz" and len(words) == 1:
        return [words[0] if name[-1] == axis else neutral for axis in "xy"]
    return [*words, words[0] if name == "scale" else neutral][:2]


def _function(name: str, words: list[str], size: Size) -> Matrix | None:
    if not words:
        return None
    if name == "matrix":
        return parse_transform(f"matrix({' '.join(words)})")
    if name in ("rotate", "rotatez") and len(words) == 1:
        return rotation(_quantity(words[0], _DEGREES_PER))
    if re.fullmatch("translate([xyz]|3d)?", name):
        x, y = map(parse_length, _pair(name, words, "0"), size)
        return (1, 0, 0, 1, x, y)
    if re.fullmatch("scale([xyz]|3d)?", name):
        x, y = (_quantity(word, {"": 1, "%": 0.01}) for word in _pair(name, words, "1"))
        return (x, 0, 0, y, 0, 0)
    if re.fullmatch("skew[xy]?", name):
        x, y = (math.tan(math.radians(_quantity(w, _DEGREES_PER))) for w in _pair(name, words, "0"))
        return (1, y, x, 1, 0, 0)
    return None


def parse_css_transform(text: str, size: Size) -> Matrix:
    matrix, position, lowered = IDENTITY, 0, text.strip().lower()
    while position < len(lowered) and lowered not in _NO_TRANSFORM:
        match = _FUNCTION.match(lowered, position)
        step = _function(match[1], match[2].replace(",", " ").split(), size) if match else None
        if match is None or step is None:
            raise unreadable("transform", text)
        matrix, position = multiply(matrix, step), match.end()
    return matrix


def _origin(text: str, size: Size) -> tuple[float, float]:
    x, y, *_ = ["0", "0"] if text in _NO_TRANSFORM else [*text.split(), "center"]
    if x in ("top", "bottom") or y in ("left", "right"):
        x, y = y, x
    return parse_length(_SIDES.get(x, x), size[0]), parse_length(_SIDES.get(y, y), size[1])


def styled_transform(style: Style, attribute: str, size: Size) -> Matrix:
    """Return an element's whole transform. Percentages are of `size`."""
    if any(d.name in PLACING and d.when == PERHAPS for d in style.unsure):
        raise InputError("a style sheet may or may not transform it, so its size is not known")
    values = {name: style.keyword(name) for name in PLACING}
    text = " ".join(
        value if name == "transform" else f"{name}({value})"
        for name, value in values.items()
        if value not in _NO_TRANSFORM
    )
    matrix = parse_css_transform(text, size)
    if not values["transform"]:
        matrix = multiply(matrix, parse_transform(attribute))
    if matrix[:4] == IDENTITY[:4] and "%" not in text:  # a shift is the same about any origin
        return matrix
    if style.keyword("transform-box") not in (*_NO_TRANSFORM, "view-box"):
        raise InputError("its transform-box ties its place to a shape that smoothing would change")
    x, y = _origin(style.keyword("transform-origin"), size)
    return multiply(multiply((1, 0, 0, 1, x, y), matrix), (1, 0, 0, 1, -x, -y))
