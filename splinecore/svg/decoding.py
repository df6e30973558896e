"""A file's bytes, ready for the XML parser: unpacked, in UTF-8, and with its entities checked."""

from __future__ import annotations

import codecs
import io
import re
import zlib
from collections import Counter

from ..errors import InputError
from . import limits

# By byte-order mark, or else by how "<" is spelled. UTF-32 first: its mark begins with UTF-16's.
_SIGNATURES = [
    (text.encode(name), name)
    for name in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
    for text in ("\ufeff", "<")
] + [(codecs.BOM_UTF8, "utf-8")]
_DECLARATION = re.compile(rb"\s*<\?xml\s[^>]*\?>")
_ENCODING = re.compile(rb"""encoding\s*=\s*["']([A-Za-z][\w.:-]*)["']""")
_ENTITY = re.compile(rb"""<!ENTITY\s+(%\s+)?([^\s%"'<>]+)\s+(?:"([^"]*)"|'([^']*)')?""")
_REFERENCE = re.compile(rb"&([^\s&;#<>]+);")
_CHARACTER = re.compile(rb"&#(?:x0*([0-7][0-9a-fA-F])|0*([0-9]{2,3}));")
_ELEMENT_BYTES = 64  # an element takes far more memory than the few bytes that spell it


def decompressed(data: bytes) -> bytes:
    if not data.startswith(b"\x1f\x8b"):
        return data
    import gzip

    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            return limits.read(stream, "the decompressed size")
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the compressed data is damaged ({error})") from None


def _declared_encoding(data: bytes) -> str:
    declaration = _DECLARATION.match(data)
    found = _ENCODING.search(declaration[0]) if declaration else None
    name = found[1].decode() if found else "utf-8"
    # A declaration that reads as ASCII is not in UTF-16, whatever it says.
    return "utf-8" if re.match(r"utf-?(16|32)|ucs|unicode$", name, re.I) else name


def as_utf8(data: bytes) -> tuple[bytes, bool]:
    """Return the document without its XML declaration, and whether it had one."""
    marked = next((name for start, name in _SIGNATURES if data.startswith(start)), None)
    encoding = marked or _declared_encoding(data)
    if encoding != "utf-8" or not data.isascii():
        try:
            data = data.decode(encoding).lstrip("\ufeff").encode()
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(
                f"line {line} is not valid {encoding} (byte 0x{data[error.start]:02x});"
                " save the file as UTF-8, or name its encoding in the XML declaration"
            ) from None
        except (LookupError, UnicodeError):
            raise InputError(f"its encoding, {encoding!r}, is not known") from None
    declaration = _DECLARATION.match(data)
    if declaration is None:
        return data, False
    return b"\n" * declaration[0].count(b"\n") + data[declaration.end() :], True


def _with_characters(value: bytes) -> bytes:
    """Character references are replaced first, so they can spell a reference to an entity."""
    return _CHARACTER.sub(lambda m: chr(int(m[1], 16) if m[1] else int(m[2])).encode(), value)


def may_expand(data: bytes) -> bool:
    """Refuse entities that grow too far. Returns False if one is external, and must stay unread."""
    if b"<!ENTITY" not in data:
        return True
    values: dict[bytes, bytes] = {}
    parameters, internal = set(), True
    # Each declaration is matched on its own, so that one in a comment cannot hide the next.
    for start in re.finditer(rb"<!ENTITY", data):
        if found := _ENTITY.match(data, start.start()):
            parameter, name, *quoted = found.groups()
            if quoted == [None, None]:
                internal = False
            elif parameter:
                parameters.add(name)
            else:
                value = _with_characters(quoted[0] or quoted[1] or b"")
                values[name] = values.get(name, b"") + value
    if parameters and parameters & set(re.findall(rb"%([^\s%;<>]+);", data)):
        raise InputError("its DOCTYPE uses parameter entities, which are not supported")

    sizes: dict[bytes, int] = {}

    def growth(text: bytes, depth: int) -> int:
        limits.enforce(depth, limits.ENTITY_NESTING, "the nesting of entities")
        uses = Counter(name for name in _REFERENCE.findall(text) if name in values)
        for name in uses.keys() - sizes.keys():
            own = len(values[name]) + _ELEMENT_BYTES * values[name].count(b"<")
            sizes[name] = own + growth(values[name], depth + 1)
        return sum(count * sizes[name] for name, count in uses.items())

    limits.enforce(growth(data, 0), limits.ENTITY_BYTES, "the growth of its entities")
    return internal
