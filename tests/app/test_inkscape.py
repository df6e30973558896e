"""The actions in real Inkscape. Skipped where it is not installed, except in CI."""

import os
import shutil
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import pytest
from lxml import etree
from numpy.testing import assert_allclose
from support import EXAMPLE, ROOT, ZIGZAG, apply, command, evaluate, letters, needs_inkscape, svg

from benchmarks import judge
from splinecore.app.inx import inx_files

ID = "org.splinecore.smooth-path"
ACTION = f"{ID}.batch.noprefs"
TRACE = ROOT / "tests/data/traced-ring-and-triangle.svg"

pytestmark = needs_inkscape


@pytest.fixture
def profile(tmp_path):
    assert command("--zip", tmp_path / "extension.zip").returncode == 0
    with zipfile.ZipFile(tmp_path / "extension.zip") as archive:
        archive.extractall(tmp_path / "extensions")
    return tmp_path


def batch(profile, options, source=EXAMPLE, actions=f"select-all:all;{ACTION}"):
    """Return the exported drawing and the log."""
    out, log = profile / "out.svg", profile / "log"
    environment = os.environ | {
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
    "options",
    [
        "--method=catmull-rom",
        "--method=isosceles",
        "--method=bspline",
        "--method=fit --tolerance=4",
    ],
)
def test_the_batch_action_gives_the_command_lines_result(options, profile):
    drawing, log = batch(profile, options)
    expected = data_of(apply(EXAMPLE.read_bytes(), *options.split()).data)
    assert data_of(drawing) == expected != data_of(EXAMPLE.read_bytes())
    assert log == ""


@pytest.mark.parametrize(("options", "changes"), [("", False), ("--all=true", True)])
def test_an_empty_selection_needs_all(options, changes, profile):
    drawing, _ = batch(profile, options, actions=ACTION)
    assert ("C" in data_of(drawing)["stroke"]) == changes


def test_a_wrong_option_is_logged_and_changes_nothing(profile):
    drawing, log = batch(profile, "--alpha=7")
    assert data_of(drawing) == data_of(EXAMPLE.read_bytes())
    assert "--alpha must be" in log


def test_an_exception_is_logged_and_changes_nothing(profile):
    (profile / "extensions/smooth_path/splinecore/methods/hobby.py").write_text(
        "print('noise'); 1 / 0"
    )
    drawing, log = batch(profile, "--method=hobby")
    assert data_of(drawing) == data_of(EXAMPLE.read_bytes())
    assert "ZeroDivisionError" in log


def test_clean_up_now_gives_a_trace_two_true_circles_and_three_lines(profile):
    drawing, _ = batch(profile, "", TRACE, f"select-by-id:trace;{ID}.clean-up-now")
    *rings, triangle = judge.shapes(drawing)["trace"]
    for ring, radius in zip(rings, (80, 50), strict=True):
        points = evaluate(ring.cubics[..., None], np.linspace(0, 1, 50)).ravel()
        centre = ring.cubics[:, 0].mean()
        assert (len(ring.cubics), abs(centre - (105 + 110j)) < 0.5) == (4, True)
        assert np.ptp(np.abs(points - centre)) < 5e-4 * radius
        assert_allclose(np.abs(points - centre), radius, atol=0.5)
    assert "C" not in letters(data_of(drawing)["trace"]).rpartition("M")[2]
    corners = np.sort(triangle.cubics[:, 0])
    assert_allclose(corners, [215 + 185j, 290 + 35j, 380 + 170j], atol=2)


@pytest.mark.parametrize("tab", ["catmull-rom", "fit", "bspline", "monotone", "more"])
def test_the_released_dialogs_last_values_do_no_harm(tab, profile):
    stored = (ROOT / "tests/data/released-preferences.xml").read_text()
    (profile / "preferences.xml").write_text(stored.replace('method="more"', f'method="{tab}"'))
    drawing, _ = batch(profile, "", actions=f"select-all:all;{ID}.noprefs")
    assert data_of(drawing) == data_of(apply(EXAMPLE.read_bytes(), "--curves=keep").data)


def test_the_repository_works_where_it_is_unpacked(tmp_path):
    folder = tmp_path / "extensions/smooth-path-main"
    for name in ("menu", "splinecore"):
        shutil.copytree(ROOT / name, folder / name)
    for name in ("smooth_path.inx", "smooth_path.py"):
        shutil.copy(ROOT / name, folder)
    (tmp_path / "box.svg").write_bytes(svg('<path id="box" d="M0 0 H90 V50 H0 Z"/>'))
    actions = f"select-by-id:box;{ID}.round-corners.noprefs"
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


@pytest.mark.parametrize("name", inx_files())
def test_the_inx_files_follow_inkscapes_schema(name):
    folder = subprocess.check_output(["inkscape", "--system-data-directory"], text=True).strip()
    schema = next(Path(folder, "extensions").rglob("inkscape.extension.rng"))
    etree.RelaxNG(etree.parse(schema)).assertValid(etree.parse(ROOT / name))
