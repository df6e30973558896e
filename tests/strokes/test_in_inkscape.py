"""Centre Lines in real Inkscape. Skipped where it is not installed, except in CI."""

import os
import subprocess

import pytest
from support import apply, command, needs_inkscape, svg

from benchmarks import centres, pictures
from benchmarks.centres import strokes_of

ID = "org.splinecore.smooth-path"

pytestmark = needs_inkscape


def inkscape(folder, source, actions):
    """Install the extension, run the actions, and return the drawing."""
    assert command("--install", folder / "extensions").returncode == 0
    (folder / "in.svg").write_bytes(source)
    environment = {
        **os.environ,
        "INKSCAPE_PROFILE_DIR": str(folder),
        "SMOOTH_PATH_OPTIONS": "--method=strokes",
        "PATH": os.defpath + os.pathsep + os.environ["PATH"],  # the system's Python, as users have
    }
    actions = f"--actions={actions};export-filename:{folder / 'out.svg'};export-do"
    flags = f"--app-id-tag=lines{os.getpid()}", "--batch-process", actions
    call = ["xvfb-run", "-a", "timeout", "120", "inkscape", folder / "in.svg", *flags]
    subprocess.run(call, env=environment, check=True, capture_output=True)
    return (folder / "out.svg").read_bytes()


def test_the_batch_action_gives_the_commands_strokes(tmp_path):
    meant = centres.drawing(0, 1, (6, 4))
    link = pictures.link(centres.picture(meant, 160, "png"))
    image = f'<image id="i" x="200" width="160" height="160" xlink:href="{link}"/>'
    source = svg(f'<path id="p" d="{centres.outlined(meant)}"/>{image}')
    got = strokes_of(inkscape(tmp_path, source, f"select-all:all;{ID}.batch.noprefs"))
    expected = strokes_of(apply(source, "--method=strokes").data)
    assert len(got) == len(expected) >= 8
    # Inkscape's Python may have another numpy, which rounds differently.
    assert centres.distances(expected, got).max() < 0.05
    assert [one.width for one in got] == pytest.approx([one.width for one in expected], rel=0.005)


def test_the_dialogs_result_takes_another_width(tmp_path):
    source = svg('<path id="p" d="M10 48H110V52H10Z"/>')
    widen = "select-clear;select-by-id:p;object-set-property:stroke-width,12"
    inkscape(tmp_path, source, f"select-by-id:p;{ID}.centre-lines.noprefs;{widen}")
    query = ["inkscape", tmp_path / "out.svg", "--query-id=p", "--query-width", "--query-height"]
    size = subprocess.check_output(query, stderr=subprocess.DEVNULL, text=True).split()
    assert list(map(float, size)) == pytest.approx([100, 12], abs=0.1)
