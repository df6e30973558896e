"""Trace the pictures, and print a row of figures for each kind of drawing and way of saving it."""

from __future__ import annotations

import argparse
import json
import time
import warnings
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np

from splinecore import InputError, trace_picture

from . import __doc__ as recipe
from .drawings import Drawing, drawings
from .score import COLUMNS, REFUSED, Score, badness, row, score
from .sheet import contact_sheet
from .ways import WAYS, picture

WORST = 20


class Trial(NamedTuple):
    name: str
    picture: Path
    trace: Path
    score: Score
    seconds: float
    messages: list[str]

    @property
    def caption(self) -> str:
        figures = (f"{name} {value:.3f}" for name, value in self.score._asdict().items())
        return f"{self.name}\n{'  '.join(figures)}"


def _trial(folder: Path, drawing: Drawing, way: str) -> Trial:
    file, saved = picture(folder, drawing, way), folder / "traces" / way / f"{drawing.name}.svg"
    saved.parent.mkdir(parents=True, exist_ok=True)
    saved.unlink(missing_ok=True)
    name, data, start = f"{way}/{drawing.name}", file.read_bytes(), time.process_time()
    try:
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            trace = trace_picture(data)
    except InputError as error:
        return Trial(name, file, saved, REFUSED, time.process_time() - start, [str(error)])
    except Exception as error:
        raise RuntimeError(f"the tracer failed on {file}") from error
    seconds = time.process_time() - start
    saved.write_bytes(trace)
    original, size = drawing.file(folder).read_bytes(), (drawing.width, drawing.height)
    figures = score(original, trace, size, WAYS[way].ground, drawing.segments)
    return Trial(name, file, saved, figures, seconds, [str(one.message) for one in said])


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        "python -m benchmarks.paintings",
        description=recipe,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--half", choices=["tuning", "unseen"], default="tuning")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every nth drawing")
    parser.add_argument("--way", choices=WAYS, action="append", help="repeatable; all by default")
    arguments = parser.parse_args()
    if arguments.every < 1:
        parser.error("--every must be 1 or more")
    return arguments


def main() -> None:
    arguments = _arguments()
    folder, half, trials = arguments.folder, arguments.half, []
    chosen = [drawing for drawing in drawings(folder) if drawing.half == half][:: arguments.every]
    trace_picture(np.pad(np.ones((16, 16)), 8))  # The first picture must not pay for the imports.
    print(f"{'kind':7}{'way':10}{'pictures':>9}", *(f"{name:>8}" for name in COLUMNS))
    for kind, (*alike,) in groupby(chosen, lambda drawing: drawing.kind):
        for way in arguments.way or WAYS:
            done = [_trial(folder, drawing, way) for drawing in alike]
            figures = row([one.score for one in done], [one.seconds for one in done])
            print(f"{kind:7}{way:10}{len(done):9}", *(f"{v:8.3f}" for v in figures), flush=True)
            trials += done
    trials.sort(key=lambda one: -badness(one.score))
    records = {
        one.name: {**one.score._asdict(), "seconds": one.seconds, "messages": one.messages}
        for one in trials
    }
    (folder / f"{half}.json").write_text(json.dumps(records, indent=1))
    sheet = contact_sheet([(one.picture, one.trace, one.caption) for one in trials[:WORST]])
    sheet.save(file := folder / f"{half}-worst.png")
    print(f"The worst are in {file}")


if __name__ == "__main__":
    main()
