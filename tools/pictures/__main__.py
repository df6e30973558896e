"""python -m tools.pictures [FOLDER]. It needs inkscape and potrace."""

import sys
from pathlib import Path

from .clean_up import clean_up
from .methods import gallery, guides
from .stages import stages
from .worn import clean_trace, redraw

folder = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[2] / "docs/images"
for draw in (clean_trace, clean_up, gallery, guides, redraw, stages):
    (folder / f"{draw.__name__.replace('_', '-')}.svg").write_text(draw(), encoding="utf-8")
