"""smooth_path.py and its manifests, without Inkscape."""

import os
import re
import textwrap

import numpy as np
import pytest
from dialogs import arguments, dialog, extension, manifest, params, script, settings
from lxml import etree
from numpy.testing import assert_allclose
from support import EXAMPLE, ROOT, SODIPODI, ZIGZAG, apply, command, letters, paths, polyline, svg

from benchmarks import drawings, judge
from splinecore.app.inx import inx_files
from splinecore.app.menu import JOBS, MAIN
from splinecore.methods import METHODS, Family, Method
from splinecore.options import OPTIONS

PATH = f'<path id="p0" d="{ZIGZAG}"/>'
IN_MM = 'width="100mm" height="100mm" viewBox="0 0 100 100"'
BY_CHANGE, BY_COUNT = {"reduce_by": "tolerance"}, {"reduce_by": "nodes"}
FILLED = {"strength": 9, "tolerance": 0.1, "nodes": 5}
CURVES = [name for name, row in METHODS.items() if row.family in Family.SPLINE][:-1]
FOR_PATHS = [job for job in JOBS if job not in ("trace-picture", "centre-lines")]


def values_of(chosen):
    return tuple(getattr(chosen, name) for name in OPTIONS)


def test_the_manifests_are_up_to_date():
    files = [*ROOT.glob("*.inx"), *ROOT.glob("menu/*")]
    found = {file.relative_to(ROOT).as_posix(): file.read_bytes() for file in files}
    assert found == inx_files(), "run python -m tools.write_inx"
    for file in files:
        named = etree.parse(str(file)).findtext(".//{*}command")
        assert (file.parent / named).resolve() == ROOT / "smooth_path.py"


def test_the_menu_has_its_seven_entries():
    entries = {
        manifest(job).findtext("{*}name"): manifest(job).findtext("{*}id").partition("-path")[2]
        for job in JOBS
        if [m.get("name") for m in manifest(job).iter("{*}submenu")]
        == ["Modify Path", "Smooth Path"]
    }
    assert entries == {
        "Centre Lines": ".centre-lines",
        "Clean Up Now": ".clean-up-now",
        "Clean Up": ".clean-up",
        "Curve from Nodes": "",
        "Fewer Nodes": ".fewer-nodes",
        "Round Corners": ".round-corners",
        "Trace Picture": ".trace-picture",
    }
    assert all(p.get("gui-hidden") for p in params("clean-up-now").values())
    listed = [option.get("value") for option in params(MAIN)["curve.method"]]
    assert (listed[:3], listed) == (["catmull-rom", "isosceles", "bspline"], [*CURVES, "straight"])


def test_every_option_is_within_reach_with_a_tooltip():
    offered = {field.option for job in JOBS.values() for field in job.fields}
    assert set(OPTIONS) - offered == {"unit", "crossings", "symmetry"}  # a length has its own unit
    for job in JOBS:
        for p in params(job).values():
            assert p.get("gui-description") or p.get("gui-hidden") or p.get("type") == "notebook"


@pytest.mark.parametrize("job", JOBS)
def test_tooltips_take_two_lines_at_most_and_no_slider_widens_a_dialog(job):
    for p in params(job).values():
        assert len(textwrap.wrap(p.get("gui-description", ""), 70)) <= 2  # as GTK wraps them
        assert p.get("appearance") != "full"


def test_a_new_method_is_named_in_tooltips_whatever_its_title(monkeypatch):
    monkeypatch.setitem(METHODS, "chord", Method("chord.chord", "Chord", "For this.", ("ends",)))
    assert b"Bessel, monotone, Chord." in inx_files()["smooth_path.inx"]


@pytest.mark.parametrize("job", [job for job in JOBS if JOBS[job].tabs])
def test_no_tab_changes_a_result(job):
    tabs = [page.get("name") for page in manifest(job).iter("{*}page")]
    assert len({values_of(settings(job, pages=tab)) for tab in tabs}) == 1 < len(tabs)


