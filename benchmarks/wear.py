"""Ways in which real work wears an outline down. Each takes and returns path data."""

from __future__ import annotations

import subprocess
from typing import NamedTuple

import numpy as np
from scipy.ndimage import binary_erosion, gaussian_filter, gaussian_filter1d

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


def _curves(rings: list[np.ndarray]) -> str:
    """Each ring is (segments, 3) quadratics or (segments, 4) cubics."""
    data = []
    for z in rings:
        start, *rest = (f"{p.real:.3f} {p.imag:.3f}" for p in [z[0, 0], *z[:, 1:].ravel()])
        data.append(f"M{start}{'QC'[z.shape[1] - 3]}{' '.join(rest)}Z")
    return "".join(data)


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


def _resampled(ring: np.ndarray, spacing: float) -> np.ndarray:
    closed = np.append(ring, ring[0])
    along = np.append(0, np.cumsum(np.abs(np.diff(closed))))
    count = max(round(along[-1] / spacing), 12)
    return np.interp(np.arange(count) * along[-1] / count, along, closed)


def _thinned(ring: np.ndarray, sag: float) -> np.ndarray:
    """Douglas and Peucker's polygon, of three corners at least."""
    z = np.append(ring, ring[0])
    thirds = [len(ring) * third // 3 for third in range(4)]
    kept, waiting = set(thirds), list(zip(thirds, thirds[1:]))
    while waiting:
        first, last = waiting.pop()
        offsets, chord = z[first:last] - z[first], z[last] - z[first]
        away = np.abs(offsets - chord * np.clip((offsets / (chord or 1)).real, 0, 1))
        if away.max() > sag:
            kept.add(middle := first + int(away.argmax()))
            waiting += [(first, middle), (middle, last)]
    return z[sorted(kept)[:-1]]


def _cubic_along(z: np.ndarray) -> np.ndarray:
    """Return the least-squares cubic between the ends of evenly spaced points."""
    t = np.linspace(0, 1, len(z))[:, None]
    basis = np.array([1, 3, 3, 1]) * t ** np.arange(4) * (1 - t) ** np.arange(4)[::-1]
    handles = np.linalg.lstsq(basis[:, 1:3], z - basis[:, ::3] @ z[[0, -1]], rcond=None)[0]
    return np.array([z[0], *handles, z[-1]])


def coverage(d: str, pixel: float) -> tuple[np.ndarray, complex]:
    """Return the share of each pixel that is filled, and the picture's corner in pixels."""
    rings = [ring / pixel for ring in _flattened(d, pixel / 200)]
    a, b = np.concatenate(rings), np.concatenate([np.roll(ring, -1) for ring in rings])
    corner = complex(np.floor(a.real.min()) - 8, np.floor(a.imag.min()) - 8)
    a, b = (a - corner) * FINE - 0.5 - 0.5j, (b - corner) * FINE - 0.5 - 0.5j
    rows, columns = (int(v.max() / FINE) + 9 for v in (a.imag, a.real))
    low, high = (np.ceil(pick(a.imag, b.imag)).astype(int) for pick in (np.minimum, np.maximum))
    edge = np.repeat(np.arange(len(a)), high - low)
    row = np.arange(len(edge)) - np.repeat(np.cumsum(high - low) - high, high - low)
    x = a.real[edge] + (row - a.imag[edge]) * (b - a).real[edge] / (b - a).imag[edge]
    order = np.lexsort((x, row))
    # Along a row of samples, the outline starts and stops the fill in turn. (For `divmod`, see
    # `ragged.quotient`.)
    row, starts = np.divmod(row[order], FINE)[0], np.resize([1, -1], len(x))
    column, late = np.divmod(np.ceil(x[order]).astype(int), FINE)
    change = np.zeros((rows, columns), int)
    np.add.at(change, (row, column), starts * (FINE - late))
    np.add.at(change, (row, column + 1), starts * late)
    return change.cumsum(axis=1) / FINE**2, corner


def scan(d: str, scanner: Scanner) -> tuple[np.ndarray, complex]:
    image, corner = coverage(d, scanner.pixel)
    grain = gaussian_filter(np.random.default_rng(scanner.seed).normal(size=image.shape), 1)
    image = gaussian_filter(image, scanner.blur) + grain * (scanner.noise / grain.std())
    return np.pad(image[1:-1, 1:-1], 1), corner


def _borders(image: np.ndarray) -> list[list[tuple[complex, complex]]]:
    """Return each ring of pixel sides between dark and light: the dark pixel, and the way out."""
    x, y = np.nonzero(image.T > 0.5)
    inner = binary_erosion(image > 0.5)[y, x]
    dark = set((x + 1j * y).tolist())
    sides = [(z, way) for z in (x + 1j * y)[~inner].tolist() for way in (1 + 0j, 1j, -1 + 0j, -1j)]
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


def _pixel_rings(d: str, pixel: float) -> list[np.ndarray]:
    image, corner = coverage(d, pixel)
    rings = []
    for ring in _borders(image):
        z, way = np.array(ring).T
        ends = z + way * (0.5 + 0.5j) + corner + 0.5 + 0.5j
        rings.append(ends[way != np.roll(way, -1)] * pixel)
    return rings


def _contours(d: str, scanner: Scanner) -> list[np.ndarray]:
    image, corner = scan(d, scanner)
    rings = []
    for ring in _borders(image):
        z, way = np.array(ring).T
        dark, light = (image[v.imag.astype(int), v.real.astype(int)] for v in (z, z + way))
        rings.append(
            (z + way * (dark - 0.5) / (dark - light) + corner + 0.5 + 0.5j) * scanner.pixel
        )
    return rings


def potrace(ink: np.ndarray, corner: complex, pixel: float, *flags: str) -> str:
    bitmap = b"P4 %d %d\n" % ink.shape[::-1] + np.packbits(ink, axis=1).tobytes()
    command = ["potrace", "--svg", "--flat", "--unit=1000", *flags]
    answer = subprocess.check_output(command, input=bitmap).decode()
    outlines = judge.outlines(answer.split(' d="')[1].split('"')[0])
    return _curves([(o.cubics.conj() / 1000 + corner + 1j * len(ink)) * pixel for o in outlines])


def coarse(d: str, scanner: Scanner) -> str:
    """Chords that stray by a quarter of a pixel, as a CAD program exports curves."""
    return _polygons(_flattened(d, scanner.pixel / 4))


def pixels(d: str, scanner: Scanner) -> str:
    """The outline of the pixels that the shape covers."""
    return _polygons(_pixel_rings(d, scanner.pixel))


def scanned(d: str, scanner: Scanner) -> str:
    """The contour of a blurred, noisy picture of it."""
    return _polygons(_contours(d, scanner))


def traced(d: str, scanner: Scanner) -> str:
    """What potrace, which is Inkscape's Trace Bitmap, makes of that picture."""
    image, corner = scan(d, scanner)
    return potrace(image > 0.5, corner, scanner.pixel)


def printed(d: str, scanner: Scanner) -> str:
    """A print whose ink has bled into the paper, scanned four times as finely and traced."""
    fine = Scanner(scanner.pixel / 4, scanner.blur * 3, scanner.noise * 2, scanner.seed)
    image, corner = scan(d, fine)
    return potrace(image > 0.5, corner, fine.pixel, "--turdsize=40")


def penned(d: str, scanner: Scanner) -> str:
    """Gone over by a hand that drifts and cuts corners, and stored as loose cubics."""
    rng, spacing, rings = np.random.default_rng(scanner.seed), scanner.pixel / 2, []
    for ring in _flattened(d, scanner.pixel / 50):
        z = _resampled(ring, spacing)
        drift = gaussian_filter1d(rng.normal(size=(len(z), 2)), 10, axis=0, mode="wrap") @ [1, 1j]
        z = gaussian_filter1d(z, 1.5 * scanner.blur, mode="wrap")
        z += drift * (6 * scanner.noise * scanner.pixel / np.sqrt(np.mean(np.abs(drift) ** 2)))
        spans = np.cumsum(rng.uniform(1, 2.5, max(len(z) // 14, 2)))
        nodes = np.append(0, np.rint(spans * len(z) / spans[-1]).astype(int))
        z = np.append(z, z[0])
        rings.append(np.array([_cubic_along(z[i : j + 1]) for i, j in zip(nodes, nodes[1:])]))
    return _curves(rings)


def quadratic(d: str, scanner: Scanner) -> str:
    """A quadratic spline on every third pixel of the outline, as simple font tracers make."""
    rings = []
    for ring in _pixel_rings(d, scanner.pixel):
        z = _resampled(ring, 3 * scanner.pixel)
        rings.append(np.column_stack([(np.roll(z, 1) + z) / 2, z, (z + np.roll(z, -1)) / 2]))
    return _curves(rings)


def faceted(d: str, scanner: Scanner) -> str:
    """The scanned contour, thinned to a polygon that strays by half a pixel."""
    return _polygons([_thinned(ring, scanner.pixel / 2) for ring in _contours(d, scanner)])


def snapped(d: str, scanner: Scanner) -> str:
    """A point every two pixels, rounded to half a pixel, as a plotter file with few digits has."""
    grid, rings = scanner.pixel / 2, []
    for ring in _flattened(d, scanner.pixel / 50):
        z = np.round(_resampled(ring, 2 * scanner.pixel) / grid) * grid
        rings.append(z[z != np.roll(z, 1)])
    return _polygons(rings)


KINDS = {
    kind.__name__: kind
    for kind in (coarse, pixels, scanned, traced, printed, penned, quadratic, faceted, snapped)
}


def worn(data: dict[str, str], kind: str, scanner: Scanner | None = None) -> dict[str, str]:
    scanner = scanner or Scanner()
    return {
        name: KINDS[kind](d, scanner._replace(seed=scanner.seed + i))
        for i, (name, d) in enumerate(data.items())
    }
