"""Short writes, protected files, and the habits of Windows."""

import os
import resource
import subprocess

import pytest
from support import ZIGZAG, apply, command, paths, polyline, walk

from splinecore.app.cli import run

SOURCE = paths(ZIGZAG)
SMOOTH = apply(SOURCE).data
COMMAND, EXTENSION = ["-m", "splinecore"], ["smooth_path.py"]
as_root = pytest.mark.skipif(os.geteuid() != 0, reason="needs root")


@pytest.fixture
def file(tmp_path):
    (tmp_path / "a.svg").write_bytes(SOURCE)
    return tmp_path / "a.svg"


def little_room():
    resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))


@pytest.mark.parametrize(
    ("script", "nodes", "unbuffered"),  # 70 nodes are less than a buffer holds, and 3000 are more
    [(COMMAND, 70, ""), (COMMAND, 3000, "1"), (EXTENSION, 70, ""), (EXTENSION, 3000, "1")],
)
def test_a_short_write_is_an_error(script, nodes, unbuffered, file):
    file.write_bytes(paths(polyline(walk(0, nodes))))
    environment = {**os.environ, "PYTHONUNBUFFERED": unbuffered, "PYTHONDONTWRITEBYTECODE": "1"}
    with file.with_name("out.svg").open("wb") as out:
        streams = {"capture_output": False, "stdout": out, "stderr": subprocess.PIPE}
        done = command(file, script=script, env=environment, preexec_fn=little_room, **streams)
    (line,) = done.stderr.decode().splitlines()
    assert done.returncode == 1
    assert line.endswith(": cannot write to standard output: File too large")


@pytest.mark.parametrize("way", ["--in-place", "--output={}"])
def test_a_read_only_file_is_not_replaced(way, file, capsys):
    file.chmod(0o444)
    assert run([str(file), way.format(file)]) == 1
    assert "it is read-only" in capsys.readouterr().err
    assert (file.read_bytes(), os.listdir(file.parent)) == (SOURCE, ["a.svg"])


@as_root
def test_a_file_keeps_its_owner(file):
    os.chown(file, 1234, 4321)
    assert run([str(file), "--in-place"]) == 0
    assert (file.read_bytes(), file.stat().st_uid, file.stat().st_gid) == (SMOOTH, 1234, 4321)


@as_root
def test_a_file_that_would_change_hands_is_not_replaced(file, monkeypatch, capsys):
    def refuse(*_):
        raise PermissionError

    os.chown(file, 1234, 4321)
    monkeypatch.setattr(os, "chown", refuse)
    assert run([str(file), "--in-place"]) == 1
    assert "belongs to another user" in capsys.readouterr().err
    assert (file.read_bytes(), os.listdir(file.parent)) == (SOURCE, ["a.svg"])


def test_wildcards_that_no_shell_expanded(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (maps := tmp_path / "maps [old]").mkdir()
    for name in ("a.svg", "b.svg", "c.txt"):
        (maps / name).write_bytes(SOURCE)
    assert run(["maps [old]/*.svg", "-o", "out"]) == 0
    assert sorted(os.listdir("out")) == ["a.svg", "b.svg"]
    assert run(["maps/?.svg"]) == 1
    assert "no file matches" in capsys.readouterr().err


def test_a_name_with_a_wildcard_in_it_means_that_file(file):
    (odd := file.with_name("?.svg")).write_bytes(SOURCE)
    assert run([str(odd), "--in-place"]) == 0
    assert (odd.read_bytes(), file.read_bytes()) == (SMOOTH, SOURCE)


@pytest.mark.parametrize("code_page", ["cp932", "cp437"])
def test_help_and_messages_fit_any_code_page(code_page):
    options = {"env": {**os.environ, "PYTHONIOENCODING": code_page}, "encoding": code_page}
    done = command("--help", **options)
    assert (done.returncode, done.stderr) == (0, "")
    assert "zier curve" in done.stdout
    done = command("Dvořák.svg", **options)
    assert (done.returncode, len(done.stderr.splitlines())) == (1, 1)
    assert "cannot read 'Dvo" in done.stderr
