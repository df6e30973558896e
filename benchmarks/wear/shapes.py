"""Shapes as points and as path data. A ring of points repeats its first one."""

from __future__ import annotations

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..judge import Outline, Shape, are_straight, basis


def polyline(z: np.ndarray, closed: bool) -> Outline:
    z = z[np.diff(z, prepend=np.nan) != 0]
    return Outline(np.linspace(z[:-1], z[1:], 4, axis=1), closed)


def polygon(corners: np.ndarray) -> Outline:
    return polyline(np.append(corners, corners[0]), True)


def points(cubics: np.ndarray, steps: int = 48) -> np.ndarray:
    return np.append((cubics @ basis(np.arange(steps) / steps).T).ravel(), cubics[-1, 3])


def evenly(z: np.ndarray, spacing: float, least: int = 6) -> np.ndarray:
    along = np.append(0, np.cumsum(np.abs(np.diff(z))))
    count = max(round(along[-1] / spacing), least)
    return np.interp(np.linspace(0, along[-1], count + 1), along, z)


def flattened(cubics: np.ndarray, sag: float) -> np.ndarray:
    """Return points at even steps along each cubic, whose chords stray by `sag` at most."""
    counts = np.sqrt(0.75 * np.abs(np.diff(cubics, 2)).max(axis=1) / sag).astype(int) + 1
    t = np.concatenate([np.arange(count) / count for count in counts])
    return np.append((basis(t) * cubics.repeat(counts, axis=0)).sum(axis=1), cubics[-1, 3])


def noise(rng: np.random.Generator, count: int, slow: float) -> np.ndarray:
    """Return offsets of about 1 each way, which keep their course for about `slow` steps."""
    white = rng.normal(size=(count + 200, 2)) @ [1, 1j]
    offsets = gaussian_filter1d(white, slow + 1e-6, mode="wrap")
    return offsets[:count] / offsets.real.std()


def spelled(shape: Shape, digits: int = 3, lines: bool = True) -> str:
    """Return path data. Without `lines`, straight segments are written as cubics too."""

    def pairs(z: np.ndarray) -> str:
        return " ".join(f"{p.real:.{digits}f} {p.imag:.{digits}f}" for p in z.tolist())

    words = []
    for cubics, closed in (outline for outline in shape if len(outline.cubics)):
        straight = are_straight(cubics, 1e-7) & lines
        steps = ["L" + pairs(z[3:]) if s else "C" + pairs(z[1:]) for z, s in zip(cubics, straight)]
        drawn_by_z = closed and straight[-1] and len(steps) > 1
        words += ["M", pairs(cubics[0, :1]), *steps[: len(steps) - drawn_by_z], "Z" * closed]
    return "".join(words)


def resized(shape: Shape, size: float, corner: complex) -> Shape:
    """Return the shape with the longer side of its box this long."""
    z = np.concatenate([points(cubics, 4) for cubics, _ in shape])
    low, scale = complex(z.real.min(), z.imag.min()), size / max(np.ptp(z.real), np.ptp(z.imag))
    return [Outline((cubics - low) * scale + corner, closed) for cubics, closed in shape]
