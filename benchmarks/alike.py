"""What `--symmetry` costs, and what it and `--extrema` give."""

from __future__ import annotations

import argparse

import numpy as np

from . import designs, drawings, judge, wear
from .judge import Outline
from .likeness import likeness
from .processes import Bench, Rows

SYMMETRIC = 0.05  # px by which a shape of 100 px may differ from its image
CHOICES = "ignore", "auto"


def dots(count: int) -> str:
    """Return one path of shaky dots, in three sizes."""
    rng, ring = np.random.default_rng(0), np.exp(2j * np.pi * np.arange(40) / 40)
    row, column = np.divmod(np.arange(count), 100)
    centres = 30 * (column + 1j * row) + rng.uniform(0, 5, (count, 2)) @ [1, 1j]
    radii = rng.choice([6, 8, 10], (count, 1)) + rng.normal(0, 0.12, (count, len(ring)))
    rings = (centres[:, None] + radii * ring).tolist()
    spelled = ("L".join(f"{z.real:.2f} {z.imag:.2f}" for z in points) for points in rings)
    return designs.svg({"dots": "".join(f"M{text}Z" for text in spelled)})


def symmetries(shape: list[Outline]) -> set[str]:
    """Return its level and upright mirrors, and its turns down to a sixth."""
    rings = [judge.points_on([outline], SYMMETRIC) for outline in shape]
    z = np.concatenate(rings)
    z -= np.average(z, weights=np.concatenate([np.abs(np.gradient(ring)) for ring in rings]))
    images = {"level": z.conj(), "upright": -z.conj()}
    images.update({str(n): z * np.exp(2j * np.pi / n) for n in range(2, 7)})
    return {
        name
        for name, image in images.items()
        if judge.hausdorff(z[::20], image[::20]) < 1 and judge.hausdorff(z, image) < SYMMETRIC
    }


def passed_extremes(shape: list[Outline], height: float) -> int:
    """Count the level and upright points that lie this far beyond both ends of their segment."""
    p, t = np.concatenate([outline.cubics for outline in shape]), np.linspace(0, 1, 200)[:, None]
    z = sum(k * p[:, i] * t**i * (1 - t) ** (3 - i) for i, k in enumerate((1, 3, 3, 1)))
    values = np.array([z.real, -z.real, z.imag, -z.imag])
    return int((values.max(axis=1) > values[:, [0, -1]].max(axis=1) + height + 1e-9).sum())


def symmetry_cost(bench: Bench, options: argparse.Namespace) -> Rows:
    """the time of fit and redraw with --symmetry, and without"""
    yield ["Drawing", "Method", "Without, s", "With, s", "Ratio"]
    inputs = {
        "long": lambda: drawings.large("long", 100_000),
        "many": lambda: drawings.large("many", 100_000),
        "scanned": lambda: designs.svg(wear.worn(designs.designs(64), "scanned")),
        "traced": lambda: designs.svg(wear.worn(designs.designs(64), "traced")),
        "1,000 dots": lambda: dots(1_000),
        "10,000 dots": lambda: dots(10_000),
    }
    for name in (name for name in inputs if options.only in name):
        file = bench.saved("input", inputs[name]())
        for method in ["fit"] * (name in ("long", "many")) + ["redraw"]:
            runs = {c: bench.smooth(file, f"--method={method}", f"--symmetry={c}") for c in CHOICES}
            off, on = (cost.seconds for cost in bench.race(runs).values())
            yield [name, method, off, on, on / off]


def symmetry(bench: Bench, options: argparse.Namespace) -> Rows:
    """how many symmetric designs redraw gives back symmetric, and how closely"""
    data = designs.designs(options.shapes)
    originals = judge.shapes(designs.svg(data).encode())
    wanted = {name: found for name, shape in originals.items() if (found := symmetries(shape))}
    yield ["Wear", "--symmetry", f"Symmetric, of {len(wanted)}", "Distance, px"]
    for kind in (k for k in ("scanned", "pixels", "traced", "printed") if options.only in k):
        file = bench.saved(kind, designs.svg(wear.worn(data, kind)))
        for choice in CHOICES:
            bench.run(bench.smooth(file, "--method=redraw", f"--symmetry={choice}"))
            shapes = judge.shapes(bench.ours.read_bytes())
            kept = sum(found <= symmetries(shapes[name]) for name, found in wanted.items())
            yield [kind, choice, kept, f"{likeness(originals, shapes).distance:.3f}"]


def extrema(bench: Bench, options: argparse.Namespace) -> Rows:
    """the segments of fit --extrema, beside those of a fit that is split at its extremes"""
    yield ["Drawing", "fit", "Split at its extremes", "fit --extrema"]
    for name in ("blobs", "strokes", "coasts"):
        file, results = bench.saved(name, drawings.samples()[name]), []
        for flags in ([], ["--extrema"]):
            bench.run(
                bench.smooth(file, "--method=fit", f"--tolerance={options.tolerance}", *flags)
            )
            results.append([o for s in judge.shapes(bench.ours.read_bytes()).values() for o in s])
        plain, pinned = map(judge.segments, results)
        yield [name, plain, plain + passed_extremes(results[0], 0), pinned]
