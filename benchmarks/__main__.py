"""Time and judge Smooth Path, as whole processes, beside Inkscape's Simplify."""

from __future__ import annotations

import argparse
import shutil
import sys
import tempfile
from collections import defaultdict
from itertools import chain
from pathlib import Path

import splinecore
from splinecore.methods import METHODS

from . import designs, drawings, judge, wear
from .alike import extrema, symmetry, symmetry_cost
from .colours import welding
from .likeness import Likeness, likeness
from .pictures import tracing
from .processes import HERE, Bench, Rows

VARIANTS = {
    name: [f"--method={name}"] for name in splinecore.METHODS if not METHODS[name].most_nodes
}
VARIANTS["degree-5 NURBS"] = ["--method=bspline", "--degree=5", "--weights=1,2"]
VARIANTS["fit, crossings allowed"] = ["--method=fit", "--crossings=allow"]
VARIANTS["fit, no crossing among all paths"] = ["--method=fit", "--crossings=avoid"]
VARIANTS.update(
    {f"fit --nodes={n}": ["--method=fit", f"--nodes={n}"] for n in ("10%", "50%", "200")}
)
AUTOMATIC = {"fit": ["--method=fit", "--tolerance=auto"], "redraw": ["--method=redraw"]}
PACE_SHAPES = 64


def _variants(options: argparse.Namespace) -> dict[str, list[str]]:
    return {name: flags for name, flags in VARIANTS.items() if options.only in name}


def _large(bench: Bench, options: argparse.Namespace, kind: str, nodes: int) -> Path:
    given = options.folder and options.folder / f"{kind}-{nodes}.svg"
    return (
        given
        if given and given.exists()
        else bench.saved(f"{kind}-{nodes}", drawings.large(kind, nodes))
    )


def _worn(bench: Bench, options: argparse.Namespace, data: dict[str, str], kind: str) -> Path:
    scanner = wear.Scanner(options.pixel, options.blur, options.noise)
    return bench.saved(kind, designs.svg(wear.worn(data, kind, scanner)))


def speed(bench: Bench, options: argparse.Namespace) -> Rows:
    """every method on 100,000 nodes, beside Simplify, mere reading and writing, and fit"""
    yield ["Drawing", "Command", "Seconds", "÷ Simplify", "÷ floor", "÷ fit"]
    for kind in ("long", "one", "many"):
        file = _large(bench, options, kind, 100_000)
        commands = {
            "Simplify": bench.simplify(file),
            "floor": bench.script(HERE / "floor.py", file),
            "fit": bench.smooth(file, *VARIANTS["fit"]),
        }
        costs = bench.race(
            {**commands, **{n: bench.smooth(file, *f) for n, f in _variants(options).items()}}
        )
        for name, (seconds, _) in costs.items():
            ratios = (seconds / costs[other].seconds for other in commands)
            yield [kind, name, seconds, *ratios]


def quality(bench: Bench, options: argparse.Namespace) -> Rows:
    """fit beside Simplify: segments, kinks, deviation and time"""
    yield ["Drawing", "Command", "Segments", "Kinks", "Deviation, px", "Seconds"]
    files = sorted(options.folder.glob("*.svg")) if options.folder else []
    if options.folder and not files:
        sys.exit(f"{options.folder} holds no SVG files")
    for file in files or [bench.saved(*item) for item in drawings.samples().items()]:
        ours = bench.smooth(file, "--method=fit", f"--tolerance={options.tolerance}")
        costs = bench.race({"fit": ours, "Simplify": bench.simplify(file)})
        before = judge.shapes(file.read_bytes())
        whole = [outline for shape in before.values() for outline in shape]
        yield [file.stem, "as drawn", judge.segments(whole), judge.kinks(whole), "", ""]
        for name, result in (("fit", bench.ours), ("Simplify", bench.theirs)):
            after = {k: v for k, v in judge.shapes(result.read_bytes()).items() if k in before}
            whole = [outline for shape in after.values() for outline in shape]
            strays = (
                judge.distance(before[k], v, options.tolerance / 10) for k, v in after.items()
            )
            counts = judge.segments(whole), judge.kinks(whole)
            yield [file.stem, name, *counts, max(strays, default=0.0), costs[name].seconds]


