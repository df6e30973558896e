"""Smooth many real drawings, each with random options, and name every promise that breaks.

python -m tools.sweep [--files 1000] [--seed 0] [--method fillet] FOLDER-OR-FILE...
"""

from __future__ import annotations

import argparse
import io
import traceback
import warnings
import zlib
from contextlib import redirect_stderr
from pathlib import Path

import numpy as np
from lxml import etree

import splinecore
from benchmarks import judge, promises
from splinecore.pipeline.safety_net import CAUGHT

LARGEST_FILE = 40_000  # bytes, unless it is named itself; the judge is slow


def _outlines(svg: bytes) -> list[list[judge.Outline]]:
    """Return each path's, by its place among the paths. Clones do not count."""
    root = etree.fromstring(svg, etree.XMLParser(huge_tree=True))
    etree.strip_elements(root, "{*}use", "{*}text", "{*}image")
    paths = list(root.iter("{*}path", "{*}polygon", "{*}polyline"))
    for number, path in enumerate(paths):
        path.set("id", f"path-{number}")
    shapes = judge.shapes(etree.tostring(root))
    return [shapes.get(f"path-{number}", []) for number in range(len(paths))]


def faults_in(file: Path, seed: int, method: str) -> list[str] | None:
    """Return nothing at all for a file that the judge or the product refuses."""
    source = file.read_bytes()
    try:
        before = _outlines(source)
        points = np.concatenate([o.cubics.ravel() for shape in before for o in shape])
    except Exception:
        return None
    random = np.random.default_rng([seed, zlib.crc32(file.name.encode())])
    options = promises.random_options(
        random, float(np.ptp(points.real) + np.ptp(points.imag)) / 2 or 1, method
    )
    with warnings.catch_warnings(record=True) as said, redirect_stderr(io.StringIO()) as report:
        warnings.simplefilter("always")
        try:
            result = splinecore.smooth_svg(
                source, **{k.replace("-", "_"): v for k, v in options.items()}
            )
        except splinecore.InputError:
            return None
        except Exception:
            return [f"{options}: {traceback.format_exc(-3)}"]
    faults = [
        str(warning.message)
        for warning in said
        if warning.category is not splinecore.SmoothingWarning or CAUGHT in str(warning.message)
    ]
    faults += [line for line in report.getvalue().splitlines() if "nan " in line]
    after = _outlines(result)
    if len(after) == len(before):
        faults += [f for old, new in zip(before, after) for f in promises.broken(old, new, options)]
    elif "join" not in options:
        faults.append(f"{len(before)} paths became {len(after)}")
    flags = " ".join(f"--{name}={value}" for name, value in options.items())
    return [f"{flags}: {fault}" for fault in dict.fromkeys(faults)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--files", type=int, default=1000, help="shared evenly among the folders")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--method", default="", help="only this one, and not one by lot")
    args = parser.parse_args()
    judged = failed = 0
    for folder in args.folders:
        files = [f for f in sorted(folder.rglob("*.svg")) if f.stat().st_size < LARGEST_FILE]
        files += [folder] * folder.is_file()
        order = np.random.default_rng(args.seed).permutation(len(files))
        for file in (files[i] for i in order[: args.files // len(args.folders)]):
            if (faults := faults_in(file, args.seed, args.method)) is not None:
                judged, failed = judged + 1, failed + bool(faults)
                for fault in faults[:3]:
                    print(file, fault, flush=True)
    print(f"{failed} of {judged} drawings broke a promise")
    return int(failed > 0)


if __name__ == "__main__":
    raise SystemExit(main())