@pytest.mark.parametrize(
    ("job", "values", "flags"),
    [
        ("clean-up-now", {}, "--method=redraw"),
        ("clean-up", {"strength": 2.04, "join": 4}, "--method=redraw --strength=2.04 --join=4mm"),
        ("clean-up", {"specks": 1, "specks_unit": "cm"}, "--method=redraw --specks=1cm"),
        ("fewer-nodes", {}, "--method=fit --tolerance=auto"),
        ("fewer-nodes", {"strength": 4}, "--method=fit --tolerance=auto --strength=4"),
        (
            "fewer-nodes",
            {**BY_CHANGE, "tolerance": 5, "strength": 3},
            "--method=fit --tolerance=5mm",
        ),
        (
            "fewer-nodes",
            {**BY_CHANGE, "tolerance": 5, "tolerance_unit": "px"},
            "--method=fit --tolerance=5",
        ),
        ("fewer-nodes", {**BY_COUNT, "nodes": 70, "nodes_unit": "%"}, "--method=fit --nodes=70%"),
        ("fewer-nodes", {**BY_COUNT, "nodes": 500, "nodes_unit": "%"}, "--method=fit --nodes=100%"),
        (
            "fewer-nodes",
            {**FILLED, "reduce_by": "strength"},
            "--method=fit --tolerance=auto --strength=9",
        ),
        ("fewer-nodes", {**FILLED, "reduce_by": "tolerance"}, "--method=fit --tolerance=0.1mm"),
        ("fewer-nodes", {**FILLED, "reduce_by": "nodes"}, "--method=fit --nodes=5"),
        ("fewer-nodes", {"reduce_by": "nodes", "tolerance": 5}, "--method=fit --tolerance=auto"),
        (
            "round-corners",
            {"radius": 2, "corner_shape": "chamfer"},
            "--method=fillet --radius=2mm --corner-shape=chamfer",
        ),
        ("round-corners", {"radius": "3,000"}, "--method=fillet --radius=3mm"),
        (MAIN, {"method": "hobby", "tension": 0.5, "knots": "junk"}, "--method=hobby --tension=.5"),
        (MAIN, {"corners": "keep", "corner_angle": 80}, "--corners=keep --corner-angle=80"),
        (MAIN, {"guides.comb": "true", "result": "copy"}, "--guides=comb --result=copy"),
        *((MAIN, {"method": name}, f"--method={name} --tolerance=auto") for name in CURVES),
    ],
)
def test_a_dialog_gives_the_command_lines_result_in_silence(job, values, flags):
    source = svg(f'<g id="g"><path d="{ZIGZAG} M43 0 L50 3"/><text>a</text><rect/></g>', IN_MM)
    data, messages = dialog(job, source, "g", **values)
    without_memory = re.sub(rb' (xmlns:smoothpath|smoothpath:\w+)="[^"]*"', b"", data)
    assert (without_memory, messages) == (apply(source, *flags.split()).data, "")


def test_an_angle_left_as_it_starts_is_not_passed():
    for job in ("fewer-nodes", "round-corners"):
        assert "corner_angle" not in settings(job).given
        assert "corner_angle" in settings(job, corner_angle=30).given


@pytest.mark.parametrize("job", FOR_PATHS)
def test_the_starting_values_suit_an_icon_and_a_banner_alike(job):
    nodes = drawings.pen_stroke(1, 80)[0]
    nodes = (nodes - nodes.mean()) / np.abs(nodes - nodes.mean()).max() * 7 + 8 + 8j
    d = polyline(np.column_stack([nodes.real, nodes.imag]))
    icon, banner = (
        dialog(job, svg(f'<path id="p0" d="{d}"/>', f'{size} viewBox="0 0 16 16"')).d()
        for size in ('width="16" height="16"', 'width="5000mm" height="5000mm"')
    )
    assert "C" in icon
    assert judge.distance(judge.outlines(icon), judge.outlines(banner), 0.005) < 0.05
    assert judge.distance(judge.outlines(icon), judge.outlines(d), 0.005) < 0.4


def test_round_corners_starts_with_a_tenth_of_a_square():
    result = dialog("round-corners", paths("M0 0 H500 V500 H0 Z"))
    assert letters(result.d()) == "MLCLCLCLCZ"
    assert_allclose(result.shape()[0].cubics[0, 0], 50, atol=1)


def test_curve_from_nodes_leaves_curves_alone_and_names_clean_up():
    source = paths("M0 0 C0 40 30 40 30 0 C30 -40 60 -40 60 0 C60 9 70 9 70 0")
    result = dialog(MAIN, source)
    assert result.data == source
    assert "Clean Up" in result.messages


def test_a_dialogs_report_is_a_text_that_replaces_the_last():
    source = svg(PATH, IN_MM)
    once = dialog(MAIN, source, report="true")
    expected = apply(source, "--report", "--unit=mm").messages.replace("\n", " ")
    assert (" ".join(once.element("smooth-path-report").itertext()), once.messages) == (
        expected,
        "",
    )
    twice = dialog(MAIN, once.data, report="true", curves="replace", method="hobby")
    assert twice.data.count(b"Nodes:") == 1