def redrawing(bench: Bench, options: argparse.Namespace) -> Rows:
    """how much of seeded designs Simplify, fit and redraw give back from each kind of wear"""
    yield ["Wear", "Command", *map(str.title, Likeness._fields), "Seconds"]
    data = designs.designs(options.shapes)
    originals = judge.shapes(designs.svg(data).encode())
    for kind in (kind for kind in wear.KINDS if options.only in kind):
        file = _worn(bench, options, data, kind)
        for name, command, result in (
            ("Simplify", bench.simplify(file), bench.theirs),
            ("fit", bench.smooth(file, *AUTOMATIC["fit"]), bench.ours),
            ("redraw", bench.smooth(file, *AUTOMATIC["redraw"]), bench.ours),
        ):
            seconds = bench.race({name: command})[name].seconds
            distance, *shares = likeness(originals, judge.shapes(result.read_bytes()))
            yield [kind, name, f"{distance:.3f}", *shares, seconds]


def finished(bench: Bench, options: argparse.Namespace) -> Rows:
    """how far an automatic fit and redraw move finished art that could be taken for wear"""
    yield ["Art", "Command", "Shapes", "Moved over 0.5 px", "Over 1.5 px", "Furthest, px"]
    art = {k: d for k, d in designs.finished(options.shapes).items() if options.only in k}
    if not art:
        sys.exit(f"no finished art has {options.only!r} in its name")
    file = bench.saved("finished", designs.svg(art))
    before = judge.shapes(file.read_bytes())
    for name, flags in AUTOMATIC.items():
        bench.run(bench.smooth(file, *flags))
        after, moves = judge.shapes(bench.ours.read_bytes()), defaultdict(list)
        for key, shape in before.items():
            moves[key.split("-")[0]].append(judge.distance(shape, after[key], 0.04))
        for kind, some in (*moves.items(), ("all", [*chain(*moves.values())])):
            over = (sum(move > limit for move in some) for limit in (0.5, 1.5))
            yield [kind, name, len(some), *over, max(some)]


def pace(bench: Bench, options: argparse.Namespace) -> Rows:
    """the time of redraw on a trace, a scanned print and long, and of fit on long, by Simplify's"""
    yield ["Drawing", "Segments", "Command", "Seconds", "Simplify", "÷ Simplify"]
    for kind in (kind for kind in ("traced", "printed", "long") if options.only in kind):
        if kind == "long":
            file, names = _large(bench, options, kind, 100_000), ["redraw", "fit"]
        else:
            file, names = _worn(bench, options, designs.designs(PACE_SHAPES), kind), ["redraw"]
        commands = {name: bench.smooth(file, *VARIANTS[name]) for name in names}
        costs = bench.race({**commands, "Simplify": bench.simplify(file)})
        size = sum(map(judge.segments, judge.shapes(file.read_bytes()).values()))
        theirs = costs.pop("Simplify").seconds
        for name, (seconds, _) in costs.items():
            yield [kind, f"{size:,}", name, seconds, theirs, seconds / theirs]


def hard(bench: Bench, options: argparse.Namespace) -> Rows:
    """tangled paths at two sizes, with and without --report"""
    yield [
        "Drawing",
        "Flags",
        "Seconds",
        "Ten times the nodes",
        "Ratio",
        "--report adds, times",
        "Peak MB",
    ]
    for kind, nodes, flags in (
        ("scribble", 10_000, ["--method=catmull-rom"]),
        ("scribble", 10_000, ["--method=fit"]),
        ("laps", 16_000, ["--method=fit"]),
        ("noise", 10_000, ["--method=fit"]),
        ("noise", 10_000, ["--method=fit", "--tolerance=5"]),
    ):
        files = [_large(bench, options, kind, nodes * k) for k in (1, 10)]
        commands = {f.name: bench.smooth(f, *flags, "--report") for f in files}
        small, big, plain = bench.race(
            {**commands, "plain": bench.smooth(files[1], *flags)}
        ).values()
        ratios = big.seconds / small.seconds, big.seconds / plain.seconds - 1
        yield [
            f"{kind}, {nodes:,}",
            " ".join(flags),
            small.seconds,
            big.seconds,
            *ratios,
            round(big.megabytes),
        ]


