"""The rules of a document's own style sheets, and the order of their layers."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple, Tuple

from ..document import Element
from .grammar import Specificity, split_list
from .properties import ALWAYS, AT_TIMES, PERHAPS, Declaration, Watched, declarations_of
from .selectors import Matched, Selectors, Step

_STRING = r""""(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?"""
_COMMENT = re.compile(rf"({_STRING}|url\([^)\"']*)|/\*.*?(?:\*/|$)|<!--|-->", re.S)
_TOKEN = re.compile(rf"{_STRING}|url\([^)\"']*|\\.|[{{}};]", re.S)
_AT_RULE = re.compile(r"@(?:-\w+-)?([\w-]+)\s*(.*)", re.S)
_SHAPE_TAG = re.compile(r"(?<![\w.#-])(path|polyline|polygon|line|rect)(?![\w-])")
# The shapes that become paths, and the attributes that they lose.
_CONVERTED = {
    "polyline": "points",
    "polygon": "points",
    "line": "[xy][12]",
    "rect": "r?[xy]|width|height",
}
# Inkscape drops a whole rule for the first of these, and one selector for the second.
_SPOILS_RULE, _SPOILS_SELECTOR = re.compile(r":not\(|[$^*]="), re.compile(r":(is|where)\(")
_IMPORTED_LAYER = re.compile(r"""[\s"')]layer\(([^()]*)\)""", re.I)

UNLAYERED = 0

_Rank = Tuple[Specificity, int, int]  # and the rule's number, and the place in it


def _statements(text: str) -> Iterator[tuple[str, str]]:
    """Yield each piece of text with the {, } or ; that ends it."""
    text, begin = _COMMENT.sub(lambda found: found[1] or "", text), 0
    for token in _TOKEN.finditer(text):
        if token[0] in "{};":
            yield text[begin : token.start()].strip(), token[0]
            begin = token.end()
    yield text[begin:].strip(), ";"


def _when_shown(media: str) -> int:
    kinds = {re.sub("^only ", "", kind.strip()) for kind in media.lower().split(",")}
    return ALWAYS if kinds & {"", "all", "screen"} else AT_TIMES if kinds == {"print"} else PERHAPS


def _as_seen_by(tag: str, selector: str) -> str:
    """Return what a selector asks of this kind of shape, so that two kinds can be compared."""
    marked = _SHAPE_TAG.sub(lambda found: "*" if found[0] == tag else found[0], selector)
    without_others = re.sub(rf"(?<=[(,])\s*{_SHAPE_TAG.pattern}\s*(?=[,)])", "", marked)
    return re.sub(r"(?<=[(,])[\s,]+|,[\s,]*(?=\))", "", without_others)


def _as_inkscape_reads(selectors: str) -> str:
    if _SPOILS_RULE.search(re.sub(_STRING, "", selectors)):
        return ""
    return ",".join(each for each in split_list(selectors) if not _SPOILS_SELECTOR.search(each))


class Layers:
    """A tree of numbered layers. Each is stronger than those in it, and than its elder siblings."""

    def __init__(self) -> None:
        self._inner: list[dict[object, int]] = [{}]

    def declare(self, outer: int, name: str) -> int:
        """Return the layer of this dotted name. No name makes a layer of its own."""
        for part in name.split("."):
            outer = self._inner[outer].setdefault(part.strip() or object(), len(self._inner))
            if outer == len(self._inner):
                self._inner.append({})
        return outer

    def strengths(self) -> dict[int, int]:
        """Zero for the styles that are in no layer, and less for each layer."""
        strongest_first, stack = [], [UNLAYERED]
        while stack:
            strongest_first.append(stack.pop())
            stack += self._inner[strongest_first[-1]].values()
        return {layer: -place for place, layer in enumerate(strongest_first)}


class _Block(NamedTuple):
    declarations: list[Declaration]  # where its own go
    when: int
    owner: str = ""
    layer: int = UNLAYERED


