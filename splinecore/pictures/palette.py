"""The paints that a user asks for: all that the picture shows, flat ones, a count or a list."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry.graphs import components
from ..geometry.ragged import Array
from ..options import Settings
from ..paints.flat import Flat
from ..paints.gradient import Gradient
from .exposure import Exposure, exposed, reduced
from .pixels import from_premultiplied, length, points_of, to_rgba
from .ramps import Ramp, colours_at
from .raster import Raster
from .reading import Reading
from .regions import OUTSIDE, Regions
from .shares import Shares, nearest_paint, unmix


class Painting(NamedTuple):
    picture: Exposure
    ramps: list[Ramp]
    shares: Shares
    is_poster: bool = False

    def usual_colours(self) -> Array:
        """Return each paint's (paints, 4) mean colour where it lies."""
        colours = np.array([ramp.colours.mean(axis=1) for ramp in self.ramps])
        for number, ramp in enumerate(self.ramps):
            if not ramp.is_flat and len(where := np.flatnonzero(self.shares.paint[0] == number)):
                some = where[:: 1 + len(where) // 2000]
                colours[number] = ramp.at(points_of(some, self.shares.paint.shape[2])).mean(axis=1)
        return colours

    def paint(self, number: int) -> Flat | Gradient:
        ramp = self.ramps[number]
        rgba = to_rgba(ramp.colours.T / self.picture.trust)
        if ramp.is_flat:
            return Flat(rgba[0])
        # A stop that can hardly be seen has no hue of its own.
        seen = rgba[:, 3] >= rgba[:, 3].max() / 8
        for channel in rgba.T[:3]:
            channel[:] = np.interp(ramp.stops, ramp.stops[seen], channel[seen])
        start, along, across = ramp.axes()
        offsets = ramp.stops - ramp.stops[0] * (across is None)
        return Gradient(start, along, across, offsets / offsets[-1], rgba)

    def left_out(self, settings: Settings, regions: Regions) -> int:
        return -1


def chosen(raster: Raster, settings: Settings) -> Painting:
    picture = exposed(raster)
    reading = Reading(picture)
    ramps = [ramp._replace(colours=np.array([picture.snapped(c) for c in ramp.colours.T]).T) for ramp in reading.ramps]
    return Painting(picture, ramps, reading.shares)
