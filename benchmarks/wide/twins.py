"""Plain shapes that differ in one mark, which tells wear from design.

Real drawings show many marks at once, so from them alone a model learns only the commonest.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from .. import designs, judge, wear
from .wears import cubic_data, polylines

# Whether a path is worn, and whether it is the chords of a curve.
WORN, MEANT, FLATTENED = (1, 0), (0, 0), (0, 1)
Twins = Iterator[tuple[tuple[int, int], str]]
COPIES = 250


def _around(rng: Generator, nodes: int, uneven: float = 0) -> np.ndarray:
    steps = np.arange(nodes) + rng.uniform(-uneven, uneven, nodes) + rng.choice([0, rng.uniform()])
    return np.exp(2j * np.pi * steps / nodes)


def _noise(rng: Generator, count: int) -> np.ndarray:
    return rng.normal(size=(count, 2)) @ [1, 1j]


def _polygon(z: np.ndarray) -> str:
    return polylines([(np.append(z, z[0]), True)])


def _spline(z: np.ndarray, ahead: np.ndarray, behind: np.ndarray) -> str:
    cubics = np.column_stack([z, z + ahead, np.roll(z - behind, -1), np.roll(z, -1)])
    return cubic_data([judge.Outline(cubics, True)])


def _circles(rng: Generator) -> Twins:
    """A designer's circle is exact, however it is cut up. One that just misses was traced."""
    way = _around(rng, nodes := rng.integers(6, 16), 0.3)
    z, reach = 50 * way, 200j / 3 * np.tan(np.angle(np.roll(way, -1) / way) / 4)
    yield MEANT, _spline(z, way * reach, way * np.roll(reach, 1))
    ahead, behind = way * reach * rng.uniform(0.88, 1.1, (2, nodes))
    z += way * rng.normal(0, rng.uniform(0.1, 0.4), nodes)
    yield WORN, _spline(z, ahead, np.roll(behind / way, 1) * way)
    scanner = wear.Scanner(seed=int(rng.integers(1 << 30)))
    yield WORN, wear.penned(designs.oval(50 + 50j, rng.uniform(8, 30)), scanner)


def _handles(rng: Generator) -> Twins:
    """A pen drags both handles out together. A tool gives each a third of its chord."""
    way = _around(rng, nodes := rng.integers(16, 60), rng.uniform(0.15, 0.3))
    lobes = rng.uniform(0.05, 0.2) * (way ** rng.integers(2, 6)).real
    z = 50 * way * (1 + lobes + rng.normal(0, 0.01, nodes))
    along, third = np.roll(z, -1) - np.roll(z, 1), np.abs(np.roll(z, -1) - z) / 3
    along /= np.abs(along)
    yield WORN, _spline(z, along * third, along * np.roll(third, 1))
    dragged = along * third * rng.normal(1, rng.uniform(0, 0.2), nodes)
    yield MEANT, _spline(z, dragged, dragged)


def _reaches(rng: Generator) -> Twins:
    """A fitter that has failed makes both handles of a curve equally long, however lopsided."""
    way = _around(rng, nodes := rng.integers(9, 20), 0.2)
    z = 50 * way * (1 + rng.uniform(0.1, 0.3) * (way ** rng.integers(2, 5)).real)
    chord = np.roll(z, -1) - z
    ahead = chord * np.exp(1j * rng.normal(0, 0.08, nodes)) * rng.uniform(0.2, 0.45, nodes)
    behind = ahead / np.abs(ahead) * np.roll(np.abs(ahead), 1)
    yield WORN, _spline(z, ahead, behind)
    yield MEANT, _spline(z, ahead * rng.uniform(1.2, 1.8, nodes), behind)


def _teeth(rng: Generator) -> Twins:
    nodes, height = 2 * rng.integers(40, 120), rng.uniform(0.3, 1)
    z = _around(rng, nodes) * np.resize([50, 50 + height], nodes)
    yield MEANT, _polygon(z)
    yield WORN, _polygon(z + _noise(rng, nodes) * height * rng.uniform(0.2, 0.5))


def _chords(rng: Generator) -> Twins:
    z, pitch = _around(rng, rng.integers(24, 60)) * rng.uniform(30, 60), rng.uniform(0.4, 1)
    yield FLATTENED, _polygon(z)
    yield WORN, _polygon(np.round(z / pitch) * pitch)


def _corners(rng: Generator) -> Twins:
    """Many slight corners are a shaky hand's, and bold ones are a star's."""
    way = _around(rng, nodes := 2 * rng.integers(9, 16), 0.2)
    z = 50 * way * (1 + rng.uniform(0.1, 0.3) * (way ** rng.integers(2, 5)).real)
    z += _noise(rng, nodes) * rng.uniform(0.5, 1)
    yield WORN, _polygon(z)
    yield MEANT, _polygon(z * np.resize([1, rng.uniform(0.5, 0.8)], nodes))


def _samples(rng: Generator) -> Twins:
    """The turns of a sampled curve change steadily, however it winds."""
    way = _around(rng, nodes := rng.integers(16, 64))
    waves = np.arange(2, nodes // 5 + 1)[:, None]
    lobes = (_noise(rng, len(waves))[:, None] * way**waves / waves).real.sum(axis=0)
    yield FLATTENED, _polygon(60 * way * np.exp(lobes * rng.uniform(0.08, 0.25)))


def _facets(rng: Generator) -> Twins:
    """The chords of a curve end on it, and a tracer's polygon only near it."""
    seed = int(rng.integers(1000, 1 << 30))
    d = rng.choice(list(designs.designs(6, seed).values()))
    yield WORN, wear.faceted(str(d), wear.Scanner(seed=seed))


def by_verdict() -> dict[tuple[int, int], list[str]]:
    rng, found = np.random.default_rng(0), defaultdict(list)
    kinds = _circles, _handles, _reaches, _teeth, _chords, _corners, _samples, _facets
    for make in kinds * COPIES:
        for verdict, d in make(rng):
            found[verdict].append(d)
    return found
