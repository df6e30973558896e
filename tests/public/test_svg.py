"""`smooth_svg` and `smooth_path_data` against the command line."""

import gzip
import warnings

import pytest
from support import EXAMPLE, ZIGZAG, Result, command, paths, polyline, smoothed, svg, walk

import splinecore as sc
from splinecore.app.cli import run

pytestmark = pytest.mark.filterwarnings("error::splinecore.SmoothingWarning")


def by_command(tmp_path, data, options):
    file = tmp_path / "a.svg"
    file.write_bytes(data)
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    assert run([*flags, "--in-place", str(file)]) == 0
    return file.read_bytes()


OPTIONS = [
    *({"method": method} for method in sc.METHODS),
    {"method": "Fit", "tolerance": "1mm", "corner_angle": 80, "shared_borders": True},
    {"method": "fit", "tolerance": "auto", "strength": 2},
    {"method": "bspline", "degree": 2, "weights": (1, 3), "hull": True},
]


@pytest.mark.parametrize("options", [*OPTIONS, {"result": "copy", "guides": "comb"}], ids=str)
def test_a_drawing_is_the_commands_byte_for_byte(options, tmp_path):
    nodes = 90 if options.get("method") == "redraw" else 28  # fewer show no wear
    rough = f'<path d="{polyline(walk(1, nodes, 0.6))}"/></svg>'
    data = EXAMPLE.read_bytes().replace(b"</svg>", rough.encode())
    assert sc.smooth_svg(data, **options) == by_command(tmp_path, data, options) != data


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_path_data_is_the_commands(options, tmp_path):
    d = "m0 0 10 8 10 1 10-3 h9 h9 v30 M0 50 h20 l5 20z"
    expected = Result(by_command(tmp_path, paths(d), options), "").d()
    assert sc.smooth_path_data(d, **options) == expected != d


@pytest.mark.parametrize("ids", ["chart", ["chart"], iter(["series"])])
def test_ids_choose_objects(ids):
    data = gzip.compress(EXAMPLE.read_bytes())
    assert sc.smooth_svg(data, ids=ids) == command(EXAMPLE, "--id=chart").stdout


def test_a_skipped_object_is_a_warning_at_the_callers_line():
    with pytest.warns(sc.SmoothingWarning, match="Skipped path 'p1': its d attribute") as caught:
        result = sc.smooth_svg(paths(ZIGZAG, "M0 0 L"))
    assert [warning.filename for warning in caught] == [__file__]
    assert Result(result, "").d() == smoothed(ZIGZAG)


def test_the_commands_other_warnings_are_warnings_too():
    with pytest.warns(sc.SmoothingWarning, match="--tolerance is ignored"):
        sc.smooth_path_data(ZIGZAG, tolerance=5)
    with pytest.warns(sc.SmoothingWarning, match="there is no path"):
        assert sc.smooth_svg(svg("<rect/>")) == svg("<rect/>")


def test_the_report_goes_where_the_commands_does(capsys):
    with warnings.catch_warnings(record=True) as caught:
        sc.smooth_path_data(ZIGZAG, report=True)
    assert "5 before" in capsys.readouterr().err
    assert not caught


@pytest.mark.parametrize("d", ["", "m0,0 5,5", "M1 1"])
def test_data_with_nothing_to_smooth_comes_back(d):
    assert sc.smooth_path_data(d) == d


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: sc.smooth_path_data("M0 0 L5"), sc.InputError, "character 8: a number is missing"),
        (lambda: sc.smooth_path_data('M0 0"/><g a="'), sc.InputError, "character 5"),
        (lambda: sc.smooth_path_data("M0 0\0"), sc.InputError, "character"),
        (lambda: sc.smooth_path_data(None), sc.InputError, "must be a string"),
        (lambda: sc.smooth_path_data(ZIGZAG, "cubic"), sc.OptionError, "--method must be one of"),
        (lambda: sc.smooth_path_data(ZIGZAG, guides="comb"), sc.OptionError, "'guides' is not"),
        (lambda: sc.smooth_svg(b"<svg>"), sc.InputError, "not well-formed"),
        (lambda: sc.smooth_svg("<svg/>"), sc.InputError, "bytes of an SVG file, not str"),
        (lambda: sc.smooth_svg(paths(ZIGZAG), alpha=2), sc.OptionError, "--alpha must be"),
        (lambda: sc.smooth_svg(paths(ZIGZAG), ids=["x"]), sc.InputError, "no object has the id"),
        (lambda: sc.smooth_svg(paths(ZIGZAG), ids=3), sc.OptionError, "ids must be strings"),
    ],
)
def test_errors_name_their_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_points_need_no_lxml():
    script = "import sys, splinecore as s; s.smooth([(0, 0), (1, 1), (2, 0)]); print(*sys.modules)"
    modules = command(script=("-c", script), text=True).stdout.split()
    assert "numpy" in modules
    assert "lxml" not in modules
