"""Rectangles as paths, and what would make one look different as a path."""

from __future__ import annotations

import re

from ..file.document import Element
from ..styles.cascade import Style
from .transforms import Size, parse_length

GEOMETRY = ("x", "y", "width", "height", "rx", "ry")
SHARP = 1e-4  # of the shorter side: a smaller radius is left over from rounding

_FIXED_LENGTH = re.compile(r"[0-9.](px|pt|pc|mm|cm|in)?$")
_FONT_UNIT = re.compile(r"(em|ex|ch)\s*$", re.I)


def _lengths(element: Element, names: tuple[str, ...], size: Size) -> list[float]:
    texts = (element.get(name, "").strip() for name in names)
    return [
        parse_length(t, whole) if t not in ("", "auto") else -1 for t, whole in zip(texts, size)
    ]


def is_rounded(element: Element, size: Size, inkscape: bool) -> bool:
    """A radius that is missing or negative is the other one. To Inkscape, so is one of 0."""
    radii = _lengths(element, GEOMETRY[4:], size)
    given = [radius for radius in radii if radius > 0 or (radius == 0 and not inkscape)]
    return min(given, default=0) > max(0, SHARP * min(_lengths(element, GEOMETRY[2:4], size)))


def outline(element: Element, size: Size) -> str:
    """Start where SVG does, so that dashes stay in step. With no area it is not drawn at all."""
    x, y = (parse_length(element.get(name) or "0", whole) for name, whole in zip("xy", size))
    width, height = _lengths(element, GEOMETRY[2:4], size)
    return f"M{x!r} {y!r}H{x + width!r}V{y + height!r}H{x!r}Z" if min(width, height) > 0 else ""


def _page_has_a_size(root: Element) -> bool:
    sizes = (root.get(name, "") for name in ("width", "height"))
    return bool(root.get("viewBox")) or all(_FIXED_LENGTH.search(size) for size in sizes)


def why_unsettled(element: Element, style: Style, root: Element) -> str:
    """Say why its attributes do not settle its outline, if they do not."""
    if any(map(style.possible, GEOMETRY)):
        return "CSS may set its size"
    texts = [element.get(name, "") for name in GEOMETRY]
    if any(map(_FONT_UNIT.search, texts)):
        return "its size depends on a font"
    if "%" in "".join(texts) and not _page_has_a_size(root):
        return "its size depends on the window"
    return ""
