"""How a line is painted and marked, which is inherited."""

from __future__ import annotations

from typing import NamedTuple

from .cascade import Style
from .declarations import INHERITED_PAINT

# What lies along a path, and would move if its start or its nodes did.
DASHES, START_MARKER, MID_MARKERS, END_MARKER, TEXT_OR_MOTION = 1, 2, 4, 8, 16
ANY_MARKER = START_MARKER | MID_MARKERS | END_MARKER
MARKS = {
    "stroke-dasharray": DASHES,
    "marker-start": START_MARKER,
    "marker-mid": MID_MARKERS,
    "marker-end": END_MARKER,
}
_INHERITS = ("", "inherit", "unset")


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
            text if style.keyword(name) in _INHERITS else style.values[name]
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
    return any(inherited if v in _INHERITS else v not in ("none", "initial", "0") for v in values)
