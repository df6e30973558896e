"""A fill of one colour."""

from __future__ import annotations

from typing import Any, NamedTuple, Sequence

from ..geometry.ragged import Array


def hex_of(rgba: Array) -> str:
    return "#{:02x}{:02x}{:02x}".format(*rgba[:3])


class Flat(NamedTuple):
    rgba: Array  # from 0 to 255

    @property
    def colours(self) -> Sequence[str]:
        return [hex_of(self.rgba)]

    def moved(self, matrix: Sequence[float]) -> Flat:
        return self

    def put_on(self, path: Any, document: Any) -> None:
        # Nothing that a layer or a style sheet says of paths may give it another look.
        colour, opacity = hex_of(self.rgba), f"{self.rgba[3] / 255:.3g}"
        path.set("fill", colour)
        path.set("style", f"fill:{colour};fill-opacity:{opacity};stroke:none;marker:none")
