"""What Smooth Path promises under any combination of options, judged with none of its own code."""

from __future__ import annotations

from typing import Iterator

import numpy as np
from scipy.spatial import cKDTree

from .judge import Outline

THROUGH_NODES = ("catmull-rom", "isosceles", "natural", "bessel", "hobby", "monotone")
LEEWAY = 0.012  # px, for rounding and for nodes that count as one


def random_options(random: np.random.Generator, size: float, method: str = "") -> dict[str, str]:
    """Return options that go together, with lengths that suit a drawing of this size."""

    def one_of(*values: object) -> str:
        return str(values[random.integers(len(values))])

    def length(least: float, most: float) -> str:
        return f"{size * least * (most / least) ** random.random():.3g}"

    method = method or one_of(*["fit", "redraw"] * 4, "fillet", "bspline", one_of(*THROUGH_NODES))
    offered = {"shared-borders": (0.5, "true"), "join": (0.1, length(1e-4, 1e-2))}
    offered["corners"] = 0.2, one_of("keep", "round")
    if method in ("fit", "redraw"):
        offered["tolerance"] = 0.85, one_of("auto", length(5e-4, 3e-2), length(5e-4, 3e-2))
        offered["weld"] = 0.25, one_of("auto", length(1e-3, 1e-2))
        offered["extrema"] = 0.2, "true"
        offered["symmetry"] = 0.2, "ignore"
        offered["crossings"] = 0.3, one_of("avoid", "allow")
        offered["nodes"] = 0.2 * (method == "fit"), one_of("20%", "50%", "80%")
    elif method == "fillet":
        offered["radius"] = 1, length(2e-3, 0.1)
        offered["corner-shape"] = 0.4, one_of("chamfer", "inverse")
    else:
        offered["curves"] = 0.6, "replace"
        offered["crossings"] = 0.3 * (method != "bspline"), "avoid"
    offered["report"] = 0.3, "true"
    chosen = {name: value for name, (odds, value) in offered.items() if random.random() < odds}
    return {"method": method, **chosen}


