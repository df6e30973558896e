"""Which of a sheet's tests on attributes an element passes, found without trying each."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Tuple

from ..file.document import Element

AttributeTest = Tuple[str, str, str]  # name, operator, text; the last two empty if any value does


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
