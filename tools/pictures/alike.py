"""Scans of like things, redrawn without `--symmetry` and with it; and a fit with `--extrema`."""

from __future__ import annotations

import numpy as np

from benchmarks import judge, wear
from benchmarks.designs import oval, polygon
from benchmarks.judge import Outline
from splinecore import smooth_path_data

from .canvas import FAINT, INK, NODE, PALE, chain, dots, picture, spelled, stroke, text

SCALE, ROW = 1.7, 225


def _spelled_ring(z: np.ndarray) -> str:
    return "M" + "L".join(f"{p.real:.3f} {p.imag:.3f}" for p in z) + "Z"


def _designs() -> list[str]:
    t = 2 * np.pi * np.arange(240) / 240
    heart = 3 * (
        16 * np.sin(t) ** 3 - 1j * (np.cos(t[:, None] * [1, 2, 3, 4]) @ [13, -5, -2, -1] + 2)
    )
    flower = -1j * (37 + 11 * np.cos(5 * t)) * np.exp(1j * t)
    bars = (
        polygon(x + 30j + np.array([0, 12, 12 - 1j * high, -1j * high]))
        for x, high in zip([-48, -20.3, 7.6, 35.2], [34, 50, 27, 42])
    )
    beads = (oval(x - 35j, 8.5) for x in (-42, -14.3, 13.6, 41.2))
    return [_spelled_ring(heart), _spelled_ring(flower), "".join([*bars, *beads])]


def _drawn(shape: list[Outline], at: complex) -> str:
    rings = [ring.cubics * SCALE + at for ring in shape]
    nodes = np.concatenate([ring[:, 0] for ring in rings])
    outline = stroke("".join(chain(ring, True) for ring in rings), INK, 1.2, PALE)
    return outline + dots(nodes, 5 if len(nodes) < 100 else 1.8)


def _sizes(shape: list[Outline], at: complex) -> str:
    """Write its width under each bar, and its diameter over each dot."""
    labels = []
    for ring in shape:
        z = judge.points_on([ring], 0.05)
        place = complex(z.real.mean() - 9, -48 if z.imag.max() < 0 else 41) * SCALE + at
        labels.append(text(place, f"{np.ptp(z.real):.2f}"))
    return "".join(labels)


def alike() -> str:
    scans = [wear.scanned(d, wear.Scanner()) for d in _designs()]
    parts = []
    for row, (title, symmetry) in enumerate((("Scan", ""), ("Ignore", "ignore"), ("Auto", "auto"))):
        parts.append(text(complex(10, 110 + ROW * row), title, "bold"))
        for column, d in enumerate(scans):
            at = complex(170 + 215 * column, 108 + ROW * row)
            shape = judge.outlines(smooth_path_data(d, "redraw", symmetry=symmetry) if row else d)
            parts.append(_drawn(shape, at) + (_sizes(shape, at) if row and len(shape) > 1 else ""))
    return picture(710, 3 * ROW - 10, parts)


def extrema() -> str:
    t = 2 * np.pi * np.arange(300) / 300
    bean = _spelled_ring((40 + 11 * np.cos(2 * t + 1) + 7 * np.sin(3 * t)) * np.exp(1j * t))
    parts = []
    for column, title in enumerate(("fit", "fit --extrema")):
        at = complex(140 + 270 * column, 135)
        shape = judge.outlines(smooth_path_data(bean, "fit", extrema=bool(column)))
        cubics = shape[0].cubics * SCALE + at
        handles = "".join(f"M{spelled(pair)}" for pair in cubics.reshape(-1, 2))
        parts += [text(at - 120 - 115j, title, "bold"), _drawn(shape, at)]
        parts += [stroke(handles, NODE, 0.8), dots(cubics[:, 1:3].ravel(), 3.5, FAINT)]
    return picture(550, 230, parts)
