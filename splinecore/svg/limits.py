"""How large an input may be. Each limit lies far above real drawings."""

from __future__ import annotations

from io import BufferedIOBase
from typing import BinaryIO

from ..errors import InputError

MB = 1 << 20
FILE_BYTES = 256 * MB  # as stored, and again once decompressed
PATH_DATA_BYTES = 128 * MB
ENTITY_BYTES = 64 * MB  # text that entities may add
ENTITY_NESTING = 16
ELEMENTS = 2_000_000
NESTING = 1000
NODES = 5_000_000
ARC_CUBICS = 20_000_000  # that arcs are read as
COORDINATE = 1e15  # beyond it a float has no decimals left


def enforce(amount: float, limit: int, what: str) -> None:
    if amount > limit:
        stated = f"{limit // MB} MB" if limit % MB == 0 else f"{limit:,}"
        raise InputError(f"{what} is past the limit of {stated}")


def read(stream: BinaryIO | BufferedIOBase, what: str) -> bytes:
    """Read to the end, but no further than a file may be long."""
    parts, size = [], 0
    while part := stream.read(MB):
        size += len(part)
        enforce(size, FILE_BYTES, what)
        parts.append(part)
    return b"".join(parts)
