"""How near a trace comes to the drawing. Both are painted twice as fine as the picture.

Differences of colour are distances in CIELAB, where about 2 can just be seen.

error     The mean difference over what either covers. A row has the median of its pictures.
wrong     The share of that area that is off by over 10, in patches wider than a pixel. The mean.
bands     The length of the trace's steps where the drawing is smooth, over that of the drawing's
          own edges. The mean.
segments  The trace's segments over the designer's. The median.
faithful  The share of the pictures that are within all of `FAITHFUL`.
spoiled   The share that have over `SPOILED` wrong, or that were refused.
seconds   The processor's time for a picture. The mean.
"""

from __future__ import annotations

import io
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import svgelements
from PIL import Image, ImageColor
from scipy.ndimage import maximum_filter, minimum_filter

from .painting import over, paint

FINER = 2
COVERED, EDGE, BAND, WRONG = 3, 1.5, 2, 10  # differences of colour
SPOILED = 0.05
COLUMNS = "error", "wrong", "bands", "segments", "faithful", "spoiled", "seconds"
_TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
_TO_LAB = np.array([[0, 116, 0], [500, -500, 0], [0, 200, -200]], np.float32)
_LEVELS = np.arange(256) / 255
_LIGHT = np.where(_LEVELS <= 0.04045, _LEVELS / 12.92, ((_LEVELS + 0.055) / 1.055) ** 2.4)


class Score(NamedTuple):
    error: float
    wrong: float
    bands: float
    segments: float


FAITHFUL = Score(error=1.5, wrong=0.005, bands=0.25, segments=4)
REFUSED = Score(error=100, wrong=1, bands=0, segments=0)


def count_segments(svg: bytes) -> int:
    count = 0
    for shape in svgelements.SVG.parse(io.BytesIO(svg), reify=False).elements():
        if isinstance(shape, svgelements.Shape):
            kinds = [type(segment) for segment in shape.segments(transformed=False)]
            count += len(kinds) - kinds.count(svgelements.Move) - kinds.count(svgelements.Close)
    return count


def _cielab(rgb: Image.Image | tuple[int, ...]) -> np.ndarray:
    """Only differences are taken, so the lightness goes without its offset."""
    of_white = (_LIGHT[np.asarray(rgb)] @ (_TO_XYZ.T / _TO_XYZ.sum(axis=1))).astype(np.float32)
    knee = 6 / 29
    roots = np.where(of_white > knee**3, np.cbrt(of_white), of_white / (3 * knee**2) + 4 / 29)
    return roots @ _TO_LAB.T


def _length(colours: np.ndarray) -> np.ndarray:
    return np.sqrt(np.einsum("...c,...c", colours, colours))


def _steps(colours: np.ndarray) -> np.ndarray:
    """Return the change across each pixel, less the mean change on its two sides."""
    sizes = []
    for lines in (colours, colours.swapaxes(0, 1)):
        padded = np.pad(lines, [(3, 3), (0, 0), (0, 0)], "edge")
        across = padded[2:] - padded[:-2]
        sizes.append(_length(across[2:-2] - (across[:-4] + across[4:]) / 2))
    return np.maximum(sizes[0], sizes[1].T)


def score(drawing: bytes, trace: bytes, size: tuple[int, int], ground: str, segments: int) -> Score:
    fine = FINER * size[0], FINER * size[1]
    meant, traced = (_cielab(over(ground, paint(svg, fine))) for svg in (drawing, trace))
    bare = _cielab(ImageColor.getrgb(ground))
    covered = (_length(meant - bare) > COVERED) | (_length(traced - bare) > COVERED)
    area, difference = max(covered.sum(), 1), _length(meant - traced)
    cores = minimum_filter(difference > WRONG, FINER + 1, mode="constant")
    edges = _steps(meant) > EDGE
    bands = (_steps(traced) > BAND) & ~maximum_filter(edges, 2 * FINER + 1)
    return Score(
        float(difference[covered].sum() / area),
        float(maximum_filter(cores, FINER + 1).sum() / area),
        float(bands.sum() / max(edges.sum(), 1)),
        count_segments(trace) / segments,
    )


def badness(one: Score) -> float:
    """Return the largest of the figures as a multiple of its limit. Under 1 is faithful."""
    return max(figure / limit for figure, limit in zip(one, FAITHFUL))


def row(scores: Sequence[Score], seconds: Sequence[float]) -> list[float]:
    """Return the figures of `COLUMNS`."""
    error, wrong, bands, segments = np.transpose(scores)
    faithful = np.mean([badness(one) < 1 for one in scores])
    shares = faithful, np.mean(wrong > SPOILED)
    return [
        np.median(error),
        wrong.mean(),
        bands.mean(),
        np.median(segments),
        *shares,
        np.mean(seconds),
    ]
