"""The rules of a document's own style sheets, matched by cssselect.

A rule that may or may not hold, or whose selector is beyond cssselect, is unsure. An object that
such a rule could move or reshape is skipped.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import cssselect
from lxml import etree

from ..document import Element
from .properties import PLACING, Declaration, Watched, declarations_of

_STRING = r""""(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?"""
_COMMENT = re.compile(rf"({_STRING}|url\([^)\"']*)|/\*.*?(?:\*/|$)|<!--|-->", re.S)
_TOKEN = re.compile(rf"{_STRING}|url\([^)\"']*|\\.|[{{}};]", re.S)
_SHAPE_TAG = re.compile(r"(?<![\w.#-])(path|polyline|polygon|line|rect)(?![\w-])")
_BY_GEOMETRY = re.compile(r"\[\s*(d|points|r?[xy][12]?|width|height)\s*[]=~|^$*]|-of-type")
_NOT_IN_INKSCAPE = re.compile(r":(not|is|where)\(|[$^*]=|^@(layer|supports)")
_ON_SCREEN = re.compile(r"(@media\s+)?(only\s+)?(all|screen)?", re.I)
MOST_TESTS = 20_000_000  # of an element against a selector that is more than a class or an id


class _Translator(cssselect.GenericTranslator):
    def xpath_element(self, selector: Any) -> Any:
        """Match a tag in any namespace, as a sheet without one does."""
        every = self.xpathexpr_cls(element="*")
        tag = selector.element
        return every.add_condition(f"local-name() = {self.xpath_literal(tag)}") if tag else every


class _Rule(NamedTuple):
    selectors: str  # empty for a block that holds no declarations of its own
    declarations: list[Declaration]
    sure: bool
    ignored: bool = False


def _statements(text: str) -> Iterator[tuple[str, str]]:
    """Yield each piece of text with the {, } or ; that ends it."""
    text, begin = _COMMENT.sub(lambda found: found[1] or "", text), 0
    for token in _TOKEN.finditer(text):
        if token[0] in "{};":
            yield text[begin : token.start()].strip(), token[0]
            begin = token.end()
    yield text[begin:].strip(), ";"


class Sheets:
    def __init__(
        self, root: Element, elements: list[Element], watched: Watched, inkscape: bool
    ) -> None:
        self._root, self._watched, self._inkscape = root, watched, inkscape
        self.imports = False
        self.keyframes: list[Declaration] = []  # of all animations
        self.styled_by_tag: set[str] = set()  # tags that would look different as a path
        self._rules: list[_Rule] = []
        for element in elements:
            self._read("".join(element.itertext()), element.get("media", "").strip())
        self._by_name: dict[str, list[Element]] = defaultdict(list)
        for element in root.xpath("//*[@class or @id]") if self._rules else ():
            for name in (
                "#" + element.get("id", ""),
                *("." + c for c in element.get("class", "").split()),
            ):
                self._by_name[name].append(element)
        self._searches_left = MOST_TESTS // int(root.xpath("count(//*)"))
        self.for_all: list[Declaration] = []  # of the rules that could not be matched
        self.matched: dict[Element, list[tuple[tuple[int, ...], int]]] = defaultdict(list)
        for number, rule in enumerate(self._rules):
            self._note_tags(rule.selectors)
            if rule.declarations:
                self._match(rule, number)

    def _read(self, text: str, media: str) -> None:
        blocks = [self._opened(_Rule("", [], True), f"@media {media or 'all'}")]
        for piece, end in _statements(text):
            if end == "{":
                blocks.append(self._opened(blocks[-1], piece))
                continue
            self.imports |= piece.lower().startswith("@import")
            blocks[-1].declarations.extend(
                declarations_of(self._watched.find(piece), blocks[-1].sure)
            )
            if end == "}" and len(blocks) > 1:
                blocks.pop()

    def _opened(self, outer: _Rule, text: str) -> _Rule:
        unread = self._inkscape and _NOT_IN_INKSCAPE.search(re.sub(_STRING, "", text))
        if outer.ignored or unread or re.fullmatch(r"(?i)@media\s+print", text):
            return _Rule("", [], False, True)
        if outer.declarations is self.keyframes or re.match(r"(?i)@[\w-]*keyframes", text):
            return _Rule("", self.keyframes, False)
        if text.startswith("@"):
            return outer._replace(sure=outer.sure and bool(_ON_SCREEN.fullmatch(text)))
        # A rule within a rule is matched without its parent.
        self._rules.append(_Rule(text, [], outer.sure and not outer.selectors))
        return self._rules[-1]

    def _note_tags(self, selectors: str) -> None:
        def asked_of(tag: str) -> set[str]:
            own = (part for part in selectors.split(",") if tag in _SHAPE_TAG.findall(part))
            return {re.sub(rf"\b{tag}\b", "*", part).strip() for part in own}

        if _SHAPE_TAG.search(selectors) or _BY_GEOMETRY.search(selectors):
            for tag in ("polyline", "polygon", "line", "rect"):
                if asked_of(tag) != asked_of("path") or _BY_GEOMETRY.search(selectors):
                    self.styled_by_tag.add(tag)

    def _selected(self, selectors: str) -> Iterator[tuple[tuple[int, ...], list[Element]]]:
        """Yield each selector's specificity and its elements."""
        # Illustrator writes thousands of classes, and a search for each would take minutes.
        names = [name.strip() for name in selectors.split(",")]
        if all(re.fullmatch(r"[.#][\w-]+", name) for name in names):
            yield from (
                ((name[0] == "#", name[0] == ".", 0), self._by_name[name]) for name in names
            )
            return
        for selector in cssselect.parse(selectors):
            self._searches_left -= 1
            if self._searches_left < 0:
                raise cssselect.SelectorError
            if not selector.pseudo_element:
                yield (
                    selector.specificity(),
                    self._root.xpath(_Translator().selector_to_xpath(selector)),
                )

    def _match(self, rule: _Rule, number: int) -> None:
        try:
            for specificity, elements in list(self._selected(rule.selectors)):
                for element in elements:
                    self.matched[element].append((specificity, number))
        except (cssselect.SelectorError, etree.XPathError, RecursionError):
            self.for_all += [declaration._replace(sure=False) for declaration in rule.declarations]

    def declarations(self, matched: tuple[tuple[tuple[int, ...], int], ...]) -> list[Declaration]:
        """The weakest come first."""
        return self.for_all + [
            each for _, rule in sorted(matched) for each in self._rules[rule].declarations
        ]

    def animated(self) -> list[Declaration]:
        """An object that an animation moves is measured as the drawing opens."""
        return [declaration for declaration in self.keyframes if declaration.name not in PLACING]