def scaling(bench: Bench, options: argparse.Namespace) -> Rows:
    """1,000,000 nodes beside 100,000"""
    yield ["Drawing", "Command", "Seconds", "÷ 100,000 nodes", "Peak MB"]
    for kind in ("long", "one", "many"):
        files = [_large(bench, options, kind, nodes) for nodes in (100_000, 1_000_000)]
        for name, flags in _variants(options).items():
            small, big = bench.race({f.name: bench.smooth(f, *flags) for f in files}).values()
            yield [kind, name, big.seconds, big.seconds / small.seconds, round(big.megabytes)]


def extension(bench: Bench, options: argparse.Namespace) -> Rows:
    """what live preview and large selections cost in smooth_path.py"""
    yield ["Case", "Seconds", "More than", "By"]
    script, file = HERE.parent / "smooth_path.py", _large(bench, options, "long", 2000)
    commands = {
        name: bench.script(script, file, *flags) for name, flags in _variants(options).items()
    }
    costs = bench.race({**commands, "idle": bench.script(HERE / "idle_extension.py", file)})
    for name in commands:
        more = costs[name].seconds - costs["idle"].seconds
        yield [f"{name}, 2,000 nodes", costs[name].seconds, "an idle extension", more]
    file, ids = _large(bench, options, "many", 50_000), [f"--id=p{i + 1}" for i in range(5000)]
    many, one = bench.race(
        {str(n): bench.script(script, file, *ids[:n]) for n in (5000, 1)}
    ).values()
    yield ["5,000 objects selected", many.seconds, "one selected", many.seconds - one.seconds]


def joining(bench: Bench, options: argparse.Namespace) -> Rows:
    """100,000 loose lines, with and without --join"""
    yield ["Lines", "Seconds", "Without --join", "Ratio"]
    apart = _large(bench, options, "loose", 100_000)
    head, *paths, tail = apart.read_text().splitlines()
    data = " ".join(row.split(' d="')[1].split('"')[0] for row in paths)
    together = bench.saved("together", f'{head}<path d="{data}"/>{tail}')
    for name, file in (("separate objects", apart), ("in one path", together)):
        joined, plain = bench.race(
            {j: bench.smooth(file, f"--join={j}") for j in ("0.01", "0")}
        ).values()
        yield [name, joined.seconds, plain.seconds, joined.seconds / plain.seconds]


def main() -> None:
    timed = speed, pace, hard, scaling, extension, joining, symmetry_cost, tracing
    judged = quality, redrawing, finished, welding, symmetry, extrema
    suites = {suite.__name__: suite for suite in (*timed, *judged)}
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    listed = "; ".join(f"{name}: {suite.__doc__}" for name, suite in suites.items())
    parser.add_argument("suite", choices=suites, help=listed)
    parser.add_argument(
        "folder",
        nargs="?",
        type=lambda name: Path(name).resolve(),
        help="SVG files to judge; other suites take files named like long-100000.svg from it",
    )
    parser.add_argument("--tolerance", type=float, default=0.5, help="of fit, in px")
    parser.add_argument("--threshold", type=float, default=0.0005, help="of Simplify")
    for name, meaning in (("pixel", "in px"), ("blur", "in pixels"), ("noise", "of the contrast")):
        default = getattr(wear.Scanner(), name)
        parser.add_argument(
            f"--{name}", type=float, default=default, help=f"of the wear, {meaning}"
        )
    parser.add_argument(
        "--only",
        default="",
        help="just the commands whose name has this; in pace, redrawing and finished, the drawings",
    )
    parser.add_argument("--shapes", type=int, default=36, help="in redrawing and finished")
    parser.add_argument("--repeats", type=int, default=3, help="the best run counts")
    options = parser.parse_args()
    if min(options.shapes, options.repeats) < 1:
        parser.error("--shapes and --repeats must be 1 or more")
    if options.suite in ("speed", "pace", "quality", "redrawing") and not shutil.which("inkscape"):
        sys.exit("this suite needs inkscape on the PATH")
    traces = "pace", "redrawing", "welding", "symmetry", "symmetry_cost", "tracing"
    if options.suite in traces and not shutil.which("potrace"):
        sys.exit("this suite needs potrace on the PATH")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), options.repeats, options.threshold)
        for number, row in enumerate(suites[options.suite](bench, options)):
            cells = (f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row)
            print(
                "|",
                " | ".join(cells),
                "|" + ("\n" + "|---" * len(row) + "|") * (number == 0),
                flush=True,
            )


if __name__ == "__main__":
    main()