@pytest.mark.parametrize(
    ("view", "letters_px", "middle"),
    [
        ((20, 100, 300), 14 / 20, 100 + 300j),
        ((20, -500, 300), 14 / 20, 5 + 300j),
        ((0.1, 100, 300), 140, 200 + 200j),
        (("far", 0, 0), 28, 200 + 200j),
    ],
    ids=["zoomed in", "looking elsewhere", "zoomed out", "no window"],
)
def test_the_report_is_readable_and_over_the_selection(view, letters_px, middle):
    window = '<sodipodi:namedview inkscape:zoom="{}" inkscape:cx="{}" inkscape:cy="{}"/>'
    source = svg(
        window.format(*view) + '<path id="p0" d="M0 0H200V200H0Z"/>',
        'width="400" height="400" viewBox="0 0 200 200"',
    )
    note = dialog(MAIN, source, report="true").element("smooth-path-report")
    scale, _, _, _, x, y = (2 * float(number) for number in note.get("transform")[7:-1].split())
    block = complex(max(len(line.text) for line in note) * 7.5, float(note[-1].get("y"))) * scale
    assert 14 * scale == pytest.approx(letters_px, rel=0.1)
    assert abs(complex(x, y) + block / 2 - middle) < 1


@pytest.mark.parametrize("job", [job for job in FOR_PATHS if JOBS[job].fields])
def test_every_dialog_for_paths_can_keep_the_original(job):
    result = dialog(job, paths(ZIGZAG + "H50H60"), result="copy")
    assert result.d() == ZIGZAG + "H50H60" != result.d("p0-smooth")


def test_a_limit_that_starts_at_zero_says_what_that_means():
    fields = params("fewer-nodes")
    for name in ("tolerance", "nodes"):
        assert fields[name].getparent().getnext().text.startswith("At 0, ")


def test_smooth_nodes_are_marked_inside_inkscape_and_where_the_file_declares_its_namespace():
    bare = f'<svg xmlns="http://www.w3.org/2000/svg">{PATH}</svg>'.encode()
    results = dialog(MAIN, bare), apply(svg(PATH)), apply(bare)
    assert [r.element("p0").get(SODIPODI + "nodetypes") for r in results] == [
        "csssc",
        "csssc",
        None,
    ]


@pytest.mark.parametrize("way", ["dialog", "batch"])
def test_a_file_of_arguments_counts_as_its_lines(way, tmp_path):
    source = svg(PATH.replace("p0", "é 1") + PATH)
    (tmp_path / "args").write_bytes(
        f"\ufeff--inkscape={way}\r\n--id=é 1\r\n--id=gone\r\n\r\n".encode()
    )
    done = script(f"--arg-file={tmp_path / 'args'}", input=source)
    assert (done.stdout, bool(done.stderr)) == (apply(source, "--id=é 1").data, way == "dialog")


@pytest.mark.parametrize("job", JOBS)
def test_a_stale_item_in_any_list_counts_as_the_first(job):
    lists = [
        name for name, p in params(job).items() if p.get("type") in ("optiongroup", "notebook")
    ]
    stale = {name[len(JOBS[job].prefix) :]: "gone" for name in lists}
    assert values_of(settings(job, **stale)) == values_of(settings(job))


@pytest.mark.parametrize("job", FOR_PATHS)
def test_an_empty_selection_changes_nothing_inside_inkscape(job):
    done = extension(*arguments(job), input=paths(ZIGZAG))
    assert (done.stdout, done.stderr) == (
        b"",
        b"Nothing was smoothed: select one or more paths first.\n",
    )


def test_outside_inkscape_the_script_is_like_the_command(tmp_path):
    assert script(EXAMPLE, "--method", "fit", "--output", tmp_path / "out.svg").returncode == 0
    assert (tmp_path / "out.svg").read_bytes() == command(EXAMPLE, "--method=fit").stdout
    assert script(input=svg("")).stdout == svg("")


@pytest.mark.parametrize(
    ("args", "status"),
    [
        (["--alpha=9", EXAMPLE], 2),
        (["--what", EXAMPLE], 2),
        (["gone.svg"], 1),
        (["--arg-file=gone"], 1),
    ],
)
def test_bad_input_gets_one_line(args, status):
    done = script(*args)
    assert (done.returncode, done.stdout, done.stderr.count(b"\n")) == (status, b"", 1)


@pytest.mark.parametrize(
    ("options", "log"),
    [
        ("--alpha=9", "log"),
        ("--weights='1", "no/such/folder/log"),
        ("--help", "log"),
        ("--report --id=p0", "log"),
        ("--report --id=p0", None),
    ],
)
def test_a_batch_writes_nothing_but_the_drawing(options, log, tmp_path):
    environment = {**os.environ, "SMOOTH_PATH_OPTIONS": options}
    environment.update({"SMOOTH_PATH_LOG": str(tmp_path / log)} if log else {})
    done = script("--inkscape=batch", input=paths(ZIGZAG), env=environment)
    assert done.stderr == b""
    assert done.stdout == (apply(paths(ZIGZAG)).data if "report" in options else b"")
    assert log != "log" or (tmp_path / log).read_text()
