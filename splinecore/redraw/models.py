"""The decisions that were fitted to the wide benchmark, by `python -m benchmarks.wide.fitting`.

Each is a small network. Its evidence is a list of arrays, which the function that asks for the
decision describes. Whoever changes such a list has to fit the models again.
"""

from __future__ import annotations

import json
from functools import lru_cache
from pathlib import Path
from typing import Sequence

import numpy as np

from ..geometry.plane import clip
from ..geometry.ragged import Array

FILE = Path(__file__).with_name("models.json")
_STEP = 2.0**-10  # of an answer, so that the rounding of a product cannot depend on the batch
_AT_ONCE = 1 << 12  # cases, whose layers then fit the processor's cache


@lru_cache(maxsize=None)
def fitted() -> dict[str, list[Array]]:
    """Return for each model the range of its evidence, and its layers, each with its bias last."""
    models = json.loads(FILE.read_text(encoding="ascii"))
    return {name: [np.array(part) for part in parts] for name, parts in models.items()}


def answers_of(model: list[Array], evidence: Sequence[Array]) -> Array:
    """Return (answers, cases). Evidence beyond all that the model has seen counts as the utmost."""
    (low, high), *layers = model
    cases, answers = np.array(evidence, float), []
    for first in range(0, cases.shape[1] + 1, _AT_ONCE):
        x = cases[:, first : first + _AT_ONCE] - low[:, None]
        x = clip(x * (2 / (high - low))[:, None], 0, 2) - 1
        for layer in layers:
            answer = layer[:, :-1] @ x + layer[:, -1:]
            x = np.maximum(answer, 0)
        answers.append(answer)
    return np.rint(np.concatenate(answers, axis=1) / _STEP) * _STEP


def decide(name: str, evidence: Sequence[Array]) -> Array:
    return answers_of(fitted()[name], evidence)
