"""CSS selectors, all matched at once as the tree is walked from its root.

They are kept as trees of steps, each of which asks one thing of an element. So an element costs
only the steps that it passes, however many rules there are. A list in `:is()` or `:not()` is
matched in an earlier tree than the selector that holds it, and then asked for as a class is.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import FrozenSet, NamedTuple, Tuple, Union

from ..document import Element
from .grammar import AttributeTest, Compound, Selector, Specificity, parse_list
from .properties import ALWAYS, AT_TIMES, PERHAPS

_Trait = Union[str, AttributeTest, int]  # a name, a test, or the number of a list
_NEVER = AT_TIMES + 1


def _pieces(value: str, operator: str, length: int, texts: set[str]) -> Iterable[str]:
    """Return the pieces of a value that a text of this length has to be one of."""
    if operator == "" or operator == "=":
        return [value if operator else ""]
    if operator == "|=":
        return [value[:length]] if value[length : length + 1] in ("", "-") else []
    if operator == "~=":
        return value.split()
    if not length:
        return []
    if operator == "*=":
        if len(texts) < len(value):
            return [text for text in texts if text in value]
        return [value[first : first + length] for first in range(len(value))]
    return [value[:length] if operator == "^=" else value[-length:]]


class AttributeTests:
    """Finds which of a sheet's tests on attributes an element passes, without trying each."""

    def __init__(self) -> None:
        self._texts: dict[str, dict[tuple[str, int], set[str]]] = {}

    def add(self, test: AttributeTest) -> None:
        name, operator, text = test
        self._texts.setdefault(name, {}).setdefault((operator, len(text)), set()).add(text)

    def passed_by(self, element: Element) -> Iterator[AttributeTest]:
        for name in self._texts.keys() & element.keys() if self._texts else ():
            value = element.get(name)
            for (operator, length), texts in self._texts[name].items():
                for text in texts.intersection(_pieces(value, operator, length, texts)):
                    yield name, operator, text


class Match(NamedTuple):
    specificity: Specificity
    rule: int
    when: int


@dataclass(eq=False)
class Step:
    ends: list[Match] = field(default_factory=list)
    lists: list[tuple[int, int]] = field(default_factory=list)  # that it is a member of, and when
    having: dict[_Trait, Step] = field(default_factory=dict)
    lacking: dict[_Trait, Step] = field(default_factory=dict)
    below: dict[bool, Step] = field(default_factory=dict)  # by whether it has to be a child


class _Open(NamedTuple):
    """The steps of one tree at which the elements in a parent begin, and when they may."""

    children: dict[Step, int]
    descendants: dict[Step, int]

    def under(self, passed: dict[Step, int]) -> _Open:
        children, further = (
            {step.below[child]: when for step, when in passed.items() if child in step.below}
            for child in (True, False)
        )
        further = {s: when for s, when in further.items() if when < self.descendants.get(s, _NEVER)}
        return _Open(children, {**self.descendants, **further} if further else self.descendants)

    def passed(self, traits: dict[_Trait, int]) -> dict[Step, int]:
        passed, stack = {}, [*self.children.items(), *self.descendants.items()]
        while stack:
            step, when = stack.pop()
            passed[step] = when
            for trait in step.having.keys() & traits.keys():
                stack.append((step.having[trait], max(when, traits[trait])))
            for trait, following in step.lacking.items():
                # What holds only at times is lacking as the drawing opens.
                if (has := traits.get(trait)) != ALWAYS:
                    stack.append((following, max(when, PERHAPS * (has == PERHAPS))))
        return passed


Matched = FrozenSet[Tuple[Step, int]]  # steps at which rules end, and when they hold


class Selectors:
    def __init__(self) -> None:
        self._roots: list[Step] = []
        self._attributes = AttributeTests()
        self._lists: dict[frozenset[tuple[Step, int]], int] = {}
        self._open: dict[Element, list[_Open]] = {}

    @property
    def empty(self) -> bool:
        return not self._roots

    def add(self, selectors: str, rule: int) -> None:
        for selector in parse_list(selectors):
            self._plant(selector)[0].ends.append(Match(selector.specificity, rule, selector.when))

    def _list(self, members: list[Selector]) -> tuple[int, int]:
        """Return the list's number, and the first tree that can ask for it."""
        planted = [(*self._plant(member), member.when) for member in members]
        ends = frozenset((step, when) for step, _, when in planted)
        if ends not in self._lists:
            self._lists[ends] = len(self._lists)
            for step, when in ends:
                step.lists.append((self._lists[ends], when))
        return self._lists[ends], max((tree + 1 for _, tree, _ in planted), default=0)

    def _traits(self, compound: Compound) -> tuple[list[_Trait], list[_Trait], int]:
        """Return those to have and to lack, and the first tree that can ask for them."""
        for test in compound.attributes:
            self._attributes.add(test)
        had, lacked = (sorted(map(self._list, of)) for of in (compound.one_of, compound.none_of))
        return (
            [*sorted(compound.names), *sorted(compound.attributes), *(n for n, _ in had)],
            [number for number, _ in lacked],
            max((tree for _, tree in had + lacked), default=0),
        )

    def _plant(self, selector: Selector) -> tuple[Step, int]:
        """Return the selector's last step, and its tree."""
        traits = [self._traits(compound) for compound in selector.compounds]
        tree = max(first for _, _, first in traits)
        self._roots += [Step() for _ in range(len(self._roots), tree + 1)]
        step = self._roots[tree]
        for compound, (had, lacked, _) in zip(selector.compounds, traits):
            step = step.below.setdefault(compound.child, Step())
            for trait in had:
                step = step.having.setdefault(trait, Step())
            for trait in lacked:
                step = step.lacking.setdefault(trait, Step())
        return step, tree

    def match(self, element: Element) -> Matched:
        """An element's parent has to be matched before it."""
        names = ["." + name for name in element.get("class", "").split()]
        names += element.tag.rpartition("}")[2], "#" + element.get("id", "")
        if (outer := self._open.get(element.getparent())) is None:
            outer = [_Open({}, {}).under({root: ALWAYS}) for root in self._roots]
            names.append(":root")
        traits: dict[_Trait, int] = dict.fromkeys(names, ALWAYS)
        traits.update(dict.fromkeys(self._attributes.passed_by(element), ALWAYS))
        passed = []
        for tree in outer:
            passed.append(tree.passed(traits))
            for step, when in passed[-1].items():
                for number, own in step.lists:
                    traits[number] = min(traits.get(number, _NEVER), max(when, own))
        if len(element):
            self._open[element] = [tree.under(steps) for tree, steps in zip(outer, passed)]
        return frozenset(pair for steps in passed for pair in steps.items() if pair[0].ends)
