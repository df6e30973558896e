"""Lengths, transforms and viewports, by the SVG specification."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from typing import Tuple

from ...errors import InputError
from ...options import PX_PER_ANY_UNIT
from ..pathdata.tokens import NUMBER

Matrix = Tuple[float, float, float, float, float, float]  # a b c d e f, as in matrix()
Size = Tuple[float, float]

IDENTITY: Matrix = (1.0, 0.0, 0.0, 1.0, 0.0, 0.0)
DEFAULT_VIEWPORT: Size = (300.0, 150.0)  # what browsers give a drawing that states no size

_PX_PER = {**PX_PER_ANY_UNIT, "": 1.0, "em": 16.0, "rem": 16.0, "ex": 8.0, "ch": 8.0}
_NUMBER = re.compile(NUMBER)
_LENGTH = re.compile(rf"({NUMBER})\s*([a-z]*|%)")
# Sizes that only the window or the web page round the drawing can settle.
_UP_TO_THE_VIEWER = re.compile(
    rf"{NUMBER}([sld]?v|cq)(w|h|i|b|min|max)|[a-z-]+\(.*|inherit|initial|unset|\w+-content|auto",
    re.I,
)
_INKSCAPES_SIZE = re.compile(rf"{NUMBER}(px|pt|pc|mm|cm|in|%)?")
_FUNCTION = re.compile(r"([a-zA-Z]+)\s*\(([^()]*)\)[\s,]*")


def unreadable(what: str, text: str) -> InputError:
    return InputError(f"the {what} {text[:60]!r} cannot be read")


def parse_length(text: str, whole: float) -> float:
    """Return a length in user units. A percentage is of `whole`."""
    match = _LENGTH.fullmatch(text.strip().lower())
    if match and (match[2] == "%" or match[2] in _PX_PER):
        length = float(match[1]) * _PX_PER.get(match[2], whole / 100)
        if math.isfinite(length):
            return length
    raise unreadable("length", text)


def _numbers(text: str) -> list[float]:
    """Return a list of numbers; an empty one if the text holds anything else."""
    numbers = [float(word) for word in _NUMBER.findall(text)]
    clean = not _NUMBER.sub("", text).strip(" \t\r\n,")
    return numbers if clean and all(map(math.isfinite, numbers)) else []


def multiply(outer: Matrix, inner: Matrix) -> Matrix:
    a, b, c, d, e, f = outer
    g, h, i, j, k, m = inner
    x, y = a * k + c * m + e, b * k + d * m + f
    return (a * g + c * h, b * g + d * h, a * i + c * j, b * i + d * j, x, y)


def rotation(degrees: float, x: float = 0.0, y: float = 0.0) -> Matrix:
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    if degrees % 90 == 0:  # so that level lines stay exactly level
        cos, sin = round(cos), round(sin)
    return (cos, sin, -sin, cos, x - cos * x + sin * y, y - sin * x - cos * y)


def _function(name: str, numbers: list[float]) -> Matrix | None:
    if name == "matrix" and len(numbers) == 6:
        a, b, c, d, e, f = numbers
        return (a, b, c, d, e, f)
    if name == "translate" and len(numbers) in (1, 2):
        return (1, 0, 0, 1, numbers[0], sum(numbers[1:]))
    if name == "scale" and len(numbers) in (1, 2):
        return (numbers[0], 0, 0, numbers[-1], 0, 0)
    if name == "rotate" and len(numbers) in (1, 3):
        return rotation(*numbers)
    if name in ("skewX", "skewY") and len(numbers) == 1:
        slope = math.tan(math.radians(numbers[0]))
        return (1, 0, slope, 1, 0, 0) if name == "skewX" else (1, slope, 0, 1, 0, 0)
    return None


def parse_transform(text: str) -> Matrix:
    text = text.strip()
    matrix, position = IDENTITY, 0
    while position < len(text) and text != "none":
        match = _FUNCTION.match(text, position)
        step = _function(match[1], _numbers(match[2])) if match else None
        if match is None or step is None:
            raise unreadable("transform", text)
        matrix, position = multiply(matrix, step), match.end()
    return matrix


def _fitted(box: list[float], size: Size, aspect: str) -> Matrix:
    """Map a viewBox to a viewport, as `preserveAspectRatio` says."""
    sx, sy = size[0] / box[2], size[1] / box[3]
    if "none" not in aspect:
        sx = sy = max(sx, sy) if "slice" in aspect else min(sx, sy)
    x, y = (0 if f"{a}Min" in aspect else 1 if f"{a}Max" in aspect else 0.5 for a in "xY")
    left, top = x * (size[0] - box[2] * sx), y * (size[1] - box[3] * sy)
    return (sx, 0, 0, sy, left - box[0] * sx, top - box[1] * sy)


def viewport(
    attributes: Mapping[str, str], outer: Size | None, inkscape: bool = False
) -> tuple[Matrix, Size]:
    """Return an `svg` element's transform and the size that percentages inside it refer to.

    `outer` is that size for its parent, and None for the root. To Inkscape, a root's size that is
    missing or in another unit is 100%; a browser takes it from the other size.
    """
    box = _numbers(attributes.get("viewBox", ""))
    if len(box) != 4 or min(box[2:]) <= 0:  # viewers ignore such a viewBox
        box = []
    whole = outer or ((box[2], box[3]) if box else DEFAULT_VIEWPORT)
    texts = [attributes.get(name, "").strip() or "auto" for name in ("width", "height")]
    if outer is None and inkscape:
        texts = [text if _INKSCAPES_SIZE.fullmatch(text) else "100%" for text in texts]
    elif outer is None:
        texts = ["auto" if _UP_TO_THE_VIEWER.fullmatch(text) else text for text in texts]
    width, height = (w if t == "auto" else parse_length(t, w) for t, w in zip(texts, whole))
    if outer is None and box and texts.count("auto") == 1:
        scale = height / box[3] if texts[0] == "auto" else width / box[2]
        width, height = box[2] * scale, box[3] * scale
    matrix = IDENTITY
    if outer is not None:
        x, y = (parse_length(attributes.get(name, "0"), w) for name, w in zip("xy", outer))
        matrix = (1, 0, 0, 1, x, y)
    if not box:
        return matrix, (width, height)
    fitted = _fitted(box, (width, height), attributes.get("preserveAspectRatio", ""))
    return multiply(matrix, fitted), (box[2], box[3])
