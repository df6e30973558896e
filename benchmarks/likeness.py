"""How much of a designer's outlines a result gives back. Shapes should be about 100 px across."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from . import judge
from .judge import Outline, gaps

NEAR = 1.5  # px: within this a corner counts as found, and beyond it a shape strays
CORNER, KINK = 25, 5  # degrees
LONG_LINE = 10  # px


class Likeness(NamedTuple):
    distance: float  # the mean, both ways, in px
    strays: float  # the share of the shapes that somewhere lie far from their original
    corners: float  # F1 score; a kink where the original is smooth counts against it
    lines: float  # the share of the long edges that are one line again, and level if they were
    circles: float  # the share that are round again, within a thousandth of their radius
    segments: float  # as a multiple of the originals'


def corners(shape: list[Outline], least: float) -> np.ndarray:
    return np.concatenate([o.cubics[not o.closed :, 0][judge.turns(o) > least] for o in shape])


def lines(shape: list[Outline]) -> np.ndarray:
    """Return the (n, 2) ends of the straight segments."""
    p = np.concatenate([outline.cubics for outline in shape])
    chord = p[:, 3:] - p[:, :1]
    bow = np.abs(((p[:, 1:3] - p[:, :1]) * chord.conj()).imag).max(axis=1)
    return p[bow < 0.005 * np.abs(chord[:, 0])][:, ::3]


def circles(shape: list[Outline]) -> list[tuple[complex, float]]:
    found = []
    for z in (judge.points_on([outline], 0.5) for outline in shape if outline.closed):
        terms = np.column_stack([2 * z.real, 2 * z.imag, np.ones(len(z))])
        centre = complex(*np.linalg.lstsq(terms, np.abs(z) ** 2, rcond=None)[0][:2])
        if np.ptp(radii := np.abs(z - centre)) < 0.002 * radii.mean():
            found.append((centre, radii.mean()))
    return found


def is_back(edge: np.ndarray, found: np.ndarray) -> bool:
    along = edge[1] - edge[0]
    local = (found - edge[0]) * (abs(along) / along)
    covers = np.abs(np.diff(np.clip(local.real, 0, abs(along)))[:, 0]) > 0.7 * abs(along)
    step = np.diff(local)[:, 0]
    is_level = min(abs(along.real), abs(along.imag)) < 0.002
    aligned = np.abs(step.imag) <= (0.005 if is_level else np.abs(step) * np.radians(1))
    return bool((covers & aligned & (np.abs(local.imag).max(axis=1) < 0.6)).any())


def likeness(originals: dict[str, list[Outline]], results: dict[str, list[Outline]]) -> Likeness:
    distances, strays, found, false, edges, rounds = [], [], [], 0, [], []
    for name, a in originals.items():
        b = results[name]
        p, q = judge.points_on(a, 0.04), judge.points_on(b, 0.04)
        away = gaps(q[::8], p)
        distances.append((away.mean() + gaps(p[::8], q).mean()) / 2)
        strays.append(away.max() > NEAR)
        found += (gaps(corners(a, CORNER), corners(b, KINK)) <= NEAR).tolist()
        false += int((gaps(corners(b, KINK), corners(a, 1)) > NEAR).sum())
        straight = lines(b)
        edges += [is_back(e, straight) for e in lines(a) if abs(e[1] - e[0]) >= LONG_LINE]
        back = circles(b)
        rounds += [
            any(abs(c - centre) + abs(r - radius) < 1 for c, r in back)
            for centre, radius in circles(a)
        ]
    before, after = (
        sum(judge.segments(shapes[name]) for name in originals) for shapes in (originals, results)
    )
    score = 2 * sum(found) / (sum(found) + len(found) + false)
    figures = (distances, strays, score, edges, rounds, after / before)
    return Likeness(*(float(np.mean(values)) for values in figures))
