"""The wheel, the zip and `--install`."""

import os
import shutil
import zipfile

from support import EXAMPLE, ROOT, command

SMOOTH = command(EXAMPLE).stdout


def test_a_wheel_smooths_and_installs_the_extension_outside_the_checkout(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "*.egg-info"))
    pip = ["install", "--no-deps", "--no-index", "--no-build-isolation", "--target", site, source]
    assert command(*pip, script=["-m", "pip"]).returncode == 0
    shutil.rmtree(source)
    environment = os.environ | {"PYTHONPATH": str(site), "INKSCAPE_PROFILE_DIR": str(tmp_path)}
    options = {"script": [site / "bin/smooth-path"], "cwd": tmp_path, "env": environment}
    assert command(EXAMPLE, **options).stdout == SMOOTH
    assert command("--install", **options).returncode == 0
    folder = tmp_path / "extensions/smooth_path"
    assert sorted(os.listdir(folder)) == [
        "LICENSE",
        "smooth_path.inx",
        "smooth_path.py",
        "smooth_path_batch.inx",
        "splinecore",
    ]
    assert command(EXAMPLE, script=[folder / "smooth_path.py"], cwd=tmp_path).stdout == SMOOTH


def test_the_zip_holds_what_install_copies_and_installing_clears_old_modules(tmp_path):
    stale = tmp_path / "extensions/smooth_path/splinecore/old.py"
    stale.parent.mkdir(parents=True)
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
