"""Reading a drawing, and writing one so that no file is ever left half written."""

from __future__ import annotations

import contextlib
import errno
import glob
import os
import re
import shutil
import stat
import sys
from typing import BinaryIO

from ..errors import InputError
from ..pictures import MARKUP, PIXELS, is_picture_name
from ..svg import limits
from ..svg.document import Document

STANDARD_STREAM = "-"
DRAWING = "an SVG drawing", ".svg", ".svgz", ".xml"
_NO_FORMAT = ".tmp", ".temp", ".new", ".out", ".bak"


def _read_bounded(stream: BinaryIO) -> bytes:
    limits.enforce(os.fstat(stream.fileno()).st_size, limits.FILE_BYTES, "the file's size")
    return limits.read(stream, "the file's size")


def _is_pattern(name: str) -> bool:
    return ("*" in name or "?" in name) and not os.path.lexists(name)


def expand_wildcards(names: list[str]) -> list[str]:
    """Windows leaves * and ? to the program. Brackets mean nothing there."""

    def matches(name: str) -> list[str]:
        return sorted(filter(os.path.isfile, glob.glob(name.replace("[", "[[]"))))

    return [file for name in names for file in (_is_pattern(name) and matches(name)) or [name]]


def is_picture_file(document: Document) -> bool:
    return hasattr(document, "raster")


def read_document(name: str) -> Document:
    """A picture's file is read as a drawing of that picture alone."""
    try:
        if name == STANDARD_STREAM:
            data = _read_bounded(sys.stdin.buffer)
        else:
            with open(name, "rb") as stream:
                data = _read_bounded(stream)
    except OSError as error:
        cause = "no file matches it" if _is_pattern(name) else error.strerror
        raise InputError(f"cannot read {name!r}: {cause}") from None
    if not MARKUP.match(data) or (is_picture_name(name) and b"<svg" not in data):
        from ..drawing.sources.shown import PictureFile  # which alone needs Pillow

        return PictureFile(data)
    document = Document(data)
    if name != STANDARD_STREAM:
        document.folders = [os.path.dirname(os.path.abspath(name))]
    return document


def write_stream(descriptor: int, data: bytes) -> None:
    """Write to standard output, or a file that stands for it. A short write is an error."""
    try:
        # A buffer of our own writes every byte, and keeps none to try again as Python exits.
        with open(descriptor, "wb", closefd=False) as whole:
            whole.write(data)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write to standard output: {error.strerror}") from None


def _inherit(draft: str, name: str, old: os.stat_result) -> None:
    """Give the draft the old file's owner, group, permissions and access lists."""
    if hasattr(os, "chown"):
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            with contextlib.suppress(OSError):
                os.chown(draft, owner, group)
        if os.stat(draft).st_uid != old.st_uid:
            raise PermissionError(errno.EPERM, "it belongs to another user; write a new file")
    shutil.copystat(name, draft)


def replace_file(name: str, data: bytes) -> None:
    """Write beside the file and then take its place, keeping its permissions and links to it."""
    old = os.stat(name) if os.path.exists(name) else None
    if old and not stat.S_ISREG(old.st_mode):  # a pipe or a device
        with open(name, "wb") as stream:
            stream.write(data)
        return
    # Taking a file's place needs no right to write to it, and root has every right.
    if old and not (old.st_mode & 0o222 and os.access(name, os.W_OK)):
        raise PermissionError(errno.EACCES, "it is read-only")
    name = os.path.realpath(name)
    draft = os.path.join(os.path.dirname(name), f".smooth-path-{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "xb") as stream:
            if old:
                _inherit(draft, name, old)
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, name)
    finally:
        with contextlib.suppress(OSError):
            os.remove(draft)


def refuse_other_format(name: str, what: str, *endings: str) -> None:
    """A short ending names a format, and a file with the wrong one would open nowhere."""
    ending = os.path.splitext(name)[1].lower()
    if re.fullmatch(r"\.[a-z0-9]{1,5}", ending) and ending not in (*endings, *_NO_FORMAT):
        raise InputError(
            f"cannot write {name!r}: the result is {what}, so its name has to end in {endings[0]}"
        )


def _start_of(name: str, size: int) -> bytes:
    with contextlib.suppress(OSError), open(name, "rb") as stream:
        return stream.read(size)
    return b""


def write_document(name: str, document: Document, unless_there: bool = False) -> None:
    """With `unless_there`, a file of that name stays as it is."""
    there = _start_of(name, 4096) if name != STANDARD_STREAM and os.path.isfile(name) else b""
    if PIXELS.match(there) and not MARKUP.match(there):
        raise InputError(
            f"cannot write {name!r}: a picture is never replaced; give --output another name"
        )
    data = document.to_bytes()
    if name.lower().endswith(".svgz"):
        import gzip

        data = gzip.compress(data, compresslevel=6, mtime=0)
    try:
        if name == STANDARD_STREAM:
            write_stream(1, data)
        elif not (unless_there and os.path.lexists(name)):
            replace_file(name, data)
        elif _start_of(name, len(data) + 1) != data:
            raise InputError(
                f"{name!r} is there already, and was left; to replace it, name it with --output"
            )
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {name!r}: {error.strerror}") from None
