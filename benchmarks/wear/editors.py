"""What other programs do to an outline afterwards: thin it, round it, smooth it or fit it."""

from __future__ import annotations

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..judge import Outline, basis
from .shapes import evenly, flattened, polyline


def _nodes(outline: Outline, spacing: float = 0) -> np.ndarray:
    """Return the nodes of a polygon or points of a curve; with a spacing, evenly spaced ones."""
    z = flattened(outline.cubics, 0.02)
    return evenly(z, spacing, 12) if spacing else z


def thinned(outline: Outline, sag: float) -> Outline:
    """Douglas and Peucker's polygon. A ring keeps three corners at least."""
    z = _nodes(outline)
    firsts = sorted({(len(z) - 1) * k // 3 for k in range(0, 4, 1 if outline.closed else 3)})
    kept, waiting = set(firsts), list(zip(firsts, firsts[1:]))
    while waiting:
        first, last = waiting.pop()
        offsets, chord = z[first:last] - z[first], z[last] - z[first]
        away = np.abs(offsets - chord * np.clip((offsets / (chord or 1)).real, 0, 1))
        if away.max() > sag:
            kept.add(middle := first + int(away.argmax()))
            waiting += [(first, middle), (middle, last)]
    return polyline(z[sorted(kept)], outline.closed)


def snapped(outline: Outline, pitch: float, spacing: float = 0) -> Outline:
    """Nodes on a grid, as in a plotter's file or on a screen."""
    return polyline(np.round(_nodes(outline, spacing) / pitch) * pitch, outline.closed)


def blurred(outline: Outline, width: float, spacing: float) -> Outline:
    """A running mean of evenly spaced points."""
    z = _nodes(outline, spacing)
    if outline.closed:
        mean = gaussian_filter1d(z[:-1], width / spacing + 1e-6, mode="wrap")
        return polyline(np.append(mean, mean[0]), True)
    z[1:-1] = gaussian_filter1d(z, width / spacing + 1e-6, mode="nearest")[1:-1]
    return polyline(z, False)


def through(outline: Outline, spacing: float, by_chords: bool) -> Outline:
    """A spline through the nodes. Handles are a third of their chord, or alike on both sides."""
    z = _nodes(outline, spacing)
    way = np.gradient(z) / 3
    if outline.closed:
        way[[0, -1]] = (z[1] - z[-2]) / 6
    ahead, behind = way[:-1], way[1:]
    if by_chords:
        ahead, behind = (v * np.abs(np.diff(z)) / (3 * np.abs(v) + 1e-9) for v in (ahead, behind))
    return Outline(np.column_stack([z[:-1], z[:-1] + ahead, z[1:] - behind, z[1:]]), outline.closed)


def near(outline: Outline, spacing: float) -> Outline:
    """The quadratic spline near evenly spaced points, as simple font tracers make."""
    z = _nodes(outline, spacing)
    ends, z = (z[:-1] + z[1:]) / 2, z[1:]
    if outline.closed:
        ends = np.append(ends, ends[0])
    else:
        ends[[0, -1]], z = outline.cubics[[0, -1], [0, 3]], z[:-1]
    cubics = [ends[:-1], (ends[:-1] + 2 * z) / 3, (2 * z + ends[1:]) / 3, ends[1:]]
    return Outline(np.column_stack(cubics), outline.closed)


def in_pieces(outline: Outline, spacing: float, rng: np.random.Generator) -> Outline:
    """Least-squares cubics of uneven lengths, each fitted with no regard for its neighbours."""
    z = _nodes(outline, spacing)
    spans = np.cumsum(rng.uniform(1, 2.5, max((len(z) - 1) // 14, 2)))
    nodes, cubics = np.append(0, np.rint(spans * (len(z) - 1) / spans[-1]).astype(int)), []
    for part in (z[first : last + 1] for first, last in zip(nodes, nodes[1:])):
        terms, ends = basis(np.linspace(0, 1, len(part))), part[[0, -1]]
        handles = np.linalg.lstsq(terms[:, 1:3], part - terms[:, ::3] @ ends, rcond=None)[0]
        cubics.append([ends[0], *handles, ends[1]])
    return Outline(np.array(cubics), outline.closed)


def _schneider(z: np.ndarray, leave: complex, arrive: complex, error: float) -> list[np.ndarray]:
    """Return cubics by the method of Graphics Gems, which most drawing programs use."""
    along = np.append(0, np.cumsum(np.abs(np.diff(z))))
    t, ways = along / along[-1], np.array([leave / abs(leave), -arrive / abs(arrive)])
    for _ in range(3):
        terms = basis(t)
        rows, rest = terms[:, 1:3] * ways, z - terms @ z[[0, 0, -1, -1]]
        reach = np.linalg.lstsq((rows.conj().T @ rows).real, (rows.conj().T @ rest).real, 1e-9)[0]
        if reach.min() < 1e-6 or reach.max() > along[-1]:
            reach[:] = abs(z[-1] - z[0]) / 3
        cubic = np.array([z[0], *(z[[0, -1]] + ways * reach), z[-1]])
        miss = z - terms @ cubic
        if np.abs(miss).max() < error:
            return [cubic]
        speed = (basis(t + 1e-4) - terms) @ cubic * 1e4 + 1e-9
        t[1:-1] = np.clip(t + (miss / speed).real, 0, 1)[1:-1]
    cut = int(np.clip(np.abs(miss).argmax(), 1, len(z) - 2))
    way = (z[cut + 1] - z[cut - 1]) or 1
    return _schneider(z[: cut + 1], leave, way, error) + _schneider(z[cut:], way, arrive, error)


def fitted(outline: Outline, error: float, corner: float, spacing: float) -> Outline:
    """Cubics within `error`, which are broken where the outline turns by over `corner` radians."""
    z = _nodes(outline, spacing)
    z = z[np.diff(z, prepend=np.nan) != 0]
    if len(z) < 8:
        return outline
    turn = np.pad(np.abs(np.angle((z[6:] - z[3:-3]) * (z[3:-3] - z[:-6]).conj())), 3)
    sharpest = (turn > corner) & (turn > np.roll(turn, 1)) & (turn >= np.roll(turn, -1))
    cuts, cubics = [0, *np.flatnonzero(sharpest), len(z) - 1], []
    for part in (z[first : last + 1] for first, last in zip(cuts, cuts[1:])):
        cubics += _schneider(part, part[1] - part[0], part[-1] - part[-2], error)
    return Outline(np.array(cubics), outline.closed)
