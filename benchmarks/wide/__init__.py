"""The wide benchmark: real outlines of many kinds and sizes, worn down and asked back.

One half fits the models of `redraw`, and the other judges them. docs/benchmarks.md has the recipe.
"""

import os

# The work is shared out among processes, and the sums of threads would depend on their number.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

from pathlib import Path

from splinecore.redraw import models


def use_models(file: Path) -> None:
    models.FILE = file
    models.fitted.cache_clear()
