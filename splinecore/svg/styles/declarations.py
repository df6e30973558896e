"""The properties that bear on smoothing, as a `style` attribute or a rule declares them."""

from __future__ import annotations

import re
from typing import NamedTuple, Tuple

MARKERS = ("marker-start", "marker-mid", "marker-end")
_ATTRIBUTES = (*MARKERS, "marker", "stroke-dasharray", "display", "visibility", "transform-origin")
INHERITED_PAINT = ("fill", "stroke", "color", "fill-opacity", "stroke-width")
PLACING = ("translate", "rotate", "scale", "transform")  # in the order in which they compose
_SIZING = ("x", "y", "width", "height", "rx", "ry")
_PAINTING = (*INHERITED_PAINT, "opacity", "stop-color", "stop-opacity")
_ONLY_CSS = (*PLACING, *_SIZING, "transform-box", "d", "animation", "animation-name")
_STANDS_FOR = {"marker": MARKERS, "animation-name": ("animation",)}

# When a declaration holds. Each is less sure than the one before.
ALWAYS = 0
PERHAPS = 1  # it depends on the viewer, or on a selector that is not evaluated here
AT_TIMES = 2  # under the pointer, in print or in an animation, but not as the drawing opens


Found = Tuple[Tuple[str, str, str], ...]  # each name, its value, and a mark if it is important


class Declaration(NamedTuple):
    name: str
    value: str
    important: bool
    when: int
    layer: int = 0  # of the cascade; in a style, a higher one is stronger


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


def declarations_of(found: Found, when: int = ALWAYS, layer: int = 0) -> list[Declaration]:
    return [
        Declaration(each, value.strip(), bool(mark), when, layer)
        for name, value, mark in found
        for each in _STANDS_FOR.get(name.lower()) or [name.lower()]
    ]
