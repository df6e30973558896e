"""The `smooth-path` command."""

import gzip
import os
import pty
import signal
import subprocess
import sys
from functools import partial

import pytest
from support import EXAMPLE, ROOT, ZIGZAG, apply, command, paths, svg

from splinecore.app import files
from splinecore.app.cli import run
from splinecore.options import OPTIONS

SOURCE = paths(ZIGZAG)
SMOOTH = apply(SOURCE).data


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("a.svg", "b.svg"):
        (tmp_path / name).write_bytes(SOURCE)
    return tmp_path


def test_a_pipe_is_smoothed_in_silence():
    done = command("-", input=SOURCE)
    assert (done.returncode, done.stdout, done.stderr) == (0, SMOOTH, b"")


def test_output_is_written_even_when_nothing_changed(here, capsys):
    (here / "a.svg").write_bytes(svg("<rect/>"))
    assert run(["a.svg", "-o", "out.svg"]) == 0
    assert (here / "out.svg").read_bytes() == svg("<rect/>")
    assert "Nothing was smoothed" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("args", "message"),
    [
        ("--method=cubic", "--method must be one of catmull-rom,"),
        ("--alpha=1.5", "--alpha must be a number from 0 to 1, not '1.5'"),
        ("--degree=2.5", "--degree must be a whole number from 1 to 15"),
        *(
            (f"--tolerance {v}", "--tolerance must be a number above 0")
            for v in ("0", "-1e-3", "nan", "inf", "0,5,1", "-1mm")
        ),
        ("--unit=ft", "--unit must be one of px, mm"),
        ("--knots 0,2,1", "--knots must not decrease, but 1 follows 2"),
        ("--knots=0,1/0", "not '1/0'"),
        ("--weights -1,2", "--weights must all be positive, but one is -1"),
        ("--guides=ruler", "--guides must be one of polygon"),
        ("--hull=maybe", "--hull must be true or false"),
        ("--all=maybe", "--all must be true or false"),
        ("--tol=1", "unrecognized arguments: --tol=1"),
        ("--in-place", "exclude each other"),
        ("--tension", "expected one argument"),
    ],
)
def test_a_wrong_option_gets_one_line_and_no_file(args, message, here, capsys):
    assert run(["a.svg", "-o", "out.svg", *args.split()]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not (here / "out.svg").exists()


@pytest.mark.parametrize(
    ("args", "message"),
    [
        ("gone.svg -o out.svg", "cannot read 'gone.svg': No such file"),
        ("broken.svg -o out.svg", "broken.svg: not well-formed XML"),
        ("a.svg -o no/out.svg", "cannot write 'no/out.svg'"),
    ],
)
def test_an_unusable_file_gets_one_line_and_no_file(args, message, here, capsys):
    (here / "broken.svg").write_text("<svg><g></svg>")
    assert run(args.split()) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert sorted(os.listdir()) == ["a.svg", "b.svg", "broken.svg"]


@pytest.mark.parametrize("switch", ["--report", "--report true", "--report=TRUE"])
def test_a_switch_needs_no_value(switch, here, capsys):
    assert run([*switch.split(), "a.svg", "-o", "out.svg"]) == 0
    assert "Nodes: 5 before, 5 after" in capsys.readouterr().err


def test_several_files_go_into_a_folder_past_a_bad_one(here, capsys):
    assert run(["a.svg", "gone.svg", "-o", "out", "b.svg"]) == 1
    assert {file.name: file.read_bytes() for file in (here / "out").iterdir()} == {
        "a.svg": SMOOTH,
        "b.svg": SMOOTH,
    }
    assert "gone.svg" in capsys.readouterr().err


@pytest.mark.parametrize(
    "args", ["", "a.svg b.svg", "a.svg b.svg -o a.svg", "a.svg x/a.svg -o out", "- --in-place"]
)
def test_outputs_that_would_lose_a_file_are_refused(args, here):
    assert run(args.split()) == 2
    assert (here / "a.svg").read_bytes() == SOURCE


def test_in_place_keeps_compression_permissions_and_links(here):
    (here / "c.svgz").write_bytes(gzip.compress(SOURCE))
    (here / "a.svg").chmod(0o640)
    (here / "link.svg").symlink_to("a.svg")
    assert run(["--in-place", "a.svg", "link.svg", "c.svgz"]) == 0
    assert (
        (here / "a.svg").read_bytes() == gzip.decompress((here / "c.svgz").read_bytes()) == SMOOTH
    )
    assert (here / "a.svg").stat().st_mode & 0o777 == 0o640
    assert (here / "link.svg").is_symlink()


def test_an_interrupted_write_leaves_the_old_file_and_no_other(here, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(files.os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        run(["--in-place", "a.svg"])
    assert (here / "a.svg").read_bytes() == SOURCE
    assert sorted(os.listdir()) == ["a.svg", "b.svg"]


def test_long_work_shows_progress_on_a_terminal_and_can_be_interrupted(here):
    terminal, stderr = pty.openpty()
    args = [sys.executable, "-m", "splinecore", "-", "-o", here / "out.svg"]
    options = {"cwd": ROOT, "stdin": subprocess.PIPE, "stderr": stderr}
    # A test run in a shell's background would hand down its deafness to Ctrl+C.
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(args, preexec_fn=listen, **options) as process:
        os.close(stderr)
        assert b"Working on -" in os.read(terminal, 200)  # it waits for its input meanwhile
        process.send_signal(signal.SIGINT)
        process.stdin.close()  # in case the signal came just before it began to read
        assert process.wait(60) == 130
    assert b"Traceback" not in os.read(terminal, 2000)
    os.close(terminal)
    assert not (here / "out.svg").exists()


def test_help_has_every_option_and_examples():
    text = command("--help", text=True).stdout
    words = text.replace(",", " ").split()
    assert all(f"--{option.flag}" in words for option in OPTIONS.values())
    assert "examples:" in text


def test_the_command_does_not_import_inkex():
    imports = command(EXAMPLE, script=("-X", "importtime", "-m", "splinecore"), text=True).stderr
    assert "lxml" in imports
    assert "inkex" not in imports
