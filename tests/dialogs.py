"""The menu's dialogs, played without Inkscape from what their manifests say."""

import io
import subprocess
import tempfile
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from lxml import etree
from support import ROOT, Result, command

import smooth_path
from splinecore.app.dialog import read_dialog
from splinecore.app.menu import JOBS, MAIN


def script(*args, **options):
    return command(*args, script=["smooth_path.py"], **options)


def extension(*args, input):
    """Run the script in this process, on a file as Inkscape does."""
    with tempfile.TemporaryDirectory() as folder, redirect_stderr(io.StringIO()) as err:
        source, result = Path(folder, "in.svg"), Path(folder, "out.svg")
        source.write_bytes(input)
        with result.open("w") as out, redirect_stdout(out):
            status = smooth_path.main([*args, str(source)])
        return subprocess.CompletedProcess(
            args, status, result.read_bytes(), err.getvalue().encode()
        )


def manifest(job):
    return etree.parse(str(ROOT / ("smooth_path.inx" if job == MAIN else f"menu/{job}.inx")))


def params(job):
    return {p.get("name"): p for p in manifest(job).iter("{*}param")}


def arguments(job, **values):
    """Return what Inkscape passes: every field of every tab, unless it is empty."""
    starts = {
        name: p[0].get("value") or p[0].get("name") if len(p) else p.text
        for name, p in params(job).items()
    }
    values = {JOBS[job].prefix + name.replace("_", "-"): value for name, value in values.items()}
    assert values.keys() <= starts.keys()
    return [
        f"--{name}={value}" for name, value in {**starts, **values}.items() if value is not None
    ]


def settings(job, **values):
    return read_dialog(arguments(job, **values))[0]


def dialog(job, source, name="p0", *selection, **values):
    done = extension(*arguments(job, **values), f"--id={name}", *selection, input=source)
    assert done.returncode == 0, done.stderr
    return Result(done.stdout or source, done.stderr.decode())
