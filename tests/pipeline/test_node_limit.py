"""`--nodes`: the closest fit that has no more than so many."""

from collections import namedtuple

import numpy as np
import pytest
from support import apply, letters, paths, polyline, walk

from benchmarks import drawings, judge
from splinecore.pipeline import node_limit, smoothing
from splinecore.svg.pathdata.reader import read_paths
from splinecore.topology.crossings.search import Search

FIT = "--method=fit"
SAMPLES = {name: text.encode() for name, text in drawings.samples().items()}


def nodes(data):
    outlines = [outline for shape in judge.shapes(data).values() for outline in shape]
    return sum(len(outline.cubics) + (not outline.closed) for outline in outlines)


@pytest.mark.parametrize(
    ("name", "share"),
    [("strokes", 0.05), ("strokes", 0.6), ("coasts", 0.05), ("blobs", 0.2), ("blobs", 0.6)],
)
def test_the_count_is_just_under_the_limit(name, share):
    limit = int(share * nodes(SAMPLES[name]))
    result = apply(SAMPLES[name], FIT, f"--nodes={limit}")
    assert 0.9 * limit <= nodes(result.data) <= limit
    assert result.messages == ""


def test_a_share_is_of_the_nodes_before():
    source = SAMPLES["strokes"]
    assert 0.09 <= nodes(apply(source, FIT, "--nodes=10%").data) / nodes(source) <= 0.1


@pytest.mark.parametrize("scale", [1e-3, 1e3])
def test_the_closest_of_the_results_with_that_count_is_taken(scale):
    square = np.interp(np.arange(0, 4, 0.02), range(5), [0, 60, 60 + 60j, 60j, 0])
    noisy = np.column_stack([square.real, square.imag])
    noisy += np.random.default_rng(0).normal(0, 0.2, noisy.shape)
    source = paths(polyline(noisy * scale, True))
    result = apply(source, FIT, "--nodes=4")
    assert judge.kinks(result.shape()) == nodes(result.data) == 4
    assert judge.distance(judge.shapes(source)["p0"], result.shape(), 0.1 * scale) < scale


def test_like_shapes_share_out_a_count_that_no_one_tolerance_gives():
    ring = 75 * np.exp(2j * np.pi * np.arange(6) / 6)
    source = drawings.svg([(ring + 200 * i, True) for i in range(20)]).encode()
    assert 99 <= nodes(apply(source, FIT, "--nodes=110").data) <= 110


def test_small_shapes_give_way_when_the_limit_asks():
    source = drawings.svg([drawings.pen_stroke(3)]).encode()
    loosest = nodes(apply(source, FIT, "--tolerance=1e6").data)
    assert nodes(apply(source, FIT, f"--nodes={loosest - 1}").data) < loosest


def test_a_count_that_cannot_be_reached_gets_the_fewest_and_a_message():
    arches = [f"M0 {y} l10 5 l10 2 l10 -2 l10 -5" for y in (0, 20, 40)]
    result = apply(paths(*arches), FIT, "--nodes=4")
    assert nodes(result.data) == 6
    assert "4 cannot be reached: 6 nodes are the fewest" in result.messages


def test_a_limit_that_is_met_already_changes_nothing():
    d = "M0 0 L10 5 L20 7 L30 5 L40 0"
    assert apply(paths(d), FIT, "--nodes=5").d() == d
    assert letters(apply(paths(d), FIT, "--nodes=4").d()).count("C") >= 1


def test_the_tolerance_that_it_gives_holds(monkeypatch):
    source, found, search = SAMPLES["strokes"], [], node_limit.within_node_limit
    monkeypatch.setattr(
        node_limit, "within_node_limit", lambda *args: found.append(search(*args)) or found[-1]
    )
    result = apply(source, FIT, "--nodes=60")
    (used,) = set(found[-1].tolerance)
    before, after = judge.shapes(source), judge.shapes(result.data)
    worst = max(judge.distance(before[name], after[name], used / 10) for name in before)
    assert 0.7 * used < worst < 1.01 * used


def test_the_search_takes_few_trials(monkeypatch):
    trials, once = [], smoothing.apply
    monkeypatch.setattr(smoothing, "apply", lambda *args: trials.append(1) or once(*args))
    apply(SAMPLES["coasts"], FIT, "--nodes=15%")
    assert 1 <= len(trials) <= 4


