"""An SVG file as a tree: parsed strictly, and written out with nothing lost."""

from __future__ import annotations

import re
from functools import cached_property
from typing import Any
from urllib.parse import unquote

from lxml import etree

from ..errors import InputError
from . import limits
from .parsing import decompressed, parsed

Element = Any  # an lxml element; its stubs would have every attribute be str or bytes

SVG = "{http://www.w3.org/2000/svg}"
INKSCAPE = "{http://www.inkscape.org/namespaces/inkscape}"
SODIPODI = "{http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd}"
NODE_TYPES = SODIPODI + "nodetypes"
XLINK = "{http://www.w3.org/1999/xlink}href"
_LINK = re.compile(r"""#([^\s"'#<>(){},;&]+)""")


class Document:
    def __init__(self, data: bytes) -> None:
        limits.enforce(len(data), limits.FILE_BYTES, "the file's size")
        self._original = decompressed(data)
        self.root = parsed(self._original)
        if self.root.tag not in (SVG + "svg", "svg"):
            raise InputError(f"not an SVG file: its root element is {self.root.tag!r}")
        self.namespace = self.root.tag[: -len("svg")]
        self.declares_sodipodi = SODIPODI[1:-1] in self.root.nsmap.values()
        self.changed = False
        self.folders: list[str] = []  # of its file, from which links to pictures are followed
        self._last_suffix: dict[str, int] = {}

    @cached_property
    def referenced_ids(self) -> set[str]:
        """Ids that links, style sheets or `url()` may point to."""
        return set(_LINK.findall(etree.tostring(self.root, encoding=str)))

    @cached_property
    def by_id(self) -> dict[str, Element]:
        """The elements that were read. Of several with one id, links mean the first."""
        return {each.get("id"): each for each in reversed(self.root.xpath("//*[@id]"))}

    @cached_property
    def _ids(self) -> set[str]:
        return set(self.root.xpath("//@id", smart_strings=False))

    def linked(self, text: str) -> list[Element]:
        """Return the elements to which the links in this text lead, however indirectly."""
        found, names = {}, _LINK.findall(text)
        for name in names:
            if name in self.by_id and name not in found:
                found[name] = self.by_id[name]
                names += _LINK.findall(etree.tostring(found[name], encoding=str))
        return list(found.values())

    def view(self, name: str) -> str:
        """Return one of Inkscape's settings for the drawing's window, or nothing."""
        view = self.root.find(SODIPODI + "namedview")
        return "" if view is None else view.get(INKSCAPE + name, "")

    def fresh_id(self, stem: str) -> str:
        name = stem
        while name in self._ids:
            self._last_suffix[stem] = self._last_suffix.get(stem, 1) + 1
            name = f"{stem}-{self._last_suffix[stem]}"
        self._ids.add(name)
        return name

    def to_bytes(self) -> bytes:
        """Return UTF-8; or, if nothing changed, the file as it was, though not compressed."""
        if not self.changed:
            return self._original
        tree = self.root.getroottree()
        declared = tree.docinfo.standalone is not None
        return (
            b'<?xml version="1.0" encoding="UTF-8"?>\n' * declared
            + etree.tostring(tree, encoding="utf-8")
            + b"\n"
        )


def name_of(element: Element) -> str:
    """Say which element is meant, on one line whatever its id holds."""
    tag = etree.QName(element).localname
    name = repr(element.get("id")) if element.get("id") else f"on line {element.sourceline}"
    return f"{tag} {name}"


def linked_id(element: Element) -> str:
    link = unquote(element.get("href", element.get(XLINK, "")).strip())
    return link[1:] if link.startswith("#") else ""
