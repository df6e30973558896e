"""What the menu stores in a drawing for its next run: a curve's points, and a trace's mark.

This is a stored format, which `docs/internals/memory.md` defines. A later release has to read it.
"""

from __future__ import annotations

import zlib

from lxml import etree

from .document import Document, Element

PREFIX, NAMESPACE = "smoothpath", "urn:splinecore:smooth-path"
VERSION = "1"
_VERSION, _POINTS, _DRAWN = (f"{{{NAMESPACE}}}{name}" for name in ("version", "points", "drawn"))
_TRACE, _DIGEST = (f"{{{NAMESPACE}}}{name}" for name in ("trace", "digest"))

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


def _digest(parts: list[Element]) -> str:
    """Inkscape gives every element an id, and may sort attributes, so neither counts."""
    rows = ((part.tag, *map("=".join, sorted(part.items()))) for part in parts)
    lines = (line for row in rows for line in row if not line.startswith(("id=", _DIGEST)))
    return f"{zlib.crc32(' '.join(lines).encode()):08x}"


def _parts(document: Document, trace: Element) -> list[Element]:
    linked = document.linked(etree.tostring(trace, encoding=str))
    own = [each for each in linked if each.tag.endswith(("Gradient", "clipPath", "mask"))]
    return [part for each in (trace, *own) for part in each.iter("*")]


def succeed(document: Document, image: Element, group: Element, job: str) -> None:
    """Put a new group in place of the job's unedited trace, or else above all of the picture's."""
    group.set(_TRACE, mark := f"{VERSION} {job} {image.get('id')}")
    for old in list(group.itersiblings("{*}g")):
        if old.get(_TRACE, "").split(" ", 2)[2:] == [image.get("id")]:
            old.addnext(group)
        if old.get(_TRACE) == mark and old.get(_DIGEST) == _digest(parts := _parts(document, old)):
            rest = set(document.root.iter("*")).difference(parts)
            texts = (text for each in rest for text in (*each.values(), each.text or ""))
            needed = {part for each in document.linked(" ".join(texts)) for part in each.iter()}
            if needed.isdisjoint(old.iter()):  # or a clone of it would vanish
                for part in set(parts) - needed:
                    part.getparent().remove(part)
                return


def seal(document: Document) -> None:
    """Note what the new traces hold, once their paths and gradients are written."""
    vars(document).pop("by_id", None)
    for group in document.root.iter("{*}g"):
        if group.get(_TRACE) and not group.get(_DIGEST):
            group.set(_DIGEST, _digest(_parts(document, group)))
