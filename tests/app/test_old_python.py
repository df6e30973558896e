"""A Python that is too old gets one sentence. Real ones are tried too, where there are any."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import EXAMPLE, ROOT

PYENV = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
PRETEND = "import sys; sys.version_info = (3, 9, 0)\n"
SCRIPT = "import runpy; runpy.run_path('smooth_path.py', run_name='__main__')"
MODULE = "import runpy; runpy.run_module('splinecore', run_name='__main__')"


@pytest.fixture(params=["pretended 3.9", "3.7", "3.8", "3.9"])
def run(request):
    version, python, prelude = request.param[-3:], sys.executable, PRETEND
    if version == request.param:
        found = [*PYENV.glob(f"versions/{version}.*/bin/python")]
        found += filter(None, [shutil.which(f"python{version}", path=os.defpath)])
        python, prelude = found[0] if found else pytest.skip(f"needs Python {version}"), ""

    def run(code, *args, **environment):
        done = subprocess.run(
            [python, "-B", "-c", prelude + code, *args], cwd=ROOT, env=os.environ | environment,
            capture_output=True, text=True, timeout=60, check=False,
        )  # fmt: skip
        assert (done.returncode, done.stdout) == (1, "")
        return done.stderr

    return run


def test_a_dialog_says_which_inkscape_to_install(run):
    (line,) = run(SCRIPT, "--inkscape=dialog", "--job=clean-up", EXAMPLE).splitlines()
    assert "needs Python 3.10 or newer" in line
    assert "install Inkscape 1.4" in line


def test_a_batch_only_logs_it(run, tmp_path):
    log = tmp_path / "log"
    assert run(SCRIPT, "--inkscape=batch", EXAMPLE, SMOOTH_PATH_LOG=str(log)) == ""
    (line,) = log.read_text().splitlines()
    assert "needs Python 3.10 or newer" in line


@pytest.mark.parametrize("code", [SCRIPT, MODULE], ids=["script", "module"])
def test_the_commands_say_so_too(run, code):
    (line,) = run(code, EXAMPLE).splitlines()
    assert "needs Python 3.10 or newer" in line


def test_the_library_raises_an_import_error(run):
    last = run("import splinecore; splinecore.smooth").splitlines()[-1]
    assert last.startswith("ImportError: Smooth Path needs Python 3.10")
