"""A dialog's messages name its fields, and never a flag."""

import os

import numpy as np
import pytest
from dialogs import arguments, extension, params, script
from support import ZIGZAG, paths, polyline, svg

from splinecore.app.dialog import DialogWords
from splinecore.app.menu import JOBS, MAIN
from splinecore.options import OPTIONS

MARKED = svg(f'<path id="p0" marker-mid="url(#m)" d="{ZIGZAG}"/>')
LINES = paths("M0 0L9 9M9 9L20 0")
LONG = paths(polyline(np.column_stack([np.arange(40), np.arange(40) % 2])))


@pytest.mark.parametrize(
    ("job", "values", "source", "words"),
    [
        (MAIN, {"method": "bspline", "knots": "junk"}, LONG, "“Joins (knots)” must be"),
        (MAIN, {"method": "lagrange"}, LONG, "(Lagrange)” takes 30 at most; try “Like a bent"),
        (MAIN, {"hull": "true"}, MARKED, "“Wrap the outermost nodes” would drop"),
        (
            MAIN,
            {},
            paths("M0 0Q9 9 20 0T40 0"),
            "with Clean Up, or draw them anew with “Existing curves: Replace them”",
        ),
        ("fewer-nodes", {}, LINES, "with “Join ends within”.\n"),
        ("round-corners", {}, LINES, "with “Join ends within” in Clean Up.\n"),
        ("round-corners", {}, MARKED, "Round Corners would move them"),
    ],
)
def test_a_message_uses_the_dialogs_words(job, values, source, words):
    done = extension(*arguments(job, **values), "--id=p0", "--id=x", input=source)
    said = done.stderr.decode()
    assert words in said
    assert "--" not in said


@pytest.mark.parametrize("job", JOBS)
def test_every_option_is_named_by_the_label_that_the_dialog_shows(job):
    shown = {name.replace(JOBS[job].prefix, ""): p for name, p in params(job).items()}
    for name, option in OPTIONS.items():
        said = DialogWords(JOBS[job]).option(name)
        assert "--" not in said
        if option.flag in shown:
            assert shown[option.flag].get("gui-text").startswith(said.strip("“”"))


def test_a_users_text_stays_as_it_is():
    source = MARKED.replace(b"p0", b"try fit --hull")
    said = extension(*arguments(MAIN, hull="true"), "--id=try fit --hull", input=source).stderr
    assert said.startswith(b"Skipped path 'try fit --hull': ")


def test_a_batchs_log_keeps_the_flags(tmp_path):
    options = {"SMOOTH_PATH_OPTIONS": "--knots=junk", "SMOOTH_PATH_LOG": str(tmp_path / "log")}
    script("--inkscape=batch", input=LONG, env={**os.environ, **options})
    assert "--knots must" in (tmp_path / "log").read_text()
