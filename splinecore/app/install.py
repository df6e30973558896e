"""The extension's files, copied into Inkscape's folder or packed in a zip."""

from __future__ import annotations

import io
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

from ..errors import InputError
from .files import replace_file
from .inx import ID, inx_files, write_manifests

FOLDER = "smooth_path"
_PACKAGE = Path(__file__).resolve().parent.parent


def _program_files() -> dict[str, bytes]:
    home = _PACKAGE.parent
    sources = [home / "smooth_path.py", *sorted(_PACKAGE.rglob("*.py"))]
    files = {path.relative_to(home).as_posix(): path.read_bytes() for path in sources}
    licences = [*home.glob("smooth_path-*.dist-info/licenses/LICENSE"), *home.glob("LICENSE")]
    if licences:
        files["LICENSE"] = licences[0].read_bytes()
    return files


def _user_folder() -> Path:
    """Ask Inkscape if it is on the PATH; otherwise take its usual place on this system."""
    if profile := os.environ.get("INKSCAPE_PROFILE_DIR"):
        return Path(profile)
    try:
        command = ["inkscape", "--user-data-directory"]
        answer = subprocess.run(command, capture_output=True, timeout=60, check=True)
        # Inkscape prints UTF-8 whatever the code page, and so are file names on Windows to Python.
        return Path(os.fsdecode(answer.stdout.strip().splitlines()[-1]))
    except (OSError, subprocess.SubprocessError, IndexError):
        pass
    if sys.platform == "win32":
        return Path(os.environ["APPDATA"], "inkscape")
    if sys.platform == "darwin":
        return Path.home() / "Library/Application Support/org.inkscape.Inkscape/config/inkscape"
    return Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "inkscape")


def _rivals(target: Path) -> list[Path]:
    """Return the manifests of copies that were unpacked under another name."""
    found = [*target.parent.glob("smooth_path*.inx"), *target.parent.glob("*/smooth_path*.inx")]
    others = sorted(file for file in found if file.parent != target and os.access(file, os.R_OK))
    return [file for file in others if f"<id>{ID}".encode() in file.read_bytes()]


def install(extensions: str) -> str:
    target = (Path(extensions) if extensions else _user_folder() / "extensions") / FOLDER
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
    lines = [f"Installed in {target}"]
    lines += [f"Another copy would hide parts of the menu: remove {o}" for o in _rivals(target)]
    return "\n".join([*lines, "Restart Inkscape, and find Extensions > Modify Path > Smooth Path."])


def write_zip(name: str) -> str:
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
