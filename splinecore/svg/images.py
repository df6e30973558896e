"""An `image` element: where its file is, where it draws the pixels, and a group in its place."""

from __future__ import annotations

import base64
import os
import re
from copy import deepcopy
from urllib.parse import unquote, unquote_to_bytes

from ..errors import InputError
from . import limits
from .document import XLINK, Document, Element, linked_id
from .shapes import Target
from .transforms import Matrix, fitted, parse_length

_KEPT = ("transform", "clip-path", "mask", "opacity", "filter")  # of the picture, on its group
_KEPT_STYLE = re.compile(rf"\s*({'|'.join(_KEPT)}|transform-origin|mix-blend-mode)\s*:", re.I)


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
    names = [os.path.join(folder, name) for folder in folders for name in (local, unquote(local))]
    return next(filter(os.path.exists, names), names[0] if names else local)


def picture_of(element: Element, document: Document, anywhere: bool) -> bytes:
    """Return the picture's file. Only a drawing that is open in Inkscape may link to `anywhere`."""
    link = (element.get(XLINK) or element.get("href", "")).strip()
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
        name, folder = (
            os.path.realpath(name),
            os.path.join(os.path.realpath(document.folders[0]), ""),
        )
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


def _keep_clip(document: Document, group: Element, box: Matrix) -> None:
    """A clip that is measured by the picture's box must not shrink to that of the paths."""
    link = re.search(r"""clip-path\s*:\s*url\(["']?#([^"')]+)""", group.get("style", ""))
    link = link or re.search(r"""#([^"')]+)""", group.get("clip-path", ""))
    clip = document.by_id.get(link[1]) if link else None
    if link is None or clip is None or clip.get("clipPathUnits") != "objectBoundingBox":
        return
    own, name = deepcopy(clip), document.fresh_id("paths-clip")
    for part in own.iter("*"):
        part.attrib.pop("id", None)
    own.attrib.update({"id": name, "clipPathUnits": "userSpaceOnUse"})
    outer = f"{own.attrib.pop('transform', '')} matrix({' '.join(f'{v:.10g}' for v in box)})"
    for part in own.iterchildren("*"):  # Inkscape ignores a transform on the clip itself
        part.set("transform", f"{outer} {part.get('transform', '')}".strip())
    clip.addnext(own)
    group.set("clip-path", f"url(#{name})")
    if "clip-path" in group.get("style", ""):
        group.set("style", f"{group.get('style')};clip-path:url(#{name})")


def group_above(document: Document, target: Target, box: Matrix, hide: bool) -> Element:
    """Return an empty group that is placed, clipped and blended as the picture is.

    `box` maps a square of one unit to the part of the picture that shows.
    """
    image = target.element
    group = image.makeelement(document.namespace + "g")
    group.set("id", document.fresh_id(f"{image.get('id') or 'picture'}-paths"))
    group.attrib.update({name: image.get(name) for name in _KEPT if image.get(name)})
    style = [part for part in image.get("style", "").split(";") if part.strip()]
    if kept := ";".join(filter(_KEPT_STYLE.match, style)):
        group.set("style", kept)
    _keep_clip(document, group, box)
    image.addnext(group)
    cloned = map(linked_id, document.root.iter(document.namespace + "use"))
    if hide and image.get("id", "#") not in cloned:  # or its clones would vanish too
        style = [part for part in style if not re.match(r"(?i)\s*display\s*:", part)]
        important = " !important" * bool(target.style.from_css.get("display"))
        image.set("style", ";".join([*style, f"display:none{important}"]))
    return group
