"""Index arithmetic for groups of unequal size that lie end to end in one array.

`counts` has one size per group. `starts` has each group's first index, and then the total.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

Array = np.ndarray


def offsets(counts: Array) -> Array:
    """Return `starts` for these counts."""
    starts = np.zeros(len(counts) + 1, np.intp)
    np.add.accumulate(counts, dtype=np.intp, out=starts[1:])
    return starts


def owners(counts: Array) -> Array:
    """Return each item's group."""
    return np.arange(len(counts)).repeat(counts)


def starts_of(groups: Array) -> Array:
    """Return `starts` for items that lie group by group, given each item's group."""
    return np.append(np.flatnonzero(np.diff(groups, prepend=-1)), len(groups))


def ranges(firsts: Array | int, counts: Array) -> Array:
    """Return first, first + 1, ... for each group, end to end."""
    starts = offsets(counts)
    return np.arange(starts[-1]) + (firsts - starts[:-1]).repeat(counts)


def neighbours(starts: Array, closed: Array) -> tuple[Array, Array]:
    """Return each item's previous and next item. Closed groups wrap; an open end gives itself."""
    first, last = starts[:-1], starts[1:] - 1
    before, after = np.arange(-1, starts[-1] - 1), np.arange(1, starts[-1] + 1)
    before[first] = np.where(closed, last, first)
    after[last] = np.where(closed, first, last)
    return before, after


def count_true(mask: Array, starts: Array) -> Array:
    """Return how many items of each group are set."""
    passed = mask.ravel().nonzero()[0].searchsorted(starts)
    return passed[1:] - passed[:-1]


def first_true(mask: Array, starts: Array) -> Array:
    """Return the index of each group's first set item, or of its first item if none is set."""
    hits = np.concatenate([mask.nonzero()[0], starts[-1:]])
    found = hits[hits.searchsorted(starts[:-1])]
    return np.where(found < starts[1:], found, starts[:-1])


def rotation(mask: Array, starts: Array, closed: Array) -> Array:
    """Return the order of the items once closed groups start at their first marked one."""
    first = starts[:-1]
    shift = np.where(closed, first_true(mask, starts) - first, 0)
    firsts = np.column_stack([first + shift, first]).ravel()
    return ranges(firsts, np.column_stack([starts[1:] - first - shift, shift]).ravel())


def argmax(values: Array, starts: Array) -> Array:
    """Return the index of each group's first largest value. No group may be empty."""
    tops = np.maximum.reduceat(values, starts[:-1])
    return first_true(values == tops.repeat(starts[1:] - starts[:-1]), starts)


def argmin_by(groups: Array, values: Array) -> Array:
    """Return the index of each group's first least value. The items may lie in any order."""
    order = np.lexsort((values, groups))
    return order[np.diff(groups[order], prepend=-1) != 0]


def slices(counts: Array, limit: int) -> Iterator[slice]:
    """Yield consecutive groups, about `limit` items at a time, to bound temporary memory."""
    ends = np.cumsum(counts)
    first = 0
    while first < len(counts):
        last = max(first + 1, int(np.searchsorted(ends, ends[first] - counts[first] + limit)))
        yield slice(first, last)
        first = last


def windows(firsts: Array, size: int) -> Array:
    """Return (size, len(firsts)) indices: each column counts up from its first."""
    return firsts + np.arange(size)[:, None]


def quotient(values: Array, divisor: Array | int) -> Array:
    """Return values // divisor. With AVX-512, numpy 1.24 on i386 gets the operator itself wrong."""
    return np.divmod(values, divisor)[0]


def share(mask: Array, starts: Array) -> Array:
    return count_true(mask, starts) / np.maximum(np.diff(starts), 1)


def quantile(values: Array, mask: Array, starts: Array, rank: float) -> Array:
    """Return a quantile of each group's marked values, none negative; zero if it has none."""
    counts = count_true(mask, starts)
    # Positive floats sort as their bits do, so one sort of whole numbers orders every group.
    bits = (values[mask].view(np.int64) >> 25) + (owners(counts).astype(np.int64) << 38)
    bits = np.append(np.sort(bits), 0)[offsets(counts)[:-1] + (counts * rank).astype(int)]
    return ((bits & ((1 << 38) - 1)) << 25).view(float) * (counts > 0)


def distinct(*values: Array) -> Array:
    """Return all these values, ascending and once each. `np.unique` would load `numpy.ma`."""
    ordered = np.sort(np.concatenate(values, axis=None))
    return np.append(ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]])


def among(values: Array, others: Array) -> Array:
    """Mark the values that the others have too."""
    if not len(ordered := np.sort(others, axis=None)):
        return np.zeros(values.shape, bool)
    return ordered.take(ordered.searchsorted(values), mode="clip") == values


def without(values: Array, others: Array) -> Array:
    """Return the distinct values that the others do not have."""
    return distinct(values[~among(values, others)])


def distinct_pairs(first: Array, second: Array) -> tuple[Array, Array, Array]:
    """Return each pair once, in order, and its count. numpy 1.17's `unique` fails on no pairs."""
    order = np.lexsort((second, first))
    first, second = first[order], second[order]
    is_new = np.ones(len(order), bool)
    is_new[1:] = (first[1:] != first[:-1]) | (second[1:] != second[:-1])
    return first[is_new], second[is_new], np.diff(np.append(np.flatnonzero(is_new), len(order)))