def _points(outline: Outline, spacing: float) -> np.ndarray:
    cubics = outline.cubics
    counts = (3 * np.abs(np.diff(cubics)).max(axis=1) / spacing).astype(int) + 8
    segment = np.repeat(np.arange(len(cubics)), counts)
    t = (np.arange(len(segment)) - (np.cumsum(counts) - counts)[segment]) / (counts[segment] - 1)
    a, b, c, d = cubics[segment].T
    return (1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d


def _farthest(these: np.ndarray, those: np.ndarray) -> float:
    tree = cKDTree(np.c_[those.real, those.imag], balanced_tree=False, compact_nodes=False)
    return float(tree.query(np.c_[these.real, these.imag])[0].max())


def _size(points: np.ndarray) -> float:
    return float(np.hypot(np.ptp(points.real), np.ptp(points.imag)))


def _area(points: np.ndarray) -> float:
    points = points - points[0]
    return float((points[:-1].conj() * points[1:]).imag.sum() / 2)


def _allowed(options: dict[str, str]) -> float:
    """Return how far a fitted result may stray; infinity where only the product knows."""
    tolerance = options.get("tolerance", "auto" if options["method"] == "redraw" else "0.5")
    if "auto" in (tolerance, options.get("weld")) or "nodes" in options:
        return np.inf
    tips = 4 if options["method"] == "redraw" else 1
    return tips * float(tolerance) + float(options.get("weld", 0))


def _of_fillet(
    old: Outline, before: np.ndarray, after: np.ndarray, radius: float, spacing: float
) -> Iterator[str]:
    """An arc cuts a corner back as far as its angle asks, or rolls on for eight radii at most."""
    if _size(after) < _size(before) / 3:
        yield f"a subpath kept {_size(after) / _size(before):.0%} of its size"
    steps = np.diff(np.append(before, before[: len(before) // 4 * old.closed]))
    steps = steps[np.abs(steps) > radius / 100]
    # Turns within a twentieth of the radius of each other are one corner.
    turns = np.append(0, np.cumsum(np.angle(steps[1:] / steps[:-1])))
    way = np.append(0, np.cumsum(np.abs(steps)))[: len(turns)]
    ahead = np.minimum(np.searchsorted(way, way + radius / 10) + 1, len(turns) - 1)
    sharpest = min(np.abs(turns[ahead] - turns).max(initial=0), np.pi) if len(steps) else np.pi
    allowed = radius * max(9, 2 / max(np.cos(sharpest / 2), 1e-9))
    if (lost := _farthest(before, after)) > allowed + spacing + LEEWAY:
        yield f"a corner went back by {lost:.3g} px, where {allowed:.3g} are allowed"
    if (
        not old.closed
        and abs(before[-1] - before[0]) > LEEWAY
        and np.abs(before[[0, -1]] - after[[0, -1]]).max() > LEEWAY
    ):
        yield "an open end moved"


def _of_subpath(old: Outline, new: Outline, options: dict[str, str]) -> Iterator[str]:
    size, allowed = _size(old.cubics.ravel()), _allowed(options)
    if size < 10 * LEEWAY:
        return
    spacing = max(min(allowed / 4, size / 100), size / 2000)
    before, after = _points(old, spacing), _points(new, spacing)
    if _size(after) < _size(before) / 100:
        yield "a subpath became a point"
    elif options["method"] in THROUGH_NODES:
        ends = old.cubics[[0, -1], [0, 3]]
        if not old.closed and _farthest(ends, new.cubics[:, ::3].ravel()) > LEEWAY:
            yield "an open end moved"
    elif options["method"] == "fillet":
        yield from _of_fillet(old, before, after, float(options["radius"]), spacing)
    elif options["method"] in ("fit", "redraw"):
        distance = max(_farthest(before, after), _farthest(after, before))
        if distance > np.hypot(allowed + LEEWAY, spacing / 2):
            yield f"a subpath moved by {distance:.3g} px, where {allowed:.3g} are allowed"
        area, length = _area(before), np.abs(np.diff(before)).sum()
        is_ring = old.closed and abs(area) > max(length**2 / 2000, LEEWAY * length)
        if is_ring and _area(after) / area < (0.125 if "weld" in options else 0.5):
            yield f"a ring kept {_area(after) / area:.0%} of its area"
        loose = not old.closed and abs(before[-1] - before[0]) > LEEWAY
        loose &= "shared-borders" not in options and "weld" not in options
        if loose and np.abs(before[[0, -1]] - after[[0, -1]]).max() > LEEWAY:
            yield "an open end moved"


def broken(old: list[Outline], new: list[Outline], options: dict[str, str]) -> list[str]:
    """Return the promises that one path has broken."""
    if not all(np.isfinite(outline.cubics).all() for outline in new):
        return ["a coordinate is not finite"]
    if "join" in options:  # lines pass from one path to another
        old, new = ([outline for outline in shape if outline.closed] for shape in (old, new))
        weld = float(options.get("weld", "0").replace("auto", "0"))
        return ["joining lost a ring"] * (len(new) < sum(_encloses(ring, weld) for ring in old))
    old, new = (
        [o for o in shape if np.ptp(o.cubics.real) + np.ptp(o.cubics.imag) > 0]
        for shape in (old, new)
    )
    if len(old) != len(new):
        absorbed = "weld" in options and 0 < len(new) < len(old)  # as slivers
        visible = sum(_size(outline.cubics.ravel()) > LEEWAY for outline in old)
        return [f"{len(old)} subpaths became {len(new)}"] * (
            not (absorbed or visible <= len(new) <= len(old))
        )
    return [fault for pair in zip(old, new) for fault in _of_subpath(*pair, options)]


def _encloses(ring: Outline, weld: float) -> bool:
    """A weld takes in the slivers that are narrower than its length."""
    size = _size(ring.cubics.ravel())
    least_area = size * max(size / 100, weld / 2)
    return size > LEEWAY and abs(_area(_points(ring, size / 100))) > least_area
