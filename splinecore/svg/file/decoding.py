"""A file's bytes as UTF-8, whatever it was compressed with or saved in."""

from __future__ import annotations

import codecs
import io
import re
import zlib

from ...errors import InputError
from .. import limits

# By byte-order mark, or else by how "<" is spelled. UTF-32 first: its mark begins with UTF-16's.
_SIGNATURES = [
    (text.encode(name), name)
    for name in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
    for text in ("\ufeff", "<")
] + [(codecs.BOM_UTF8, "utf-8")]
_DECLARATION = re.compile(rb"\s*<\?xml\s[^>]*\?>")
_ENCODING = re.compile(rb"""encoding\s*=\s*["']([A-Za-z][\w.:-]*)["']""")


def decompressed(data: bytes) -> bytes:
    if not data.startswith(b"\x1f\x8b"):
        return data
    import gzip

    parts, size = [], 0
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            while part := stream.read(limits.MB):
                size += len(part)
                limits.enforce(size, limits.FILE_BYTES, "the decompressed size")
                parts.append(part)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the compressed data is damaged ({error})") from None
    return b"".join(parts)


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
