"""Which elements are to be smoothed, and where they lie on the page."""

from collections.abc import Sequence
from typing import NamedTuple

from ...errors import InputError
from .. import limits
from ..file.document import INKSCAPE, Document, Element, name_of
from .skips import TO_PATH, Skips
from .styles import Styles
from .transforms import IDENTITY, Matrix, Size, multiply, parse_transform, viewport

GUIDES_MARK = "data-smooth-path"  # the attribute that marks a group of guides
PLAIN_SHAPES = (None, "star", "spiral", "arc")  # values of sodipodi:type whose `d` can stand alone

_SHAPES = {"path", "polyline", "polygon", "line"}
_GROUPS = {"svg", "g", "a", "switch"}
_OTHER_OBJECTS = {
    "text": "text", "flowRoot": "text", "rect": "rect", "circle": "ellipse", "ellipse": "ellipse",
    "use": "use", "image": "image",
}  # fmt: skip
_PATH_EFFECT = INKSCAPE + "path-effect"


class Context(NamedTuple):
    """What an element inherits."""

    matrix: Matrix = IDENTITY
    viewport: Size | None = None
    wanted: bool = False
    invisible: bool = False
    effect: bool = False  # under a live path effect
    fault: str = ""  # why the matrix is not known


class Target(NamedTuple):
    element: Element
    tag: str
    context: Context


def _placed(element: Element, tag: str, context: Context) -> Context:
    try:
        if text := element.get("transform"):
            context = context._replace(matrix=multiply(context.matrix, parse_transform(text)))
        if tag == "svg":
            matrix, size = viewport(element.attrib, context.viewport)
            context = context._replace(matrix=multiply(context.matrix, matrix), viewport=size)
    except InputError as error:
        context = context._replace(fault=str(error))
    return context


class _Walk:
    def __init__(self, document: Document, ids: Sequence[str], skips: Skips) -> None:
        self.document, self.skips, self.styles = document, skips, Styles(document)
        self.ids, self.missing = set(ids), dict.fromkeys(ids)
        self.targets: list[Target] = []
        self.locked, self.shape = document.sodipodi + "insensitive", document.sodipodi + "type"
        known = (*_SHAPES, *_GROUPS, *_OTHER_OBJECTS)
        self.tags = {document.namespace + tag: tag for tag in known}

    def run(self) -> None:
        stack = [(iter([self.document.root]), Context(wanted=not self.ids))]
        while stack:
            children, outer = stack[-1]
            for element in children:
                tag = self.tags.get(element.tag, "")
                context = self.visit(element, tag, outer)
                if len(element) and context:
                    limits.enforce(len(stack) + 1, limits.NESTING, "the nesting of elements")
                    if (
                        context.wanted
                        and tag not in _GROUPS
                        and not (tag == "" and self.named(element))
                    ):
                        context = context._replace(wanted=False)
                    stack.append((iter(element), context))
                    break
            else:
                stack.pop()

    def named(self, element: Element) -> bool:
        return element.get("id") in self.ids

    def visit(self, element: Element, tag: str, context: Context) -> Context | None:
        """Return what the element's children inherit; None if they are never to be smoothed."""
        if not isinstance(element.tag, str):  # a comment, or the like
            return None
        if tag == "g" and element.get(GUIDES_MARK) == "guides":
            for inside in element.iter("*"):
                self.missing.pop(inside.get("id"), None)
            return None
        context = _placed(element, tag, context)
        if self.ids and self.named(element):
            self.missing.pop(element.get("id"), None)
            context = context._replace(wanted=True, invisible=False)
        elif context.wanted and tag:
            context = self.shown(element, tag, context)
        if element.get(_PATH_EFFECT):
            context = context._replace(effect=True)
        if context.wanted and tag and tag not in _GROUPS:
            self.take(element, tag, context)
        return context

    def shown(self, element: Element, tag: str, context: Context) -> Context:
        display, visibility = self.styles.hiding(element, tag)
        if display == "none" or element.get(self.locked, "false") != "false":
            self.skips.left_alone["hidden"] += 1
            return context._replace(wanted=False)
        if visibility in ("visible", "hidden", "collapse"):
            return context._replace(invisible=visibility != "visible")
        return context

    def take(self, element: Element, tag: str, context: Context) -> None:
        if context.invisible or tag in _OTHER_OBJECTS:
            self.skips.left_alone["hidden" if context.invisible else _OTHER_OBJECTS[tag]] += 1
        elif context.effect:
            self.skips.left_alone["effect"] += 1
            self.skips.skip(name_of(element), f"it has a live path effect; {TO_PATH}")
        elif cause := context.fault or self.obstacle(element, tag):
            self.skips.skip(name_of(element), cause)
        else:
            self.targets.append(Target(element, tag, context))

    def obstacle(self, element: Element, tag: str) -> str:
        if element.get(self.shape) not in PLAIN_SHAPES or element.get(INKSCAPE + "connector-type"):
            return f"Inkscape redraws this kind of object itself; {TO_PATH}"
        if len(element) and any(
            child.get("attributeName") in ("d", "points") for child in element.iter("*")
        ):
            return "its nodes are animated"
        if tag in self.styles.styled_by_tag and tag != "line":
            return f"a style sheet would give it another look as a path; {TO_PATH}"
        return ""


def select(document: Document, ids: Sequence[str], skips: Skips) -> list[Target]:
    """Return, in document order, the shapes that `ids` name or hold; with no ids, all shapes."""
    walk = _Walk(document, ids, skips)
    walk.run()
    if ids and len(walk.missing) == len(walk.ids):
        raise InputError(f"no object has the id {', '.join(map(repr, list(walk.missing)[:10]))}")
    for name in walk.missing:
        skips.skip(f"--id {name!r}", "no object has this id")
    return walk.targets


def page_context(document: Document) -> Context:
    """Return what the root element's children inherit."""
    return _placed(document.root, "svg", Context())
