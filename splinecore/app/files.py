"""Reading a drawing, and writing one so that no file is ever left half written."""

import contextlib
import os
import stat
import sys
from typing import BinaryIO

from ..errors import InputError
from ..svg import limits
from ..svg.file.document import Document

STANDARD_STREAM = "-"


def _read_bounded(stream: BinaryIO) -> bytes:
    limits.enforce(os.fstat(stream.fileno()).st_size, limits.FILE_BYTES, "the file's size")
    parts, size = [], 0
    while size <= limits.FILE_BYTES and (part := stream.read(16 * limits.MB)):
        parts.append(part)
        size += len(part)
    limits.enforce(size, limits.FILE_BYTES, "the file's size")
    return b"".join(parts)


def read_document(name: str) -> Document:
    try:
        if name == STANDARD_STREAM:
            return Document(_read_bounded(sys.stdin.buffer))
        with open(name, "rb") as stream:
            return Document(_read_bounded(stream))
    except OSError as error:
        raise InputError(f"cannot read {name!r}: {error.strerror}") from None


def replace_file(name: str, data: bytes) -> None:
    """Write beside the file and then take its place, keeping its permissions and links to it."""
    old = os.stat(name) if os.path.exists(name) else None
    if old and not stat.S_ISREG(old.st_mode):  # a pipe or a device
        with open(name, "wb") as stream:
            stream.write(data)
        return
    name = os.path.realpath(name)
    draft = os.path.join(os.path.dirname(name), f".smooth-path-{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if old:
            os.chmod(draft, stat.S_IMODE(old.st_mode))
        os.replace(draft, name)
    finally:
        with contextlib.suppress(OSError):
            os.remove(draft)


def write_document(name: str, document: Document) -> None:
    data = document.to_bytes()
    if name.lower().endswith(".svgz"):
        import gzip

        data = gzip.compress(data, compresslevel=6, mtime=0)
    try:
        if name == STANDARD_STREAM:
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
        else:
            replace_file(name, data)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {name!r}: {error.strerror}") from None
