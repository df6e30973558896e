"""What the tests share. Results are read back with svgelements, not with the project's reader."""

import argparse
import os
import re
import shutil
import subprocess
import sys
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest
from lxml import etree

from benchmarks import judge
from splinecore.app import flags
from splinecore.svg.document import Document

ROOT = Path(__file__).resolve().parent.parent
EXAMPLE = ROOT / "examples" / "shapes.svg"
NAMESPACES = (
    'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    ' xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"'
    ' xmlns:sodipodi="http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd"'
)
SODIPODI = "{http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd}"
ZIGZAG = "M0 0 L10 8 L20 0 L30 8 L40 0"
THROUGH_NODES = ["catmull-rom", "isosceles", "natural", "bessel", "hobby", "monotone", "lagrange"]

needs_inkscape = pytest.mark.skipif(
    not (shutil.which("inkscape") and shutil.which("xvfb-run")) and not os.environ.get("CI"),
    reason="needs inkscape and xvfb-run",
)
needs_potrace = pytest.mark.skipif(
    not shutil.which("potrace") and not os.environ.get("CI"), reason="needs potrace"
)


def svg(body, root='width="400" height="400"'):
    return f"<svg {NAMESPACES} {root}>{body}</svg>".encode()


def paths(*data):
    return svg("".join(f'<path id="p{i}" d="{d}"/>' for i, d in enumerate(data)))


class Result(NamedTuple):
    data: bytes
    messages: str

    @property
    def root(self):
        return etree.fromstring(self.data, etree.XMLParser(huge_tree=True, resolve_entities=False))

    def element(self, name):
        (found,) = self.root.xpath("//*[@id=$name]", name=name)
        return found

    def d(self, name="p0"):
        return self.element(name).get("d")

    def shape(self, name="p0"):
        return judge.shapes(self.data)[name]


@lru_cache(maxsize=None)
def _parser():
    parser = argparse.ArgumentParser()
    flags.declare(parser)
    return parser


def apply(data, *args):
    """Smooth a document in this process."""
    document = Document(data)
    summary = flags.parse(_parser(), args)[0].apply(document)
    return Result(document.to_bytes(), "\n".join(summary.lines()))


def smoothed(d, *args):
    return apply(paths(d), *args).d()


def each_smoothed(data, *args):
    """Return the outlines of each path's result. One batch costs little more than one path."""
    result = apply(paths(*data), "--shared-borders=false", *args)  # they lie on each other
    return [judge.outlines(path.get("d")) for path in result.root]


def share(verdicts):
    """Return the share that hold. docs/internals/redraw.md says how a floor for it is set."""
    return float(np.mean([bool(verdict) for verdict in verdicts]))


def command(*args, script=("-m", "splinecore"), **options):
    options = {"cwd": ROOT, "capture_output": True, "timeout": 120, **options}
    return subprocess.run([sys.executable, *script, *map(str, args)], check=False, **options)


def pairwise(items):
    return list(zip(items, items[1:]))


def paired(first, second):
    """Zip two lists, which have to be equally long."""
    assert len(first) == len(second)
    return zip(first, second)


def letters(d):
    return "".join(re.findall("[A-Za-z]", d))


def distance(a, b, spacing=0.02):
    return judge.distance(judge.outlines(a), judge.outlines(b), spacing)


def polyline(points, closed=False):
    points = points.tolist() if isinstance(points, np.ndarray) else points
    return "M" + " L".join(f"{x:.12g} {y:.12g}" for x, y in points) + " Z" * closed


def walk(seed, count, step=20.0):
    """Return (count, 2) points of a seeded random walk."""
    return np.cumsum(np.random.default_rng(seed).normal(size=(count, 2)) * step, axis=0)


def as_complex(points):
    return np.asarray(points) @ [1, 1j]


def evaluate(segments, t):
    """Return (segments, len(t), 2) points of (segments, 4, 2) cubics."""
    t = np.asarray(t)[:, None]
    basis = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    return basis @ segments


def outline(segments, closed=False):
    return judge.Outline(as_complex(segments), closed)


def gap(segments, curve, tolerance):
    """Return the two-sided distance from cubics to a function of t in [0, 1]."""
    t = np.linspace(0, 1, 2001)
    points = as_complex(curve(t))
    while len(long := np.flatnonzero(np.abs(np.diff(points)) > tolerance / 10)):
        middles = (t[long] + t[long + 1]) / 2
        t = np.insert(t, long + 1, middles)
        points = np.insert(points, long + 1, as_complex(curve(middles)))
    return judge.hausdorff(judge.points_on([outline(segments)], tolerance / 10), points)
