"""Four ways in which real work wears an outline down. Each takes and returns path data."""

import subprocess
from typing import NamedTuple

import numpy as np
import svgelements
from scipy.ndimage import gaussian_filter

from . import judge

FINE = 5  # samples across a pixel


class Scanner(NamedTuple):
    pixel: float = 1.0  # px
    blur: float = 0.8  # pixels
    noise: float = 0.06  # of the contrast
    seed: int = 0


def _polygons(rings: list[np.ndarray]) -> str:
    return "".join(
        "M" + "L".join(f"{z.real:.3f} {z.imag:.3f}" for z in ring) + "Z" for ring in rings
    )


def _flattened(d: str, sag: float) -> list[np.ndarray]:
    rings = []
    for outline in judge.outlines(d):
        points = []
        for p in outline.cubics:
            bend = np.abs(np.diff(p, 2)).max()
            t = np.linspace(0, 1, int(np.sqrt(0.75 * bend / sag)) + 1, endpoint=False)
            points.append(
                sum(k * p[i] * t**i * (1 - t) ** (3 - i) for i, k in enumerate((1, 3, 3, 1)))
            )
        rings.append(np.concatenate(points))
    return rings


def _coverage(d: str, pixel: float) -> tuple[np.ndarray, complex]:
    """Return the share of each pixel that is filled, and the picture's corner in pixels."""
    rings = [ring / pixel for ring in _flattened(d, pixel / 200)]
    a, b = np.concatenate(rings), np.concatenate([np.roll(ring, -1) for ring in rings])
    corner = complex(np.floor(a.real.min()) - 8, np.floor(a.imag.min()) - 8)
    a, b = (a - corner) * FINE - 0.5 - 0.5j, (b - corner) * FINE - 0.5 - 0.5j
    rows, columns = (int(v.max() / FINE) + 9 for v in (a.imag, a.real))
    flips = np.zeros((rows * FINE, columns * FINE), int)
    row, edge = np.nonzero((a.imag <= (y := np.arange(rows * FINE)[:, None])) != (b.imag <= y))
    x = a.real[edge] + (row - a.imag[edge]) * (b - a).real[edge] / (b - a).imag[edge]
    np.add.at(flips, (row, np.ceil(x).astype(int)), 1)
    return (flips.cumsum(axis=1) % 2).reshape(rows, FINE, columns, FINE).mean(axis=(1, 3)), corner


def _scan(d: str, scanner: Scanner) -> tuple[np.ndarray, complex]:
    image, corner = _coverage(d, scanner.pixel)
    grain = gaussian_filter(np.random.default_rng(scanner.seed).normal(size=image.shape), 1)
    image = gaussian_filter(image, scanner.blur) + grain * (scanner.noise / grain.std())
    return np.pad(image[1:-1, 1:-1], 1), corner


def _borders(image: np.ndarray) -> list[list[tuple[complex, complex]]]:
    """Return each ring of pixel sides between dark and light: the dark pixel, and the way out."""
    dark = {complex(x, y) for y, x in zip(*np.nonzero(image > 0.5))}
    sides = [
        (z, way)
        for z in sorted(dark, key=lambda z: (z.real, z.imag))
        for way in (1 + 0j, 1j, -1 + 0j, -1j)
    ]
    waiting, rings = dict.fromkeys(side for side in sides if sum(side) not in dark), []
    while waiting:
        ring, side = [], next(iter(waiting))
        while side in waiting:
            del waiting[side]
            ring.append(side)
            z, way = side
            if z + way * 1j not in dark:
                side = z, way * 1j
            elif z + way * 1j + way in dark:
                side = z + way * 1j + way, way * -1j
            else:
                side = z + way * 1j, way
        rings.append(ring)
    return [ring for ring in rings if len(ring) > 8]


def coarse(d: str, scanner: Scanner) -> str:
    """Chords that stray by a quarter of a pixel, as a CAD program exports curves."""
    return _polygons(_flattened(d, scanner.pixel / 4))


def pixels(d: str, scanner: Scanner) -> str:
    """The outline of the pixels that the shape covers."""
    image, corner = _coverage(d, scanner.pixel)
    rings = []
    for ring in _borders(image):
        z, way = np.array(ring).T
        ends = z + way * (0.5 + 0.5j) + corner + 0.5 + 0.5j
        rings.append(ends[way != np.roll(way, -1)] * scanner.pixel)
    return _polygons(rings)


def scanned(d: str, scanner: Scanner) -> str:
    """The contour of a blurred, noisy picture of it."""
    image, corner = _scan(d, scanner)
    rings = []
    for ring in _borders(image):
        z, way = np.array(ring).T
        dark, light = (image[v.imag.astype(int), v.real.astype(int)] for v in (z, z + way))
        rings.append(
            (z + way * (dark - 0.5) / (dark - light) + corner + 0.5 + 0.5j) * scanner.pixel
        )
    return _polygons(rings)


def traced(d: str, scanner: Scanner) -> str:
    """What potrace, which is Inkscape's Trace Bitmap, makes of that picture."""
    image, corner = _scan(d, scanner)
    bitmap = b"P4 %d %d\n" % image.shape[::-1] + np.packbits(image > 0.5, axis=1).tobytes()
    answer = subprocess.check_output(["potrace", "--svg", "--flat", "--unit=1000"], input=bitmap)
    rings = []
    for outline in judge.outlines(svgelements.Path(answer.decode().split(' d="')[1].split('"')[0])):
        z = (outline.cubics.conj() / 1000 + corner + 1j * len(image)) * scanner.pixel
        start, *rest = (f"{p.real:.3f} {p.imag:.3f}" for p in [z[0, 0], *z[:, 1:].ravel()])
        rings.append(f"M{start}C{' '.join(rest)}Z")
    return "".join(rings)


KINDS = {kind.__name__: kind for kind in (coarse, pixels, scanned, traced)}


def worn(data: dict[str, str], kind: str, scanner: Scanner | None = None) -> dict[str, str]:
    scanner = scanner or Scanner()
    return {
        name: KINDS[kind](d, scanner._replace(seed=scanner.seed + i))
        for i, (name, d) in enumerate(data.items())
    }
