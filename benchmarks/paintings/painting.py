"""SVG as pixels, by a renderer that owes nothing to the tracer."""

from __future__ import annotations

import io
import subprocess

from PIL import Image


class CannotPaint(Exception):
    pass


def paint(svg: bytes, size: tuple[int, int]) -> Image.Image:
    command = ["rsvg-convert", f"--width={size[0]}", f"--height={size[1]}"]
    done = subprocess.run(command, input=svg, capture_output=True)
    if done.returncode:
        raise CannotPaint(done.stderr.decode(errors="replace"))
    return Image.open(io.BytesIO(done.stdout)).convert("RGBA")


def over(ground: str, image: Image.Image) -> Image.Image:
    sheet, image = Image.new("RGB", image.size, ground), image.convert("RGBA")
    sheet.paste(image, mask=image)
    return sheet
