"""No new crossings, as shapely judges what was written."""

from functools import lru_cache

import numpy as np
import pytest
from shapely.geometry import LineString, Point, Polygon
from shapely.ops import unary_union
from shapely.prepared import prep
from support import THROUGH_NODES, apply, letters, paired, pairwise, paths, polyline, smoothed, svg

from benchmarks import drawings, judge
from splinecore import OptionError, smooth
from splinecore.geometry import capsules
from splinecore.topology.crossings import search

AVOID, ALLOW, SHARED = "--crossings=avoid", "--crossings=allow", "--shared-borders"
CLOSE_LINES = "M0 .5 L20 .5 L40 10.5 M0 0 L10 0 L18 0 L20 0 L22 1 L30 5 L40 10"


def line(outline):
    p = outline.cubics
    counts = np.ceil(np.sqrt(750 * np.abs(np.diff(p, 2)).max(axis=1)) + 1e-9).astype(int)
    t = np.concatenate([np.arange(n) / n for n in counts])[:, None]
    basis = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    z = np.append((basis * np.repeat(p, counts, axis=0)).sum(axis=1), p[-1, 3])
    return LineString(np.column_stack([z.real, z.imag]).round(10))


def lines(data):
    return [line(outline) for shape in judge.shapes(data).values() for outline in shape]


def holds(ring, other):
    return ring.is_closed and Polygon(ring.coords).contains(Point(other.coords[0]))


def faults(source, result):
    """Count new loops, new meetings, and rings that have changed sides."""
    old, new = lines(source), lines(result.data)
    count = sum(a.is_simple and not b.is_simple for a, b in paired(old, new))
    boxes = np.array([[a.bounds, b.bounds] for a, b in zip(old, new)])
    low, high = boxes[..., :2].min(axis=1), boxes[..., 2:].max(axis=1)
    reaches = (low[:, None] <= high).all(axis=2)
    for i, j in np.argwhere(reaches & reaches.T).tolist():
        if old[i].distance(old[j]) > 0.004:
            count += i < j and new[i].intersects(new[j])
            count += old[j].is_closed and holds(old[i], old[j]) != holds(new[i], new[j])
    return count


@lru_cache(maxsize=None)
def archipelago(seed):
    """Return ragged coasts with narrow straits, lakes and islets, none touching another."""
    rng = np.random.default_rng(seed)
    blots = zip(rng.uniform(0, 40, (150, 2)), rng.uniform(0.2, 1.5, 150) ** 2)
    land = unary_union([Point(centre).buffer(radius, 2) for centre, radius in blots]).simplify(0.1)
    rings = [ring for part in land.geoms for ring in (part.exterior, *part.interiors)]
    return [polyline(np.round(ring.coords[:-1], 3), True) for ring in rings]


@pytest.mark.parametrize(
    ("flags", "seed"),
    [
        ("--method=fit --tolerance=1 --shared-borders", 0),
        ("--method=fit --tolerance=3 --corners=round --crossings=avoid", 1),
        ("--method=redraw --tolerance=1 --crossings=avoid", 0),
        ("--method=redraw --strength=4 --shared-borders", 1),
        *((f"--method={name} {AVOID}", i % 2) for i, name in enumerate(THROUGH_NODES[:-1])),
    ],
)
def test_an_archipelago_gains_no_crossing(flags, seed):
    source = paths(*archipelago(seed))
    assert faults(source, apply(source, *flags.split())) == 0


@pytest.mark.parametrize("method", ["fit", "redraw", "catmull-rom", "hobby"])
def test_the_archipelago_is_a_real_trial(method):
    source = paths(*archipelago(0))
    assert faults(source, apply(source, f"--method={method}", "--tolerance=2", ALLOW)) > 0


