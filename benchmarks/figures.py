"""Measure the figures of quality, and hold them to the bounds in benchmarks/figures.md."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import NamedTuple

from .cases import CASES, Figures
from .wide import use_models

TABLE = Path(__file__).with_suffix(".md")


class Column(NamedTuple):
    """A bound leaves at least the larger slack, since numpys round differently."""

    digits: int
    slack: float
    slack_share: float = 0
    worse: int = 1  # -1 where less is worse

    def bound(self, figures: list[float]) -> float:
        """Return the worst of one figure's values, and as much again as they differ."""
        worst = max(self.worse * figure for figure in figures)
        slack = max(max(figures) - min(figures), self.slack, self.slack_share * abs(worst))
        return max(round(self.worse * (worst + slack), self.digits), 0)


COLUMNS = {
    "Distance": Column(3, 0.002, 0.03),
    "Strays": Column(2, 0.05),
    "Corners": Column(3, 0.012, worse=-1),
    "Lines": Column(3, 0.02, worse=-1),
    "Circles": Column(2, 0.01, worse=-1),
    "Facets": Column(3, 0.01),
    "Kinks": Column(1, 0.2, 0.03),
    "Segments": Column(3, 0.002, 0.02),
    "Straight": Column(2, 0.02),
    "Backwards": Column(1, 0.5, 0.03),
    "Gaps": Column(3, 0.002, 0.03),
    "Wrong": Column(3, 0.002, 0.03),
    "Tolerance": Column(2, 0.01, 0.03),
}


def read() -> dict[str, Figures]:
    lines = TABLE.read_text(encoding="utf-8").splitlines()
    (_, *names), _, *rows = (
        [cell.strip() for cell in line.split("|")[1:-1]] for line in lines if line.startswith("|")
    )
    return {
        case: {name: float(cell) for name, cell in zip(names, cells) if cell}
        for case, *cells in rows
    }


def _spelled(figures: Figures, name: str) -> str:
    return f"{figures[name]:.{COLUMNS[name].digits}f}" if name in figures else ""


def write(table: dict[str, Figures]) -> None:
    """Replace the table, and keep the text above it."""
    rows = [["Case", *COLUMNS], ["---"] * (1 + len(COLUMNS))]
    rows += [[case, *(_spelled(table[case], name) for name in COLUMNS)] for case in table]
    text = TABLE.read_text(encoding="utf-8").partition("| Case |")[0]
    TABLE.write_text(text + "".join(f"| {' | '.join(row)} |\n" for row in rows), encoding="utf-8")


def faults(bounds: Figures, measured: Figures) -> list[str]:
    """Name the figures of one row that are past their bounds, or that one side lacks."""
    return [
        f"{name} is {_spelled(measured, name) or 'missing'},"
        f" and its bound {_spelled(bounds, name) or 'missing'}"
        for name in {**bounds, **measured}
        if name not in bounds.keys() & measured.keys()
        or COLUMNS[name].worse * (measured[name] - bounds[name]) > 0
    ]


def bounds_for(case: str, files: list[Path]) -> Figures:
    runs = []
    for file in files:
        use_models(file)
        runs.append(CASES[case]())
    return {name: COLUMNS[name].bound([run[name] for run in runs]) for name in runs[0]}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.figures", description=__doc__)
    parser.add_argument("--only", default="", help="just the rows whose name has this")
    parser.add_argument(
        "--write",
        nargs=3,
        type=Path,
        metavar="MODELS",
        help="set the bounds anew, from models that were fitted with three seeds",
    )
    options = parser.parse_args()
    cases = [case for case in CASES if options.only in case]
    if not cases:
        parser.error(f"no row has {options.only!r} in its name")
    table, past = read(), 0
    if options.write:
        table.update({case: bounds_for(case, options.write) for case in cases})
        write({case: table[case] for case in CASES if case in table})
        return
    for case in cases:
        measured = CASES[case]()
        found = faults(table.get(case, {}), measured)
        print(f"{case}:", *(f"{name} {_spelled(measured, name)}" for name in measured), flush=True)
        print("".join(f"    {fault}\n" for fault in found), end="")
        past += bool(found)
    print(f"{past} of {len(cases)} rows are past their bounds.")
    sys.exit(bool(past))


if __name__ == "__main__":
    main()
