"""The actions in real Inkscape. Skipped where it is not installed, except in CI."""

import os
import shutil
import subprocess
import zipfile
from pathlib import Path
from urllib.parse import unquote

import numpy as np
import pytest
from lxml import etree
from neighbours import cracks
from numpy.testing import assert_allclose
from support import (
    EXAMPLE,
    ROOT,
    ZIGZAG,
    apply,
    command,
    evaluate,
    letters,
    needs_inkscape,
    svg,
)

from benchmarks import judge, pictures
from splinecore.app.inx import inx_files

ID = "org.splinecore.smooth-path"
ACTION = f"{ID}.batch.noprefs"
TRACE = ROOT / "tests/data/traced-ring-and-triangle.svg"

pytestmark = needs_inkscape


@pytest.fixture(scope="module")
def extensions(tmp_path_factory):
    """The zip, unpacked once, so that Inkscape's Python compiles it only once."""
    folder = tmp_path_factory.mktemp("unpacked")
    assert command("--zip", folder / "extension.zip").returncode == 0
    with zipfile.ZipFile(folder / "extension.zip") as archive:
        archive.extractall(folder / "extensions")
    return folder / "extensions"


@pytest.fixture
def profile(tmp_path, extensions):
    (tmp_path / "extensions").symlink_to(extensions)
    return tmp_path


def batch(profile, options, source=EXAMPLE, actions=f"select-all:all;{ACTION}"):
    """Return the exported drawing and the log."""
    out, log = profile / "out.svg", profile / "log"
    environment = {
        **os.environ,
        "INKSCAPE_PROFILE_DIR": str(profile),
        "SMOOTH_PATH_OPTIONS": options,
        "SMOOTH_PATH_LOG": str(log),
        "PATH": os.defpath + os.pathsep + os.environ["PATH"],  # the system's Python, as users have
    }
    actions = f"--actions={actions};export-filename:{out};export-do"
    inkscape = ["inkscape", source, f"--app-id-tag=test{os.getpid()}", "--batch-process", actions]
    subprocess.run(
        ["xvfb-run", "-a", "timeout", "120", *inkscape],
        env=environment,
        check=True,
        capture_output=True,
    )
    return out.read_bytes(), log.read_text() if log.exists() else ""


def data_of(drawing):
    return {e.get("id"): e.get("d") for e in etree.fromstring(drawing).iter("{*}path")}


@pytest.mark.parametrize(
    ("options", "selecting"),
    [("--method=isosceles", "select-all:all;"), ("--method=fit --tolerance=4 --all=true", "")],
)
def test_the_batch_action_gives_the_command_lines_result(options, selecting, profile):
    drawing, log = batch(profile, options, actions=selecting + ACTION)
    expected = data_of(apply(EXAMPLE.read_bytes(), *options.split()).data)
    assert data_of(drawing) == expected != data_of(EXAMPLE.read_bytes())
    assert log == ""


def test_an_empty_selection_needs_all(profile):
    drawing, _ = batch(profile, "", actions=ACTION)
    assert data_of(drawing) == data_of(EXAMPLE.read_bytes())


def test_a_wrong_option_is_logged_and_changes_nothing(profile):
    drawing, log = batch(profile, "--alpha=7")
    assert data_of(drawing) == data_of(EXAMPLE.read_bytes())
    assert "--alpha must be" in log


def test_an_exception_is_logged_and_changes_nothing(tmp_path, extensions):
    broken = shutil.copytree(extensions, tmp_path / "extensions")
    (broken / "smooth_path/splinecore/methods/hobby.py").write_text("print('noise'); 1 / 0")
    drawing, log = batch(tmp_path, "--method=hobby")
    assert data_of(drawing) == data_of(EXAMPLE.read_bytes())
    assert "ZeroDivisionError" in log


