"""No shape is ever lost: the promises under random options, and the net under them all."""

import re
from dataclasses import replace

import numpy as np
import pytest
from support import apply, paths, polyline, svg

from benchmarks import judge, promises
from benchmarks.alike import passed_extremes
from splinecore import METHODS, InputError, trace_picture
from splinecore.methods import fit as fit_method
from splinecore.pipeline import smoothing
from splinecore.pipeline.safety_net import CAUGHT, caught

RING = "M10 10C0 20 0 60 30 70C50 70 60 50 60 40C60 20 40 0 10 10z"


def spell(z):
    return f"{z.real:.3f} {z.imag:.3f}"


def subpath(random, start):
    """Return one that begins at `start`, and its nodes."""
    kind, size = random.integers(6), 10 ** random.uniform(-0.3, 1.8)
    count = [1, random.integers(2, 6), random.integers(3, 9), 40, 12, 2][kind]
    angles = (
        np.sort(random.uniform(0, 2 * np.pi, count)) if kind < 3 else np.arange(count) * 6.2 / count
    )
    z = np.exp(1j * angles) * (1 + random.normal(size=count) * (0.2 if kind < 3 else 0.02))
    z = (z.real + 1j * z.imag * random.choice([1, 1, 0.3, 0.03])) * np.exp(6.3j * random.random())
    z = np.round(start + size * (z - z[0]), 3)
    ends = np.append(z[1:], z[0])[: count - (count > 2 and random.random() < 0.3)]
    d = "M" + spell(z[0])
    for a, b in zip(z, ends):
        if kind < 2:
            arms = size * random.normal(size=(2, 2)) @ [0.5, 0.5j]
            d += f"C{spell(a + arms[0])} {spell(b + arms[1])} {spell(b)}"
        else:
            d += f"A{size / 3:.3f} {size / 3:.3f} 0 0 1 {spell(b)}" if kind == 5 else "L" + spell(b)
    return d + random.choice(["z", "z", "z m0 0", ""]), z


def drawing(random):
    """Subpaths that touch at a node, share a stretch, come twice, or lie on top of each other."""
    data, nodes = [], np.array([100 + 100j])
    for _ in range(random.integers(2, 6)):
        d, z = subpath(random, random.choice(nodes) + (random.random() < 0.3) * 3 * random.normal())
        if len(nodes) > 4 and random.random() < 0.3:
            z = np.append(nodes[random.integers(len(nodes) - 3) :][:4][::-1], z[-1] + 20j)
            d = polyline(np.c_[z.real, z.imag], True)
        nodes = np.append(nodes, z)
        if data and random.random() < 0.3:
            data[-1] += d
        else:
            data += [d] * (1 + (random.random() < 0.2))
    return data


def faults(data, options):
    result = apply(paths(*data), *(f"--{name}={value}" for name, value in options.items()))
    found = [line for line in result.messages.splitlines() if CAUGHT in line or "nan " in line]
    after = judge.shapes(result.data)
    for number, d in enumerate(data):
        found += promises.broken(judge.outlines(d), after.get(f"p{number}", []), options)
    return found


@pytest.mark.parametrize("seed", range(30))
def test_the_promises_hold_under_random_options(seed):
    random = np.random.default_rng(seed)
    assert faults(drawing(random), promises.random_options(random, 100)) == []


@pytest.mark.parametrize("method", ["fit", "redraw"])
@pytest.mark.parametrize("data", [(RING, "M10 10L0 0H8z"), (RING + " m0 0",)])
def test_a_ring_that_is_touched_at_one_node_stays(data, method):
    assert faults(data, {"method": method, "tolerance": "0.5", "shared-borders": "true"}) == []


def test_the_judge_sees_a_lost_ring():
    point = judge.outlines("M10 10C10 10 10.01 10 10 10z")
    assert promises.broken(judge.outlines(RING), point, {"method": "fit"}) != []


DAMAGE = {
    "collapsed": lambda z: 0 * z + z[0, 0],
    "not finite": lambda z: z * [[1], [np.nan], [1], [1]],
    "moved": lambda z: z + 1,
    "shrunk": lambda z: z.mean() + 0.9 * (z - z.mean()),
}