@pytest.mark.parametrize(("tolerance", "seed"), [(0.5, 0), (2, 1), (2, 2)])
def test_a_mended_fit_keeps_its_tolerance(tolerance, seed):
    source = paths(" ".join(archipelago(seed)))
    result = apply(source, "--method=fit", f"--tolerance={tolerance}")
    assert faults(source, result) == 0
    for old, new in paired(judge.shapes(source)["p0"], result.shape()):
        assert judge.distance([old], [new], 0.05) <= 1.003 * tolerance


@pytest.mark.parametrize("method", THROUGH_NODES)
def test_close_lines_stay_apart_and_keep_their_nodes(method):
    source = paths(CLOSE_LINES)
    result = apply(source, f"--method={method}", AVOID)
    assert faults(source, result) == 0
    for old, new in paired(judge.outlines(CLOSE_LINES), result.shape()):
        assert set(old.cubics[:, 0]) <= set(new.cubics[:, 0])


def test_handles_are_shortened_only_where_it_is_needed():
    d = CLOSE_LINES + " M0 50 L10 60 L30 50 L40 70"
    assert faults(paths(d), apply(paths(d))) == 1
    free, kept = (judge.outlines(smoothed(d, *flags)) for flags in ([], [AVOID]))
    assert (free[2].cubics == kept[2].cubics).all()
    assert judge.kinks(kept) == 0


def test_an_island_that_a_curve_would_jump_stays_outside():
    source = paths("M0 0 H100 V100 H0 Z", "M49 -5 h2 l-1 2 Z")
    assert faults(source, apply(source)) == 1
    assert not lines(apply(source).data)[0].intersects(lines(apply(source).data)[1])
    assert faults(source, apply(source, AVOID)) == 0


def test_a_hole_in_a_bump_that_fit_would_cut_off_stays_inside():
    bump = np.exp(1j * np.linspace(0, 2 * np.pi, 400, endpoint=False)) * 200
    bump[100:103] *= 1.012
    hole = bump[101] * 0.996 + 0.2 * np.exp(2j * np.pi * np.arange(3) / 3)
    d = " ".join(polyline(np.column_stack([z.real, z.imag]), True) for z in (bump, hole))
    flags = "--method=fit", "--tolerance=4", "--symmetry=ignore"
    assert faults(paths(d), apply(paths(d), *flags, ALLOW)) == 1
    assert faults(paths(d), apply(paths(d), *flags)) == 0


def test_by_default_only_a_paths_own_subpaths_count():
    data, flags = archipelago(1), ("--method=fit", "--tolerance=2")
    together = apply(paths(*data), *flags)
    assert faults(paths(*data), together) > 0
    assert all(together.d(f"p{i}") == smoothed(data[i], *flags) for i in range(0, len(data), 5))


def test_a_skipped_path_is_kept_clear_of():
    upper, lower = CLOSE_LINES.split(" M")
    source = svg(f'<path id="a" d="{upper}"/><path id="b" marker-mid="url(#m)" d="M{lower}"/>')
    flags = "--method=lagrange", AVOID
    assert faults(source, apply(source, *flags, ALLOW)) == 1
    assert faults(source, apply(source, *flags)) == 0


@pytest.mark.parametrize("method", ["fit", "catmull-rom"])
def test_old_crossings_cost_nothing(method):
    source = drawings.svg([drawings.pen_stroke(1)]).encode()
    assert not lines(source)[0].is_simple
    free, kept = (apply(source, f"--method={method}", "--tolerance=1", f) for f in (ALLOW, AVOID))
    assert kept.data == free.data


def test_a_line_that_crosses_itself_once_is_still_mended_elsewhere():
    d = "M40 10.5 L20 .5 L0 .5 L-9 9 L-30 -9 L-30 9 L-9 -9 L0 0 L18 0 L20 0 L22 1 L30 5 L40 10"

    def crossings(*flags):
        return len(unary_union([line(judge.outlines(smoothed(d, *flags))[0])]).geoms) // 2

    assert crossings() > crossings(AVOID) == 1


def test_a_tangle_is_left_as_it_comes():
    source = drawings.large("scribble", 3000).encode()
    result = apply(source, AVOID)
    assert (result.data, result.messages) == (apply(source).data, "")


