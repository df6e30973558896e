"""The manual's commands, examples, tables and pictures are true of the code."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image
from support import EXAMPLE, ROOT, apply, command, needs_inkscape, needs_potrace

import splinecore
from benchmarks import judge
from splinecore.app.cli import EXAMPLES
from splinecore.app.inx import inx_files
from splinecore.options import OPTIONS
from splinecore.svg import limits

FILES = {page.stem: page for page in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]}
PAGES = {name: page.read_text(encoding="utf-8") for name, page in FILES.items()}
FOR_THE_MENU = ["curve-from-nodes", "clean-up", "fewer-nodes", "round-corners", "dialogs"]
FOR_THE_MENU += ["maps-and-cut-files", "troubleshooting", "trace-picture", "centre-lines"]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[page], re.M | re.S)


@pytest.fixture
def shell(tmp_path):
    """Run a script as a user would who has installed the command, in a scratch folder."""
    shutil.copytree(EXAMPLE.parent, tmp_path / "examples")
    shutil.copy(ROOT / "smooth_path.py", tmp_path)
    (tmp_path / "bin").mkdir()
    for name, args in (("smooth-path", "-m splinecore"), ("python", "")):
        launch = f"PYTHONPATH={shlex.quote(str(ROOT))} exec {shlex.quote(sys.executable)}"
        (tmp_path / "bin" / name).write_text(f'#!/bin/sh\n{launch} {args} "$@"\n')
        (tmp_path / "bin" / name).chmod(0o755)
    environment = {
        **os.environ,
        "PATH": os.pathsep.join([str(tmp_path / "bin"), os.defpath, os.environ["PATH"]]),
        "INKSCAPE_PROFILE_DIR": str(tmp_path / "profile"),
    }

    def run(script):
        subprocess.run(
            ["sh", "-ec", script], cwd=tmp_path, env=environment, check=True, timeout=180
        )
        for name in re.findall(r"(?:-o |--output=|> |filename:|--zip )([\w./-]+)", script):
            assert (tmp_path / name).exists(), name
            if name.endswith(".svg"):
                assert re.search(r' d="M[^"]*C', (tmp_path / name).read_text()), name

    return run


@pytest.mark.parametrize(
    "script",
    [
        pytest.param(script, marks=[needs_inkscape] * ("xvfb-run" in script), id=str(number))
        for number, script in enumerate(blocks("install", "sh") + blocks("batch", "sh"))
    ],
)
def test_the_documented_commands_write_smooth_drawings(script, shell):
    shell(script)


def test_the_examples_in_the_help_run(shell, tmp_path):
    (tmp_path / "maps").mkdir()
    for name in ("in", "chart", "maps/a", "maps/b"):
        shutil.copy(EXAMPLE, tmp_path / f"{name}.svg")
    shutil.copy(ROOT / "tests/data/traced-ring-and-triangle.svg", tmp_path / "trace.svg")
    shutil.copy(ROOT / "examples/logo.jpg", tmp_path)
    shell("\n".join(re.findall(r"smooth-path .*", EXAMPLES)))
    assert sorted(os.listdir(tmp_path / "smooth")) == ["a.svg", "b.svg"]


def test_the_library_examples_give_what_they_show():
    examples = "\n".join(blocks("library", "pycon"))
    test = doctest.DocTestParser().get_doctest(examples, {}, "library.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted
    assert not failed


def test_the_public_api_is_what_the_manual_shows():
    shown = set(re.findall(r"`(\w+)[`(]", PAGES["library"]))
    assert set(re.findall(r"\bsc\.(\w+)", PAGES["library"])) <= set(splinecore.__all__) <= shown
    line = [(0, 0), (1, 1)]
    for thing in (
        splinecore.Bezier(line),
        splinecore.Nurbs(line, 1),
        splinecore.BezierSurface([line]),
    ):
        assert {name for name in dir(thing) if not name.startswith("_")} <= shown


def test_the_table_of_options_has_every_option_with_its_default():
    rows = dict(re.findall(r"^\| `--([\w-]+)` \| `?([^|`]+)`? \|", PAGES["options"], re.M))
    assert set(rows) == {option.flag for option in OPTIONS.values()}
    for option in OPTIONS.values():
        assert option.parse(rows[option.flag]) == option.default


def test_the_stated_limits_are_the_real_ones():
    rows = re.findall(r"\| ([\d,]+)( MB)? \|$", PAGES["svg"], re.M)
    stated = {int(number.replace(",", "")) * (limits.MB if unit else 1) for number, unit in rows}
    sizes = {limits.FILE_BYTES, limits.PATH_DATA_BYTES, limits.ENTITY_BYTES}
    assert stated >= sizes | {limits.ELEMENTS, limits.NESTING, limits.NODES}


def test_a_new_method_is_one_file_and_one_row(tmp_path):
    shutil.copytree(ROOT / "splinecore", tmp_path / "splinecore")
    (source,), (row,) = blocks("architecture", "python"), blocks("architecture", "text")
    (tmp_path / "splinecore/methods/chord.py").write_text(source, encoding="utf-8")
    table = tmp_path / "splinecore/methods/__init__.py"
    table.write_bytes(table.read_bytes().replace(b"METHODS = {", b"METHODS = {" + row.encode()))
    (ours,) = judge.shapes(command("--method=chord", EXAMPLE, cwd=tmp_path).stdout)["flower"]
    (uniform,) = apply(EXAMPLE.read_bytes(), "--alpha=0").shape("flower")
    assert_allclose(ours.cubics, uniform.cubics, atol=2e-3)
    assert "  chord " in command("--help", cwd=tmp_path, text=True).stdout


def test_a_new_option_is_one_field(tmp_path):
    shutil.copytree(ROOT / "splinecore", tmp_path / "splinecore")
    table, field = tmp_path / "splinecore/options.py", b"    given: frozenset"
    new = b'    wobble: float = _option(1.0, Number(0, 9), "Wobble", "How it wobbles.")\n'
    table.write_bytes(table.read_bytes().replace(field, new + field))
    assert command("--wobble=2", EXAMPLE, cwd=tmp_path).returncode == 0
    assert "from 0 to 9" in command("--wobble=10", EXAMPLE, cwd=tmp_path, text=True).stderr
    assert "How it wobbles." in command("--help", cwd=tmp_path, text=True).stdout


@needs_inkscape
@needs_potrace
def test_the_pictures_show_what_the_product_draws_today(tmp_path):
    new, old = tmp_path / "new", tmp_path / "old"
    new.mkdir()
    shutil.copytree(ROOT / "docs/images", old, ignore=shutil.ignore_patterns("*.png"))
    assert command(new, script=["-m", "tools.pictures"]).returncode == 0
    assert sorted(os.listdir(new)) == sorted(os.listdir(old))
    subprocess.run(["inkscape", "--export-type=png", *tmp_path.glob("*/*.svg")], check=True)
    for picture in new.glob("*.png"):
        one, other = (np.float64(Image.open(f / picture.name).convert("L")) for f in (new, old))
        # Another numpy may move a node or two, but no more.
        assert (np.abs(one - other) > 64).mean() < 0.002, (
            f"{picture.stem}: python -m tools.pictures"
        )
    gallery = (ROOT / "docs/images/gallery.svg").read_text(encoding="utf-8")
    assert set(re.findall(r'"bold">([\w-]+)', gallery)) == set(splinecore.METHODS)


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for link, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", PAGES[page]):
        target = FILES[page].parent / link if link else FILES[page]
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8").lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]
    assert page == "README" or f"({FILES[page].relative_to(ROOT).as_posix()})" in PAGES["README"]


@pytest.mark.parametrize("page", FOR_THE_MENU)
def test_what_is_bold_can_be_found_in_the_menu_or_a_dialog(page):
    shown = (
        b"".join(inx_files().values()).decode()
        + "Extensions, Apply, Live preview, Effect, Shortcut"
    )
    for bold in re.findall(r"\*\*(.*?)\*\*", " ".join(PAGES[page].split())):
        assert all(words in shown for words in bold.rstrip("…").split(" > ")), bold