@pytest.mark.filterwarnings("ignore:invalid value encountered")  # old numpy, on the planted NaN
@pytest.mark.parametrize("damage", DAMAGE)
def test_the_net_keeps_a_damaged_path_as_it_came_and_names_it(damage, monkeypatch):
    def faulty(runs, settings, fit=fit_method.fit):
        result = fit(runs, settings)
        cubics, first = result.cubics.copy(), runs.path[result.chain] == 0
        if first.any():
            cubics[:, first] = DAMAGE[damage](cubics[:, first])
        return replace(result, cubics=cubics)

    monkeypatch.setattr(smoothing, "caught", caught)  # every other test fails if it catches
    monkeypatch.setattr(fit_method, "fit", faulty)
    damaged, sound = "M0 0 20 0 40 0 50 9 60 30 50 50 30 60", "M100 0 110 0 120 0 130 0"
    result = apply(paths(damaged, sound), "--method=fit", "--crossings=allow")
    assert result.d("p0") == damaged
    assert result.d("p1") == "M 100,0 L 130,0"
    (line,) = result.messages.splitlines()
    assert "p0" in line
    assert CAUGHT in line


@pytest.mark.parametrize(
    "line", ["M10.104 2.558 11 3.002 11.895 3.447", "M10.31 2.273 10.999 2.998 11.688 3.722"]
)
def test_nodes_that_only_count_as_one_do_not_upset_a_very_fine_tolerance(line):
    bowl = "M11 3C10.8 2.7 10.8 2 11.1 1.4C12 0 14 1 15 2C15.5 2.5 15 3 14 3.5C13 4 11.4 3.5 11 3z"
    options = {"method": "fit", "tolerance": "0.004", "shared-borders": "true"}
    assert faults((line, bowl), options) == []


def test_a_dot_on_a_junction_gets_a_number_in_the_report():
    turns = np.linspace(0, 2 * np.pi, 400, endpoint=False)
    ring = (
        np.round(50 * np.c_[np.cos(turns), np.sin(turns)], 3) + 0.02 * (np.arange(400) % 3)[:, None]
    )
    dot = "M{} {}z".format(*ring[100])
    data = polyline(ring, True), polyline(np.vstack([ring[100:], ring[:10] * 2]), True) + dot
    options = {"method": "fit", "shared-borders": "true", "report": "true"}
    assert faults(data, options) == []


@pytest.mark.parametrize("shared", ["false", "true"])
def test_a_limit_on_nodes_leaves_each_ring_half_of_its_area(shared):
    turns = np.arange(60) / 9.6
    large = 200 * np.c_[np.cos(turns), np.sin(turns)] + np.random.default_rng(0).normal(
        size=(60, 2)
    )
    data = "M0 0H30V2H0z", "M0 0C9 9 9 21 0 30C4 25 6 20 6 15C6 10 4 5 0 0z", polyline(large, True)
    options = {"method": "fit", "nodes": "3", "shared-borders": shared}
    assert faults(data, options) == []
    said = apply(paths(*data), "--method=fit", "--nodes=3", f"--shared-borders={shared}").messages
    assert "The limit of 3 cannot be reached" in said


@pytest.mark.parametrize("method", ["fit", "redraw"])
def test_a_loop_of_one_curve_gets_its_extremes(method):
    result = apply(
        paths("M0 0C60 20 -30 50 0 0z"), f"--method={method}", "--tolerance=0.5", "--extrema"
    )
    assert judge.segments(result.shape()) == 4
    assert not passed_extremes(result.shape(), 0.5)


def test_a_ring_keeps_its_start_without_moving_the_junction_beside_it():
    random = np.random.default_rng(204)
    assert faults(drawing(random), {"method": "redraw", "shared-borders": "true"}) == []


def test_a_lone_moveto_on_a_junction_does_not_become_a_line():
    data = drawing(np.random.default_rng(9))
    result = apply(paths(*data), "--method=redraw", "--shared-borders", "--tolerance=0.123").data
    assert re.search(rb'(?i)Z ?M[^A-Z]+"', result)
    assert not re.search(rb"M (\S+) L \1", result)


@pytest.mark.parametrize(("seed", "method"), [(37, "fit"), (37, "redraw"), (53, "redraw")])
def test_mended_crossings_leave_no_extreme_without_a_node(seed, method):
    flags = "--extrema", "--tolerance=2", "--crossings=avoid", "--shared-borders"
    result = apply(paths(*drawing(np.random.default_rng(seed))), f"--method={method}", *flags)
    assert not any(passed_extremes(shape, 2.05) for shape in judge.shapes(result.data).values())


