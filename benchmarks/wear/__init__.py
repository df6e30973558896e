"""Ways in which real work wears an outline down.

The named kinds here serve the tests and the small benchmarks, and each takes and returns path
data. `recipes` draws others by lot, from the same steps.
"""

from __future__ import annotations

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..judge import outlines
from . import editors, tracers
from .scanning import Scanner, coverage, scan
from .shapes import flattened, polygon, polyline, spelled


def coarse(d: str, scanner: Scanner) -> str:
    """Chords that stray by a quarter of a pixel, as a CAD program exports curves."""
    return spelled([polyline(flattened(z, scanner.pixel / 4), True) for z, _ in outlines(d)])


def pixels(d: str, scanner: Scanner) -> str:
    """The outline of the pixels that the shape covers."""
    return spelled(tracers.stairs(coverage(outlines(d), scanner.pixel)))


def scanned(d: str, scanner: Scanner) -> str:
    """The contour of a blurred, noisy picture of it."""
    return spelled(tracers.contours(scan(outlines(d), scanner)))


def traced(d: str, scanner: Scanner) -> str:
    """What potrace makes of that picture."""
    return spelled(tracers.potrace(scan(outlines(d), scanner)), lines=False)


def printed(d: str, scanner: Scanner) -> str:
    """A print whose ink has bled into the paper, scanned four times as finely and traced."""
    fine = Scanner(scanner.pixel / 4, scanner.blur * 3, scanner.noise * 2, scanner.seed)
    return spelled(tracers.potrace(scan(outlines(d), fine), "--turdsize=40"), lines=False)


def penned(d: str, scanner: Scanner) -> str:
    """Gone over by a hand that drifts and cuts corners, and stored as loose cubics."""
    rng, spacing, rings = np.random.default_rng(scanner.seed), scanner.pixel / 2, []
    for outline in outlines(d):
        z = editors.blurred(outline, 1.5 * scanner.blur * spacing, spacing).cubics[:, 0]
        drift = gaussian_filter1d(rng.normal(size=(len(z), 2)), 10, axis=0, mode="wrap") @ [1, 1j]
        drift *= 6 * scanner.noise * scanner.pixel / np.sqrt(np.mean(np.abs(drift) ** 2))
        rings.append(editors.in_pieces(polygon(z + drift), 0, rng))
    return spelled(rings)


def quadratic(d: str, scanner: Scanner) -> str:
    """A quadratic spline on every third pixel of the outline."""
    rings = tracers.stairs(coverage(outlines(d), scanner.pixel))
    return spelled([editors.near(ring, 3 * scanner.pixel) for ring in rings], lines=False)


def faceted(d: str, scanner: Scanner) -> str:
    """The scanned contour, thinned to a polygon that strays by half a pixel."""
    rings = tracers.contours(scan(outlines(d), scanner))
    return spelled([editors.thinned(ring, scanner.pixel / 2) for ring in rings])


def snapped(d: str, scanner: Scanner) -> str:
    """A point every two pixels, rounded to half a pixel, as a plotter file with few digits has."""
    return spelled([editors.snapped(o, scanner.pixel / 2, 2 * scanner.pixel) for o in outlines(d)])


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
