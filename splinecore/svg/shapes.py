"""An object on the page, and its geometry: read as path data, and written back."""

from __future__ import annotations

import re
from collections import defaultdict
from copy import deepcopy
from typing import NamedTuple

from ..errors import InputError
from .document import INKSCAPE, SODIPODI, Document, Element, linked_id
from .styles.properties import MARKS, TEXT_OR_MOTION, Paint, Style
from .transforms import DEFAULT_VIEWPORT, IDENTITY, Matrix, Size, parse_length

GEOMETRY = ("d", "points", "x1", "y1", "x2", "y2")
RECTANGLE = ("x", "y", "width", "height", "rx", "ry")
SHARP = 1e-4  # of the shorter side: a smaller radius is left over from rounding

_FIXED_LENGTH = re.compile(r"[0-9.](px|pt|pc|mm|cm|in)?$")
_FONT_UNIT = re.compile(r"(em|ex|ch)\s*$", re.I)
_SHAPE_PARAMETERS = (
    "type", "sides", "cx", "cy", "r1", "r2", "arg1", "arg2", "rx", "ry", "start", "end", "open",
    "arc-type", "expansion", "revolution", "radius", "argument", "t0",
)  # fmt: skip
_STAR_PARAMETERS = ("flatsided", "rounded", "randomized")
_NOT_IN_A_LIST = re.compile(r"[^-+.0-9eE,\s]")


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


def _lengths(element: Element, names: tuple[str, ...], size: Size) -> list[float]:
    texts = (element.get(name, "").strip() for name in names)
    return [
        parse_length(t, whole) if t not in ("", "auto") else -1 for t, whole in zip(texts, size)
    ]


def is_rounded(element: Element, size: Size, inkscape: bool) -> bool:
    """A radius that is missing or negative is the other one. To Inkscape, so is one of 0."""
    radii = _lengths(element, RECTANGLE[4:], size)
    given = [radius for radius in radii if radius > 0 or (radius == 0 and not inkscape)]
    return min(given, default=0) > max(0, SHARP * min(_lengths(element, RECTANGLE[2:4], size)))


def _rectangle(element: Element, size: Size) -> str:
    """Start where SVG does, so that dashes stay in step. With no area it is not drawn at all."""
    x, y = (parse_length(element.get(name) or "0", whole) for name, whole in zip("xy", size))
    width, height = _lengths(element, RECTANGLE[2:4], size)
    return f"M{x!r} {y!r}H{x + width!r}V{y + height!r}H{x!r}Z" if min(width, height) > 0 else ""


def _page_has_a_size(root: Element) -> bool:
    sizes = (root.get(name, "") for name in ("width", "height"))
    return bool(root.get("viewBox")) or all(_FIXED_LENGTH.search(size) for size in sizes)


def why_unsettled(element: Element, style: Style, root: Element) -> str:
    """Say why a rectangle's attributes do not settle its outline, if they do not."""
    if any(map(style.possible, RECTANGLE)):
        return "CSS may set its size"
    texts = [element.get(name, "") for name in RECTANGLE]
    if any(map(_FONT_UNIT.search, texts)):
        return "its size depends on a font"
    if "%" in "".join(texts) and not _page_has_a_size(root):
        return "its size depends on the window"
    return ""


def path_data(target: Target) -> str:
    """A list of points gets an M before it, so its faults lie one place further on."""
    get = target.element.get
    if target.tag == "path":
        data = get("d", "")
        return "" if data == "none" else data
    size = target.context.size
    if target.tag in ("rect", "image"):
        return _rectangle(target.element, size)
    if target.tag in ("circle", "ellipse"):
        names = ("cx", "cy", "r", "r") if target.tag == "circle" else ("cx", "cy", "rx", "ry")
        x, y, rx, ry = (parse_length(get(name, "0"), whole) for name, whole in zip(names, size * 2))
        return f"M{x - rx} {y}A{rx} {ry} 0 0 0 {x + rx} {y}A{rx} {ry} 0 0 0 {x - rx} {y}Z"
    if target.tag == "line":
        ends = [parse_length(get(name, "0"), whole) for name, whole in zip(GEOMETRY[2:], size * 2)]
        return "M{!r} {!r} {!r} {!r}".format(*ends)
    points = get("points", "")
    if stray := _NOT_IN_A_LIST.search(points):
        raise InputError(describe_fault(target, stray.start() + 1, "unexpected character"))
    return f"M{points}{'Z' * (target.tag == 'polygon')}" if points.strip() else ""


