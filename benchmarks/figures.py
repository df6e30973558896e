"""Measure the figures of quality, and compare them with the table in benchmarks/figures.md."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import NamedTuple

from .cases import CASES, Figures

TABLE = Path(__file__).with_suffix(".md")


class Column(NamedTuple):
    """A figure may differ from the table by the larger slack, since numpys round differently."""

    digits: int
    slack: float
    slack_share: float = 0


COLUMNS = {
    "Distance": Column(3, 0.002, 0.03),
    "Strays": Column(2, 0.01),
    "Corners": Column(3, 0.012),
    "Lines": Column(3, 0.02),
    "Circles": Column(2, 0.01),
    "Segments": Column(0, 0, 0.02),
    "Kinks": Column(0, 0, 0.02),
    "Straight": Column(0, 0, 0.02),
    "Furthest": Column(2, 0.01, 0.03),
    "Backwards": Column(0, 2, 0.03),
    "Gaps": Column(3, 0.002, 0.03),
    "Wrong": Column(3, 0.002, 0.03),
    "Tolerance": Column(2, 0.01),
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


def _agree(stated: Figures, measured: Figures, name: str) -> bool:
    if name not in stated or name not in measured:
        return (name in stated) == (name in measured)
    _, slack, share = COLUMNS[name]
    return abs(measured[name] - stated[name]) <= max(slack, share * stated[name])


def changes(stated: Figures, measured: Figures) -> list[str]:
    """Name the figures of one row that have moved, for better or worse."""
    return [
        f"{name} {_spelled(stated, name) or 'none'} -> {_spelled(measured, name) or 'none'}"
        for name in {**stated, **measured}
        if not _agree(stated, measured, name)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.figures", description=__doc__)
    parser.add_argument("--only", default="", help="just the rows whose name has this")
    parser.add_argument("--write", action="store_true", help="put the rows that moved in the table")
    options = parser.parse_args()
    cases = [case for case in CASES if options.only in case]
    if not cases:
        parser.error(f"no row has {options.only!r} in its name")
    table, moved = read(), 0
    for case in cases:
        measured = CASES[case]()
        # A row that holds is not written anew, or small moves could add up unnoticed.
        if found := changes(table.get(case, {}), measured):
            print(f"{case}: {', '.join(found)}", flush=True)
            table[case] = measured
            moved += 1
    print(f"{moved} of {len(cases)} rows differ from the table.")
    if options.write:
        write({case: table[case] for case in CASES if case in table})
    elif moved:
        sys.exit(1)


if __name__ == "__main__":
    main()
