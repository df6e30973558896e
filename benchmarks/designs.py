"""Seeded outlines as a designer draws them, about 100 px across, as path data."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable

import numpy as np
import svgelements

Kind = Callable[[np.random.Generator, complex], str]

_QUARTER = 4 / 3 * (2**0.5 - 1)


def _point(z: complex) -> str:
    return f"{z.real:.4f} {z.imag:.4f}"


def polygon(corners: Sequence[complex] | np.ndarray, radii: Sequence[float] | float = 0.0) -> str:
    """Return a ring whose corners are sharp, or rounded by true arcs."""
    z, parts = np.array(corners, complex), []
    for before, corner, after, radius in zip(
        np.roll(z, 1), z, np.roll(z, -1), np.resize(radii, len(z))
    ):
        into, out = (v / abs(v) for v in (corner - before, after - corner))
        angle = abs(np.angle(out / into))
        start, end = (corner + v * radius * np.tan(angle / 2) for v in (-into, out))
        handle = 4 / 3 * np.tan(angle / 4) * radius
        parts.append(f"L{_point(start)}")
        if radius:
            parts.append(
                f"C{_point(start + into * handle)} {_point(end - out * handle)} {_point(end)}"
            )
    return "M" + "".join(parts)[1:] + "Z"


def oval(centre: complex, first: complex, second: complex | None = None) -> str:
    """Return an ellipse with these half axes, or a circle."""
    second = first * 1j if second is None else second
    arms = [first, second, -first, -second, first]
    quarters = (
        "C" + " ".join(_point(centre + v) for v in (a + _QUARTER * b, b + _QUARTER * a, b))
        for a, b in zip(arms, arms[1:])
    )
    return f"M{_point(centre + first)}{''.join(quarters)}Z"


def moved(d: str, by: complex) -> str:
    return abs(svgelements.Path(d) * svgelements.Matrix.translate(by.real, by.imag)).d()


def _box(centre: complex, half: complex) -> np.ndarray:
    return centre + np.array([half, -half.conjugate(), -half, half.conjugate()])


def _sign(rng: np.random.Generator, at: complex) -> str:
    half = complex(rng.uniform(44, 54), rng.uniform(34, 50))
    arrow = np.array([30, 4 + 24j, 4 + 9j, -28 + 9j, -28 - 9j, 4 - 9j, 4 - 24j])
    return polygon(_box(at, half), rng.uniform(7, 16)) + polygon(
        at + arrow * rng.uniform(0.85, 1.1)
    )


def _washer(rng: np.random.Generator, at: complex) -> str:
    sides = rng.integers(3, 7)
    hole = np.exp(2j * np.pi * np.arange(sides) / sides + 1j * rng.uniform(0, 6)) * rng.uniform(
        24, 34
    )
    return oval(at, rng.uniform(42, 54)) + polygon(at + hole)


def _star(rng: np.random.Generator, at: complex) -> str:
    count = 2 * rng.integers(4, 7)
    tips = np.exp(2j * np.pi * np.arange(count) / count) * np.resize(
        [56, rng.uniform(29, 36)], count
    )
    return polygon(at - 1j * tips) + oval(at, rng.uniform(8, 15))


def _bracket(rng: np.random.Generator, at: complex) -> str:
    leg, turn = rng.uniform(28, 36), np.exp(1j * rng.choice([0, rng.uniform(-0.4, 0.4)]))
    corners = np.array([0, 96, 96 + leg * 1j, leg + leg * 1j, leg + 96j, 96j]) - (48 + 48j)
    holes = (oval(at + (z + leg / 2 * (1 + 1j) - (48 + 48j)) * turn, leg / 4) for z in (60, 60j))
    return polygon(
        at + corners * turn, [rng.uniform(12, 22), 0, 0, rng.uniform(6, 10), 0, 0]
    ) + "".join(holes)


def _letter(rng: np.random.Generator, at: complex) -> str:
    """A D, whose bowl is neither a circle nor an ellipse."""
    width, fullness, rings = rng.uniform(48, 58), rng.uniform(0.6, 0.7), []
    for left, right, high in ((-40, width - 14, 50), (-21, width - 34, 33)):
        top, side, bottom = -14 - high * 1j, right, -14 + high * 1j
        reach, rise = (side + 14) * fullness, high * fullness * 1j
        points = [
            left - high * 1j,
            top,
            top + reach,
            side - rise,
            side,
            side + rise,
            bottom + reach,
            bottom,
            left + high * 1j,
        ]
        rings.append("M{} L{} C{} {} {} C{} {} {} L{}Z".format(*(_point(at + z) for z in points)))
    return "".join(rings)


def _eye(rng: np.random.Generator, at: complex) -> str:
    wide, high = rng.uniform(50, 58), rng.uniform(40, 50) * 1j
    points = [
        -wide,
        -wide / 2 - high,
        wide / 2 - high,
        wide,
        wide / 2 + high,
        -wide / 2 + high,
        -wide,
    ]
    lids = "M{} C{} {} {} C{} {} {}Z".format(*(_point(at + z) for z in points))
    return lids + oval(at, rng.uniform(22, 28), rng.uniform(13, 18) * 1j)


KINDS = (_sign, _washer, _star, _bracket, _letter, _eye)


def _teeth(count: int, width: float, depth: float) -> np.ndarray:
    """Return the corners of a square wave along the x axis."""
    tooth = np.array([0, width, width + 1j * depth, 2 * width + 1j * depth])
    return (2 * width * np.arange(count)[:, None] + tooth).ravel()


def _fingers(rng: np.random.Generator, at: complex) -> str:
    count = int(rng.integers(4, 10))
    edge = _teeth(count, 50 / count, float(rng.choice([3, 4, 6])))
    return polygon(at - (50 + 30j) + np.append(edge, 100 + 60j - edge))


def _bars(rng: np.random.Generator, at: complex) -> str:
    count, unit = rng.integers(10, 22), rng.choice([2, 4, 5])
    bell = 80 * np.exp(-(np.linspace(-2, 2, count) ** 2)) * rng.uniform(0.8, 1.1, count)
    heights = np.repeat(np.ceil(bell / unit) * unit, 2)
    z = np.repeat(np.linspace(0, 100, count + 1), 2) - 1j * np.pad(heights, 1)
    return polygon(at - 50 + 45j + z[z != np.roll(z, 1)])


def _zigzag(rng: np.random.Generator, at: complex) -> str:
    count = 2 * rng.integers(7, 16) + 1
    edge = np.linspace(0, 100, count) + 1j * np.resize([0, 100 / (count - 1)], count)
    return polygon(at - (50 + 25j) + np.append(edge, edge[::-1] + 45j))


def _gear(rng: np.random.Generator, at: complex) -> str:
    count = rng.integers(12, 41)
    turns = (np.arange(count)[:, None] + [0, 0.2, 0.45, 0.65]).ravel() / count
    root = 54 - 90 / count
    rim = np.resize([root, 54, 54, root], 4 * count) * np.exp(2j * np.pi * turns)
    return polygon(at + rim) + oval(at, rng.uniform(8, 20))


def _seal(rng: np.random.Generator, at: complex) -> str:
    """A star of many short points."""
    count = 2 * rng.integers(16, 49)
    radii = np.resize([55, 55 - rng.uniform(3, 7)], count)
    return polygon(at + radii * np.exp(2j * np.pi * np.arange(count) / count))


def _scallops(rng: np.random.Generator, at: complex) -> str:
    count = rng.integers(16, 41)
    z = 50 * np.exp(2j * np.pi * np.arange(count + 1) / count)
    rise = rng.uniform(0.3, 0.6) * -1j * np.diff(z)
    curves = np.column_stack([z[:-1] + rise, z[1:] + rise, z[1:]])
    return f"M{_point(at + z[0])}C{' '.join(map(_point, at + curves.ravel()))}Z"


def _ruler(rng: np.random.Generator, at: complex) -> str:
    """Fine detail on a plain shape: thin notches, and a row of small holes."""
    count, width = 5 * rng.integers(3, 6) + 1, rng.uniform(0.8, 1.4)
    depths = 1j * np.where(np.arange(count) % 5, 3, 7)[:, None] * [0, 1, 1, 0]
    notches = np.linspace(5, 95, count)[:, None] + width * np.array([0, 0, 1, 1]) + depths
    holes = (oval(at + x + 10j, rng.uniform(1, 2)) for x in range(-40, 41, 10))
    edge = np.array([0, *notches.ravel(), 100, 100 + 40j, 40j])
    return polygon(at - (50 + 20j) + edge) + "".join(holes)


def _stairs(rng: np.random.Generator, at: complex) -> str:
    """A disc in pixel art, whose steps are meant."""
    count = rng.integers(5, 10)
    heights = np.rint(np.sqrt(count**2 - (np.arange(-count, count) + 0.5) ** 2))
    z = np.repeat(np.arange(-count, count + 1), 2)[1:-1] + 1j * np.repeat(heights, 2)
    z = z[(z != np.roll(z, 1)) & (z != np.roll(z, -1))]
    return polygon(at + np.append(z, -z) * 50 / count)


def _facets(rng: np.random.Generator, at: complex) -> str:
    """A polygon of few and uneven sides, which are no chords."""
    count = rng.integers(7, 12)
    turns = (np.arange(count) + rng.uniform(-0.3, 0.3, count)) / count
    return polygon(at + rng.uniform(42, 56, count) * np.exp(2j * np.pi * turns))


FINISHED = (_fingers, _bars, _zigzag, _gear, _seal, _scallops, _ruler, _stairs, _facets)


def _laid_out(kinds: Sequence[Kind], count: int, seed: int) -> dict[str, str]:
    found = {}
    for number in range(count):
        rng, kind = np.random.default_rng([seed, number]), kinds[number % len(kinds)]
        at = complex(70 + number % 6 * 140, 70 + number // 6 * 140) + complex(*rng.uniform(0, 1, 2))
        found[f"{kind.__name__[1:]}-{number}"] = kind(rng, at)
    return found


def designs(count: int, seed: int = 0) -> dict[str, str]:
    """Return path data by id, six to a row. The shapes lie off the grid of pixels."""
    return _laid_out(KINDS, count, seed)


def finished(count: int, seed: int = 0) -> dict[str, str]:
    """The same for finished art whose teeth, steps and detail could be taken for wear."""
    return _laid_out(FINISHED, count, seed)


def svg(data: dict[str, str]) -> str:
    size = f'width="840" height="{140 * -(-len(data) // 6)}"'
    rows = [f'<path id="{name}" d="{d}"/>' for name, d in data.items()]
    return "\n".join(
        [f'<svg xmlns="http://www.w3.org/2000/svg" {size} fill-rule="evenodd">', *rows, "</svg>\n"]
    )
