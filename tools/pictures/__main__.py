"""python -m tools.pictures [FOLDER]. It needs inkscape and potrace."""

import sys
from pathlib import Path

from .alike import alike, extrema
from .centres import centre_lines
from .clean_up import clean_up
from .logo import logo
from .methods import gallery, guides
from .overview import overview
from .shaded import shaded
from .stages import stages
from .weld import weld
from .worn import clean_trace, redraw

folder = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[2] / "docs/images"
for draw in (
    alike,
    centre_lines,
    clean_trace,
    clean_up,
    extrema,
    gallery,
    guides,
    logo,
    overview,
    redraw,
    shaded,
    stages,
    weld,
):
    (folder / f"{draw.__name__.replace('_', '-')}.svg").write_text(draw(), encoding="utf-8")
