"""Which elements are to be smoothed, where they lie on the page, and why others are skipped."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import InputError
from . import limits
from .document import INKSCAPE, SODIPODI, Document, Element, name_of
from .shapes import Context, Links, Target, is_rounded, why_unsettled
from .styles.cascade import Styles
from .styles.properties import ANY_MARKER, DASHES, PLACING, TEXT_OR_MOTION, Paint, Style
from .transforms import (
    Frames,
    multiply,
    parse_transform,
    styled_transform,
    viewport,
)

TO_PATH = "use Path > Object to Path first"
GUIDES_MARK = "data-smooth-path"  # the attribute that marks a group of guides
RESTYLED = f"a style sheet may give it another look as a path; {TO_PATH}"
PLAIN_SHAPES = (None, "star", "spiral", "arc")  # values of sodipodi:type whose `d` can stand alone

_SHAPES = {"path", "polyline", "polygon", "line"}
_GROUPS = {"svg", "g", "a", "switch"}
_OTHER_OBJECTS = {
    "text": "text", "flowRoot": "text", "rect": "rect", "circle": "ellipse", "ellipse": "ellipse",
    "use": "use", "image": "image",
}  # fmt: skip
_MOST_IDS_NAMED = 10
_LOCKED, SHAPE_TYPE = SODIPODI + "insensitive", SODIPODI + "type"
_PATH_EFFECT = INKSCAPE + "path-effect"
_CSS_GEOMETRY = frozenset((*PLACING, "transform-origin", "transform-box"))


@dataclass
class Skips:
    """The objects that a run passes over, and why."""

    skipped: list[str] = field(default_factory=list)  # one line each
    left_alone: Counter[str] = field(default_factory=Counter)  # by kind of object

    def skip(self, name: str, cause: str) -> None:
        self.skipped.append(f"Skipped {name}: {cause}.")


class Scope(NamedTuple):
    """What a walk takes, and how it reads the page."""

    colours: bool = True  # fills and strokes are read
    inkscape: bool = False  # objects are as Inkscape draws them, not as a browser does
    named_rectangles: bool = False
    all_rectangles: bool = False
    others: bool = False  # what lies among the shapes is noted too
    pictures: bool = False  # are taken, and all else that is selected is among the `others`


def _placed(element: Element, tag: str, style: Style, context: Context, inkscape: bool) -> Context:
    """Inkscape goes by the transform attribute alone, and not even by that on an `svg`."""
    try:
        text = "" if inkscape and tag == "svg" else element.get("transform", "")
        if not inkscape and (style.unsure or not _CSS_GEOMETRY.isdisjoint(style.values)):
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


class Selection:
    """The shapes that `ids` name or hold, in document order; with no ids, all shapes.

    A path's number is its place among the `targets`. `others` is the rest of what is drawn above
    the first, each after the number of targets below it.
    """

    def __init__(self, document: Document, ids: Sequence[str], skips: Skips, scope: Scope) -> None:
        self.document, self.skips, self.scope = document, skips, scope
        self.targets: list[Target] = []
        self.others: list[tuple[int, Target]] = []
        self.styles = Styles(document, scope.colours, scope.inkscape)
        self.links = Links(document)
        self.paints: dict[tuple[Paint, Style], Paint] = {}
        self.ids, self.missing = set(ids), dict.fromkeys(ids)
        known = (*_SHAPES, *_GROUPS, *_OTHER_OBJECTS)
        self.tags = {document.namespace + tag: tag for tag in known}

        self._walk()
        if ids and len(self.missing) == len(self.ids):
            names = ", ".join(map(repr, list(self.missing)[:_MOST_IDS_NAMED]))
            raise InputError(f"no object has the id {names}")
        for name in self.missing:
            skips.skip(repr(name), "no object has this id")
        self.targets = [self._with_linked_marks(target) for target in self.targets]
        self.frames = Frames([target.context.matrix for target in self.targets])

    def skip(self, causes: Mapping[int, str]) -> None:
        """Name these paths to the user, each with its cause."""
        for path, cause in sorted(causes.items()):
            self.skips.skip(name_of(self.targets[path].element), cause)

    def _walk(self) -> None:
        stack = [(iter([self.document.root]), Context(wanted=not self.ids))]
        while stack:
            children, outer = stack[-1]
            for element in children:
                tag = self.tags.get(element.tag, "")
                context = self._visit(element, tag, outer)
                if len(element) and context:
                    limits.enforce(len(stack) + 1, limits.NESTING, "the nesting of elements")
                    holds_shapes = tag in _GROUPS or (not tag and self._named(element))
                    if context.wanted and not holds_shapes:
                        context = context._replace(wanted=False)
                    stack.append((iter(element), context))
                    break
            else:
                stack.pop()

    def _named(self, element: Element) -> bool:
        return element.get("id") in self.ids

    def _visit(self, element: Element, tag: str, context: Context) -> Context | None:
        """Return what the element's children inherit; None if they are never to be smoothed."""
        if not isinstance(element.tag, str):  # a comment, or the like
            return None
        if tag == "g" and element.get(GUIDES_MARK) == "guides":
            for inside in element.iter("*"):
                self.missing.pop(inside.get("id"), None)
            return None
        style = self.styles.of(element)
        context = _placed(element, tag, style, context, self.scope.inkscape)
        context = self._painted(element, style, context)
        if tag == "use" and context.paint.marks:
            self.links.clone(element, context.paint.marks)
        if self.ids and self._named(element):
            self.missing.pop(element.get("id"), None)
            context = context._replace(wanted=True, invisible=False)
        elif context.wanted and tag:
            context = self._shown(element, style, context)
        if element.get(_PATH_EFFECT):
            context = context._replace(effect=True)
        below = len(self.targets)
        if context.wanted and tag and tag not in _GROUPS:
            self._take(element, tag, style, context)
        if not self.scope.others:
            return context
        if context.drawn and (not tag or style.keyword("display") == "none"):
            context = context._replace(drawn=False)
        if context.drawn and tag not in _GROUPS and 0 < below == len(self.targets):
            self.others.append((below, Target(element, tag, context, style, False)))
        return context

    def _painted(self, element: Element, style: Style, context: Context) -> Context:
        if (key := (context.paint, style)) not in self.paints:
            self.paints[key] = context.paint.under(style)
            for name in re.findall(r"""#([^\s"')]+)""", " ".join(style.possible("offset"))):
                self.links.marks[self.document.by_id.get(name)] |= TEXT_OR_MOTION
        paint = self.paints[key]
        if animated := self.links.animated_marks.get(element):
            paint = paint._replace(marks=paint.marks | animated)
        return context if paint == context.paint else context._replace(paint=paint)

    def _shown(self, element: Element, style: Style, context: Context) -> Context:
        display, visibility = style.keyword("display"), style.keyword("visibility")
        if display == "none" or element.get(_LOCKED, "false") != "false":
            self.skips.left_alone["hidden"] += 1
            return context._replace(wanted=False)
        if visibility in ("visible", "hidden", "collapse"):
            return context._replace(invisible=visibility != "visible")
        return context

    def _take(self, element: Element, tag: str, style: Style, context: Context) -> None:
        if self.scope.pictures:
            if tag == "image" and not context.invisible:
                self.targets.append(Target(element, tag, context, style, False))
            elif not context.invisible:
                self.others.append((len(self.targets), Target(element, tag, context, style, False)))
        elif tag == "rect" and not context.invisible and self._wants_rectangle(element):
            self._take_rectangle(element, style, context)
        elif context.invisible or tag in _OTHER_OBJECTS:
            self.skips.left_alone["hidden" if context.invisible else _OTHER_OBJECTS[tag]] += 1
        elif context.effect:
            self.skips.left_alone["effect"] += 1
            self.skips.skip(name_of(element), f"it has a live path effect; {TO_PATH}")
        elif cause := context.fault or self._obstacle(element, tag, style):
            self.skips.skip(name_of(element), cause)
        else:
            self.targets.append(Target(element, tag, context, style, self._restyled(tag)))

    def _wants_rectangle(self, element: Element) -> bool:
        return self.scope.all_rectangles or (self.scope.named_rectangles and self._named(element))

    def _take_rectangle(self, element: Element, style: Style, context: Context) -> None:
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
        if cause := cause or self._obstacle(element, "rect", style):
            self.skips.skip(name_of(element), cause)
        else:
            self.targets.append(Target(element, "rect", context, style, False))

    def _restyled(self, tag: str) -> bool:
        return tag != "path" and (self.styles.unseen or tag in self.styles.styled_by_tag)

    def _obstacle(self, element: Element, tag: str, style: Style) -> str:
        if element.get(SHAPE_TYPE) not in PLAIN_SHAPES or element.get(INKSCAPE + "connector-type"):
            return f"Inkscape redraws this kind of object itself; {TO_PATH}"
        if element in self.links.reshaped:
            return "its nodes are animated"
        if style.possible("d"):
            return "the CSS property d sets its shape, and would override the result"
        if self._restyled(tag) and tag != "line":  # a line changes only by being joined
            return RESTYLED
        return ""

    def _with_linked_marks(self, target: Target) -> Target:
        # A style sheet that cannot be seen may dash any line.
        marks = self.links.marks.get(target.element, 0) | DASHES * self.styles.unseen
        if not marks:
            return target
        paint = target.context.paint._replace(marks=target.context.paint.marks | marks)
        return target._replace(context=target.context._replace(paint=paint))


def page_frame(document: Document, inkscape: bool) -> Frames:
    """Return the transform from the root element's children to the page."""
    style = Styles(document).of(document.root)
    return Frames([_placed(document.root, "svg", style, Context(), inkscape).matrix])
