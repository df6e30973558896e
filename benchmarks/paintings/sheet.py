"""A contact sheet: each picture beside its trace, over magenta so that gaps show."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from PIL import Image, ImageDraw

from .painting import over, paint

SIDE, CAPTION, GAP, PAIRS_ACROSS = 240, 30, 10, 4


def contact_sheet(pairs: Sequence[tuple[Path, Path, str]]) -> Image.Image:
    """Each of `pairs` has a picture's file, that of its trace if there is one, and a caption."""
    across, down = 2 * SIDE + 2 * GAP, SIDE + CAPTION + GAP
    rows = -(-len(pairs) // PAIRS_ACROSS)
    sheet = Image.new("RGB", (PAIRS_ACROSS * across, rows * down), "#ddd")
    for place, (picture, trace, caption) in enumerate(pairs):
        left, top = place % PAIRS_ACROSS * across, place // PAIRS_ACROSS * down
        ImageDraw.Draw(sheet).text((left + 2, top + 2), caption, "black")
        with Image.open(picture) as image:
            width, height = (round(side * SIDE / max(image.size)) for side in image.size)
            shown = over("magenta", image).resize((width, height), Image.LANCZOS)
        sheet.paste(shown, (left, top + CAPTION))
        if trace.exists():
            shown = over("magenta", paint(trace.read_bytes(), (width, height)))
            sheet.paste(shown, (left + SIDE + GAP // 2, top + CAPTION))
    return sheet
