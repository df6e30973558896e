"""The order of cascade layers."""

from __future__ import annotations

UNLAYERED = 0


class Layers:
    """A tree of numbered layers. Each is stronger than those in it, and than its elder siblings."""

    def __init__(self) -> None:
        self._inner: list[dict[object, int]] = [{}]

    def declare(self, outer: int, name: str) -> int:
        """Return the layer of this dotted name. No name makes a layer of its own."""
        for part in name.split("."):
            outer = self._inner[outer].setdefault(part.strip() or object(), len(self._inner))
            if outer == len(self._inner):
                self._inner.append({})
        return outer

    def strengths(self) -> dict[int, int]:
        """Zero for the styles that are in no layer, and less for each layer."""
        strongest_first, stack = [], [UNLAYERED]
        while stack:
            strongest_first.append(stack.pop())
            stack += self._inner[strongest_first[-1]].values()
        return {layer: -place for place, layer in enumerate(strongest_first)}
