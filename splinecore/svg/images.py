"""An `image` element: where its file is, where it draws the pixels, and a group in its place."""

from __future__ import annotations

import base64
import os
import re
from urllib.parse import unquote, unquote_to_bytes

from ..errors import InputError
from . import limits
from .document import XLINK, Document, Element, linked_id
from .shapes import Target, duplicate
from .styles.properties import BLENDING, PLACING
from .transforms import Matrix, fitted, parse_length

_KEPT = (*PLACING, "transform-origin", *BLENDING)  # of the picture, on its group
_CONDITIONS = ("systemLanguage", "requiredExtensions", "requiredFeatures")


def embedding(png: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"


def _embedded(link: str) -> bytes:
    header, _, text = link.partition(",")
    data = unquote_to_bytes(text)
    try:
        return base64.b64decode(data + b"==") if header.lower().endswith("base64") else data
    except ValueError:
        raise InputError("the embedded picture is cut off or damaged") from None


def _file_name(link: str, folders: list[str]) -> str:
    """Inkscape writes a link now as an address, with %20 for a space, and now as a plain path."""
    local = re.sub(r"(?i)^file:(//(localhost)?(?=/))?(/(?=[a-z]:))?", "", link)
    if re.match(r"(?i)[a-z][a-z0-9+.-]+:|[/\\]{2}", unquote(local)):
        raise InputError("its picture is on a network, and is never fetched; embed it")
    names = [os.path.join(folder, name) for folder in folders for name in (unquote(local), local)]
    return next(filter(os.path.exists, names), names[0] if names else local)


def picture_of(element: Element, document: Document, anywhere: bool) -> bytes:
    """Return the picture's file. Only a drawing that is open in Inkscape may link to `anywhere`."""
    link = (element.get("href") or element.get(XLINK, "")).strip()
    if link[:5].lower() == "data:":
        return _embedded(link)
    if not link:
        raise InputError("it names no picture")
    name, shown = _file_name(link, document.folders), repr(link[-200:])
    if not document.folders:
        raise InputError(
            f"the link {shown} is followed only from a drawing's file; embed the picture"
        )
    try:
        name = os.path.realpath(name)
        folder = os.path.join(os.path.realpath(document.folders[0]), "")
        if not (anywhere or name.startswith(folder)):
            raise InputError(
                f"the link {shown} leads out of the drawing's folder; embed the picture"
            )
        if not os.path.isfile(name):
            raise InputError(f"the linked file {shown} is missing")
        limits.enforce(os.path.getsize(name), limits.FILE_BYTES, "the picture's file size")
        with open(name, "rb") as file:
            return file.read()
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", "that is no file name")
        raise InputError(f"cannot read {shown}: {cause}") from None


def placement(target: Target, size: tuple[int, int]) -> tuple[Matrix, tuple[complex, complex]]:
    """Return the matrix from pixels to the element's units, and the corners of what shows.

    Inkscape takes a missing width or height from the picture, whatever the other one is.
    """
    element, whole = target.element, target.context.size
    x, y = (parse_length(element.get(name) or "0", w) for name, w in zip("xy", whole))
    texts = (element.get(name, "").strip() for name in ("width", "height"))
    width, height = (
        own if text in ("", "auto") else parse_length(text, w)
        for text, own, w in zip(texts, size, whole)
    )
    if min(width, height) <= 0:
        raise InputError("it has no width or no height")
    aspect = element.get("preserveAspectRatio", "")
    sx, _, _, sy, left, top = fitted([0, 0, *size], (width, height), aspect)
    low = complex(max(0, -left / sx), max(0, -top / sy))
    high = complex(min(size[0], (width - left) / sx), min(size[1], (height - top) / sy))
    return (sx, 0, 0, sy, x + left, y + top), (low, high)


def _at_its_size(document: Document, name: str, link: str, box: Matrix) -> str:
    """A clip or a mask that is measured by the picture's box must not shrink to the paths' box."""
    units, found = "maskContentUnits" if name == "mask" else "clipPathUnits", document.linked(link)
    if not found or found[0].get(units) != "objectBoundingBox":
        return link
    own = duplicate(document, found[0])
    own.set(units, "userSpaceOnUse")
    outer = f"{own.attrib.pop('transform', '')} matrix({' '.join(f'{v:.10g}' for v in box)})"
    for part in own.iterchildren("*"):  # Inkscape ignores a transform on the clip itself
        part.set("transform", f"{outer} {part.get('transform', '')}".strip())
    return f"url(#{own.get('id')})"


def group_above(document: Document, target: Target, box: Matrix, hide: bool) -> Element:
    """Return an empty group that is placed, clipped and blended as the picture is.

    `box` maps a square of one unit to the part of the picture that shows.
    """
    image = target.element
    group = image.makeelement(document.namespace + "g")
    group.set("id", document.fresh_id(f"{image.get('id') or 'picture'}-paths"))
    group.attrib.update({name: image.get(name) for name in _KEPT if image.get(name)})
    css = {name: target.style.values[name] for name in _KEPT if name in target.style.from_css}
    for name in ("clip-path", "mask"):
        if name in target.style.values:  # Inkscape's tools go by the attribute
            css.pop(name, None)
            group.set(name, _at_its_size(document, name, target.style.values[name], box))
    if css:
        group.set("style", ";".join(f"{name}:{value}" for name, value in css.items()))
    if image.getparent().tag == document.namespace + "switch":  # which shows only one child
        conditions = {name: text for name, text in image.items() if name in _CONDITIONS}
        image.addnext(both := image.makeelement(group.tag, conditions))
        both.append(image)
    image.addnext(group)
    cloned = map(linked_id, document.root.iter(document.namespace + "use"))
    if hide and image.get("id", "#") not in cloned:  # or its clones would vanish too
        parts = image.get("style", "").split(";")
        style = [part for part in parts if not re.match(r"(?i)\s*(display\s*:|$)", part)]
        important = " !important" * bool(target.style.from_css.get("display"))
        image.set("style", ";".join([*style, f"display:none{important}"]))
    return group
