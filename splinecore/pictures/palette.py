"""Which colours a picture was made of."""

from __future__ import annotations

from functools import reduce
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..geometry.ragged import Array
from .exposure import Exposure
from .pixels import (
    TRUST,
    blurred,
    dot,
    length,
    mix_of,
    nearest,
    over_square,
    padded,
    slopes,
    spread_of,
)
from .shares import find_shares
from .strokes import Marks, find_strokes

MOST_COLOURS = 32
POSTER = 8  # colours that a photograph gets
SAMPLES = 40_000  # pixels that stand for the others
EDGE = 40.0  # the least contrast of an edge, for measuring the noise beside it
QUIET = 6.0  # compression that is quieter on the whole is still this loud at corners
LOUDEST = 40.0  # more than this is detail, not noise
ALIKE = 4.0  # colours this close are one, even without noise
BAND = 24.0  # shades that run into each other are one colour, up to this far
SHADES = 0.35  # of its contrast, by which one ink varies on a photographed sheet
LEVEL = 0.8  # of its distance from the other colours: the most that a narrow band varies across
SEEN = 100  # flat pixels, beyond which a colour's hue is as it was seen
LEAST_THIN = 7  # pixels that have to show a colour which is nowhere flat,
FEW = 0.002  # and this share of those at edges
WASHED = 0.5  # of a thin stroke's hue, that compression may spread over the background
RINGING = 0.2  # of its contrast, by which compression may overshoot


class Palette(NamedTuple):
    colours: Array  # (colours, 4)
    noise: float  # how much neighbours of one colour differ, near an edge
    is_poster: bool = False  # no few flat colours explain the picture


def _sample(pixels: Array, mask: Array) -> tuple[Array, float]:
    """Return (4, n) of the marked pixels, and how many each stands for."""
    where = np.flatnonzero(mask)
    some = (
        where[np.random.RandomState(0).randint(len(where), size=SAMPLES)]
        if len(where) > SAMPLES
        else where
    )
    return pixels.reshape(4, -1).take(some, axis=1), len(where) / max(len(some), 1)


def _distances(samples: Array, colours: Array) -> Array:
    return np.stack([length(samples - colour[:, None]) for colour in colours])


def _off_mixes(samples: Array, colours: Array) -> Array:
    """Return how far each sample lies from every colour, and from every mix of two."""
    least = _distances(samples, colours).min(axis=0)
    for a, b in combinations(colours, 2):
        np.minimum(least, mix_of(samples, a[:, None], b[:, None])[1], out=least)
    return least


def _noise(spread: Array) -> float:
    """Compression is loudest beside edges, so listen a few pixels away from them."""
    edges = spread > max(EDGE, spread.max() / 4)
    beside = over_square(np.maximum, edges, 3) & ~over_square(np.maximum, edges, 1)
    noise = float(np.median(spread[beside] if beside.any() else spread))
    return min(max(noise, min(2 * noise, QUIET)), LOUDEST)


def _flat(spread: Array, noise: float) -> Array:
    return spread <= max(ALIKE + 1.5 * noise, spread.min())


def _modes(samples: Array, reach: float) -> tuple[Array, Array]:
    """Return the peaks among the samples, by mean shift, and how many samples each has."""
    cells = np.floor(samples / reach).astype(np.int64)
    cell = np.unique(1024 ** np.arange(4, dtype=np.int64) @ cells, return_inverse=True)[1]
    crowd, modes, counts = np.bincount(cell)[cell], [], []
    for _ in range(4 * MOST_COLOURS):
        if not crowd.any():
            break
        mode = samples[:, crowd.argmax()]
        for _ in range(8):
            near = length(samples - mode[:, None]) <= reach
            members = samples.compress(near, axis=1)
            crowd[near], last, mode = 0, mode, members.mean(axis=1)
            if length(mode - last) < 0.1:
                break
        modes.append(np.median(members, axis=1))
        counts.append(members.shape[1])
    order = np.argsort(np.negative(counts), kind="stable")
    return np.array(modes)[order], np.array(counts)[order]


def _run_together(samples: Array, mode: Array, other: Array) -> bool:
    """Tell whether the shades between two colours are about as common as the first of them."""
    steps = mode + np.array([0, 0.35, 0.5])[:, None] * (other - mode)
    own, *between = (_distances(samples, steps) < length(other - mode) / 5).sum(axis=1)
    return bool(min(between) > own / 4)


def _flat_colours(
    samples: Array, weight: float, noise: float, band: float, shaded: bool
) -> tuple[list[Array], list[float]]:
    """A colour has to stand out from the commoner ones, and the more, the less there is of it."""
    modes, counts = _modes(samples, ALIKE + noise / 6)
    colours, areas = [modes[0]], [counts[0] * weight]
    for mode, area in zip(modes[1:], counts[1:] * weight):
        off, depth = (mode - colours).T, (colours - colours[0]).T
        if shaded:
            depth[0, 0] = 100  # the paper has its own shades: fibres, and halos from sharpening
            off -= depth * np.clip(dot(off, depth) / dot(depth, depth), -SHADES, SHADES)
        apart = length(off / TRUST[:, None] ** 0.7)
        if apart.min() <= ALIKE * (1 + 2.5 * shaded) + noise * (0.1 + 7 / area**0.5):
            continue
        if apart.min() > band or not _run_together(samples, mode, colours[apart.argmin()]):
            colours.append(mode)
            areas.append(area)
    return colours, areas


