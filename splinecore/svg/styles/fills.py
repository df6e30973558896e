"""Which objects are filled, and which have the same colour, however it is given."""

from __future__ import annotations

import re

import numpy as np

from ...geometry.ragged import Array
from ..document import Document, Element, linked_id
from .cascade import Styles
from .properties import INHERITS, Paint, parse_opacity

_NAMES = {"black": "#000000", "white": "#ffffff", "transparent": "none"}
_URL = re.compile(r"""url\(\s*["']?#?([^\s"')]*)""", re.I)
_MOST_LINKS = 16  # from one gradient to the next; more go round in a circle


def spelled_out(colour: str, paint: Paint) -> str:
    colour = paint.color if colour.lower() == "currentcolor" else colour
    colour = "".join(colour.lower().split())
    if re.fullmatch(r"#[0-9a-f]{3}", colour):
        return "#" + "".join(2 * digit for digit in colour[1:])
    if found := re.fullmatch(r"rgb\((\d{1,3}),(\d{1,3}),(\d{1,3})\)", colour):
        return "#" + "".join(f"{int(part):02x}" for part in found.groups())
    return _NAMES.get(colour, colour)


def _stops(document: Document, name: str) -> list[Element]:
    """A gradient without stops of its own has those of the one that it links to."""
    for _ in range(_MOST_LINKS):
        if (gradient := document.by_id.get(name)) is None:
            break
        if stops := gradient.findall(document.namespace + "stop"):
            return stops
        name = linked_id(gradient)
    return []


def given_fills(
    document: Document, elements: list[Element], inkscape: bool, name: str = "fill"
) -> list[str]:
    """Return the property that each has or inherits; an empty one where the drawing gives none."""
    styles, known = Styles(document, inkscape=inkscape), {None: ""}
    for element in elements:
        ancestors = () if element.getparent() in known else element.iterancestors()
        for each in [*reversed(list(ancestors)), element]:
            own = styles.of(each).keyword(name)
            known[each] = known[each.getparent()] if own in INHERITS else own
    return [known[element] for element in elements]


def _stop_colour(stop: Element, styles: Styles) -> tuple[str, float]:
    paint = Paint()
    for element in [*reversed(list(stop.iterancestors())), stop]:
        paint = paint.under(style := styles.of(element))
    colour = spelled_out(style.keyword("stop-color") or "black", paint)
    return colour, parse_opacity(style.keyword("stop-opacity"))


def fill_numbers(document: Document, paints: list[Paint], inkscape: bool) -> Array:
    """Return a number for each fill, with its opacity; −1 if it is no flat colour.

    A gradient of one colour, such as a swatch, is flat. No tracer draws any other.
    """
    styles: Styles | None = None
    numbers: dict[tuple[str, float], int] = {}
    of_paint = {}
    for paint in dict.fromkeys(paints):
        colour, opacity = spelled_out(paint.fill, paint), 1.0
        if link := _URL.match(paint.fill):
            styles = styles or Styles(document, inkscape=inkscape)
            stops = {_stop_colour(stop, styles) for stop in _stops(document, link[1])}
            colour, opacity = stops.pop() if len(stops) == 1 else ("none", 0)
        opacity = round(opacity * paint.opacity * parse_opacity(paint.fill_opacity), 3)
        shows = colour != "none" and opacity > 0
        of_paint[paint] = numbers.setdefault((colour, opacity), len(numbers)) if shows else -1
    return np.array([of_paint[paint] for paint in paints], np.intp)
