"""CSS selectors, all matched at once as the tree is walked from its root.

They are kept as a tree of steps. An element costs only the steps that its ancestors have reached
and that name its tag, a class of it or its id, however many rules there are.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ..file.document import Element
from .declarations import ALWAYS, AT_TIMES, PERHAPS

_NAME = r"(?:[\w-]|\\.)+"
_PART = re.compile(rf"\s*[>+~]\s*|\s+|\[[^\]]*\]?|::?{_NAME}|[.#]?{_NAME}|.", re.S)
_ATTRIBUTE = re.compile(
    r"""\[\s*([\w-]+)\s*(?:([~^$*]?)=\s*(?:"([^"]*)"|'([^']*)'|([\w-]+))\s*)?\]"""
)
_STATES = re.compile(r":(hover|active|focus[\w-]*|target|visited|checked|before|after|:.*)", re.I)


class _Compound(NamedTuple):
    """What one element has to be."""

    keys: frozenset[str] = frozenset()  # a tag, .classes, an #id and :root
    attributes: tuple[tuple[str, str | None, str], ...] = ()  # name, operator, text

    def matches(self, element: Element, keys: set[str]) -> bool:
        return self.keys <= keys and all(
            _holds(element.get(name), operator, text) for name, operator, text in self.attributes
        )


def _holds(value: str | None, operator: str | None, text: str) -> bool:
    if value is None or operator is None:
        return value is not None
    if operator in ("^", "$"):
        return value.startswith(text) if operator == "^" else value.endswith(text)
    return text in (value if operator == "*" else value.split() if operator == "~" else [value])


def _split(selectors: str) -> list[str]:
    """Split a list at its commas, and drop what stands in round brackets, as in :not(a, b)."""
    found: list[list[str]] = [[]]
    depth = 0
    for part in re.findall(r"\[[^\]]*\]?|\\.|[\w-]+|.", selectors, re.S):
        depth += part == "("
        if not depth and part == ",":
            found.append([])
        elif not depth:
            found[-1].append(part)
        depth -= part == ")" and depth > 0
    return [selector for parts in found if (selector := "".join(parts).strip())]


def _parse(selector: str) -> tuple[list[tuple[bool, _Compound]], int, tuple[int, int, int]]:
    """Return (is a direct child, compound) pairs, when the selector holds, and its specificity.

    What is not understood is left out, so that it matches more, and holds only perhaps.
    """
    steps, when, counts = [(False, _Compound())], ALWAYS, [0, 0, 0]
    for part in _PART.findall(re.sub(r"(?<![\w-])[\w*-]*\|(?!=)", "", selector)):
        child, last = steps[-1]
        if part.strip() in ("", ">"):
            steps.append((">" in part, _Compound()))
        elif part.strip() in "+~":
            steps[-1], when = (child, _Compound()), max(when, PERHAPS)
        elif found := _ATTRIBUTE.fullmatch(part):
            test = (found[1], found[2], found[3] or found[4] or found[5] or "")
            steps[-1] = (child, last._replace(attributes=(*last.attributes, test)))
            counts[1] += 1
        elif part == ":root" or re.fullmatch(rf"[.#]?{_NAME}", part):
            steps[-1] = (child, last._replace(keys=last.keys | {re.sub(r"\\(.)", r"\1", part)}))
            counts[{"#": 0, ".": 1, ":": 1}.get(part[0], 2)] += 1
        elif part != "*":
            when = max(when, AT_TIMES if _STATES.fullmatch(part) else PERHAPS)
    return steps, when, (counts[0], counts[1], counts[2])


class Match(NamedTuple):
    specificity: tuple[int, int, int]
    rule: int
    when: int


@dataclass(eq=False)
class _Step:
    ends: list[Match] = field(default_factory=list)
    # By whether it has to be a direct child, and by one of its keys.
    onward: dict[tuple[bool, str], dict[_Compound, _Step]] = field(default_factory=dict)


class Reached(NamedTuple):
    here: frozenset[_Step]  # by an element
    above: frozenset[_Step]  # by it or by an ancestor

    def matches(self) -> tuple[Match, ...]:
        """The weakest first."""
        return tuple(sorted(match for step in self.here for match in step.ends))


class Selectors:
    def __init__(self) -> None:
        self._root = _Step()
        self.start = Reached(frozenset(), frozenset([self._root]))

    @property
    def empty(self) -> bool:
        return not self._root.onward

    def add(self, selectors: str, rule: int) -> None:
        for selector in _split(selectors):
            steps, when, specificity = _parse(selector)
            step = self._root
            for child, compound in steps:
                key = min(compound.keys, default="*")  # an id or a class sorts before a tag
                step = step.onward.setdefault((child, key), {}).setdefault(compound, _Step())
            step.ends.append(Match(specificity, rule, when))

    def enter(self, element: Element, outer: Reached) -> Reached:
        keys = {"*", element.tag.rpartition("}")[2], "#" + element.get("id", "")}
        keys.update("." + name for name in element.get("class", "").split())
        if outer is self.start:
            keys.add(":root")
        here = frozenset(
            following
            for child, steps in ((True, outer.here), (False, outer.above))
            for step in steps
            for key in keys
            for compound, following in step.onward.get((child, key), {}).items()
            if compound.matches(element, keys)
        )
        leading_on = {step for step in here if step.onward}
        return Reached(here, outer.above | leading_on if leading_on else outer.above)
