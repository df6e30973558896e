"""Trace Picture: from pixels to outlines, which `redraw` turns into paths."""

from __future__ import annotations

_SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"BM", b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_SUFFIXES = (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".webp")


def is_picture(data: bytes) -> bool:
    """Tell a PNG, JPEG, GIF, BMP, TIFF or WebP file by its first bytes."""
    return data.startswith(_SIGNATURES) or (data[:4], data[8:12]) == (b"RIFF", b"WEBP")


def is_picture_name(name: str) -> bool:
    return name.lower().endswith(_SUFFIXES)
