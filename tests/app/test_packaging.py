"""The wheel, the zip and `--install`."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest
from support import EXAMPLE, ROOT, command

from splinecore.app.install import install

SMOOTH = command(EXAMPLE).stdout
USUAL, FLATPAK = ".config/inkscape", ".var/app/org.inkscape.Inkscape/config/inkscape"
BUILT_FROM = ["pyproject.toml", "README.md", "LICENSE", "smooth_path.py"]


def manifests(folder):
    files = [*folder.glob("*.inx"), *folder.glob("menu/*.inx")]
    return {file.relative_to(folder): file.read_bytes() for file in files}


def package_files(folder):
    """Return what the package needs to run: its modules and its data."""
    files = (file for file in folder.glob("splinecore/**/*") if file.is_file())
    return {file.relative_to(folder) for file in files if file.suffix not in (".pyc", ".typed", "")}


def test_a_wheel_smooths_and_installs_the_extension_outside_the_checkout(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(
        ROOT / "splinecore", source / "splinecore", ignore=shutil.ignore_patterns("__pycache__")
    )
    for name in BUILT_FROM:
        shutil.copy(ROOT / name, source)
    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--check-build-dependencies"]
    flags = *offline, "--no-compile", "--target", site
    built = command("install", *flags, source, script=["-m", "pip"], text=True)
    assert built.returncode == 0, built.stderr
    shutil.rmtree(source)
    environment = {**os.environ, "PYTHONPATH": str(site), "INKSCAPE_PROFILE_DIR": str(tmp_path)}
    options = {"script": [site / "bin/smooth-path"], "cwd": tmp_path, "env": environment}
    assert command(EXAMPLE, **options).stdout == SMOOTH
    assert command("--install", **options).returncode == 0
    folder = tmp_path / "extensions/smooth_path"
    assert sorted(os.listdir(folder)) == [
        "LICENSE",
        "menu",
        "smooth_path.inx",
        "smooth_path.py",
        "splinecore",
    ]
    assert manifests(folder) == manifests(ROOT)
    assert package_files(folder) == package_files(ROOT)
    assert command(EXAMPLE, script=[folder / "smooth_path.py"], cwd=tmp_path).stdout == SMOOTH


def test_the_zip_holds_what_install_copies_and_installing_clears_old_files(tmp_path):
    for name in ("splinecore/old.py", "smooth_path_batch.inx", "menu/old.inx"):
        stale = tmp_path / "extensions/smooth_path" / name
        stale.parent.mkdir(parents=True, exist_ok=True)
        stale.touch()
    assert command("--install", tmp_path / "extensions").returncode == 0
    assert command("--zip", tmp_path / "a.zip").returncode == 0
    files = (file for file in (tmp_path / "extensions").rglob("*") if file.is_file())
    with zipfile.ZipFile(tmp_path / "a.zip") as archive:
        assert set(archive.namelist()) == {
            str(file.relative_to(tmp_path / "extensions")) for file in files
        }


def test_install_spares_a_working_copy(tmp_path):
    (tmp_path / "smooth_path/.git").mkdir(parents=True)
    done = command("--install", tmp_path, text=True)
    assert (done.returncode, os.listdir(tmp_path / "smooth_path")) == (1, [".git"])
    assert "working copy" in done.stderr


@pytest.mark.parametrize(
    "folder", ["smooth-path-main", "org.inkscape.extension.1/smooth-path-main"]
)
def test_install_names_another_copy_and_leaves_it(folder, tmp_path):
    (tmp_path / folder).mkdir(parents=True)
    (tmp_path / folder / "round").symlink_to(tmp_path)
    other = shutil.copy(ROOT / "smooth_path.inx", tmp_path / folder)
    assert install(str(tmp_path)).count(f"remove {other}") == 1
    os.remove(other)
    assert not {"remove", "guess,"} & set(install(str(tmp_path)).split())


@pytest.mark.parametrize(
    ("there", "chosen"),
    [
        ([], USUAL),
        ([f"{FLATPAK}/x"], FLATPAK),
        ([f"{USUAL}/x", f"{FLATPAK}/preferences.xml"], FLATPAK),
        ([f"{FLATPAK}/x", f"{USUAL}/preferences.xml"], USUAL),
    ],
)
def test_with_no_inkscape_to_ask_the_folder_in_use_is_guessed(there, chosen, tmp_path, monkeypatch):
    for name in there:
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).touch()
    monkeypatch.setattr(os, "environ", {"HOME": str(tmp_path), "PATH": str(tmp_path)})
    assert "is a guess" in install("")
    assert list(tmp_path.rglob("smooth_path.inx")) == [
        tmp_path / chosen / "extensions/smooth_path/smooth_path.inx"
    ]


@pytest.mark.skipif(sys.platform == "win32", reason="Inkscape is played by a shell script")
def test_inkscapes_folder_is_read_as_utf8_whatever_the_code_page(tmp_path, monkeypatch):
    inkscape = tmp_path / "inkscape"
    inkscape.write_bytes(f"#!/bin/sh\nprintf '%s\\r\\n' '{tmp_path}/José'".encode())
    inkscape.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.defpath}")
    monkeypatch.delenv("INKSCAPE_PROFILE_DIR", raising=False)
    run = subprocess.run

    def on_windows(*args, text=False, **options):
        return run(*args, **({"encoding": "cp1252"} if text else {}), **options)

    monkeypatch.setattr(subprocess, "run", on_windows)
    install("")
    assert (tmp_path / "José/extensions/smooth_path/smooth_path.inx").exists()
