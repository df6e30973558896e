"""What a new shape is painted with. Each kind of paint is one file here, with one such class."""

from __future__ import annotations

from typing import Any, Protocol, Sequence


class Paint(Protocol):
    def put_on(self, path: Any, document: Any) -> None:
        """Set the path's style, and add to the document whatever that refers to."""

    @property
    def colours(self) -> Sequence[str]:
        """Its colours, for the report. The first also names the path."""