@pytest.mark.parametrize(
    ("outer", "own", "start", "shows"),
    [
        ("red", "inherit", 25, True),
        ("none", "red", 25, True),
        ("none", "", 40, False),
        ("red", "none", 40, False),
        ("", "", 40, True),  # the default fill counts only where a line turns back
        ("", "", 25, False),
    ],
)
def test_a_shape_that_only_its_fill_closes_keeps_its_area(outer, own, start, shows):
    bar = f'<path id="p0" style="fill:{own}" d="M{start} 54H15L14.2 60.9H126.7L125.9 54"/>'
    result = apply(svg(f'<g fill="{outer}"><g>{bar}</g></g>'), "--method=fit", "--nodes=2")
    z = judge.points_on(result.shape(), 0.5)
    area = abs((z.conj() * np.roll(z, -1)).imag.sum()) / 2
    assert (area > 770 / 2) == shows


def test_mending_a_crossing_does_not_cost_a_hole_its_area():
    letter = "M0 19H-3.5V-10.5H0V-7.5C2 -10 4.5 -11 7.5 -11C13.5 -11 18 -6.5 18 0S13.5 11 7.5 11"
    letter += "C4.5 11 2 10 0 7.5z"
    letter += "M1 0c0 4.3 3.1 7.7 7 7.7s7 -3.4 7 -7.7s-3.1 -7.7 -7 -7.7s-7 3.4 -7 7.7z"
    options = {"method": "fit", "nodes": "3", "crossings": "avoid", "extrema": "true"}
    assert faults([letter], options) == []


def test_a_junction_whose_nodes_lie_over_a_tolerance_apart_leaves_its_edges_some():
    west, east = "M0 0 5 -2 10 -3.01 15 -2 20 0V20H0z", "M20.001 0 25 2 30 3 35 2 40 0V20H20z"
    options = {"method": "fit", "tolerance": "0.0003", "shared-borders": "true"}
    assert faults((west, east, "M5 5Q7 4 8 8Q5 9 5 5z"), options) == []


@pytest.mark.parametrize("spike", ["M8 -20L0 0z", "M2 -5L0 0z"])
def test_a_stroke_that_passes_a_junction_twice_is_cut_at_the_right_passage(spike):
    leaf = "M-32 187C-38 158 -62 118 -52 88C-42 60 -9 40 8 16L-8 20L0 0C-57 31 -105 144 -32 187z"
    options = {"method": "redraw", "tolerance": "1.5", "shared-borders": "true"}
    assert faults((spike, leaf), {**options, "crossings": "allow"}) == []


@pytest.mark.parametrize("east", ["M20 0H40V20H20V10z", "M20 0H40V20H20V20V10z"])
def test_neighbours_may_repeat_different_nodes_of_their_border(east):
    options = {"method": "redraw", "tolerance": "0.5", "shared-borders": "true"}
    assert faults(("M0 0H20V10V10V20H0z", east), options) == []


def damaged_by(monkeypatch, module, damage):
    def faulty(*args, sound=module.apply):
        outcome = sound(*args)
        return outcome._replace(
            curves=replace(outcome.curves, cubics=damage(outcome.curves.cubics))
        )

    monkeypatch.setattr(smoothing, "caught", caught)
    monkeypatch.setattr(module, "apply", faulty)


@pytest.mark.parametrize("damage", [lambda z: z.real / 10 + 140 + 1j * z.imag, lambda z: z * 30])
@pytest.mark.parametrize("method", [*METHODS, "straight"])
def test_the_net_covers_every_method(method, damage, monkeypatch):
    damaged_by(monkeypatch, smoothing, damage)
    x = np.linspace(0, 280, 15)
    bar = polyline(np.r_[np.c_[x, x % 40 / 9], np.c_[x[::-1], 20 + x % 40 / 9]])
    result = apply(paths(bar), f"--method={method}")
    assert (result.d(), CAUGHT in result.messages) == (bar, True)


def test_the_net_covers_a_trace(monkeypatch):
    damaged_by(monkeypatch, smoothing, lambda z: z / 2)
    with pytest.raises(InputError, match="last check"):
        trace_picture(np.pad(np.zeros((30, 50)), 20, constant_values=1))
