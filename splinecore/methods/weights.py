"""The weights of the rational methods."""

from __future__ import annotations

import numpy as np

from ..geometry.ragged import Array
from ..options import Settings


def is_rational(settings: Settings) -> bool:
    return len(set(settings.weights)) > 1


def node_weights(numbers: Array, settings: Settings) -> Array | None:
    """Return the weights of the nodes with these numbers; None if they make no difference."""
    if not is_rational(settings):
        return None
    weights = np.array(settings.weights)
    return (weights / weights.max())[numbers % len(weights)]