def _narrow_colours(
    seen: Array, flat: Array, colours: Array, noise: float, edge_width: float
) -> list[Array]:
    """Return the colours of bands that are too narrow to be flat, yet level for their contrast."""
    around = padded(seen, 1)
    cross = (
        seen,
        around[:, :-2, 1:-1],
        around[:, 2:, 1:-1],
        around[:, 1:-1, :-2],
        around[:, 1:-1, 2:],
    )
    spread = length(reduce(np.maximum, cross) - reduce(np.minimum, cross))
    # Blur makes the ridge of a hairline level too.
    least = np.maximum(spread / LEVEL * max(1, edge_width / 1.5) ** 2, 3 * ALIKE + 0.4 * noise)
    enough = LEAST_THIN + FEW * np.count_nonzero(spread > EDGE)
    found: list[Array] = []
    off = nearest(seen, colours)[1]
    while len(found) < POSTER and np.count_nonzero(level := (off > least) & ~flat) > enough:
        samples, weight = _sample(seen, level)
        modes, counts = _modes(samples, np.median(off[level]) / 2)
        if counts[0] * weight <= enough:
            break
        found.append(modes[0])
        off = np.minimum(off, length(seen - modes[0][:, None, None]))
    return found


def _thin_colour(ridges: Array, colours: Array, noise: float) -> Array | None:
    """Return the colour of thin strokes or small dots that no mix explains, if there are any."""
    off = _off_mixes(ridges, colours)
    odd = off > 3 * ALIKE + 1.1 * noise
    if odd.sum() < LEAST_THIN:
        return None
    # Thin ink shows its own colour only where it is thickest.
    ridges, off = ridges[:, odd], off[odd]
    peak = np.argsort(off)[-1 - len(off) // 20]
    alike = length(ridges - ridges[:, peak, None]) < off[peak] / 3
    if alike.sum() < LEAST_THIN:
        return None
    alike &= off >= np.quantile(off[alike], 0.75)
    return ridges[:, alike].mean(axis=1)


def _refined(samples: Array, colours: Array) -> Array:
    """Move each colour to the mean of the samples that are nearest to it, as k-means does."""
    for _ in range(8):
        nearest = _distances(samples, colours).argmin(axis=0)
        colours = np.array([samples[:, nearest == k].mean(axis=1) for k in np.unique(nearest)])
    return colours


def _poster(samples: Array, count: int) -> Array:
    """Split the colour with the widest spread, until there are enough."""
    groups = [samples]
    for _ in range(count - 1):
        spreads = np.array([group.var(axis=1) * group.shape[1] for group in groups])
        widest, channel = divmod(int(spreads.argmax()), 4)
        above = groups[widest][channel] > groups[widest][channel].mean()
        if above.any() and not above.all():
            groups[widest : widest + 1] = groups[widest][:, above], groups[widest][:, ~above]
    return _refined(samples, np.array([group.mean(axis=1) for group in groups]))


def _fewer(colours: Array, samples: Array, count: int) -> Array:
    """Drop the colours that would be missed least. The transparent one stays, uncounted."""
    areas = np.bincount(_distances(samples, colours).argmin(axis=0), minlength=len(colours)) + 1.0
    while (colours[:, 3] > 0).sum() > count:
        apart = _distances(colours.T, colours) + np.diag(np.full(len(colours), np.inf))
        missed = np.where(colours[:, 3] > 0, areas * apart.min(axis=1) ** 2, np.inf)
        least = missed.argmin()
        areas[apart[least].argmin()] += areas[least]
        colours, areas = np.delete(colours, least, 0), np.delete(areas, least)
    return colours


def _with_true_hues(pixels: Array, colours: Array, areas: Array, noise: float) -> Array:
    """Compression spreads the hue of a thin stroke over its surroundings. Gather it back."""
    shares = find_shares(pixels, colours, noise)
    skip = 1 + shares[0].size // (4 * SAMPLES)
    mixes = np.stack([blurred(share / np.float32(255), 2).ravel()[::skip] for share in shares])
    left = blurred(pixels[1:3], 2).reshape(2, -1)[:, ::skip].T - mixes.T @ colours[:, 1:3]
    # What was seen lying flat counts for far more.
    colours[:, 1:3] += np.linalg.solve(mixes @ mixes.T + np.diag(0.1 + areas / skip), mixes @ left)
    return colours


def _snapped(colours: Array) -> Array:
    """What is nearly clear, or nearly opaque, was meant to be."""
    colours[colours[:, 3] < 2 * ALIKE] = 0
    solid = colours[:, 3] > 255 - 6 * ALIKE
    colours[solid] *= 255 / colours[solid, 3:]
    return colours


def _is_paled(colour: Array, others: Array, noise: float) -> bool:
    """Tell whether a colour is one of these, thinned or washed out towards the first."""
    changes = np.array([[0, 0, 0, 0], [0, WASHED, WASHED, 0], [-RINGING, WASHED, WASHED, 0]])
    variants = (other + (others[0] - other) * changes for other in others)
    return any(_off_mixes(colour[:, None], some)[0] < 3 * ALIKE + noise for some in variants)


def _without_mixes(colours: list[Array], areas: list[float], few: float, noise: float) -> None:
    """Blur leaves a few flat pixels of a mix, where strokes are thin or close."""
    for k in reversed(range(1, len(colours))):
        others = np.array(colours[:k] + colours[k + 1 :])
        if areas[k] < few and _off_mixes(colours[k][:, None], others)[0] < ALIKE + noise / 2:
            del colours[k], areas[k]


def _with_marks(
    pixels: Array, colours: Array, is_narrow: Array, noise: float, edge_width: float
) -> Array:
    """Add the colours of thin marks. These overrule narrow ones, which blur may have paled."""
    is_narrow[0] = False
    marks = Marks(pixels, colours, noise, find_strokes(pixels, colours, noise))
    more = marks.new_colours(colours[~is_narrow], edge_width)
    more = [
        colour for colour in more if not (noise and _is_paled(colour, colours[~is_narrow], noise))
    ]
    if more:
        apart = _distances(colours.T, np.array(more)).min(axis=0)
        colours = colours[~is_narrow | (apart > length((colours - colours[0]).T) / 4)]
    return _snapped(np.array([*colours, *more][:MOST_COLOURS], np.float32))


def _colours(picture: Exposure, spread: Array, noise: float, band: float) -> Array | None:
    """Return the flat colours, the narrow ones and the thin ones, unless they are too many."""
    pixels, edge_width, shaded = picture.pixels, picture.edge_width, picture.is_photographed
    seen, flat, shades = pixels * TRUST[:, None, None], _flat(spread, noise), band * shaded
    found, areas = _flat_colours(*_sample(blurred(seen), flat), noise, band, shades > 0)
    narrow = _narrow_colours(seen, flat, np.array(found), noise + 2 * shades, edge_width)
    found, areas = found + narrow, areas + [SEEN] * len(narrow)
    ridges = _sample(seen, ~flat & (slopes(seen) <= ALIKE + noise))[0]
    while len(found) <= MOST_COLOURS:
        if (thin := _thin_colour(ridges, np.array(found), noise + shades)) is None:
            break
        found.append(thin)
        areas.append(0)
    else:
        return None
    few = (0.2 if shades else FEW * max(0, edge_width - 1.5) ** 2) * np.count_nonzero(~flat)
    _without_mixes(found, areas, few, noise)
    colours = _snapped(np.array(found) / TRUST)
    if len(colours) > 1 and noise and min(areas) <= SEEN:
        colours = _with_true_hues(pixels, colours, np.array(areas), noise)
    doubted = np.flatnonzero((np.array(areas) == 0) & (noise > 0))  # nowhere flat, and compressed
    paled = [k for k in doubted if _is_paled(colours[k], colours[:k], noise)]
    colours, is_narrow = np.delete(colours, paled, 0), np.delete(areas, paled) == SEEN
    return _with_marks(pixels, colours, is_narrow, noise, np.inf if shades else edge_width)


def _is_shaded(seen: Array, flat: Array, colours: Array, noise: float) -> bool:
    """Tell whether hardly anything is flat, or many colours leave much of that unexplained."""
    if flat.mean() < 0.02 and flat.size > SAMPLES / 4:
        return True
    if len(colours) < 0.75 * POSTER:
        return False
    off = _distances(_sample(blurred(seen), flat)[0], colours * TRUST).min(axis=0)
    return bool((off > ALIKE / 2 + noise / 4).mean() > 0.2)


def find_palette(picture: Exposure, count: int | None) -> Palette:
    """Return `count` colours at most, or as many as the picture shows."""
    seen = picture.pixels * TRUST[:, None, None]
    spread = spread_of(seen)
    noise = max(_noise(spread), picture.least_noise)
    everywhere = _sample(seen, spread >= 0)[0]
    colours = _colours(picture, spread, noise, BAND)
    if colours is None or _is_shaded(seen, _flat(spread, noise), colours, noise):
        return Palette(_poster(everywhere, count or POSTER) / TRUST, noise, True)
    if count and (colours[:, 3] > 0).sum() < count:  # the user has seen more, so doubt less
        more = _colours(picture, spread, noise / 2, 0)
        colours = colours if more is None or len(more) < len(colours) else more
    return Palette(_fewer(colours * TRUST, everywhere, count) / TRUST if count else colours, noise)
