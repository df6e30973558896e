"""The style of each element: its attributes, the rules that match it, and its own `style`."""

from __future__ import annotations

import re

from ..document import Document, Element
from .properties import Found, Style, Watched, declarations_of

_XHTML = "{http://www.w3.org/1999/xhtml}"


def _links_a_sheet(document: Document) -> bool:
    root = document.root
    instructions = (*root.itersiblings(preceding=True), *root.itersiblings())
    return any(
        getattr(node, "target", "") == "xml-stylesheet"
        and not re.search(r"""href\s*=\s*["']#""", node.text or "")
        for node in instructions
    ) or any(
        "stylesheet" in link.get("rel", "").lower()
        for link in root.iter(_XHTML + "link", document.namespace + "link")
    )


class Styles:
    def __init__(self, document: Document, colours: bool = True, inkscape: bool = False) -> None:
        self._watched = Watched(colours)
        self._sheets = None
        self._known: dict[object, Style] = {}
        self.unseen = _links_a_sheet(document)  # a style sheet lies in another file
        self.styled_by_tag: set[str] = set()  # tags that would look different as a path
        if elements := list(document.root.iter(document.namespace + "style", _XHTML + "style")):
            from .sheets import Sheets  # most drawings have none

            self._sheets = Sheets(document.root, elements, self._watched, inkscape)
            self.unseen |= self._sheets.imports
            self.styled_by_tag = self._sheets.styled_by_tag

    def of(self, element: Element) -> Style:
        get, names = element.get, self._watched.attributes.intersection(element.keys())
        attributes = tuple((name, get(name), "") for name in sorted(names)) if names else ()
        matched = tuple(self._sheets.matched.get(element, ())) if self._sheets else ()
        key = (attributes, matched, self._watched.find(get("style", "")))
        if key not in self._known:
            self._known[key] = self._cascade(*key)
        return self._known[key]

    def _cascade(self, attributes: Found, matched: tuple, inline: Found) -> Style:
        css = (self._sheets.declarations(matched) if self._sheets else []) + declarations_of(inline)
        unsure = [declaration for declaration in css if not declaration.sure]
        style = Style({d.name: d.value for d in declarations_of(attributes)}, unsure, {})
        for name, value, important, sure in sorted(css, key=lambda d: d.important):
            if sure:
                style.values[name], style.from_css[name] = value, important
        if self._sheets and style.possible("animation"):
            style.unsure += self._sheets.animated()
        return style
