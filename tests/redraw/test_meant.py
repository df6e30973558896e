"""Small drawings that Clean Up must leave alone, or restore when it is asked to."""

import numpy as np
import pytest
from support import apply, distance, each_smoothed, letters, needs_potrace, paths, share, smoothed

from benchmarks import designs, judge, wear
from benchmarks.likeness import circles, lines

REDRAW = "--method=redraw"
ORNAMENT = "M0 0" + "l5 5 5-5" * 9
FINISHED = {
    "finger joint": "M0 0" + "h10v-10h10v10" * 5 + "h10v60H0z",
    "chart": "M10 190V190h9V181h9V181h9V172h9V154h9V136h9V118h9V100h9V73h9V64h9V55h9V64h9V73h9"
    "V100h9V118h9V136h9V154h9V172h9V181h9V181h9V190Z",
    "ornament": ORNAMENT,
    "T-slot": "M0 0h80v4h-2v4h2v2h4v-2h2v-4h-2v-4h80v50H0Z",
    "bend": "M0 0L100 0 180 60",
    "fork": "M12 19v-7l-5 -7m10 0l-5 7",
    "star": "M12 3l3 6l6 3l-6 3l-3 6l-3 -6l-6 -3l6 -3l3 -6",
    "arch": "M0 0L9 -18 27 -27H47L65 -18 50 10H20Z",
}


@pytest.mark.parametrize("method", ["redraw", "fit"])
@pytest.mark.parametrize("name", FINISHED)
def test_a_finished_drawing_stays(name, method):
    d = FINISHED[name]
    result = smoothed(d, f"--method={method}", "--tolerance=auto")
    assert distance(result, d) < 0.011
    assert "C" not in letters(result)


@pytest.mark.parametrize(
    ("d", "tolerance", "expected"),
    [
        (ORNAMENT, 6, "ML"),
        ("M21 150L88 126.95L119 116.5L153 125.58L238 150", 3, "MLL"),
        (
            "M140.5 105L180 149.5 170.5 152 164.5 152 157.5 154 151.5 154 150.5 155 115.5 160"
            " 116 158.5Z",
            2,
            "MLLZ",
        ),
    ],
)
def test_a_tolerance_straightens(d, tolerance, expected):
    assert letters(smoothed(d, REDRAW, f"--tolerance={tolerance}")) == expected


def test_two_cubics_can_be_a_circle():
    d = "M193 23.46C241.81 14.66 254.4 89.64 205 98.54C157.87 107.02 145.38 32.05 193 23.46"
    (ring,) = judge.outlines(smoothed(d, REDRAW, "--tolerance=2"))
    assert len(circles([ring._replace(closed=True)])) == 1


def test_strength_makes_a_clean_polygon_a_smooth_ring():
    d = "M96.1 112 100.8 104 96 98.3 88 98.2 80 103.7 79.8 104 78.6 112 80 113.8 88 115.2 96 112.1Z"
    z = judge.outlines(d)[0].cubics[:, 0]
    turned = [designs.polygon(z * np.exp(0.2j * turn)) for turn in range(32)]
    shapes = each_smoothed(turned, REDRAW, "--strength=5")
    assert share(judge.kinks(shape) == 0 for shape in shapes) >= 0.15


@needs_potrace
@pytest.mark.parametrize("angle", [0, 0.3, 0.8, 1.2])
def test_round_ends_stay_round(angle):
    bar = (np.array([0, 110, 110 + 10j, 10j]) * np.exp(1j * angle) + 20.3 + 20.6j).round(6)
    d = designs.polygon(bar, 4.999)
    result = smoothed(wear.traced(d, wear.Scanner(noise=0.02)), REDRAW)
    assert judge.kinks(judge.outlines(result)) == 0
    assert distance(result, d) < 0.7


@needs_potrace
@pytest.mark.parametrize("seed", range(4))
def test_a_rounded_rectangle_has_four_lines_and_four_like_corners(seed):
    box = np.array([0, 150, 150 + 80j, 80j]) + 20 + 20j + seed * (0.23 + 0.37j)
    d = wear.traced(designs.polygon(box, 14), wear.Scanner(noise=0.02, seed=seed))
    (ring,) = judge.outlines(smoothed(d, REDRAW))
    assert (len(ring.cubics), len(lines([ring])), judge.kinks([ring])) == (8, 4, 0)
    reach = np.sort(np.abs(np.diff(ring.cubics[:, ::3])), axis=None)[:4] / 2**0.5
    assert reach == pytest.approx(14, abs=1.5)


def test_the_report_says_what_was_found():
    d = (
        designs.polygon([0, 90, 90 + 70j, 70j], [0, 0, 15, 15])
        + "M30 30a15 15 0 1 0 30 0a15 15 0 1 0-30 0Z"
    )
    said = apply(paths(wear.scanned(d, wear.Scanner())), REDRAW, "--report").messages
    assert "in 1 of 1 path." in said
    assert "Found: 4 lines, 2 arcs, 1 circle, 2 corners." in said
    assert "Strength" not in said


@pytest.mark.parametrize("flags", [(), ("--report",)])
def test_where_nothing_changed_the_command_names_strength(flags):
    said = apply(paths(FINISHED["finger joint"]), REDRAW, *flags).messages
    assert "Nothing visible changed" in said
    assert "--strength" in said
    assert ("Wear: none." in said) == bool(flags)
