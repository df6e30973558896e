"""The numbers by which symmetry is judged.

A slack is the distance within which two copies count as the same. For a worn path it is the grain,
which is the size of its noise. For a clean path it is the rounding error of its coordinates.
"""

from typing import NamedTuple


class Strictness(NamedTuple):
    """How far an outline may lie from its own image, in slacks."""

    usual: float  # the limit on the root mean square distance
    lasting: float  # the limit on the mean over several vertices, in which noise cancels out
    worst: float  # the limit at any one vertex
    corner: float  # the share by which the limits grow at the sharpest tip, where wear is worst
    # A single subpath is more easily symmetric by chance, so the next two tighten its limits.
    lone: float  # the factor on the limits for a subpath with at most twofold rotation
    small: float  # the radius, in slacks, below which the limits shrink in proportion
    most_turns: int  # the highest order of rotation that is tried
    circles: bool  # whether circles are examined too; worn ones are left to be redrawn as circles


WORN = Strictness(0.55, 1.5, 2.5, corner=1.2, lone=0.65, small=16, most_turns=12, circles=False)
EXACT = Strictness(1.0, 1.0, 1.0, corner=0.0, lone=1.0, small=1, most_turns=64, circles=True)

ROUNDED = 1 / 2000  # the slack of coordinates with four digits, as a share of the path's size
SLACK_TOLERANCES = 1 / 8  # the largest slack of a clean path, as a share of the tolerance
HARMONICS = 12  # the number of harmonics that are computed for every shape
MOST_HARMONICS = 64  # the number for a shape that is not round, yet shows none of the first ones
AUDIBLE = 0.5  # slacks: harmonic n may be noise if it is weaker than (2 + n) times this
TILT = 0.15  # slacks of error that may be added to make an axis level or diagonal
PARTNER = 2.0  # slacks by which the centroids, or the radii, of two copies may differ
MOST_PARTNERS = 32  # the most subpaths that each is compared with, which bounds the work
BESIDE = 1.2  # slacks: a node this near to an axis belongs on it
SLIDE = 2.5  # slacks that a corner may go along its edge, to meet its copy
MARGIN = 0.03  # the share of the tolerance that is kept back, so that every copy passes the proof
FEWEST_ROUND = 5  # the lowest order of rotation at which a circle saves cubics over a smooth ring
DRIFT = 6.0  # slacks by which wear may shift a point along the lap, against its copy
FAR_DRIFT = 6  # the factor on DRIFT for a second search, if a node was not found near by
CROWDING = 0.9  # the largest share of its span that a segment may lose as its places are corrected
RIDGE = 1e-6  # regularises what an outline leaves free, such as the centre's place along a mirror
HANDLE_GROWTH = 0.5, 4.0  # the range of a handle's scaling, when two halves become one cubic
ROUND_BAND = 1.9  # tolerances: a circle may replace a ring whose radius varies by less than this
ROUND_LENGTH = 1.5  # laps: a longer ring goes round more than once
SAME_AXIS, SAME_STEP = 0.1, 0.25  # errors allowed in an axis and a rotation, as shares of a step
SPAN = 0.25  # slacks by which a cubic may change, to cross an axis without a node
SAME = 1e-3  # slacks: a redrawn chain that would move less is symmetric already
KEPT = 0.4  # slacks: a fitted chain that would move less is as symmetric as its source
SAME_SHARE = 1e-6  # share of a lap: places that are closer than this are equal
EVEN = 1e-4  # the share by which the quarters of a circle may differ
MOST_AXES = 3  # the most axes tried on a shape; its harmonics seldom allow a second
# What a segment of a copy costs, in squared slacks summed along the outline.
LEVEL_PRICE, LINE_PRICE, CURVE_PRICE = 2.5, 3.5, 7.5
