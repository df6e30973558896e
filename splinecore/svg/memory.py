"""The points that a curve remembers, as they are stored on its path.

This is a stored format, which `docs/internals/memory.md` defines. A later release has to read it.
"""

from __future__ import annotations

from lxml import etree

from .document import Element

PREFIX, NAMESPACE = "smoothpath", "urn:splinecore:smooth-path"
VERSION = "1"
_VERSION, _POINTS, _DRAWN = (f"{{{NAMESPACE}}}{name}" for name in ("version", "points", "drawn"))

etree.register_namespace(PREFIX, NAMESPACE)


def remembered(element: Element) -> tuple[str, str]:
    """Return the path data of the points and of what was drawn, or nothing for both."""
    if element.get(_VERSION) != VERSION:
        return "", ""
    return element.get(_POINTS, ""), element.get(_DRAWN, "")


def remember(element: Element, points: str, drawn: str) -> None:
    """A path that is just its points has nothing to remember, and forgets what it had."""
    if points != drawn:
        element.attrib.update({_VERSION: VERSION, _POINTS: points, _DRAWN: drawn})
    elif element.get(_VERSION) is not None:
        for name in (_VERSION, _POINTS, _DRAWN):
            element.attrib.pop(name, None)
