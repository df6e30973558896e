"""Judge Clean Up on the half of the wide benchmark that no model was fitted on."""

from __future__ import annotations

import argparse
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..judge import Outline
from . import wears
from .cases import Case, cases
from .score import Figures, Walk, mean_distance, read, smoothed, tally

WORSE = 1.5  # times as far from the original as it came in
VISIBLE = 0.005  # of a drawing's size
SIZES = 60, 150, 300, 600, 1001  # px


class Outcome(NamedTuple):
    case: Case
    d: str
    came: float  # the mean distance from the original before
    sums: Counter

    @property
    def growth(self) -> float:
        return Figures.of(self.sums).distance / max(self.came, 1e-3)


def outcomes(given: list[Case], **options: Any) -> list[Outcome]:
    found = []
    for case, d in zip(given, smoothed([case.d for case in given], **options)):
        original = Walk(read(case.original))
        came = mean_distance(original, Walk(read(case.d)))
        found.append(Outcome(case, d, came, tally(original, Walk(read(d)))))
    return found


def _size_class(case: Case) -> str:
    upper = max(np.searchsorted(SIZES, case.size), 1)
    return f"size {SIZES[upper - 1]:4}"


def table(found: list[Outcome]) -> str:
    groups = defaultdict(list)
    for one in found:
        names = [f"wear {one.case.wear}"]
        names += [f"source {one.case.source}", _size_class(one.case), "all worn"] * one.case.is_worn
        for name in names:
            groups[name].append(one)
    rows = [f"{'':20}" + "".join(f"{c:>10}" for c in ("shapes", "worse", "came", *Figures._fields))]
    for name, group in sorted(groups.items()):
        worse = np.mean([one.growth > WORSE for one in group])
        came = np.average([o.came for o in group], weights=[o.sums["length"] for o in group])
        figures = worse, came, *Figures.of(sum((one.sums for one in group), Counter()))
        rows.append(f"{name:20}{len(group):10}" + "".join(f"{figure:10.3f}" for figure in figures))
    return "\n".join(rows)


def apart(one: str, other: str) -> float:
    """Return the largest distance between two paths, in sizes of the first."""
    if one == other:
        return 0.0
    shapes = read(one), read(other)
    nodes = np.concatenate([cubics[:, ::3].ravel() for cubics, _ in shapes[0]])
    scale = 100 / max(
        np.ptp(nodes.real), np.ptp(nodes.imag), np.abs(np.diff(shapes[0][0][0])).max()
    )
    a, b = (Walk([Outline(z * scale, ring) for z, ring in shape]) for shape in shapes)
    return max(np.abs(a.nearest(b.points)[0]).max(), np.abs(b.nearest(a.points)[0]).max()) / 100


def rewritten(d: str, backwards: bool) -> str:
    """Return the same path reversed, or with its rings started elsewhere."""
    shape = read(d)
    if backwards:
        return wears.cubic_data([Outline(z[::-1, ::-1], ring) for z, ring in shape], 5)
    rolled = [Outline(np.roll(z, ring * (len(z) // 3), 0), ring) for z, ring in shape]
    return wears.cubic_data(rolled, 5)


def moved_share(before: list[str], after: list[str]) -> str:
    moved = sum(apart(one, other) > VISIBLE for one, other in zip(before, after))
    return f"{moved} of {len(before)} move by over {VISIBLE:.1%} of their size"


def sheet(found: list[Outcome]) -> str:
    """Return an SVG file with each original in grey, its input in red and its result in black."""
    cells = []
    for number, (case, d, *_) in enumerate(found):
        place = f"translate({number % 5 * 420} {number // 5 * 420}) scale({380 / case.size})"
        layers = zip((case.original, case.d, d), ("#ccc", "red", "black"), (4, 1, 1))
        paths = (
            f'<path d="{data}" stroke="{colour}" stroke-width="{width * case.size / 380}"/>'
            for data, colour, width in layers
        )
        cells.append(f'<g transform="{place}" fill="none">{"".join(paths)}</g>')
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2150 1730">{"".join(cells)}</svg>'


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.wide", description=__doc__)
    parser.add_argument("folder", type=Path, help="holds node_modules, and gets the drawings")
    parser.add_argument("--every", type=int, default=1, help="take only every so many drawings")
    parser.add_argument("--shapes", default="auto")
    options = parser.parse_args()
    unseen = cases(options.folder, "unseen")[:: options.every]
    found = outcomes([case for case in unseen if case.original], shapes=options.shapes)
    print(table(found), flush=True)
    worn = [one for one in found if one.case.is_worn]
    (options.folder / "worst.svg").write_text(sheet(sorted(worn, key=lambda o: -o.growth)[:20]))

    finished = [case.d for case in unseen if not case.original]
    print("Finished paths:", moved_share(finished, smoothed(finished, shapes=options.shapes)))
    for name, backwards in (("Reversed", True), ("Started elsewhere", False)):
        again = smoothed([rewritten(one.case.d, backwards) for one in worn], shapes=options.shapes)
        print(f"{name}:", moved_share([one.d for one in worn], again))
    again = smoothed([one.d for one in worn], shapes=options.shapes)
    print("Cleaned twice:", moved_share([one.d for one in worn], again))


if __name__ == "__main__":
    main()
