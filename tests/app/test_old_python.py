"""A Python that is too old gets one sentence. Real ones are tried too, where there are any."""

import ast
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import EXAMPLE, ROOT

from splinecore.public.version import python_fault

PYENV = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
PRETEND = "import sys; sys.version_info = (3, 7, 0)\n"
SCRIPT = "import runpy; runpy.run_path('smooth_path.py', run_name='__main__')"
MODULE = "import runpy; runpy.run_module('splinecore', run_name='__main__')"
BEFORE_THE_CHECK = ["smooth_path.py"] + [
    f"splinecore/{name}.py" for name in ("__init__", "__main__", "errors", "public/version")
]


@pytest.fixture(params=["pretended 3.7", "3.6", "3.7"])
def run(request):
    version, python, prelude = request.param[-3:], sys.executable, PRETEND
    if version == request.param:
        found = [*PYENV.glob(f"versions/{version}.*/bin/python")]
        found += filter(None, [shutil.which(f"python{version}", path=os.defpath)])
        python, prelude = found[0] if found else pytest.skip(f"needs Python {version}"), ""

    def run(code, *args, **environment):
        done = subprocess.run(
            [python, "-B", "-c", prelude + code, *args],
            cwd=ROOT,
            env={**os.environ, **environment},
            capture_output=True,
            text=True,
            timeout=60,
        )
        assert (done.returncode, done.stdout) == (1, "")
        return done.stderr

    return run


def test_a_dialog_says_which_inkscape_to_install(run):
    (line,) = run(SCRIPT, "--inkscape=dialog", "--job=clean-up", EXAMPLE).splitlines()
    assert "needs Python 3.8 or newer" in line
    assert "install the newest Inkscape" in line


def test_a_batch_only_logs_it(run, tmp_path):
    log = tmp_path / "log"
    assert run(SCRIPT, "--inkscape=batch", EXAMPLE, SMOOTH_PATH_LOG=str(log)) == ""
    (line,) = log.read_text().splitlines()
    assert "needs Python 3.8 or newer" in line


@pytest.mark.parametrize("code", [SCRIPT, MODULE], ids=["script", "module"])
def test_the_commands_say_so_too(run, code):
    (line,) = run(code, EXAMPLE).splitlines()
    assert "needs Python 3.8 or newer" in line


def test_the_library_raises_an_import_error(run):
    last = run("import splinecore; splinecore.__getattr__('smooth')").splitlines()[-1]
    assert last.startswith("ImportError: Smooth Path needs Python 3.8")


def test_the_python_of_inkscapes_linux_download_is_new_enough(monkeypatch):
    monkeypatch.setattr(sys, "version_info", (3, 8, 0))
    assert python_fault(in_inkscape=True) == ""


@pytest.mark.parametrize("name", BEFORE_THE_CHECK)
def test_what_loads_before_the_check_is_readable_by_python_3_6(name):
    text = (ROOT / name).read_text(encoding="utf-8")
    ast.parse(text, feature_version=(3, 6))
    assert "__future__" not in text
