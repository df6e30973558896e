"""An SVG file as a tree: parsed strictly, and written out with nothing lost."""

from __future__ import annotations

import re
from functools import cached_property
from typing import Any

from lxml import etree

from ..errors import InputError
from . import limits
from .decoding import as_utf8, decompressed, may_expand

Element = Any  # an lxml element; its stubs would have every attribute be str or bytes

SVG = "{http://www.w3.org/2000/svg}"
INKSCAPE = "{http://www.inkscape.org/namespaces/inkscape}"
SODIPODI = "{http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd}"
_EARLY_SODIPODI = "{http://inkscape.sourceforge.net/DTD/sodipodi-0.dtd}"  # Inkscape 0.3x and 0.4x

XLINK = "{http://www.w3.org/1999/xlink}href"


class _NothingExternal(etree.Resolver):
    def resolve(self, url: str, public_id: str, context: Any) -> Any:  # type: ignore[override]
        return self.resolve_string("", context, base_url=None)


def _parser(expand: bool, recover: bool) -> Any:
    parser = etree.XMLParser(
        resolve_entities=expand,
        recover=recover,
        huge_tree=True,
        strip_cdata=False,
        collect_ids=False,
    )
    parser.resolvers.add(_NothingExternal())
    return parser


def _parse(text: bytes) -> Element:
    if not text or text.isspace():
        raise InputError("the file is empty")
    limits.enforce(text.count(b"<") - text.count(b"</"), limits.ELEMENTS, "the number of elements")
    expand = may_expand(text)
    parser = _parser(expand, recover=False)
    try:
        return etree.fromstring(text, parser)
    except etree.XMLSyntaxError as error:
        # A namespace that is no valid URI is still well-formed, and viewers accept it.
        if {entry.type_name for entry in parser.error_log} == {"WAR_NS_URI"}:
            return etree.fromstring(text, _parser(expand, recover=True))
        cause = " ".join(str(error.msg).split())
        if "Excessive depth" in cause:
            limits.enforce(limits.NESTING + 1, limits.NESTING, "the nesting of elements")
        raise InputError(f"not well-formed XML: {cause}") from None


def _escape_namespaces(data: bytes) -> bytes:
    """Older releases of libxml2 write the & in a namespace bare, which is not well-formed."""
    probe = etree.fromstring(b'<a xmlns="b&amp;c"/>', _parser(expand=True, recover=True))
    if b"b&c" not in etree.tostring(probe):
        return data
    # Only a tag can hold a declaration; the same words may stand in a text or a comment.
    tags = re.compile(rb"<!--.*?-->|<!\[CDATA\[.*?]]>|<\?.*?\?>|(<[^!?<>][^<>]*>)", re.S)
    bare = re.compile(rb' xmlns(?::[^\s=]+)?="[^"&]*&[^"]*"')

    def mended(tag: re.Match[bytes]) -> bytes:
        return bare.sub(lambda name: name[0].replace(b"&", b"&amp;"), tag[1]) if tag[1] else tag[0]

    return tags.sub(mended, data) if bare.search(data) else data


class Document:
    def __init__(self, data: bytes) -> None:
        limits.enforce(len(data), limits.FILE_BYTES, "the file's size")
        self._original = decompressed(data)
        self._text, self._declared = as_utf8(self._original)
        self.root = _parse(self._text)
        if self.root.tag not in (SVG + "svg", "svg"):
            raise InputError(f"not an SVG file: its root element is {self.root.tag!r}")
        self.namespace = self.root.tag[: -len("svg")]
        early = _EARLY_SODIPODI[1:-1] in self.root.nsmap.values()
        self.sodipodi = _EARLY_SODIPODI if early else SODIPODI
        self.declares_sodipodi = self.sodipodi[1:-1] in self.root.nsmap.values()
        self.changed = False
        self.folders: list[str] = []  # of its file, from which links to pictures are followed
        self.picture: Any = None  # decoded already, where the drawing was made for one picture
        self._last_suffix: dict[str, int] = {}

    @cached_property
    def referenced_ids(self) -> set[str]:
        """Ids that links, style sheets or `url()` may point to."""
        return {name.decode() for name in re.findall(rb"""#([^\s"'#<>(){},;]+)""", self._text)}

    @cached_property
    def motion_path_ids(self) -> set[str]:
        """Ids that the CSS properties `offset` and `offset-path` may point to."""
        link = rb"""offset(?:-path)?\s*:[^;{}<>#:]{0,200}#([^\s"'&)]+)"""
        return {name.decode() for name in re.findall(link, self._text)}

    @cached_property
    def by_id(self) -> dict[str, Element]:
        """The elements that were read. Of several with one id, links mean the first."""
        return {each.get("id"): each for each in reversed(self.root.xpath("//*[@id]"))}

    @cached_property
    def _ids(self) -> set[str]:
        return set(self.root.xpath("//@id", smart_strings=False))

    def view(self, name: str) -> str:
        """Return one of Inkscape's settings for the drawing's window, or nothing."""
        view = self.root.find(self.sodipodi + "namedview")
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
        declaration = b'<?xml version="1.0" encoding="UTF-8"?>\n' if self._declared else b""
        data = etree.tostring(self.root.getroottree(), encoding="utf-8")
        return declaration + (_escape_namespaces(data) if may_expand(self._text) else data) + b"\n"


def name_of(element: Element) -> str:
    """Say which element is meant, on one line whatever its id holds."""
    tag = etree.QName(element).localname
    name = repr(element.get("id")) if element.get("id") else f"on line {element.sourceline}"
    return f"{tag} {name}"


def linked_id(element: Element) -> str:
    link = element.get("href", element.get(XLINK, "")).strip()
    if "%" in link:
        from urllib.parse import unquote

        link = unquote(link)
    return link[1:] if link.startswith("#") else ""
