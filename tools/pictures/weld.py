"""A colour trace over a bright ground, as it comes and once it is welded."""

import re

import numpy as np

from benchmarks import colours, designs, judge
from splinecore import smooth_svg

from .canvas import chain, dots, picture, text

SIZE = 110  # of the badge, in px
BRIGHT = "#ff00c8"
BADGE = [
    ("#bfe3f5", designs.polygon(SIZE * np.array([0, 1, 1 + 1j, 1j]))),
    ("#ffc933", designs.oval(70.4 + 40.9j, 27.2)),
    ("#3d8f6b", designs.polygon([-20 + 110j, 36.4 + 29j, 95 + 110j])),
    ("#1b4965", "M-5 90C30 66 62 104 115 74V115H-5Z"),
]


def traced_badge() -> bytes:
    return colours.svg(colours.traced(BADGE, size=SIZE), SIZE, SIZE).encode()


def nodes_in(drawing: bytes) -> int:
    return sum(map(judge.segments, judge.shapes(drawing).values()))


def window(
    drawing: bytes, at: complex, side: float, origin: complex = 1 + 1j, zoom: float = 1.02
) -> str:
    """Return a square that shows the badge, or at a higher zoom its part from `origin`."""
    fills, scale = re.findall(r'fill="([^"]+)"', drawing.decode()), zoom * side / SIZE
    parts = [f'<rect width="{side}" height="{side}" fill="{BRIGHT}"/>']
    nodes = []
    for fill, shape in zip(fills, judge.shapes(drawing).values()):
        rings = [(ring.cubics - origin) * scale for ring in shape]
        nodes += [ring[:, 0] for ring in rings]
        parts.append(f'<path d="{"".join(chain(r, True) for r in rings)}" fill="{fill}"/>')
    place = f'x="{at.real:g}" y="{at.imag:g}" width="{side}" height="{side}"'
    # Anti-aliasing would let a hairline of the ground through, even where two colours meet.
    return (
        f'<svg {place}><g shape-rendering="crispEdges">{"".join(parts)}</g>'
        f"{dots(np.concatenate(nodes), 4.5)}</svg>"
    )


def weld() -> str:
    trace, parts = traced_badge(), []
    for column, (title, drawing) in enumerate(
        (
            ("Trace Bitmap", trace),
            ("redraw", smooth_svg(trace, "redraw")),
            ("redraw --weld=auto", smooth_svg(trace, "redraw", weld="auto")),
        )
    ):
        left = 10 + 280 * column
        parts.append(text(left + 20j, f"{title}: {nodes_in(drawing)} nodes", "bold"))
        parts.append(window(drawing, left + 30j, 270))
        parts.append(window(drawing, left + 310j, 270, 50 + 54j, 2.8))
    return picture(850, 590, parts)
