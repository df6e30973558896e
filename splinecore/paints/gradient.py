"""A fill with a linear or a radial gradient."""

from __future__ import annotations

from typing import Any, NamedTuple, Sequence

from ..geometry.ragged import Array
from .flat import hex_of


class Gradient(NamedTuple):
    """It is given in the path's own units, and so moves with the path."""

    start: complex  # where the offset is 0
    along: complex  # the way from there to where it is 1
    across: complex | None  # the other half axis of a radial gradient's ellipse
    offsets: Array  # (stops,) from 0 to 1
    rgba: Array  # (stops, 4) from 0 to 255

    @property
    def colours(self) -> Sequence[str]:
        return [hex_of(stop) for stop in self.rgba]

    def moved(self, matrix: Sequence[float]) -> Gradient:
        """Return it as it lies after a transform, which may stretch it more one way."""
        x, y, shift = (complex(*matrix[first : first + 2]) for first in (0, 2, 4))
        ways = self.start, self.along, self.across or 1j * self.along
        start, along, across = (way.real * x + way.imag * y for way in ways)
        if self.across is None:  # its way has to stay square to its lines of one colour
            return self._replace(start=start + shift, along=1j * across * (along / across).imag)
        return self._replace(start=start + shift, along=along, across=across)

    def _geometry(self) -> tuple[str, dict[str, str]]:
        def spelled(names: str, *values: float) -> dict[str, str]:
            return {name: f"{value:.7g}" for name, value in zip(names.split(), values)}

        start, end, radius = self.start, self.start + self.along, abs(self.along)
        if self.across is None:
            return "linearGradient", spelled(
                "x1 y1 x2 y2", start.real, start.imag, end.real, end.imag
            )
        axes = self.along / radius, self.across / radius, start
        matrix = " ".join(f"{axis.real:.7g} {axis.imag:.7g}" for axis in axes)
        circle = spelled("cx cy r", 0, 0, radius)
        return "radialGradient", {**circle, "gradientTransform": f"matrix({matrix})"}

    def put_on(self, path: Any, document: Any) -> None:
        def added(parent: Any, tag: str, **values: str) -> Any:
            parent.append(parent.makeelement(document.namespace + tag, values))
            return parent[-1]

        if (defs := document.root.find(document.namespace + "defs")) is None:
            defs = added(document.root, "defs")
        name, (tag, geometry) = document.fresh_id(f"{path.get('id')}-gradient"), self._geometry()
        gradient = added(defs, tag, id=name, gradientUnits="userSpaceOnUse", **geometry)
        for offset, rgba in zip(self.offsets, self.rgba):
            style = f"stop-color:{hex_of(rgba)};stop-opacity:{rgba[3] / 255:.3g}"
            added(gradient, "stop", offset=f"{offset:.4g}", style=style)
        path.set("fill", f"url(#{name})")
        path.set("style", f"fill:url(#{name});fill-opacity:1;stroke:none;marker:none")
