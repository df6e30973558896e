"""The points that a curve remembers, as they are stored on its path.

This is a stored format, which `docs/internals/memory.md` defines. A later release has to read it.
"""

from __future__ import annotations

from typing import NamedTuple

from lxml import etree

from .document import Element

PREFIX, NAMESPACE = "smoothpath", "urn:splinecore:smooth-path"
VERSION = "1"
_VERSION, _POINTS, _DRAWN = (f"{{{NAMESPACE}}}{name}" for name in ("version", "points", "drawn"))

etree.register_namespace(PREFIX, NAMESPACE)


class Memory(NamedTuple):
    """Both are path data, in the units that the path had when it was drawn."""

    points: str
    drawn: str


def remembered(element: Element) -> Memory | None:
    if element.get(_VERSION) != VERSION:
        return None
    return Memory(element.get(_POINTS, ""), element.get(_DRAWN, ""))


def remember(element: Element, memory: Memory) -> None:
    element.attrib.update({_VERSION: VERSION, _POINTS: memory.points, _DRAWN: memory.drawn})


def forget(element: Element) -> None:
    if element.get(_VERSION) is not None:
        for name in (_VERSION, _POINTS, _DRAWN):
            element.attrib.pop(name, None)
