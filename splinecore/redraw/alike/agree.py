"""The one way in which parts are made alike: near values become one, if that costs little."""

from typing import NamedTuple

import numpy as np

from ...geometry.ragged import Array
from .limits import ALIKE, SHARED_WEAR

MOST_ROUNDS = 64  # each merges about a third of what is left to merge


class Agreed(NamedTuple):
    values: Array
    label: Array  # the same for values that became one, and rising with the group and the value


def evidence(length: Array) -> Array:
    """Return how firmly an edge of this length holds its place."""
    return length / (1 + length / SHARED_WEAR)


def agree(values: Array, weights: Array, group: Array) -> Agreed:
    """Merge neighbours within each group, the cheapest first.

    Moving a value by d costs weight × d². Two sets merge if a typical member of each could,
    as every member saves its number.
    """
    order = np.lexsort((values, group))
    value, weight, group = values[order], weights[order], group[order]
    count, label = np.ones(len(order)), np.arange(len(order))
    for _ in range(MOST_ROUNDS):
        looseness = count / weight
        cost = np.diff(value) ** 2 / (looseness[:-1] + looseness[1:])
        cost[(np.diff(group) != 0) | ~(cost <= ALIKE)] = np.inf
        # Among equal costs every other pair goes first, or a long run would take a round each.
        odd = (np.arange(len(cost)) - np.searchsorted(group, group[:-1])) % 2 == 1
        rival = np.minimum(np.append(np.inf, cost[:-1]), np.append(cost[1:], np.inf))[: len(cost)]
        first = np.flatnonzero(np.where(odd, cost < rival, cost <= rival) & (cost < np.inf))
        if not len(first):
            break
        weight[first] += weight[first + 1]
        value[first] += (value[first + 1] - value[first]) * (weight[first + 1] / weight[first])
        count[first] += count[first + 1]
        kept = np.ones(len(value), bool)
        kept[first + 1] = False
        value, weight, count, group = value[kept], weight[kept], count[kept], group[kept]
        label = (np.cumsum(kept) - 1)[label]
    label = label[np.argsort(order)]
    return Agreed(value[label], label)
