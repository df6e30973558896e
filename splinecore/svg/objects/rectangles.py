"""Rectangles as paths, and what would make one look different as a path."""

from __future__ import annotations

import re
from functools import cached_property

from ..file.document import Document, Element
from .transforms import Size, parse_length

GEOMETRY = ("x", "y", "width", "height", "rx", "ry")

_SETS_GEOMETRY = re.compile(rf"(?:^|;)\s*(?:{'|'.join(GEOMETRY)}|d)\s*:", re.I)
_TAG = re.compile(r"(?<![\w.#-])(rect|path)(?![\w-])")
_BY_GEOMETRY = re.compile(rf"\[\s*(?:{'|'.join(GEOMETRY)}|d)\s*[]=~|^$*]|-of-type")
_FONT_UNIT = re.compile(r"(em|ex|ch)\s*$", re.I)


def _lengths(element: Element, names: tuple[str, ...], size: Size) -> list[float]:
    texts = (element.get(name, "").strip() for name in names)
    return [
        parse_length(t, whole) if t not in ("", "auto") else -1 for t, whole in zip(texts, size)
    ]


def is_rounded(element: Element, size: Size) -> bool:
    """A radius that is missing or negative is the other one."""
    given = [radius for radius in _lengths(element, GEOMETRY[4:], size) if radius >= 0]
    return bool(given) and min(given) > 0


def outline(element: Element, size: Size) -> str:
    """Start where SVG does, so that dashes stay in step. With no area it is not drawn at all."""
    x, y = (parse_length(element.get(name) or "0", whole) for name, whole in zip("xy", size))
    width, height = _lengths(element, GEOMETRY[2:4], size)
    return f"M{x!r} {y!r}H{x + width!r}V{y + height!r}H{x!r}Z" if min(width, height) > 0 else ""


class Rectangles:
    def __init__(self, document: Document) -> None:
        self._document = document

    @cached_property
    def _rules(self) -> list[tuple[str, str]]:
        """Each selector list of the style sheets, with the text up to the next brace."""
        text = "".join("".join(e.itertext()) for e in self._document.root.iter("{*}style"))
        parts = re.split(r"([{}])", re.sub(r"/\*.*?(\*/|$)", "", text, flags=re.S))
        return [
            (before.rpartition(";")[2], after)
            for before, brace, after in zip(parts[::2], parts[1::2], parts[2::2])
            if brace == "{"
        ]

    @cached_property
    def styled_by_tag(self) -> bool:
        """Whether a rule tells a rectangle from a path."""
        for selectors, _ in self._rules:
            each = [part.strip() for part in selectors.split(",")]
            rect, path = (
                {_TAG.sub("*", part) for part in each if tag in _TAG.findall(part)}
                for tag in ("rect", "path")
            )
            if rect != path or _BY_GEOMETRY.search(selectors):
                return True
        return False

    @cached_property
    def _sized_by_rules(self) -> set[str]:
        """The tags, classes and ids in the selectors of the rules that set a size or a place."""
        sizing = " ".join(head for head, body in self._rules if _SETS_GEOMETRY.search(body))
        return set(re.findall(r"[\w-]+|\*", sizing))

    @cached_property
    def _page_has_a_size(self) -> bool:
        get = self._document.root.get
        sizes = (get(name, "") for name in ("width", "height"))
        return bool(get("viewBox")) or all(
            re.search(r"[0-9.](px|pt|pc|mm|cm|in)?$", s) for s in sizes
        )

    def obstacle(self, element: Element) -> str:
        """Say why its attributes do not settle its outline, if they do not."""
        names = {"*", "rect", element.get("id"), *element.get("class", "").split()}
        if _SETS_GEOMETRY.search(element.get("style", "")) or names & self._sized_by_rules:
            return "CSS may set its size"
        texts = [element.get(name, "") for name in GEOMETRY]
        if any(map(_FONT_UNIT.search, texts)):
            return "its size depends on a font"
        if "%" in "".join(texts) and not self._page_has_a_size:
            return "its size depends on the window"
        return ""
