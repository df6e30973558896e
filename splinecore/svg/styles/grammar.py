"""The text of a selector, taken apart."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Tuple

from .properties import ALWAYS, AT_TIMES, PERHAPS

DEEPEST = 16  # lists within lists; a deeper one is not evaluated

_NAME = r"(?:[\w-]|\\.)+"
_BRACKETS = r"""\[(?:"[^"]*"|'[^']*'|[^\]])*\]?"""
_PART = re.compile(rf"\s*[>+~]\s*|\s+|{_BRACKETS}|[\w-]*\||::?{_NAME}|[.#]?{_NAME}|.", re.S)
_ATTRIBUTE = re.compile(
    r"""\[\s*(?:[\w*-]*\|)?([\w-]+)\s*(?:([~|^$*]?=)\s*(?:"([^"]*)"|'([^']*)'|([\w-]+))\s*)?\]"""
)
_STATES = re.compile(r":(hover|active|focus[\w-]*|target|visited|checked|before|after|:.*)", re.I)
_LISTS = (":is", ":where", ":not")

AttributeTest = Tuple[str, str, str]  # name, operator, text; the last two empty if any value does
Specificity = Tuple[int, int, int]


@dataclass
class Compound:
    """What one element has to be."""

    child: bool = False  # of the element before, and not just a descendant
    names: set[str] = field(default_factory=set)  # a tag, .classes, an #id and :root
    attributes: set[AttributeTest] = field(default_factory=set)
    one_of: list[list[Selector]] = field(default_factory=list)
    none_of: list[list[Selector]] = field(default_factory=list)


@dataclass
class Selector:
    """What is not understood is left out, so that it matches more, and holds only perhaps."""

    compounds: list[Compound] = field(default_factory=lambda: [Compound()])
    when: int = ALWAYS
    specificity: Specificity = (0, 0, 0)

    def weigh(self, ids: int, classes: int, tags: int) -> None:
        a, b, c = self.specificity
        self.specificity = (a + ids, b + classes, c + tags)


def _parts(text: str) -> list[str]:
    """Return the parts of a selector. All that stands in round brackets goes with its name."""
    found: list[list[str]] = []
    depth = 0
    for part in _PART.findall(text):
        if not found or not (depth or part == "("):
            found.append([])
        found[-1].append(part)
        depth = max(depth + (part == "(") - (part == ")"), 0)
    return ["".join(pieces) for pieces in found]


def split_list(text: str) -> list[str]:
    found: list[list[str]] = [[]]
    for part in _parts(text):
        if part == ",":
            found.append([])
        else:
            found[-1].append(part)
    return [selector for parts in found if (selector := "".join(parts).strip())]


def _add_list(selector: Selector, name: str, members: list[Selector]) -> None:
    compound = selector.compounds[-1]
    (compound.none_of if name == ":not" else compound.one_of).append(members)
    if name != ":where" and members:
        selector.weigh(*max(member.specificity for member in members))


def _parse(text: str, depth: int) -> Selector:
    selector = Selector()
    for part in _parts(text):
        last, (name, bracket, inside) = selector.compounds[-1], part.partition("(")
        if part.strip() in ("", ">"):
            selector.compounds.append(Compound(child=">" in part))
        elif part.strip() in "+~":  # a sibling has the same ancestors
            selector.compounds[-1] = Compound(last.child)
            selector.when = max(selector.when, PERHAPS)
        elif found := _ATTRIBUTE.fullmatch(part):
            last.attributes.add((found[1], found[2] or "", found[3] or found[4] or found[5] or ""))
            selector.weigh(0, 1, 0)
        elif part == ":root" or re.fullmatch(rf"[.#]?{_NAME}", part):
            last.names.add(re.sub(r"\\(.)", r"\1", part))
            selector.weigh(part[0] == "#", part[0] in ".:", part[0] not in "#.:")
        elif bracket and name.lower() in _LISTS and depth < DEEPEST:
            _add_list(selector, name.lower(), parse_list(re.sub(r"\)$", "", inside), depth + 1))
        elif part != "*" and not part.endswith("|"):  # namespaces are not told apart
            selector.when = max(selector.when, AT_TIMES if _STATES.fullmatch(name) else PERHAPS)
            selector.weigh(0, 1, 0)
    return selector


def parse_list(text: str, depth: int = 0) -> list[Selector]:
    return [_parse(member, depth) for member in split_list(text)]
