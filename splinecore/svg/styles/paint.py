"""How a line is painted and marked, which is inherited."""

from typing import NamedTuple

from .cascade import Style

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
    fill: str = "black"
    stroked: bool = False
    marks: int = 0

    def under(self, style: Style) -> "Paint":
        """Return the paint of a child with this style. What may be there counts as there."""
        fill = self.fill if style.keyword("fill") in _INHERITS else style.values["fill"]
        marks = sum(mark for name, mark in MARKS.items() if _set(style, name, self.marks & mark))
        return Paint(fill, _set(style, "stroke", self.stroked), marks)


def _set(style: Style, name: str, inherited: int) -> bool:
    values = [style.keyword(name), *map(str.lower, style.possible(name) if style.unsure else ())]
    return any(inherited if v in _INHERITS else v not in ("none", "initial", "0") for v in values)
