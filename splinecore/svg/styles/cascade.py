"""The style of each element: its attributes, the rules that match it, and its own `style`."""

from __future__ import annotations

import re
import sys
from typing import TYPE_CHECKING

from ..document import Document, Element
from .properties import ALWAYS, Declaration, Found, Style, Watched, declarations_of

if TYPE_CHECKING:
    from .selectors import Matched

_XHTML = "{http://www.w3.org/1999/xhtml}"
_INLINE = 1  # the `style` attribute is a layer above all sheets
_NO_RULES: Matched = frozenset()


def _strength(declaration: Declaration) -> tuple[bool, int]:
    """Among what is important, the layers of the sheets count in reverse."""
    if not declaration.important:
        return False, declaration.layer
    return True, sys.maxsize if declaration.layer == _INLINE else -declaration.layer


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

            self._sheets = Sheets(elements, self._watched, inkscape)
            self.unseen |= self._sheets.imports
            self.styled_by_tag = self._sheets.styled_by_tag

    def _matched(self, element: Element) -> Matched:
        if self._sheets is None or self._sheets.selectors.empty:
            return _NO_RULES
        return self._sheets.selectors.match(element)

    def of(self, element: Element) -> Style:
        """An element's parent has to be asked for before it."""
        get, names = element.get, self._watched.attributes.intersection(element.keys())
        attributes = tuple((name, get(name), "") for name in sorted(names)) if names else ()
        key = (attributes, self._matched(element), self._watched.find(get("style", "")))
        if key not in self._known:
            self._known[key] = self._cascade(*key)
        return self._known[key]

    def _cascade(self, attributes: Found, matched: Matched, inline: Found) -> Style:
        css = self._sheets.declarations(matched) if self._sheets else []
        css += declarations_of(inline, layer=_INLINE)
        unsure = [declaration for declaration in css if declaration.when != ALWAYS]
        style = Style({d.name: d.value for d in declarations_of(attributes)}, unsure, {})
        reverted: dict[str, int] = {}  # the layer from which on a property's values do not count
        for name, value, important, when, layer in sorted(css, key=_strength)[::-1]:
            if when != ALWAYS or layer >= reverted.get(name, _INLINE + 1):
                continue
            style.from_css.setdefault(name, important)
            if value.lower() == "revert-layer":
                reverted[name] = layer
            else:
                style.values[name], reverted[name] = value, -sys.maxsize
        if self._sheets:
            style.unsure += self._sheets.animated_by(" ".join(style.possible("animation")))
        return style
