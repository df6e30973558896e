"""The properties that bear on smoothing: as declared, as an element has them, and as inherited."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import NamedTuple, Tuple

MARKERS = ("marker-start", "marker-mid", "marker-end")
_ATTRIBUTES = (*MARKERS, "marker", "stroke-dasharray", "display", "visibility", "transform-origin")
INHERITED_PAINT = ("fill", "stroke", "color", "fill-opacity", "stroke-width")
PLACING = ("translate", "rotate", "scale", "transform")  # in the order in which they compose
_SIZING = ("x", "y", "width", "height", "rx", "ry")
BLENDING = ("opacity", "clip-path", "mask", "filter", "mix-blend-mode")
_PAINTING = (*INHERITED_PAINT, *BLENDING, "fill-rule", "stop-color", "stop-opacity")
_ONLY_CSS = (
    *PLACING,
    *_SIZING,
    "transform-box",
    "d",
    "animation",
    "animation-name",
    "offset",
    "offset-path",
)
_STANDS_FOR = {"marker": MARKERS, "animation-name": ("animation",), "offset-path": ("offset",)}

# What lies along a path, and would move if its start or its nodes did.
DASHES, START_MARKER, MID_MARKERS, END_MARKER, TEXT_OR_MOTION = 1, 2, 4, 8, 16
ANY_MARKER = START_MARKER | MID_MARKERS | END_MARKER
MARKS = {
    "stroke-dasharray": DASHES,
    "marker-start": START_MARKER,
    "marker-mid": MID_MARKERS,
    "marker-end": END_MARKER,
}
INHERITS = ("", "inherit", "unset")

Found = Tuple[Tuple[str, str, str], ...]  # each name, its value, and a mark if it is important


class Declaration(NamedTuple):
    name: str
    value: str
    important: bool
    sure: bool  # it holds whatever the viewer, and its selector was understood


class Watched:
    """Colours are read only on request: they differ from object to object, which costs time."""

    def __init__(self, colours: bool) -> None:
        self.attributes = frozenset(_ATTRIBUTES + _PAINTING * colours)
        names = "|".join((*sorted(self.attributes), *_ONLY_CSS))
        self._declaration = re.compile(rf";\s*({names})\s*:([^;!]*)(!?)", re.I)

    def find(self, text: str) -> Found:
        if "/*" in text:
            text = re.sub(r"/\*.*?(\*/|$)", "", text, flags=re.S)
        return tuple(self._declaration.findall(";" + text)) if text else ()


def declarations_of(found: Found, sure: bool = True) -> list[Declaration]:
    return [
        Declaration(each, value.strip(), bool(mark), sure)
        for name, value, mark in found
        for each in _STANDS_FOR.get(name.lower()) or [name.lower()]
    ]


@dataclass(eq=False)
class Style:
    """What is said of one element, without what it inherits. Elements that are alike share one."""

    values: dict[str, str]
    unsure: list[Declaration]  # those that may or may not hold
    from_css: dict[str, bool]  # the values that no attribute can override: whether important

    def keyword(self, name: str) -> str:
        return self.values.get(name, "").lower()

    def possible(self, name: str) -> list[str]:
        """Return every value that the property may come to have."""
        unsure = [declaration.value for declaration in self.unsure if declaration.name == name]
        return [self.values[name], *unsure] if name in self.values else unsure


class Paint(NamedTuple):
    """It begins with the texts of `INHERITED_PAINT`."""

    fill: str = "black"
    stroke: str = "none"
    color: str = "black"
    fill_opacity: str = "1"
    stroke_width: str = "1"
    opacity: float = 1.0  # with that of the groups round it
    stroked: bool = False
    marks: int = 0

    def under(self, style: Style) -> Paint:
        """Return the paint of a child with this style. What may be there counts as there."""
        fill, stroke, color, fill_opacity, width = (
            text if style.keyword(name) in INHERITS else style.values[name]
            for name, text in zip(INHERITED_PAINT, self[:5])
        )
        color = self.color if color.lower() == "currentcolor" else color
        opacity = self.opacity * parse_opacity(style.keyword("opacity"))
        marks = sum(mark for name, mark in MARKS.items() if _set(style, name, self.marks & mark))
        stroked = _set(style, "stroke", self.stroked)
        return Paint(fill, stroke, color, fill_opacity, width, opacity, stroked, marks)


def parse_opacity(text: str) -> float:
    try:
        return min(1.0, max(0.0, float(text.rstrip("%")) / (100 if "%" in text else 1)))
    except ValueError:
        return 1.0


def _set(style: Style, name: str, inherited: int) -> bool:
    values = [style.keyword(name), *map(str.lower, style.possible(name) if style.unsure else ())]
    return any(inherited if v in INHERITS else v not in ("none", "initial", "0") for v in values)