def describe_fault(target: Target, index: int, cause: str) -> str:
    if target.tag in ("line", "rect"):
        return cause
    attribute, position = ("d", index + 1) if target.tag == "path" else ("points", index)
    return f"its {attribute} attribute is malformed at character {position}: {cause}"


def duplicate(document: Document, element: Element) -> Element:
    """Return a copy that lies just above the element, with fresh ids."""
    copy = deepcopy(element)
    for part in copy.iter("*"):
        if part.get("id"):
            part.set("id", document.fresh_id(part.get("id") + "-smooth"))
    if not copy.get("id"):
        copy.set("id", document.fresh_id("smooth"))
    if copy.tail and not copy.tail.isspace():
        copy.tail = None
    element.addnext(copy)
    return copy


def write(document: Document, element: Element, data: str) -> None:
    """Make the element a plain path with this data."""
    if element.tag != document.namespace + "path":
        for name in RECTANGLE if element.tag.endswith("rect") else GEOMETRY[1:]:
            element.attrib.pop(name, None)
        element.tag = document.namespace + "path"
    if element.get(SODIPODI + "type"):
        for name in _SHAPE_PARAMETERS:
            element.attrib.pop(SODIPODI + name, None)
        for name in _STAR_PARAMETERS:
            element.attrib.pop(INKSCAPE + name, None)
    element.set("d", data)


class Unfilled(NamedTuple):
    """The paint of joined lines, which would otherwise show a fill for the first time."""

    style: Style
    colours: tuple[str, ...] = ()

    def put_on(self, path: Element, document: Document) -> None:
        """Turn the fill off: by an attribute, unless CSS would overrule that."""
        important = self.style.from_css.get("fill")
        if important is None and not self.style.unsure:
            path.set("fill", "none")
            return
        rest = re.sub(r"(?i)(^|;)\s*fill\s*:[^;]*", "", path.get("style", "")).strip("; \t\r\n")
        path.set("style", f"{rest}{';' * bool(rest)}fill:none{' !important' * bool(important)}")


def remove(document: Document, element: Element) -> None:
    """Take the element out, but not the text after it. One that is linked to is only emptied."""
    document.changed = True
    if element.get("id") in document.referenced_ids:
        write(document, element, "")
        return
    parent, tail = element.getparent(), element.tail
    if tail and not tail.isspace():
        if (previous := element.getprevious()) is None:
            parent.text = (parent.text or "") + tail
        else:
            previous.tail = (previous.tail or "") + tail
    parent.remove(element)


class Links:
    """What other elements do with an object: animate it, run along it, or clone it with markers."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self.reshaped: set[Element] = set()  # its nodes are animated
        self.animated_marks: dict[Element, int] = defaultdict(int)
        self.marks: dict[Element, int] = defaultdict(int)  # that it has through a link
        root, svg = document.root, document.namespace
        for element in root.iter(svg + "animate", svg + "set"):
            name = element.get("attributeName", "").strip()
            link = linked_id(element)
            target = document.by_id.get(link) if link else element.getparent()
            is_rectangle = target is not None and target.tag == svg + "rect"
            if name in (RECTANGLE if is_rectangle else GEOMETRY):
                self.reshaped.add(target)
            self.animated_marks[target] |= MARKS.get(name, 0)
        followed = [linked_id(element) for element in root.iter(svg + "textPath", svg + "mpath")]
        for effect in root.iter(INKSCAPE + "path-effect"):  # a pattern or a bend along a path
            followed += re.findall(r"#([^\s,|]+)", " ".join(effect.values()))
        for name in followed:
            self.marks[document.by_id.get(name)] |= TEXT_OR_MOTION

    def clone(self, use: Element, marks: int) -> None:
        """A clone hands its dashes and markers down to all that it shows."""
        waiting = [use]
        while waiting:  # an element passes on each mark once, so clones of clones come to an end
            element = waiting.pop()
            inner = list(element.iterchildren("*"))
            if element.tag == use.tag:
                inner.append(self._document.by_id.get(linked_id(element)))
            for each in inner:
                if each is not None and marks & ~self.marks[each]:
                    self.marks[each] |= marks
                    waiting.append(each)
