"""Seeded outlines as a designer draws them, about 100 px across, as path data."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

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
        for a, b in pairwise(arms)
    )
    return f"M{_point(centre + first)}{''.join(quarters)}Z"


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


def designs(count: int, seed: int = 0) -> dict[str, str]:
    """Return path data by id, six to a row. The shapes lie off the grid of pixels."""
    found = {}
    for number in range(count):
        rng, kind = np.random.default_rng([seed, number]), KINDS[number % len(KINDS)]
        at = complex(70 + number % 6 * 140, 70 + number // 6 * 140) + complex(*rng.uniform(0, 1, 2))
        found[f"{kind.__name__[1:]}-{number}"] = kind(rng, at)
    return found


def svg(data: dict[str, str]) -> str:
    size = f'width="840" height="{140 * -(-len(data) // 6)}"'
    rows = [f'<path id="{name}" d="{d}"/>' for name, d in data.items()]
    return "\n".join(
        [f'<svg xmlns="http://www.w3.org/2000/svg" {size} fill-rule="evenodd">', *rows, "</svg>\n"]
    )
