"""Options as people type them, and what they are told about those that do nothing."""

import pytest
from support import ZIGZAG, apply, letters, paths, smoothed, svg

import splinecore
from splinecore import OptionError
from splinecore.app.cli import run
from splinecore.drawing.summary import Summary
from splinecore.methods import METHODS, method_for
from splinecore.options import Settings

MM = 96 / 25.4
PATH = f'<path id="p0" d="{ZIGZAG}"/>'


@pytest.mark.parametrize("name", METHODS)
def test_a_method_may_be_spelled_as_in_a_book(name):
    for typed in (
        name,
        name.upper(),
        f" {name.title().replace('-', ' ')} ",
        name.replace("-", "_"),
    ):
        assert Settings(method=typed).method == name


def test_the_spelling_of_a_method_does_not_change_its_defaults():
    assert [Settings(method=m).method for m in ("B-Spline", "Bézier")] == ["bspline", "bezier"]
    assert method_for(Settings(method="Redraw"))[1].automatic


@pytest.mark.parametrize("name", ["tolerance", "radius", "specks", "join"])
@pytest.mark.parametrize(
    ("typed", "unit", "px"),
    [
        ("0,5", "px", 0.5),
        ("0,125", "Inch", 12),
        ("0.1mm", "in", 0.1 * MM),
        (" 1,5 MM", "px", 1.5 * MM),
        ("2px", "mm", 2),
        ("1e-1 inches", "px", 9.6),
        ("1e1", "millimetres", 10 * MM),
    ],
)
def test_a_length_may_have_a_comma_and_a_unit(name, typed, unit, px):
    assert Settings(**{name: typed}, unit=unit).px(name) == pytest.approx(px)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"tolerance": "1,000"}, "1,000 is ambiguous: write 1000 or 1.000"),
        ({"join": "3 miles"}, "--join must be in one of px, mm"),
        ({"alpha": "0.5mm"}, "--alpha must be a number from 0 to 1"),
        ({"tolerance": 10**400}, "--tolerance must be a number"),
        ({"colours": "#c00,nvy"}, "--colours must be .* such as #c00,navy, not '#c00,nvy'"),
        ({"colours": "#c0"}, "--colours must be"),
        ({"colours": "2,navy"}, "--colours must be"),
        ({"colours": ""}, "--colours must be"),
        ({"colours": 100}, "--colours must be a whole number from 1 to 32"),
        ({"colours": [f"#{n:06}" for n in range(33)]}, "1 to 32, or as many colours"),
        ({"background": "white,black"}, "--background must be keep, drop or a colour"),
        ({"background": "rgb(300,0,0)"}, "--background must be keep, drop or a colour"),
        ({"fills": "bands"}, "--fills must be one of auto, flat"),
    ],
)
def test_what_cannot_be_understood_is_refused(values, message):
    with pytest.raises(OptionError, match=message):
        Settings(**values)


@pytest.mark.parametrize(
    "typed",
    [
        "#c00,navy,#000",
        " #CC0000; Navy black ",
        "cc0000ff 000080 000000",
        ["#c00", "navy", "black"] * 2,
    ],
)
def test_colours_may_be_typed_as_on_the_web_or_as_inkscape_shows_them(typed):
    assert Settings(colours=typed).colours == ((204, 0, 0), (0, 0, 128), (0, 0, 0))


def test_colours_may_still_be_a_count_and_the_background_a_word():
    assert [Settings(colours=typed).colours for typed in (3, "12", "Auto")] == [3, 12, "auto"]
    backgrounds = [Settings(background=typed).background for typed in ("Drop", "#000", "White")]
    assert backgrounds == ["drop", (0, 0, 0), (255, 255, 255)]


def test_a_count_may_group_its_thousands():
    assert Settings(nodes="12,000").nodes[:2] == (12000, False)
    assert Settings(nodes="12,5 %").nodes[:2] == (0.125, True)


@pytest.mark.parametrize(
    ("root", "view", "unit"),
    [
        ('width="9cm"', '<sodipodi:namedview inkscape:document-units="mm"/>', "mm"),
        ('width="9cm"', "<sodipodi:namedview/>", "cm"),
        ('width="100%"', "", "px"),
        ("", "", "px"),
    ],
)
def test_the_documents_unit_is_the_one_it_is_shown_in(root, view, unit):
    source, options = svg(view + PATH, root), ["--method=fit", "--tolerance=2", "--report"]
    result = apply(source, *options, "--unit=document")
    assert result == apply(source, *options, f"--unit={unit}")
    assert f" {unit}." in result.messages


@pytest.mark.parametrize(
    ("args", "warning"),
    [
        ("--tolerance=5", "--tolerance is ignored: catmull-rom does not use it (it is for bspline"),
        ("--method=fit --alpha=0.5", "--alpha is ignored"),
        ("--method=fit --strength=2", "--strength is ignored: it needs --tolerance=auto"),
        ("--method=fit --nodes=5 --tolerance=1", "--tolerance is ignored: --nodes takes the place"),
        ("--method=fit --curves=keep", "--curves is ignored"),
        ("--corner-angle=20", "--corner-angle is ignored: it needs --corners=keep"),
        ("--unit=mm", "--unit is ignored"),
    ],
)
def test_an_option_with_no_effect_gets_a_warning(args, warning):
    *others, _ = args.split()
    result = apply(paths(ZIGZAG), *args.split())
    assert result.messages.startswith(f"Warning: {warning}")
    assert result.d() == smoothed(ZIGZAG, *others)


@pytest.mark.parametrize(
    "args",
    [
        "--unit=mm --join=1",
        "--corners=keep --corner-angle=120",
        "--method=fit --tolerance=auto --strength=2 --corner-angle=20",
    ],
)
def test_an_option_that_counts_gets_none(args):
    assert "Warning" not in apply(paths(ZIGZAG), *args.split()).messages


def test_a_dialog_shows_notices_but_no_warnings():
    summary = Summary(taken=1, warnings=["Look."], ignored=["--alpha is ignored."])
    assert summary.lines() == ["Warning: --alpha is ignored.", "Warning: Look."]
    assert summary.lines(quiet=True) == []
    summary.notices = ["Too few."]
    assert summary.lines(quiet=True) == ["Too few."]


def test_a_warning_about_options_is_given_once_for_all_files(tmp_path, capsys):
    files = [tmp_path / "a.svg", tmp_path / "b.svg"]
    for file in files:
        file.write_bytes(paths(ZIGZAG))
    assert run(["--degree=2", "--in-place", *map(str, files)]) == 0
    assert capsys.readouterr().err.count("--degree is ignored") == 1


def test_the_version(capsys):
    assert run(["--version"]) == 0
    assert capsys.readouterr().out == f"smooth-path {splinecore.__version__}\n"


def test_arcs_are_read_alike_at_any_scale_when_the_tolerance_is_automatic():
    def fitted(r):
        d = f"M{r} 0 A{r} {r / 3} 0 1 1 0 {-r / 3} A{r} {r} 0 0 0 {r} {-r}"
        return letters(smoothed(d, "--method=fit", "--tolerance=auto", "--strength=0.1"))

    assert fitted(0.003) == fitted(90)