def test_among_too_many_old_crossings_each_line_still_stays_simple():
    hairpin = "M40 10.5 L20 .5 L0 .5 L0 0 L10 0 L18 0 L20 0 L22 1 L30 5 L40 10"
    points = np.random.default_rng(0).uniform(0, 400, (300, 3, 2))
    source = paths(hairpin, *map(polyline, points))
    result = apply(source, AVOID)
    assert "too tangled" in result.messages
    assert line(result.shape()[0]).is_simple
    assert not line(apply(source).shape()[0]).is_simple


def test_the_work_is_bounded_and_giving_up_is_said(monkeypatch):
    monkeypatch.setattr(capsules, "_LEAST_WORK", 0)
    monkeypatch.setattr(search, "CROWD", 1e9)
    points = np.random.default_rng(0).uniform(0, 400, (600, 3, 2))
    assert "too tangled" in apply(paths(*map(polyline, points)), AVOID).messages


def close_rings(count):
    ring = np.exp(2j * np.pi * np.arange(24) / 24)
    rings = (4 + 0.2 * np.arange(count))[:, None] * ring
    return paths(" ".join(polyline(np.column_stack([z.real, z.imag]), True) for z in rings))


def test_close_rings_stay_apart_in_their_order_and_gain_no_nodes():
    result = apply(close_rings(600), "--method=fit")
    assert result.messages == ""
    rings = [Polygon(ring.coords) for ring in lines(result.data)]
    for inner, outer in pairwise(rings):
        assert prep(outer).contains_properly(inner)
    counts = [len(outline.cubics) for outline in result.shape()]
    assert max(counts) <= 24
    assert max(counts[:15]) <= 4


def test_a_tight_spiral_is_fitted_within_the_room_between_its_turns():
    turns = np.arange(12_000) / 60
    source = drawings.svg([((10 + 0.3 * turns) * np.exp(2j * np.pi * turns), False)]).encode()
    result = apply(source, "--method=fit")
    assert result.messages == ""
    assert lines(result.data)[0].is_simple
    assert judge.segments(result.shape("p1")) < 1200


def test_close_rings_cost_work_in_proportion(monkeypatch):
    work, near = [], capsules._chord_distance
    monkeypatch.setattr(capsules, "_chord_distance", lambda *a: work.append(a[0].size) or near(*a))

    def tests(count):
        work.clear()
        assert apply(close_rings(count), "--method=fit").messages == ""
        return sum(work)

    assert tests(2000) < 2.2 * tests(1000)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("method", ["fit", "catmull-rom"])
def test_thin_parts_find_the_same_crossings_and_jumps(method, seed, monkeypatch):
    source = paths(*archipelago(seed), "M100 0 H200 V100 H100 Z", "M149 -5 h2 l-1 2 Z")
    flags = f"--method={method}", "--tolerance=2", AVOID
    whole = apply(source, *flags)
    monkeypatch.setattr(capsules, "_LEAST_FIRST_WORK", -1e9)
    assert apply(source, *flags) == whole


@pytest.mark.parametrize("method", ["bspline", "bezier", "fillet"])
def test_a_method_that_cannot_avoid_says_why(method):
    with pytest.raises(OptionError, match=f"cannot be used with {method}: its definition"):
        smoothed(CLOSE_LINES, f"--method={method}", AVOID)
    with pytest.raises(OptionError, match="cannot be used"):
        smooth([(0, 0), (1, 1), (2, 0)], method, crossings="avoid")


def test_a_shared_border_is_mended_once():
    rings = archipelago(2)
    result = apply(paths(*rings, " ".join(rings)), "--method=fit", "--tolerance=2", SHARED)
    whole = result.shape(f"p{len(rings)}")
    assert all((result.shape(f"p{i}")[0].cubics == whole[i].cubics).all() for i in (0, 3, 9))
    assert "C" in letters(result.d(f"p{len(rings)}"))
