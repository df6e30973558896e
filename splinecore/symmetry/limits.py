"""The numbers by which symmetry is judged.

A slack is the length within which two copies count as the same: the grain of a worn path, and the
rounding of a clean one.
"""

from typing import NamedTuple


class Strictness(NamedTuple):
    """How far an outline may lie from its own image, in slacks."""

    usual: float  # as a root mean square
    lasting: float  # over a stretch of several vertices, where noise has cancelled out
    worst: float  # anywhere
    corner: float  # the share by which all three grow at the sharpest tip, where wear is worst
    # Chance mimics the symmetry of a lone subpath more easily, so it gets a share of all three:
    lone: float  # this, if it has no more than a half turn,
    small: float  # and less in proportion, if its radius is under so many slacks
    most_turns: int
    circles: bool  # are looked at too; worn ones are left to become circles


WORN = Strictness(0.55, 1.5, 2.5, corner=1.2, lone=0.65, small=16, most_turns=12, circles=False)
EXACT = Strictness(1.0, 1.0, 1.0, corner=0.0, lone=1.0, small=1, most_turns=64, circles=True)

ROUNDED = 1 / 2000  # of a path's size: the slack of coordinates that have four digits,
SLACK_TOLERANCES = 1 / 8  # unless that is more than this share of the tolerance
HARMONICS = 12  # that are read of every shape,
MOST_HARMONICS = 64  # and of one that is not round though all of those are silent
AUDIBLE = 0.5  # slacks, times 2 + its number: a weaker harmonic may be noise
TILT = 0.15  # slacks that may be added to the misses, to make an axis level or diagonal
PARTNER = 2.0  # slacks between the middles, or the radii, of subpaths that may be copies
MOST_PARTNERS = 32  # that are compared, so that a heap of subpaths is not searched for ever
BESIDE = 1.2  # slacks: a node as near as this to an axis belongs on it
SLIDE = 2.5  # slacks that a corner may go along its edge, to meet its copy
MARGIN = 0.03  # of the tolerance, kept back so that the proof holds for every copy
FEWEST_ROUND = 5  # turns; a smooth ring with fewer takes no more cubics than a circle does
DRIFT = 6.0  # slacks by which wear may shift a point along the lap, against its copy
FAR_DRIFT = 6  # times as far, for a node that was not found near by
CROWDING = 0.9  # of its share of the lap, by which a segment may shrink as its nodes settle
RIDGE = 1e-6  # holds what an outline leaves open, such as the centre's place along a mirror
HANDLE_GROWTH = 0.5, 4.0  # the least and the most, as two halves become one cubic
ROUND_BAND = 1.9  # aims between the nearest and furthest point of a ring that a circle may replace
ROUND_LENGTH = 1.5  # laps: what is longer goes round more than once
SAME_AXIS, SAME_STEP = 0.1, 0.25  # shares of the angle between mirrors, and of a turn's step
SPAN = 0.25  # slacks by which a cubic may change, to cross an axis without a node
SAME = 1e-3  # slacks: a redrawn chain that would move less is symmetric already,
KEPT = 0.4  # and so is a fitted one, which need be no more exact than its source
SAME_SHARE = 1e-6  # of a lap
EVEN = 1e-4  # the share by which the quarters of a circle may differ
MOST_AXES = 3  # that are tried on a shape; its harmonics seldom allow a second
# What a segment of a copy costs, in squared slacks summed along the outline.
LEVEL_PRICE, LINE_PRICE, CURVE_PRICE = 2.5, 3.5, 7.5