def test_a_large_selection_is_tried_on_a_sample_first(monkeypatch):
    monkeypatch.setattr(node_limit, "PILOT", 450)
    monkeypatch.setattr(node_limit, "PILOT_PIECE", 100)
    sizes, once = [], smoothing.apply
    monkeypatch.setattr(
        smoothing, "apply", lambda p, *a: sizes.append(len(p.active)) or once(p, *a)
    )
    result = apply(SAMPLES["coasts"], FIT, "--nodes=900")
    assert 810 <= sum(map(judge.segments, judge.shapes(result.data).values())) <= 900
    assert sizes[0] < 600 < sizes[-1]


def trials(monkeypatch, source, *flags):
    """Return the result, and each trial's tolerance."""
    found, once = [], smoothing.apply

    def noted(paths, method, settings, tolerance):
        found.append(tolerance.px.max())
        return once(paths, method, settings, tolerance)

    monkeypatch.setattr(smoothing, "apply", noted)
    return apply(source, FIT, *flags), found


@pytest.mark.parametrize(("scale", "closest"), [(1, 0.01), (0.01, 0.0012)])
def test_a_limit_is_not_used_up_for_what_cannot_be_seen(scale, closest, monkeypatch):
    source = drawings.large("one", 8000).encode()
    source = source.replace(b"<path", f'<path transform="scale({scale})"'.encode())
    result, tried = trials(monkeypatch, source, "--nodes=50%")
    assert min(tried) == pytest.approx(closest, rel=0.1)
    assert nodes(result.data) < 1000
    assert result.messages == ""


def test_a_trial_that_is_over_the_limit_is_not_mended(monkeypatch):
    searches, once = [], Search.offenders
    monkeypatch.setattr(
        Search, "offenders", lambda s, r, *a: searches.append(len(r.kinds)) or once(s, r, *a)
    )
    result = apply(drawings.large("one", 20_000).encode(), FIT, "--nodes=80")
    assert 72 <= nodes(result.data) <= 80
    assert 0 < max(searches) <= 80
    assert result.messages == ""


def islands():
    """A coast among many islets, which hold most of the nodes at any tolerance."""
    random = np.random.default_rng(0)
    turn = np.exp(2j * np.pi * np.arange(14) / 14)
    islets = [(turn * random.uniform(1, 3, 14) + 20 * n - 60j, True) for n in range(60)]
    return drawings.svg([drawings.coast(1), *islets]).encode()


def furthest(source, result):
    before, after = judge.shapes(source), judge.shapes(result)
    return max(judge.distance(before[name], after[name], 0.2) for name in before)


@pytest.mark.parametrize("tolerance", [1, 3, 8])
def test_a_limit_strays_little_further_than_a_tolerance_that_meets_it(tolerance):
    typed = apply(islands(), FIT, f"--tolerance={tolerance}").data
    limited = apply(islands(), FIT, f"--nodes={nodes(typed)}").data
    assert nodes(limited) <= nodes(typed)
    assert furthest(islands(), limited) <= 1.25 * furthest(islands(), typed)


def test_small_shapes_give_way_before_a_large_one_is_wrecked():
    typed = apply(islands(), FIT, "--tolerance=4").data
    limited = apply(islands(), FIT, f"--nodes={int(0.8 * nodes(typed))}")
    assert (furthest(islands(), limited.data) < 5, limited.messages) == (True, "")


def search_on(count, most):
    """Return the trials of a search on a large selection whose count is this function."""
    outcome = namedtuple("outcome", "refused nodes_written")
    curves = read_paths([polyline(walk(0, 2000))]).curves
    search = node_limit._LimitSearch(
        lambda px, _: outcome({}, lambda: np.array([count(px[0])])), curves, most
    )
    search.best(1e-3, 1e3)
    return search.trials


def test_a_count_that_soars_does_not_slow_the_search():
    tried = search_on(lambda px: 20_000 if px < 2 else int(330 * px**-0.4), 200)
    assert 180 <= tried[-1].nodes <= 200
    assert len(tried) <= 4


def test_a_slow_search_ends_where_coarser_tolerances_give_more_nodes(monkeypatch):
    monkeypatch.setattr(node_limit, "SLOW_SELECTION", 1000)
    tried = search_on(lambda px: 2 if px > 500 else int(110 + px), 100)
    assert min(trial.nodes for trial in tried) == 2
    assert len(tried) <= 5


@pytest.mark.parametrize("nodes", [96.5, float("inf")])
def test_refused_trials_on_the_sample_give_no_advice(nodes):
    search = node_limit._LimitSearch(None, None, 100)
    search.trials = [node_limit._Trial(0, float("inf"), None), node_limit._Trial(1, nodes, None)]
    assert search.advice() == (1, node_limit.USUAL_SLOPE)
