"""A file's bytes as a tree. lxml decodes them, and we refuse what would grow out of bounds."""

from __future__ import annotations

import io
import math
import re
import zlib
from functools import lru_cache
from typing import Any

from lxml import etree

from ..errors import InputError
from . import limits

_ELEMENT_BYTES = 64  # an element takes far more memory than the few bytes that spell it


class _NothingExternal(etree.Resolver):
    def resolve(self, url: str, public_id: str, context: Any) -> Any:  # type: ignore[override]
        return self.resolve_string("", context, base_url=None)


def decompressed(data: bytes) -> bytes:
    if not data.startswith(b"\x1f\x8b"):
        return data
    import gzip

    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            return limits.read(stream, "the decompressed size")
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the compressed data is damaged ({error})") from None


def _entities(data: bytes) -> list[Any]:
    """Read the file only as far as its root element, with libxml2's own limits in force."""
    events = etree.iterparse(io.BytesIO(data), ("start",), resolve_entities=False, recover=True)
    for _, root in events:
        doctype = root.getroottree().docinfo.internalDTD
        return doctype.entities() if doctype else []
    raise InputError(f"not well-formed XML: {events.error_log[0].message}")


def _refuse_bombs(data: bytes, entities: list[Any]) -> None:
    texts = {entity.name: entity.content or "" for entity in entities}

    @lru_cache(maxsize=None)
    def size(name: str, depth: int) -> int:
        limits.enforce(depth, limits.ENTITY_NESTING, "the nesting of entities")
        text = texts.get(name, "")
        inner = sum(size(each, depth + 1) for each in re.findall(r"&([^\s&;#]+);", text))
        return len(text) + _ELEMENT_BYTES * text.count("<") + inner

    growth = data.count(b"&") * max(size(name, 0) for name in texts) if texts else 0
    limits.enforce(growth, limits.ENTITY_BYTES, "the growth of its entities")


def parsed(data: bytes) -> Any:
    """Return the root. If any entity is external, all stay unread, and are written back so."""
    if not (data := data.lstrip()):
        raise InputError("the file is empty")
    limits.enforce(data.count(b"<") - data.count(b"</"), limits.ELEMENTS, "the number of elements")
    try:
        _refuse_bombs(data, entities := _entities(data))
        expand = {entity.orig is None for entity in entities} == {False}
        parser = etree.XMLParser(
            resolve_entities=expand,
            recover=True,
            huge_tree=True,
            strip_cdata=False,
            collect_ids=False,
        )
        parser.resolvers.add(_NothingExternal())
        root = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        raise InputError(f"not well-formed XML: {error.msg}") from None
    # A namespace that is no valid URI is still well-formed, and viewers accept it. Nothing else is.
    for fault in parser.error_log.filter_from_errors():
        if "Excessive depth" in fault.message:
            limits.enforce(math.inf, limits.NESTING, "the nesting of elements")
        if fault.type_name not in ("WAR_NS_URI", "WAR_UNDECLARED_ENTITY"):
            raise InputError(
                f"not well-formed XML on line {fault.line}: {' '.join(fault.message.split())}"
            )
    return root
