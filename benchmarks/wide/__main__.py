"""Judge Clean Up on the half of the wide benchmark that no model was fitted on."""

from __future__ import annotations

import argparse
import re
from collections import Counter, defaultdict
from multiprocessing import Pool
from pathlib import Path
from typing import Callable, NamedTuple

import numpy as np

from splinecore import smooth_svg
from splinecore.redraw import models

from ..judge import Outline
from ..likeness import Likeness, Walk, mean_distance, tally
from ..wear.recipes import FAMILIES
from ..wear.shapes import spelled
from . import use_models
from .cases import Case, cases, read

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
        return self.sums["distance"] / max(self.came, 1e-3)


def in_blocks(work: Callable[[list], list], items: list) -> list:
    with Pool() as pool:
        blocks = pool.map(
            work, [items[first : first + 100] for first in range(0, len(items), 100)], 1
        )
    return [result for block in blocks for result in block]


def cleaned(data: list[str]) -> list[str]:
    paths = "".join(f'<path d="{d}"/>' for d in data)
    svg = f'<svg xmlns="http://www.w3.org/2000/svg">{paths}</svg>'.encode()
    return re.findall(r' d="([^"]*)"', smooth_svg(svg, "redraw", shared_borders=False).decode())


def outcomes(given: list[Case]) -> list[Outcome]:
    found = []
    for case, d in zip(given, cleaned([case.d for case in given])):
        original = Walk(read(case.original))
        came = mean_distance(original, Walk(read(case.d)))
        found.append(Outcome(case, d, came, tally(original, Walk(read(d)))))
    return found


def figures(group: list[Outcome]) -> dict[str, float]:
    worse, came = np.mean([(one.growth > WORSE, one.came) for one in group], axis=0)
    sums = sum((one.sums for one in group), Counter())
    return {"worse": worse, "came": came, **Likeness.of(sums)._asdict()}


def print_table(groups: dict[str, list[Outcome]]) -> None:
    print(f"{'':22}" + "".join(f"{c:>9}" for c in ("shapes", "worse", "came", *Likeness._fields)))
    for name, group in sorted(groups.items()):
        print(f"{name:22}{len(group):9}" + "".join(f"{v:9.3f}" for v in figures(group).values()))


def grouped(found: list[Outcome]) -> dict[str, list[Outcome]]:
    groups = defaultdict(list)
    for one in found:
        size = SIZES[max(np.searchsorted(SIZES, one.case.size), 1) - 1]
        names = [f"wear {family}" for family in set(one.case.families)]
        names += [f"source {one.case.source}", f"size {size:4}", "all worn"] * one.case.is_worn
        for name in names:
            groups[name].append(one)
    return groups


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
        return spelled([Outline(z[::-1, ::-1], ring) for z, ring in shape], 5)
    rolled = [Outline(np.roll(z, ring * (len(z) // 3), 0), ring) for z, ring in shape]
    return spelled(rolled, 5)


def moves(pairs: list[tuple[str, str]]) -> list[float]:
    """Return how far what Clean Up makes of the second of each pair lies from the first."""
    return [apart(one, d) for (one, _), d in zip(pairs, cleaned([d for _, d in pairs]))]


def print_moved(name: str, before: list[str], given: list[str]) -> None:
    moved = sum(far > VISIBLE for far in in_blocks(moves, list(zip(before, given))))
    print(f"{name}: {moved} of {len(before)} move by over {VISIBLE:.1%} of their size", flush=True)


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


def left_out(folder: Path, unseen: list[Case]) -> None:
    """Judge each family with models that have seen it, and with those of `fitting --left-out`."""
    seen = grouped(in_blocks(outcomes, [case for case in unseen if case.is_worn]))
    groups = {family: seen[f"wear {family}"] for family in FAMILIES}
    for family in FAMILIES:
        use_models(folder / f"without-{family}.json")
        groups[f"{family}, left out"] = in_blocks(outcomes, [one.case for one in groups[family]])
    print_table(groups)


def judged(folder: Path, unseen: list[Case]) -> None:
    found = in_blocks(outcomes, [case for case in unseen if case.original])
    print_table(grouped(found))
    worn = [one for one in found if one.case.is_worn]
    (folder / "worst.svg").write_text(sheet(sorted(worn, key=lambda o: -o.growth)[:20]))
    finished, results = [case.d for case in unseen if not case.original], [one.d for one in worn]
    print_moved("Finished paths", finished, finished)
    for name, backwards in (("Reversed", True), ("Started elsewhere", False)):
        print_moved(name, results, [rewritten(one.case.d, backwards) for one in worn])
    print_moved("Cleaned twice", results, results)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.wide", description=__doc__)
    parser.add_argument("folder", type=Path, help="holds node_modules, and gets the drawings")
    parser.add_argument("--every", type=int, default=1, help="take only every so many drawings")
    parser.add_argument("--models", type=Path, default=models.FILE)
    parser.add_argument("--left-out", action="store_true", help=left_out.__doc__)
    options = parser.parse_args()
    unseen = cases(options.folder, "unseen")[:: options.every]
    use_models(options.models)
    if options.left_out:
        left_out(options.folder, unseen)
    else:
        judged(options.folder, unseen)


if __name__ == "__main__":
    main()
