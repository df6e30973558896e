"""Pictures of known shapes, and what their traces cover."""

from functools import lru_cache

import numpy as np
from PIL import ImageColor

from benchmarks import judge
from benchmarks.colours import area
from benchmarks.designs import oval, polygon
from benchmarks.pictures import layers_of, link, on_white, painted, saved
from splinecore import trace_picture

WHITE, NAVY, RED, GOLD, GREY = "#ffffff", "#17324d", "#d9302a", "#f2c230", "#808080"
SIZE = 90, 60
PLAIN = 'width="90" height="60"'


def box(left, top, width, height):
    return polygon(complex(left, top) + np.array([0, width, width + 1j * height, 1j * height]))


RING = oval(28.3 + 30.2j, 21) + oval(28.3 + 30.2j, 10)
WEDGE = polygon([40.4 + 9.3j, 84.2 + 18.6j, 55.7 + 52.1j])
LOGO = [(NAVY, RING), (RED, WEDGE)]  # the wedge overlaps the ring


@lru_cache(maxsize=None)
def logo():
    return on_white(painted(LOGO, *SIZE))


@lru_cache(maxsize=None)
def logo_png():
    return saved(logo())


def trace(picture, **options):
    """Return each path's fill and data, the lowest first."""
    return layers_of(trace_picture(picture, **options))


def covered(d):
    return area(judge.outlines(d), 0.1)


def segments(layers):
    return sum(judge.segments(judge.outlines(d)) for _, d in layers)


def assert_fills(layers, fills, within=0):
    """The layers have these colours and no others, in any order."""
    got, meant = (
        np.array([ImageColor.getrgb(fill) for fill in some])
        for some in ([fill for fill, _ in layers], fills)
    )
    apart = np.abs(got[:, None] - meant).max(axis=2)
    assert len(got) == len(meant) and (apart.min(axis=0) <= within).all(), [f for f, _ in layers]


def strays(layers, fill, d):
    """Return how far the path that is nearest in colour lies from this data."""
    rgb = np.array(ImageColor.getrgb(fill))
    _, found = min(layers, key=lambda layer: np.abs(rgb - ImageColor.getrgb(layer[0])).sum())
    return judge.distance(judge.outlines(found), judge.outlines(d), 0.05)


def image(attributes=PLAIN, href=None, name="p0"):
    return f'<image id="{name}" {attributes} xlink:href="{href or link(logo_png())}"/>'
