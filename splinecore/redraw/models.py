"""The decisions that were fitted to the wide benchmark, by `python -m benchmarks.wide.fitting`.

Each is the mean of one or more small networks, and the function that asks it names the evidence.
Whoever changes any evidence has to fit the models again, and a test fails until they have.
"""

from __future__ import annotations

import json
from functools import lru_cache
from pathlib import Path
from typing import Dict

import numpy as np

from ..geometry.plane import clip
from ..geometry.ragged import Array

Evidence = Dict[str, Array]  # each has one or more rows, with a column for each case

FILE = Path(__file__).with_name("models.json")
_STEP = 2.0**-10  # of an answer, so that the rounding of a product cannot depend on the batch
_AT_ONCE = 1 << 12  # cases, whose layers then fit the processor's cache


@lru_cache(maxsize=None)
def fitted() -> dict[str, list[Array]]:
    """Return for each model the range of its evidence, and its layers, each with its bias last."""
    models = json.loads(FILE.read_text(encoding="ascii"))["models"]
    return {name: [np.array(part) for part in parts] for name, parts in models.items()}


def rows_of(evidence: Evidence) -> Array:
    """The first item has one row, and so shows how the cases are laid out."""
    first = next(iter(evidence.values()))
    return np.concatenate(
        [x.reshape(len(x) if x.ndim > first.ndim else 1, first.size) for x in evidence.values()]
    )


def decide(name: str, evidence: Evidence) -> Array:
    """Return (answers, cases). Evidence beyond all that the model has seen counts as the utmost."""
    (low, high), *layers = fitted()[name]
    answers, rows = [], rows_of(evidence)
    for first in range(0, rows.shape[1] + 1, _AT_ONCE):
        x = rows[:, first : first + _AT_ONCE] - low[:, None]
        x = clip(x * (2 / (high - low))[:, None], 0, 2) - 1
        for layer in layers:
            answer = layer[..., :-1] @ x + layer[..., -1:]
            x = np.maximum(answer, 0)
        answers.append(answer.mean(axis=0))
    return np.rint(np.concatenate(answers, axis=1) / _STEP) * _STEP
