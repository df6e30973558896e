"""Seeded drawings like those that users bring, for benchmarks, tests and pictures."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import count
from typing import Tuple

import numpy as np

Line = Tuple[np.ndarray, bool]  # complex nodes, and whether they close


def svg(lines: Iterable[Line], size: tuple[int, int] = (1600, 1000)) -> str:
    rows = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{size[0]}" height="{size[1]}">']
    for number, (nodes, closed) in enumerate(lines, 1):
        data = " L ".join(f"{z.real:.3f},{z.imag:.3f}" for z in nodes.tolist()) + " Z" * closed
        rows.append(f'<path id="p{number}" fill="none" stroke="black" d="M {data}"/>')
    return "\n".join([*rows, "</svg>\n"])


def _noise(rng: np.random.Generator, size: int, falloff: float) -> np.ndarray:
    """Return periodic complex noise, whose waves weaken as frequency^−falloff."""
    frequency = np.abs(np.fft.fftfreq(size, 1 / size))
    waves = (rng.normal(size=size) + 1j * rng.normal(size=size)) * (frequency > 1)
    return np.fft.ifft(waves / np.maximum(frequency, 1) ** falloff) * size


def coast(seed: int, nodes: int = 1500) -> Line:
    rng = np.random.default_rng(seed)
    radius = 1 + 0.25 * _noise(rng, nodes, 1.3).real
    ring = np.exp(2j * np.pi * np.arange(nodes) / nodes) * radius + 0.1 * _noise(rng, nodes, 1.3)
    return ring * nodes / 16, True


def blob(seed: int, nodes: int = 800) -> Line:
    """A smooth outline, finely flattened."""
    ring = np.exp(2j * np.pi * np.arange(nodes) / nodes)
    return 110 * (ring + 0.5 * _noise(np.random.default_rng(seed), nodes, 2.6)), True


def pen_stroke(seed: int, nodes: int = 300) -> Line:
    rng, t = np.random.default_rng(seed), np.linspace(0, nodes / 12, nodes)
    height = 38 + 22 * np.sin(t / 2.3 + rng.uniform(0, 6))
    loops = 11 * t + 22 * np.sin(t) + 1j * height * np.cos(t) - 0.3 * height * np.cos(t)
    return loops - 140 + rng.normal(0, 0.3, nodes) + 1j * rng.normal(0, 0.3, nodes), False


def track(seed: int) -> Line:
    """A walk as a GPS receiver records it: the errors add up."""
    rng = np.random.default_rng(seed)
    steps = 2 * np.repeat(np.exp(1j * np.cumsum(rng.normal(0, 0.25, 40))), 5)
    return np.cumsum(steps + rng.normal(0, 0.4, (200, 2)) @ [1, 1j]), False


def shaken(line: Line, noise: float, seed: int = 0) -> Line:
    nodes, closed = line
    return nodes + np.random.default_rng(seed).normal(0, noise, (len(nodes), 2)) @ [1, 1j], closed


def letter_d(steps: int = 40) -> list[Line]:
    """A serif D as a cutter's export has it: straight stems and a flattened bowl."""
    bowl = np.exp(1j * np.linspace(-np.pi / 2, np.pi / 2, steps))
    outer = 62 + 68 * bowl.real + 70j * (bowl.imag + 1)
    inner = 58 + 48 * bowl.real + 1j * (70 + 58 * bowl.imag)
    stem = np.array([140j, 128j, 18 + 128j, 18 + 12j, 12j, 0])
    return [(np.append(outer, stem), True), (np.append(inner, [40 + 128j, 40 + 12j])[::-1], True)]


def pixelated(line: Line) -> Line:
    """Return the outline as whole-pixel steps."""
    nodes, closed = line
    ring = np.append(nodes, nodes[:1]) if closed else nodes
    along = np.append(0, np.cumsum(np.abs(np.diff(ring))))
    cells = np.round(np.interp(np.arange(0, along[-1], 0.02), along, ring))
    steps = np.column_stack([cells[:-1], cells[1:].real + 1j * cells[:-1].imag]).ravel()
    steps = steps[np.diff(steps, prepend=np.nan) != 0]
    turning = np.diff(steps, prepend=steps[-1]) != np.diff(steps, append=steps[0])
    return steps[turning], closed


def _spread(lines: Iterable[Line]) -> Iterator[Line]:
    for place, (nodes, closed) in enumerate(lines):
        yield nodes + complex(200 + place % 40 * 350, 200 + place // 40 * 300), closed


@lru_cache(maxsize=None)
def samples() -> dict[str, str]:
    """Return small drawings by name."""
    return {
        "strokes": svg(_spread(pen_stroke(seed) for seed in range(4))),
        "coasts": svg(_spread(coast(seed) for seed in range(4))),
        "blobs": svg(_spread(blob(seed) for seed in range(4))),
        "letter": svg(letter_d()),
        "pixels": svg(pixelated((nodes * 1.5, True)) for nodes, _ in letter_d()),
    }


def large(kind: str, nodes: int) -> str:
    """`long` is outlines, `many` the same in paths of ten nodes, `one` a spiral, `loose` edges.

    `scribble` is random points, `laps` one circle again and again, and `noise` a dense chart.
    """
    rng, step = np.random.default_rng(0), np.arange(nodes)
    if kind == "scribble":
        return svg([(rng.uniform(0, 1000, nodes) + 1j * rng.uniform(0, 1000, nodes), False)])
    if kind == "laps":
        return svg([(200 * np.exp(2j * np.pi * step / 100.3) + 300 + 300j, False)])
    if kind == "noise":
        return svg([(step / 100 + 1j * rng.uniform(0, 100, nodes), False)])
    if kind == "one":
        angle = np.sqrt(np.arange(nodes) + 300.0)
        radius = 5 * angle + 2.5 * np.sin(np.arange(nodes) / 8)
        return svg([(radius * np.exp(1j * angle), False)])
    lines: list[Line] = []
    for ring, closed in _spread((blob if seed % 3 else coast)(seed) for seed in count()):
        ring = ring[: max(nodes, 10)]
        if kind == "long":
            lines.append((ring, closed))
        else:
            size, stride = (10, 10) if kind == "many" else (2, 1)
            lines += [(ring[i : i + size], False) for i in range(0, len(ring) - size + 1, stride)]
        if (nodes := nodes - len(ring)) <= 0:
            break
    return svg(lines)