class Sheets:
    def __init__(self, elements: list[Element], watched: Watched, inkscape: bool) -> None:
        self._watched, self._inkscape, self._layers = watched, inkscape, Layers()
        self.selectors = Selectors()
        self.imports = False
        self.styled_by_tag: set[str] = set()  # tags that would look different as a path
        self._rules: list[tuple[str, list[Declaration]]] = []
        self._keyframes: dict[str, list[Declaration]] = {}
        self._ending: dict[Step, dict[Declaration, _Rank]] = {}
        for element in elements:
            self._read("".join(element.itertext()), _when_shown(element.get("media", "")))
        self._strengths = self._layers.strengths()
        for number, (selectors, declarations) in enumerate(self._rules):
            if declarations:
                self.selectors.add(selectors, number)

    def _read(self, text: str, when: int) -> None:
        blocks = [_Block([], when)]
        for piece, end in _statements(text):
            block, at_rule = blocks[-1], _AT_RULE.match(piece)
            kind, rest = (at_rule[1].lower(), at_rule[2]) if at_rule else ("", "")
            if end == "{":
                blocks.append(self._opened(block, kind, rest if kind else piece))
                continue
            self.imports |= kind == "import"
            if kind == "import" and (named := _IMPORTED_LAYER.search(rest)):
                kind, rest = "layer", named[1]
            for name in rest.split(",") if kind == "layer" else ():
                self._layer(block, name)
            found = self._watched.find(piece)
            block.declarations.extend(declarations_of(found, block.when, block.layer))
            if end == "}" and len(blocks) > 1:
                blocks.pop()

    def _layer(self, outer: _Block, name: str) -> int:
        """A layer that is named only for print has no place in the order on a screen."""
        return self._layers.declare(outer.layer, "" if outer.when == AT_TIMES else name)

    def _opened(self, outer: _Block, kind: str, text: str) -> _Block:
        if outer.owner == "ignored" or (self._inkscape and kind in ("layer", "supports")):
            return _Block([], outer.when, "ignored")
        if kind == "keyframes":
            return _Block(self._keyframes.setdefault(text.strip("\"'"), []), AT_TIMES, kind)
        if kind == "layer":
            return outer._replace(layer=self._layer(outer, text))
        if kind:
            own = _when_shown(text) if kind == "media" else PERHAPS
            return outer._replace(when=max(outer.when, own))
        if outer.owner == "keyframes":
            return outer
        # A rule within a rule is matched without its parent.
        when = max(outer.when, PERHAPS * bool(outer.owner))
        return _Block(self._rule(text), when, "rule", outer.layer)

    def _rule(self, selectors: str) -> list[Declaration]:
        if self._inkscape:
            selectors = _as_inkscape_reads(selectors)
        if _SHAPE_TAG.search(selectors) or "[" in selectors or "-of-type" in selectors:
            self._note_tags(split_list(selectors))
        self._rules.append((selectors, []))
        return self._rules[-1][1]

    def _note_tags(self, selectors: list[str]) -> None:
        def matching(tag: str) -> set[str]:
            return {_as_seen_by(tag, s) for s in selectors if tag in _SHAPE_TAG.findall(s)}

        as_path, text = matching("path"), ",".join(selectors)
        for tag, lost in _CONVERTED.items():
            by_geometry = rf"\[\s*(d|{lost})\s*[]=~|^$*]|-of-type"
            if matching(tag) != as_path or re.search(by_geometry, text):
                self.styled_by_tag.add(tag)

    def _ending_at(self, step: Step) -> dict[Declaration, _Rank]:
        """Rules with one selector are merged once, or each element would go through them all."""
        if step not in self._ending:
            last: dict[object, tuple[Declaration, _Rank]] = {}
            for match in sorted(step.ends):
                _, declarations = self._rules[match.rule]
                for place, (name, value, important, when, layer) in enumerate(declarations):
                    when, layer = max(when, match.when), self._strengths[layer]
                    declaration = Declaration(name, value, important, when, layer)
                    rivals = declaration._replace(value="") if when == ALWAYS else declaration
                    last[rivals] = declaration, (match.specificity, match.rule, place)
            self._ending[step] = dict(last.values())
        return self._ending[step]

    def declarations(self, matched: Matched) -> list[Declaration]:
        """Within a layer, the weakest come first."""
        ranked = sorted(
            (rank, declaration._replace(when=max(declaration.when, when)))
            for step, when in matched
            for declaration, rank in self._ending_at(step).items()
        )
        return [declaration for _, declaration in ranked]

    def animated_by(self, animation: str) -> list[Declaration]:
        names = re.findall(r"[\w-]+", animation)
        return [declaration for name in names for declaration in self._keyframes.get(name, [])]
