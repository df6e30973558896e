"""The drawings: a fixed draw from each source, of flat ones and shaded ones."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from lxml import etree

from .painting import CannotPaint, paint
from .score import count_segments

CLIP_ART = Path("/usr/share/openclipart/svg")
# How many flat and how many shaded drawings each source gives.
SOURCES = {
    "devicon": (30, 30),
    "fluent-color": (0, 50),
    "fluent-emoji": (0, 30),
    "logos": (70, 70),
    "noto": (50, 70),
    "openclipart": (50, 50),
    "openmoji": (50, 0),
    "twemoji": (50, 0),
}
SIDES = 160, 400  # the range of a picture's longer side, in pixels
MARGIN = 0.04  # of the longer side
MOST_SEGMENTS = 1000  # more than this cannot be seen at these sizes
LEAST_COVER = 0.1  # of the page, which much clip art has not been fitted to
_SHADED = re.compile(rb"<(\w+:)?(linearGradient|radialGradient|feGaussianBlur)\b")
_NOT_DRAWN = re.compile(rb"<(\w+:)?(text|flowRoot|image|pattern|animate\w*)\b")
_VARIANT = re.compile(r"-(\d+|icon|wordmark|original|plain|light|medium|dark|skin|tone)\b")


class Drawing(NamedTuple):
    name: str
    kind: str  # flat or shaded
    half: str
    width: int
    height: int
    segments: int

    def file(self, folder: Path) -> Path:
        return folder / "drawings" / f"{self.name}.svg"


def _lot(purpose: str, name: str) -> int:
    return int(hashlib.sha256(f"{purpose} {name}".encode()).hexdigest()[:12], 16)


def _subject(name: str) -> str:
    """The sizes, skin tones and wordmarks of one subject must not lie in both halves."""
    return _VARIANT.sub("", name)


def _icons(folder: Path, source: str) -> dict[str, bytes]:
    file = folder / "node_modules/@iconify-json" / source / "icons.json"
    if not file.exists():
        raise SystemExit(f"{file} is missing; --help says how to install it")
    collection, files = json.loads(file.read_bytes()), {}
    for name, icon in collection["icons"].items():
        sides = {"left": 0, "top": 0, "width": 16, "height": 16}
        box = " ".join(str(icon.get(key, collection.get(key, sides[key]))) for key in sides)
        files[name] = (
            '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
            f' viewBox="{box}">{icon["body"]}</svg>'
        ).encode()
    return files


def _clip_art() -> dict[str, bytes]:
    if not CLIP_ART.exists():
        raise SystemExit(f"{CLIP_ART} is missing; install the package openclipart-svg")
    small = (f for f in sorted(CLIP_ART.rglob("*.svg")) if f.is_file() and f.stat().st_size < 1e5)
    return {re.sub(r"[^a-z0-9]+", "-", file.stem.lower()): file.read_bytes() for file in small}


def _framed(svg: bytes, side: int) -> tuple[bytes, int, int]:
    """Return the drawing with a margin, on a page of even width and height, and those."""
    root = etree.fromstring(svg)
    page = root.get("viewBox") or f"0 0 {root.get('width')} {root.get('height')}"
    left, top, *sides = map(float, page.replace("px", "").replace(",", " ").split())
    unit = max(sides) * (1 + 2 * MARGIN) / side
    width, height = (2 * round(length / unit / 2 + MARGIN * side) for length in sides)
    left, top = left + (sides[0] - width * unit) / 2, top + (sides[1] - height * unit) / 2
    root.set("viewBox", f"{left:.8g} {top:.8g} {width * unit:.8g} {height * unit:.8g}")
    root.attrib.update({"width": str(width), "height": str(height)})
    return etree.tostring(root), width, height


def _drawn_by_lot(folder: Path, source: str) -> Iterator[Drawing]:
    files = _clip_art() if source == "openclipart" else _icons(folder, source)
    wanted, subjects = dict(zip(("flat", "shaded"), SOURCES[source])), set()
    for name in sorted(files, key=lambda name: _lot(source, name)):
        kind = "shaded" if _SHADED.search(files[name]) else "flat"
        if not wanted[kind] or _subject(name) in subjects or _NOT_DRAWN.search(files[name]):
            continue
        side = SIDES[0] + _lot("side", name) % (SIDES[1] - SIDES[0])
        try:
            svg, width, height = _framed(files[name], side)
            segments, opacity = count_segments(svg), paint(svg, (width, height)).getchannel("A")
        except (CannotPaint, etree.XMLSyntaxError, ArithmeticError, ValueError):
            continue
        if 0 < segments <= MOST_SEGMENTS and np.mean(opacity) > 255 * LEAST_COVER:
            half = ("tuning", "unseen")[_lot("half", _subject(name)) % 2]
            drawing = Drawing(f"{source}-{name}", kind, half, width, height, segments)
            drawing.file(folder).write_bytes(svg)
            wanted[kind] -= 1
            subjects.add(_subject(name))
            yield drawing


def drawings(folder: Path) -> list[Drawing]:
    """Return all drawings by kind and source, so that every nth is a fair sample."""
    index = folder / "drawings" / "index.json"
    if not index.exists():
        index.parent.mkdir(parents=True, exist_ok=True)
        found = [drawing for source in SOURCES for drawing in _drawn_by_lot(folder, source)]
        index.write_text(json.dumps(sorted(found, key=lambda drawing: drawing.kind)))
    return [Drawing(*row) for row in json.loads(index.read_text())]
