"""The rules of a document's own style sheets."""

import re
from collections.abc import Iterator

from ..file.document import Element
from .declarations import ALWAYS, AT_TIMES, PERHAPS, Declaration, Watched, declarations_of
from .selectors import Match, Selectors

_STRING = r""""(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?"""
_COMMENT = re.compile(rf"({_STRING}|url\([^)\"']*)|/\*.*?(?:\*/|$)|<!--|-->", re.S)
_TOKEN = re.compile(rf"{_STRING}|url\([^)\"']*|\\.|[{{}};]", re.S)
_AT_RULE = re.compile(r"@(?:-\w+-)?([\w-]+)\s*(.*)", re.S)
_SHAPE_TAG = re.compile(r"(?<![\w.#-])(path|polyline|polygon|line)(?![\w-])")
_BY_GEOMETRY = re.compile(r"\[\s*(d|points|[xy][12])\s*[]=~|^$*]|-of-type")
_CONVERTED = ("polyline", "polygon", "line")


def _statements(text: str) -> Iterator[tuple[str, str]]:
    """Yield each piece of text with the {, } or ; that ends it."""
    text, begin = _COMMENT.sub(lambda found: found[1] or "", text), 0
    for token in _TOKEN.finditer(text):
        if token[0] in "{};":
            yield text[begin : token.start()].strip(), token[0]
            begin = token.end()
    yield text[begin:].strip(), ";"


def _when_shown(media: str) -> int:
    kinds = {kind.strip().removeprefix("only ") for kind in media.lower().split(",")}
    return ALWAYS if kinds & {"", "all", "screen"} else AT_TIMES if kinds == {"print"} else PERHAPS


class Sheets:
    def __init__(self, elements: list[Element], watched: Watched) -> None:
        self._watched = watched
        self.selectors = Selectors()
        self.imports = False
        self.styled_by_tag: set[str] = set()  # tags that would look different as a path
        self._rules: list[tuple[str, list[Declaration]]] = []
        self._keyframes: dict[str, list[Declaration]] = {}
        for element in elements:
            self._read("".join(element.itertext()), _when_shown(element.get("media", "")))
        for number, (selectors, declarations) in enumerate(self._rules):
            if declarations:
                self.selectors.add(selectors, number)

    def _read(self, text: str, when: int) -> None:
        # For each open block: where its declarations go, when they hold, and whose it is.
        blocks: list[tuple[list[Declaration], int, str]] = [([], when, "")]
        for piece, end in _statements(text):
            declarations, when, owner = blocks[-1]
            at_rule = _AT_RULE.match(piece)
            kind, rest = (at_rule[1].lower(), at_rule[2]) if at_rule else ("", "")
            if end != "{":
                self.imports |= kind == "import"
                declarations += declarations_of(self._watched.find(piece), when)
                if end == "}" and len(blocks) > 1:
                    blocks.pop()
            elif kind == "keyframes":
                blocks.append((self._keyframes.setdefault(rest.strip("\"'"), []), AT_TIMES, kind))
            elif kind:
                own = _when_shown(rest) if kind == "media" else PERHAPS * (kind != "layer")
                blocks.append((declarations, max(when, own), owner))
            elif owner == "keyframes":
                blocks.append(blocks[-1])
            else:  # a rule within a rule is matched without its parent
                blocks.append((self._rule(piece), max(when, PERHAPS * bool(owner)), "rule"))

    def _rule(self, selectors: str) -> list[Declaration]:
        if _SHAPE_TAG.search(selectors) or _BY_GEOMETRY.search(selectors):
            self._note_tags({part.strip() for part in selectors.split(",")})
        self._rules.append((selectors, []))
        return self._rules[-1][1]

    def _note_tags(self, selectors: set[str]) -> None:
        def matching(tag: str) -> set[str]:
            return {_SHAPE_TAG.sub("*", s) for s in selectors if tag in _SHAPE_TAG.findall(s)}

        by_geometry = any(map(_BY_GEOMETRY.search, selectors))
        as_path = matching("path")
        self.styled_by_tag.update(t for t in _CONVERTED if by_geometry or matching(t) != as_path)

    def declarations(self, matches: tuple[Match, ...]) -> list[Declaration]:
        return [
            declaration._replace(when=max(declaration.when, match.when))
            for match in matches
            for declaration in self._rules[match.rule][1]
        ]

    def animated_by(self, animation: str) -> list[Declaration]:
        names = re.findall(r"[\w-]+", animation)
        return [declaration for name in names for declaration in self._keyframes.get(name, [])]
