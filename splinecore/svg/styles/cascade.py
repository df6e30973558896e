"""The style of each element: its attributes, the rules that match it, and its own `style`."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..file.document import Document, Element
from .declarations import ALWAYS, Declaration, Found, Watched, declarations_of

if TYPE_CHECKING:
    from .selectors import Match, Reached

_XHTML = "{http://www.w3.org/1999/xhtml}"


@dataclass(eq=False)
class Style:
    """What is said of one element, without what it inherits. Elements that are alike share one."""

    values: dict[str, str]
    unsure: list[Declaration]  # those that hold only perhaps, or at times
    from_css: dict[str, bool]  # the values that no attribute can override: whether important

    def keyword(self, name: str) -> str:
        return self.values.get(name, "").lower()

    def possible(self, name: str) -> list[str]:
        """Return every value that the property may come to have."""
        unsure = [declaration.value for declaration in self.unsure if declaration.name == name]
        return [self.values[name], *unsure] if name in self.values else unsure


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
    def __init__(self, document: Document, colours: bool = True) -> None:
        self._watched = Watched(colours)
        self._sheets, self._known = None, dict[object, Style]()
        self._reached: dict[Element, Reached] = {}
        self.unseen = _links_a_sheet(document)  # a style sheet lies in another file
        self.styled_by_tag: set[str] = set()  # tags that would look different as a path
        if elements := list(document.root.iter(document.namespace + "style", _XHTML + "style")):
            from .sheets import Sheets  # most drawings have none

            self._sheets = Sheets(elements, self._watched)
            self.unseen |= self._sheets.imports
            self.styled_by_tag = self._sheets.styled_by_tag

    def _matches(self, element: Element) -> tuple[Match, ...]:
        if self._sheets is None or self._sheets.selectors.empty:
            return ()
        selectors = self._sheets.selectors
        reached = selectors.enter(element, self._reached.get(element.getparent(), selectors.start))
        if len(element):
            self._reached[element] = reached
        return reached.matches()

    def of(self, element: Element) -> Style:
        """An element's parent has to be asked for before it."""
        get, names = element.get, self._watched.attributes.intersection(element.keys())
        attributes = tuple((name, get(name), "") for name in sorted(names)) if names else ()
        key = (attributes, self._matches(element), self._watched.find(get("style", "")))
        if key not in self._known:
            self._known[key] = self._cascade(*key)
        return self._known[key]

    def _cascade(self, attributes: Found, matches: tuple[Match, ...], inline: Found) -> Style:
        css = self._sheets.declarations(matches) if self._sheets else []
        css += declarations_of(inline)
        style = Style({d.name: d.value for d in declarations_of(attributes)}, [], {})
        for declaration in css:
            name, value, important, when = declaration
            if when != ALWAYS:
                style.unsure.append(declaration)
            elif important or not style.from_css.get(name):
                style.values[name], style.from_css[name] = value, important
        if self._sheets:
            style.unsure += self._sheets.animated_by(" ".join(style.possible("animation")))
        return style
