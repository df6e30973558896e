"""Trace Picture: from pixels to outlines, which `redraw` turns into paths."""

from __future__ import annotations

import re

MARKUP = re.compile(rb"\x1f\x8b|[\xef\xbb\xbf\xfe\xff\0\s]*(<|\Z)")  # compressed, or any encoding
PIXELS = re.compile(rb"P\d\s|#define|/\* XPM|SIMPLE|.*?[\0-\x08]", re.S)  # as text, or as bytes
_SUFFIXES = (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".webp")


def is_picture_name(name: str) -> bool:
    return name.lower().endswith(_SUFFIXES)
