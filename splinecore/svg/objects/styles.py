"""As much CSS as it takes to see what is hidden, and what a change of tag would restyle."""

import re

from ..file.document import Document, Element

_HIDING = re.compile(r"(?:^|;)\s*(display|visibility)\s*:\s*([a-z-]+)", re.I)
_SIMPLE_SELECTOR = re.compile(r"[.#]?[\w-]+")
_SHAPE_TAG = re.compile(r"(?<![\w.#-])(path|polyline|polygon|line)(?![\w-])")


def _hiding(declarations: str) -> dict[str, str]:
    return {name.lower(): value.lower() for name, value in _HIDING.findall(declarations)}


class Styles:
    def __init__(self, document: Document) -> None:
        sheets = document.root.iter(document.namespace + "style")
        text = re.sub(
            r"/\*.*?(\*/|$)", "", "\n".join("".join(s.itertext()) for s in sheets), flags=re.S
        )
        self._rules: dict[str, list[tuple[int, dict[str, str]]]] = {}
        self.styled_by_tag: set[str] = set()  # tags that would look different as a path
        depth = 0
        for order, rule in enumerate(text.split("}")[:-1]):
            *heads, declarations = rule.split("{")
            depth += len(heads) - 1
            selectors = (
                {part.strip() for part in heads[-1].split(";")[-1].split(",")} if heads else set()
            )
            self._note_tags(selectors)
            if depth == 0 and (hiding := _hiding(declarations)):  # not inside @media
                for selector in filter(_SIMPLE_SELECTOR.fullmatch, selectors):
                    self._rules.setdefault(selector, []).append((order, hiding))

    def _note_tags(self, selectors: set[str]) -> None:
        def matching(tag: str) -> set[str]:
            return {_SHAPE_TAG.sub("*", s) for s in selectors if tag in _SHAPE_TAG.findall(s)}

        for tag in ("polyline", "polygon", "line"):
            if matching(tag) != matching("path"):
                self.styled_by_tag.add(tag)

    def hiding(self, element: Element, tag: str) -> tuple[str | None, str | None]:
        """Return the element's own `display` and `visibility`."""
        get = element.get
        display, visibility, style = get("display"), get("visibility"), get("style", "")
        if not self._rules and "display" not in style and "visibility" not in style:
            return display, visibility
        found = {}
        classes = ["." + name for name in get("class", "").split()]
        for selectors in ([tag], classes, ["#" + get("id", "")]):
            rules = [rule for selector in selectors for rule in self._rules.get(selector, [])]
            for _, hiding in sorted(rules, key=lambda rule: rule[0]):
                found.update(hiding)
        found.update(_hiding(style))
        return found.get("display", display), found.get("visibility", visibility)
