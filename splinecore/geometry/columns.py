"""Records of parallel arrays, like the columns of a table."""

from __future__ import annotations

from operator import itemgetter
from typing import Any, TypeVar

import numpy as np

from .ragged import Array

_Self = TypeVar("_Self", bound="Columns")


class Columns(tuple):
    """A named tuple that is indexed, joined and changed in all its columns at once.

    A subclass names its columns by annotations. A column may itself be such a record.
    """

    def __init_subclass__(cls) -> None:
        for number, name in enumerate(cls.__annotations__):
            setattr(cls, name, property(itemgetter(number)))

    def __new__(cls: type[_Self], *columns: Any) -> _Self:
        return super().__new__(cls, columns)

    def _replace(self: _Self, **columns: Any) -> _Self:
        return type(self)(*{**dict(zip(type(self).__annotations__, self)), **columns}.values())

    def take(self: _Self, index: Array | slice) -> _Self:
        return type(self)(*(c.take(index) if isinstance(c, Columns) else c[index] for c in self))

    def where(self: _Self, mask: Array, other: _Self) -> _Self:
        return type(self)(*(np.where(mask, a, b) for a, b in zip(self, other)))

    def replaced(self: _Self, index: Array, other: _Self) -> _Self:
        result = type(self)(*(column.copy() for column in self))
        for column, values in zip(result, other):
            column[index] = values
        return result

    def extended(self: _Self, *others: _Self) -> _Self:
        return type(self)(*map(np.concatenate, zip(self, *others)))