def test_clean_up_now_gives_a_trace_two_true_circles_and_three_lines(profile):
    drawing, _ = batch(profile, "", TRACE, f"select-by-id:trace;{ID}.clean-up-now")
    *rings, triangle = judge.shapes(drawing)["trace"]
    assert len(rings) == 2
    for ring, radius in zip(rings, (80, 50)):
        points = evaluate(ring.cubics[..., None], np.linspace(0, 1, 50)).ravel()
        centre = ring.cubics[:, 0].mean()
        assert (len(ring.cubics), abs(centre - (105 + 110j)) < 0.5) == (4, True)
        assert np.ptp(np.abs(points - centre)) < 5e-4 * radius
        assert_allclose(np.abs(points - centre), radius, atol=0.5)
    assert "C" not in letters(data_of(drawing)["trace"]).rpartition("M")[2]
    corners = np.sort(triangle.cubics[:, 0])
    assert_allclose(corners, [215 + 185j, 290 + 35j, 380 + 170j], atol=2)


@pytest.mark.parametrize("job", ["", ".fewer-nodes"])
def test_stale_values_in_the_preferences_break_no_dialog(job, profile):
    names = (
        "curve.method",
        "curve.pages",
        "curve.join-unit",
        "method",
        "pages",
        "reduce-by",
        "borders",
    )
    values = " ".join(f'{ID}{job}.{name}="gone"' for name in names)
    (profile / "preferences.xml").write_text(
        f'<inkscape version="1"><group id="extensions" {values}/></inkscape>'
    )
    drawing, _ = batch(profile, "", actions=f"select-all:all;{ID}{job}.noprefs")
    flags = ["--method=fit", "--tolerance=auto"] * bool(job)
    assert data_of(drawing) == data_of(apply(EXAMPLE.read_bytes(), *flags).data)


def test_clean_up_now_welds_a_group_from_trace_bitmap(profile):
    source = ROOT / "tests/data/traced-badge.svg"
    drawing, _ = batch(profile, "", source, f"select-by-id:trace;{ID}.clean-up-now")
    assert cracks(drawing) < 0.1 * cracks(source.read_bytes())


@pytest.mark.parametrize(
    "root",
    [
        'width="400" height="400" transform="scale(2)"',
        'width="800" viewBox="0 0 400 400"',
        'width="300Q" height="200" viewBox="0 0 400 400"',
    ],
)
def test_a_radius_holds_on_the_page_as_inkscape_draws_it(root, profile):
    corner = '<path id="{}" {} d="M0 50V0H50"/>'.format
    body = corner("a", 'style="transform:scale(4)"') + corner("b", 'class="b" transform="scale(2)"')
    body += f'<svg transform="scale(3)">{corner("c", "")}</svg>'
    body += "<style>.b{transform:none;transform-box:fill-box;scale:3}</style>"
    (profile / "in.svg").write_bytes(svg(body, root))
    actions = f"select-by-id:a,b,c;{ACTION}"
    drawing, _ = batch(profile, "--method=fillet --radius=8", profile / "in.svg", actions)
    query = ["inkscape", profile / "out.svg", "--query-all"]
    boxes = subprocess.check_output(query, stderr=subprocess.DEVNULL, text=True).split()
    widths = {name: float(width) for name, _, _, width, _ in (box.split(",") for box in boxes)}
    for name in "abc":
        radius = judge.outlines(data_of(drawing)[name])[0].cubics[1, 3]
        assert_allclose(radius * widths[name] / 50, 8, atol=0.01)


def test_the_repository_rounds_a_rectangle_in_a_group_where_it_is_unpacked(tmp_path):
    folder = tmp_path / "extensions/smooth-path-main"
    for name in ("menu", "splinecore"):
        shutil.copytree(ROOT / name, folder / name)
    for name in ("smooth_path.inx", "smooth_path.py"):
        shutil.copy(ROOT / name, folder)
    (tmp_path / "box.svg").write_bytes(svg('<g id="g"><rect id="box" width="90" height="50"/></g>'))
    actions = f"select-by-id:g;{ID}.round-corners.noprefs"
    drawing, _ = batch(tmp_path, "", tmp_path / "box.svg", actions)
    assert letters(data_of(drawing)["box"]) == "MLCLCLCLCZ"


