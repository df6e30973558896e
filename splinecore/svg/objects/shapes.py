"""The geometry of paths, polygons, rectangles and the like: read as path data, and written back."""

import re
from copy import deepcopy

from ...errors import InputError
from ..file.document import INKSCAPE, Document, Element
from . import rectangles
from .links import GEOMETRY
from .selection import Target
from .transforms import parse_length

_SHAPE_PARAMETERS = (
    "type", "sides", "cx", "cy", "r1", "r2", "arg1", "arg2", "rx", "ry", "start", "end", "open",
    "arc-type", "expansion", "revolution", "radius", "argument", "t0",
)  # fmt: skip
_STAR_PARAMETERS = ("flatsided", "rounded", "randomized")
_NOT_IN_A_LIST = re.compile(r"[^-+.0-9eE,\s]")


def path_data(target: Target) -> str:
    """A list of points gets an M before it, so its faults lie one place further on."""
    get = target.element.get
    if target.tag == "path":
        data = get("d", "")
        return "" if data == "none" else data
    size = target.context.size
    if target.tag in ("rect", "image"):
        return rectangles.outline(target.element, size)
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


def write(document: Document, element: Element, tag: str, data: str) -> None:
    """Make the element a plain path with this data."""
    if tag != "path":
        element.tag = document.namespace + "path"
        for name in rectangles.GEOMETRY if tag == "rect" else GEOMETRY[1:]:
            element.attrib.pop(name, None)
    if element.get(document.sodipodi + "type"):
        for name in _SHAPE_PARAMETERS:
            element.attrib.pop(document.sodipodi + name, None)
        for name in _STAR_PARAMETERS:
            element.attrib.pop(INKSCAPE + name, None)
    element.set("d", data)


def unfill(element: Element, target: Target) -> None:
    """Turn the fill off: by an attribute, unless CSS would overrule that."""
    important = target.style.from_css.get("fill")
    if important is None and not target.style.unsure:
        element.set("fill", "none")
        return
    rest = re.sub(r"(?i)(^|;)\s*fill\s*:[^;]*", "", element.get("style", "")).strip("; \t\r\n")
    element.set("style", f"{rest}{';' * bool(rest)}fill:none{' !important' * bool(important)}")


def remove(document: Document, element: Element, tag: str) -> None:
    """Take the element out, but not the text after it. One that is linked to is only emptied."""
    if element.get("id") in document.referenced_ids:
        write(document, element, tag, "")
        return
    parent, tail = element.getparent(), element.tail
    if tail and not tail.isspace():
        if (previous := element.getprevious()) is None:
            parent.text = (parent.text or "") + tail
        else:
            previous.tail = (previous.tail or "") + tail
    parent.remove(element)
