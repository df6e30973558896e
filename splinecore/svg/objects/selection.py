"""Which elements are to be smoothed, and where they lie on the page."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...errors import InputError
from .. import limits
from ..file.document import INKSCAPE, Document, Element, name_of
from ..styles.cascade import Style, Styles
from ..styles.declarations import PLACING
from ..styles.paint import ANY_MARKER, DASHES, Paint
from .links import Links
from .rectangles import is_rounded, why_unsettled
from .skips import TO_PATH, Skips
from .transforms import (
    DEFAULT_VIEWPORT,
    IDENTITY,
    Matrix,
    Size,
    multiply,
    parse_transform,
    viewport,
)

GUIDES_MARK = "data-smooth-path"  # the attribute that marks a group of guides
RESTYLED = f"a style sheet may give it another look as a path; {TO_PATH}"
PLAIN_SHAPES = (None, "star", "spiral", "arc")  # values of sodipodi:type whose `d` can stand alone

_SHAPES = {"path", "polyline", "polygon", "line"}
_GROUPS = {"svg", "g", "a", "switch"}
_OTHER_OBJECTS = {
    "text": "text", "flowRoot": "text", "rect": "rect", "circle": "ellipse", "ellipse": "ellipse",
    "use": "use", "image": "image",
}  # fmt: skip
_PATH_EFFECT = INKSCAPE + "path-effect"
_CSS_GEOMETRY = frozenset((*PLACING, "transform-origin", "transform-box"))


class Context(NamedTuple):
    """What an element inherits."""

    matrix: Matrix = IDENTITY
    viewport: Size | None = None
    wanted: bool = False
    drawn: bool = True  # it is neither hidden by `display` nor a mere definition
    invisible: bool = False
    effect: bool = False  # under a live path effect
    fault: str = ""  # why the matrix is not known
    paint: Paint = Paint()

    @property
    def size(self) -> Size:
        """What percentages refer to."""
        return self.viewport or DEFAULT_VIEWPORT


class Target(NamedTuple):
    element: Element
    tag: str
    context: Context
    style: Style
    restyled: bool  # as a path, it may look different


class Scope(NamedTuple):
    """What a walk takes, and how it reads the page."""

    colours: bool = True  # fills and strokes are read
    inkscape: bool = False  # objects are as Inkscape draws them, not as a browser does
    named_rectangles: bool = False
    all_rectangles: bool = False


def _placed(element: Element, tag: str, style: Style, context: Context, inkscape: bool) -> Context:
    """Inkscape goes by the transform attribute alone, and not even by that on an `svg`."""
    try:
        text = "" if inkscape and tag == "svg" else element.get("transform", "")
        if not inkscape and (style.unsure or not _CSS_GEOMETRY.isdisjoint(style.values)):
            from .css_transforms import styled_transform  # few drawings need it

            own = styled_transform(style, text, context.size)
            context = context._replace(matrix=multiply(context.matrix, own))
        elif text:
            context = context._replace(matrix=multiply(context.matrix, parse_transform(text)))
        if tag == "svg":
            matrix, size = viewport(element.attrib, context.viewport, inkscape)
            context = context._replace(matrix=multiply(context.matrix, matrix), viewport=size)
    except InputError as error:
        context = context._replace(fault=str(error))
    return context


class _Walk:
    def __init__(
        self,
        document: Document,
        ids: Sequence[str],
        skips: Skips,
        scope: Scope,
        others: list[tuple[int, Target]] | None,
    ) -> None:
        self.others = others
        self.document, self.skips, self.scope = document, skips, scope
        self.styles = Styles(document, scope.colours, scope.inkscape)
        self.links = Links(document)
        self.paints: dict[tuple[Paint, Style], Paint] = {}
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
        style = self.styles.of(element)
        context = _placed(element, tag, style, context, self.scope.inkscape)
        context = self.painted(element, style, context)
        if tag == "use" and context.paint.marks:
            self.links.clone(element, context.paint.marks)
        if self.ids and self.named(element):
            self.missing.pop(element.get("id"), None)
            context = context._replace(wanted=True, invisible=False)
        elif context.wanted and tag:
            context = self.shown(element, style, context)
        if element.get(_PATH_EFFECT):
            context = context._replace(effect=True)
        below = len(self.targets)
        if context.wanted and tag and tag not in _GROUPS:
            self.take(element, tag, style, context)
        if self.others is None:
            return context
        if context.drawn and (not tag or style.keyword("display") == "none"):
            context = context._replace(drawn=False)
        if context.drawn and tag not in _GROUPS and 0 < below == len(self.targets):
            self.others.append((below, Target(element, tag, context, style, False)))
        return context

    def painted(self, element: Element, style: Style, context: Context) -> Context:
        if (key := (context.paint, style)) not in self.paints:
            self.paints[key] = context.paint.under(style)
        paint = self.paints[key]
        if animated := self.links.animated_marks.get(element):
            paint = paint._replace(marks=paint.marks | animated)
        return context if paint == context.paint else context._replace(paint=paint)

    def shown(self, element: Element, style: Style, context: Context) -> Context:
        display, visibility = style.keyword("display"), style.keyword("visibility")
        if display == "none" or element.get(self.locked, "false") != "false":
            self.skips.left_alone["hidden"] += 1
            return context._replace(wanted=False)
        if visibility in ("visible", "hidden", "collapse"):
            return context._replace(invisible=visibility != "visible")
        return context

    def take(self, element: Element, tag: str, style: Style, context: Context) -> None:
        if tag == "rect" and not context.invisible and self.wants_rectangle(element):
            self.take_rectangle(element, style, context)
        elif context.invisible or tag in _OTHER_OBJECTS:
            self.skips.left_alone["hidden" if context.invisible else _OTHER_OBJECTS[tag]] += 1
        elif context.effect:
            self.skips.left_alone["effect"] += 1
            self.skips.skip(name_of(element), f"it has a live path effect; {TO_PATH}")
        elif cause := context.fault or self.obstacle(element, tag, style):
            self.skips.skip(name_of(element), cause)
        else:
            self.targets.append(Target(element, tag, context, style, self.restyled(tag)))

    def wants_rectangle(self, element: Element) -> bool:
        return self.scope.all_rectangles or (self.scope.named_rectangles and self.named(element))

    def take_rectangle(self, element: Element, style: Style, context: Context) -> None:
        try:
            if is_rounded(element, context.size, self.scope.inkscape):
                self.skips.left_alone["rounded"] += 1
                return
        except InputError as error:
            context = context._replace(fault=str(error))
        cause = "it has a live path effect" * context.effect
        cause = cause or why_unsettled(element, style, self.document.root)
        if context.paint.marks & ANY_MARKER:
            cause = "as a path it would show markers"
        cause = f"{cause}; {TO_PATH}" if cause else context.fault
        if cause := cause or self.obstacle(element, "rect", style):
            self.skips.skip(name_of(element), cause, "rect")
        else:
            self.targets.append(Target(element, "rect", context, style, False))

    def restyled(self, tag: str) -> bool:
        return tag != "path" and (self.styles.unseen or tag in self.styles.styled_by_tag)

    def obstacle(self, element: Element, tag: str, style: Style) -> str:
        if element.get(self.shape) not in PLAIN_SHAPES or element.get(INKSCAPE + "connector-type"):
            return f"Inkscape redraws this kind of object itself; {TO_PATH}"
        if element in self.links.reshaped:
            return "its nodes are animated"
        if style.possible("d"):
            return "the CSS property d sets its shape, and would override the result"
        if self.restyled(tag) and tag != "line":  # a line changes only by being joined
            return RESTYLED
        return ""

    def with_linked_marks(self, target: Target) -> Target:
        # A style sheet that cannot be seen may dash any line.
        marks = self.links.marks.get(target.element, 0) | DASHES * self.styles.unseen
        if not marks:
            return target
        paint = target.context.paint._replace(marks=target.context.paint.marks | marks)
        return target._replace(context=target.context._replace(paint=paint))


def select(
    document: Document,
    ids: Sequence[str],
    skips: Skips,
    scope: Scope | None = None,
    others: list[tuple[int, Target]] | None = None,
) -> list[Target]:
    """Return, in document order, the shapes that `ids` name or hold; with no ids, all shapes.

    `others` receives the rest of what is drawn above the first, each after the number of shapes
    below it.
    """
    walk = _Walk(document, ids, skips, scope or Scope(), others)
    walk.run()
    if ids and len(walk.missing) == len(walk.ids):
        raise InputError(f"no object has the id {', '.join(map(repr, list(walk.missing)[:10]))}")
    for name in walk.missing:
        skips.skip(f"--id {name!r}", "no object has this id")
    return [walk.with_linked_marks(target) for target in walk.targets]


def page_context(document: Document, inkscape: bool) -> Context:
    """Return what the root element's children inherit."""
    return _placed(document.root, "svg", Styles(document).of(document.root), Context(), inkscape)
