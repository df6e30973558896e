"""Lengths, transforms and viewports, and the way between a path's coordinates and the page's."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Tuple

import numpy as np

from ..errors import InputError
from ..geometry.curves import Curves
from ..geometry.plane import from_xy
from ..geometry.ragged import Array
from ..options import PX_PER_ANY_UNIT
from .pathdata.tokens import NUMBER
from .styles.properties import PLACING, Style

Matrix = Tuple[float, float, float, float, float, float]  # a b c d e f, as in matrix()
Size = Tuple[float, float]

IDENTITY: Matrix = (1.0, 0.0, 0.0, 1.0, 0.0, 0.0)
DEFAULT_VIEWPORT: Size = (300.0, 150.0)  # what browsers give a drawing that states no size
EXTREME = 1e10  # a scale, or a ratio of scales, beyond which a transform counts as singular

_PX_PER = {**PX_PER_ANY_UNIT, "": 1.0, "em": 16.0, "rem": 16.0, "ex": 8.0, "ch": 8.0}
_NUMBER = re.compile(NUMBER)
_LENGTH = re.compile(rf"({NUMBER})\s*([a-z]*|%)")
# Sizes that only the window or the web page round the drawing can settle.
_UP_TO_THE_VIEWER = re.compile(
    rf"{NUMBER}([sld]?v|cq)(w|h|i|b|min|max)|[a-z-]+\(.*|inherit|initial|unset|\w+-content|auto",
    re.I,
)
_INKSCAPES_SIZE = re.compile(rf"{NUMBER}(px|pt|pc|mm|cm|in|%)?")
_FUNCTION = re.compile(r"([a-zA-Z0-9]+)\s*\(([^()]*)\)[\s,]*")
_DEGREES_PER = {"": 1.0, "deg": 1.0, "grad": 0.9, "rad": 180 / math.pi, "turn": 360.0}
_SIDES = {"left": "0%", "top": "0%", "center": "50%", "right": "100%", "bottom": "100%"}
_NO_TRANSFORM = ("", "none", "initial", "unset", "revert")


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


def _function(name: str, inside: str) -> Matrix | None:
    numbers = _numbers(inside)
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


def _product(text: str, function: Callable[[str, str], Matrix | None]) -> Matrix:
    """Multiply a list of functions, each read from its name and what is in its brackets."""
    matrix, position = IDENTITY, 0
    while position < len(text) and text != "none":
        match = _FUNCTION.match(text, position)
        if match is None or (step := function(match[1], match[2])) is None:
            raise unreadable("transform", text)
        matrix, position = multiply(matrix, step), match.end()
    return matrix


def parse_transform(text: str) -> Matrix:
    return _product(text.strip(), _function)


def fitted(box: list[float], size: Size, aspect: str) -> Matrix:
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
    inner = fitted(box, (width, height), attributes.get("preserveAspectRatio", ""))
    return multiply(matrix, inner), (box[2], box[3])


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


def _css_function(name: str, inside: str, size: Size) -> Matrix | None:
    if not (words := inside.replace(",", " ").split()):
        return None
    if name == "matrix":
        return _function(name, inside)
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


def _origin(text: str, size: Size) -> tuple[float, float]:
    x, y, *_ = ["0", "0"] if text in _NO_TRANSFORM else [*text.split(), "center"]
    if x in ("top", "bottom") or y in ("left", "right"):
        x, y = y, x
    return parse_length(_SIDES.get(x, x), size[0]), parse_length(_SIDES.get(y, y), size[1])


def styled_transform(style: Style, attribute: str, size: Size) -> Matrix:
    """Return an element's whole transform, by CSS and its attribute. Percentages are of `size`."""
    if any(d.name in PLACING for d in style.unsure):
        raise InputError("a style sheet may or may not transform it, so its size is not known")
    values = {name: style.keyword(name) for name in PLACING}
    text = " ".join(
        value if name == "transform" else f"{name}({value})"
        for name, value in values.items()
        if value not in _NO_TRANSFORM
    )
    matrix = _product(text, partial(_css_function, size=size))
    if not values["transform"]:
        matrix = multiply(matrix, parse_transform(attribute))
    if matrix[:4] == IDENTITY[:4] and "%" not in text:  # a shift is the same about any origin
        return matrix
    if style.keyword("transform-box") not in (*_NO_TRANSFORM, "view-box"):
        raise InputError("its transform-box ties its place to a shape that smoothing would change")
    x, y = _origin(style.keyword("transform-origin"), size)
    return multiply(multiply((1, 0, 0, 1, x, y), matrix), (1, 0, 0, 1, -x, -y))


class Frames:
    """One transform per path. Those that are not `usable` are taken as the identity."""

    def __init__(self, matrices: list[Matrix]) -> None:
        distinct = {matrix: i for i, matrix in enumerate(dict.fromkeys(matrices))}
        rows = np.array(list(distinct), float).reshape(-1, 6).T[:, [distinct[m] for m in matrices]]
        with np.errstate(all="ignore"):
            a, b, c, d = rows[:4]
            scale = (np.hypot(a + d, b - c) + np.hypot(a - d, b + c)) / 2
            skew = scale * scale / np.abs(a * d - b * c)
            self.usable = (skew < EXTREME) & (np.abs(np.log(scale)) < np.log(EXTREME))
        self.usable &= (np.abs(rows[4:]) < EXTREME**2).all(axis=0)
        self.rows = np.where(self.usable, rows, np.array(IDENTITY)[:, None])
        self.scale = np.where(self.usable, scale, 1)  # the most that a length grows
        self.skew = np.where(self.usable, skew, 1)  # the most that an angle grows

    def _per_segment(self, curves: Curves, path: Array) -> Array | None:
        rows = self.rows[:, path]
        if (rows == rows[:, :1]).all():
            return None if not len(path) or tuple(rows[:, 0]) == IDENTITY else rows[:, :1]
        return np.repeat(rows, curves.counts, axis=1)

    def to_page(self, curves: Curves, path: Array) -> Curves:
        if (rows := self._per_segment(curves, path)) is None:
            return curves
        (a, b, c, d, e, f), x, y = rows, curves.cubics.real, curves.cubics.imag
        return replace(curves, cubics=from_xy(a * x + c * y + e, b * x + d * y + f))

    def from_page(self, curves: Curves, path: Array) -> Curves:
        if (rows := self._per_segment(curves, path)) is None:
            return curves
        a, b, c, d = rows[:4] / (rows[0] * rows[3] - rows[1] * rows[2])
        x, y = curves.cubics.real - rows[4], curves.cubics.imag - rows[5]
        return replace(curves, cubics=from_xy(d * x - c * y, a * y - b * x))