def test_a_star_stays_smooth_after_a_move(profile):
    parameters = {"type": "star", "sides": 5, "r1": 30, "r2": 12, "arg2": 0.6}
    star = " ".join(f'sodipodi:{name}="{value}"' for name, value in parameters.items())
    (profile / "star.svg").write_bytes(svg(f'<path id="s" {star} d="{ZIGZAG}"/>'))
    actions = (
        f"select-by-id:s;transform-translate:1,0;{ACTION};select-by-id:s;transform-translate:50,0"
    )
    (outline,) = judge.shapes(batch(profile, "", profile / "star.svg", actions)[0])["s"]
    assert (len(outline.cubics), judge.kinks([outline])) == (10, 0)
    assert_allclose(outline.cubics[:, 0].mean(), 51, atol=0.01)


def test_the_inx_files_follow_inkscapes_schema():
    folder = subprocess.check_output(["inkscape", "--system-data-directory"], text=True).strip()
    schema = etree.parse(str(next(Path(folder, "extensions").rglob("inkscape.extension.rng"))))
    for name in inx_files():
        etree.RelaxNG(schema).assertValid(etree.parse(str(ROOT / name)))


def test_the_batch_action_traces_embedded_and_linked_pictures(profile):
    logo = Path(shutil.copy(ROOT / "examples/logo.jpg", profile))
    links = {"embedded": pictures.link(logo.read_bytes()), "linked": logo.name}
    size = 'width="240" height="96"'
    source = svg("".join(f'<image id="{n}" {size} xlink:href="{a}"/>' for n, a in links.items()))
    (profile / "in.svg").write_bytes(source)
    drawing, log = batch(profile, "--method=trace", profile / "in.svg")
    traced = judge.shapes(drawing)
    expected = judge.shapes(command("--method=trace", profile / "in.svg").stdout)
    assert (list(traced), len(traced), log) == (list(expected), 6, "")
    # Inkscape's Python may have another numpy, in which the network rounds differently.
    assert max(judge.distance(traced[name], expected[name], 0.1) for name in traced) < 0.5


@pytest.mark.parametrize(
    "job", ["", ".clean-up", ".fewer-nodes", ".round-corners", ".trace-picture"]
)
def test_linked_pictures_stay_linked(job, profile):
    (profile / "my pictures").mkdir()
    names = "a.jpg", "my pictures/b.jpg"
    for name in names:
        shutil.copy(ROOT / "examples/logo.jpg", profile / name)
    body = "".join(f'<image width="240" height="96" xlink:href="{name}"/>' for name in names)
    (profile / "in.svg").write_bytes(svg(f'{body}<path d="{ZIGZAG}h5h5"/>'))
    drawing, _ = batch(profile, "", profile / "in.svg", f"select-all:all;{ID}{job}.noprefs")
    assert list(data_of(drawing).values()) != [f"{ZIGZAG}h5h5"]
    links = etree.fromstring(drawing).xpath("//*[local-name()='image']/@*[local-name()='href']")
    assert tuple(map(unquote, links)) == names


def test_a_curve_remembers_its_points_when_inkscape_has_moved_scaled_and_copied_it(profile):
    def choose(kind):
        stored = f'<group id="extensions" {ID}.curve.method="{kind}"/>'
        (profile / "preferences.xml").write_text(f'<inkscape version="1">{stored}</inkscape>')

    choose("bspline")
    (profile / "in.svg").write_bytes(svg(f'<path id="p" d="{ZIGZAG}"/>'))
    edits = (
        "select-all:all;transform-translate:50,9;transform-scale:3;transform-rotate:90;duplicate"
    )
    first, _ = batch(profile, "", profile / "in.svg", f"select-all:all;{ID}.noprefs;{edits}")
    (profile / "in.svg").write_bytes(first)
    choose("straight")
    second, _ = batch(profile, "", profile / "in.svg", f"select-all:all;{ID}.noprefs")
    assert [letters(d) for d in data_of(second).values()] == ["MLLLL"] * 2
    (curve,), (lines,) = judge.shapes(first)["p"], judge.shapes(second)["p"]
    clicked = judge.outlines(ZIGZAG)[0].cubics / 40
    assert_allclose(
        lines.cubics,
        curve.cubics[0, 0] + clicked * (curve.cubics[-1, 3] - curve.cubics[0, 0]),
        atol=0.01,
    )
