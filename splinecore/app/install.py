"""The extension's files, copied into Inkscape's folder or packed in a zip."""

from __future__ import annotations

import fnmatch
import io
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

from ..errors import InputError
from .files import refuse_other_format, replace_file
from .inx import ID, inx_files, write_manifests

FOLDER = "smooth_path"
_PACKAGE = Path(__file__).resolve().parent.parent
_GUESSED = (
    "That folder is a guess, as no Inkscape could be asked. If Edit > Preferences > System shows"
    " another for User extensions, name that one after --install."
)


def _program_files() -> dict[str, bytes]:
    home = _PACKAGE.parent
    package = (file for suffix in ("py", "json", "npz") for file in _PACKAGE.rglob(f"*.{suffix}"))
    sources = [home / "smooth_path.py", *sorted(package)]
    files = {path.relative_to(home).as_posix(): path.read_bytes() for path in sources}
    licences = [*home.glob("smooth_path-*.dist-info/**/LICENSE"), *home.glob("LICENSE")]
    if licences:
        files["LICENSE"] = licences[0].read_bytes()
    return files


def _named_folder() -> Path | None:
    """Return the user's folder, if the environment or an Inkscape on the PATH names it."""
    if profile := os.environ.get("INKSCAPE_PROFILE_DIR"):
        return Path(profile)
    try:
        command = ["inkscape", "--user-data-directory"]
        answer = subprocess.run(command, capture_output=True, timeout=60, check=True)
        # Inkscape prints UTF-8 whatever the code page, and so are file names on Windows to Python.
        return Path(os.fsdecode(answer.stdout.strip().splitlines()[-1]))
    except (OSError, subprocess.SubprocessError, IndexError):
        return None


def _last_used(folder: Path) -> float:
    """Inkscape saves its preferences whenever it closes. 0 if it never has."""
    preferences = folder / "preferences.xml"
    return preferences.stat().st_mtime if preferences.exists() else 0


def _guessed_folder() -> Path:
    """Return its usual place on this system; on Linux, that of the Inkscape last used."""
    if sys.platform == "win32":
        return Path(os.environ["APPDATA"], "inkscape")
    if sys.platform == "darwin":
        return Path.home() / "Library/Application Support/org.inkscape.Inkscape/config/inkscape"
    usual = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "inkscape")
    flatpak = Path.home() / ".var/app/org.inkscape.Inkscape"
    return max(flatpak / "config/inkscape", usual, key=_last_used) if flatpak.is_dir() else usual


def _other_copies(target: Path) -> list[Path]:
    """Return their main manifests. Inkscape finds them at any depth, and through links."""
    found, seen = [], set()
    for folder, inner, names in os.walk(target.parent, followlinks=True):
        if (real := Path(folder).resolve()) in seen or real == target.resolve():
            inner.clear()
            continue
        seen.add(real)
        found += [Path(folder, name) for name in fnmatch.filter(names, "smooth_path*.inx")]
    readable = (file for file in sorted(found) if os.access(file, os.R_OK))
    return [file for file in readable if f"<id>{ID}".encode() in file.read_bytes()]


def install(extensions: str) -> str:
    named = Path(extensions) if extensions else _named_folder()
    target = (named or _guessed_folder()) / ("" if extensions else "extensions") / FOLDER
    if target.resolve() == _PACKAGE.parent or (target / ".git").exists():
        raise InputError(f"{target} is a working copy of Smooth Path, so it was left as it is")
    files = _program_files()
    try:
        shutil.rmtree(target / _PACKAGE.name, ignore_errors=True)  # an older release's modules
        for name, data in files.items():
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            (target / name).write_bytes(data)
        write_manifests(target)
    except OSError as error:
        raise InputError(f"cannot install into {target}: {error.strerror}") from None
    lines = [f"Installed in {target}", *[_GUESSED] * (named is None)]
    for other in _other_copies(target):
        lines.append(f"Another copy would hide parts of the menu: remove {other} with its files.")
    return "\n".join([*lines, "Restart Inkscape, and find Extensions > Modify Path > Smooth Path."])


def write_zip(name: str) -> str:
    refuse_other_format(name, "a zip archive", ".zip")
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path, data in {**_program_files(), **inx_files()}.items():
            entry = zipfile.ZipInfo(f"{FOLDER}/{path}")
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    try:
        replace_file(name, packed.getvalue())
    except OSError as error:
        raise InputError(f"cannot write {name!r}: {error.strerror}") from None
    return f"Wrote {name}\nUnpack it into Inkscape's user extensions folder."
