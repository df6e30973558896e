"""The evidence that each model gets from a few seeded drawings.

It is stored with the models, so that a test can tell when they no longer get what they learned.
"""

from __future__ import annotations

from collections import defaultdict
from contextlib import ExitStack
from unittest.mock import patch

import numpy as np

from splinecore import smooth_svg
from splinecore.redraw import corners, denoise, lines, models
from splinecore.redraw.wear import chords, measure, reading
from splinecore.svg.pathdata.reader import read_paths

from .. import designs, wear

_ROUNDING = 0.01  # it may flip a few decisions, whose outcome is evidence for the next model
_ASKING = corners, denoise, lines, chords, measure, reading


def evidence() -> dict[str, dict[str, list[float]]]:
    """Return for each model the mean of each row of its evidence, by name."""
    seen: dict[str, dict[str, list]] = defaultdict(lambda: defaultdict(list))

    def decide(model: str, given: models.Evidence) -> np.ndarray:
        if cases := next(iter(given.values())).size:
            for name, rows in given.items():
                seen[model][name].append(rows.reshape(-1, cases))
        return models.decide(model, given)

    art = designs.designs(12, seed=11)
    kinds = "coarse", "pixels", "scanned", "penned", "quadratic"
    with ExitStack() as stack:
        for module in _ASKING:
            stack.enter_context(patch.object(module, "decide", decide))
        for data in (art, designs.finished(9), *(wear.worn(art, kind) for kind in kinds)):
            smooth_svg(designs.svg(data).encode(), "redraw", shared_borders=False)
    return {
        model: {
            name: np.hstack(rows).mean(axis=1).round(4).tolist() for name, rows in named.items()
        }
        for model, named in seen.items()
    }


def rows_of_any_wear() -> int:
    read = measure.read(*read_paths([designs.oval(0, 50)])[:2])
    return len(models.rows_of(read.of_any_wear(read.grain())))


def moved(stored: dict, now: dict) -> list[str]:
    """Name the evidence that differs by more than another numpy's rounding can explain."""
    return [
        f"{model}: {name}"
        for model, named in now.items()
        for name, means in named.items()
        if not np.allclose(means, stored[model][name], rtol=0, atol=_ROUNDING)
    ]
