"""The marks that designers and tools leave on a path's nodes, as shares of those nodes."""

from __future__ import annotations

import numpy as np

from ...geometry.features import Features
from ...geometry.plane import is_level
from ...geometry.ragged import Array
from ...symmetry.patterns import EXACT, alike
from .. import prices
from ..models import Evidence

FINE = EXACT / 10  # two numbers this close were surely meant to be equal
GENTLE = 0.7  # radians: a slighter corner is seldom drawn on purpose
FEW = 12  # nodes


def zigzags(seen: Features) -> Array:
    """Mark the segments whose two ends turn opposite ways."""
    return (seen.turn * seen.turn[seen.after] < 0) & seen.kinked


def of_designers(seen: Features, grain: Array) -> Evidence:
    """What is exact was meant, unless it is a curve as small as the wear. `grain` is by segment."""
    (short, long), curved = np.sort(seen.handles, axis=0), ~seen.straight
    curved &= seen.length > prices.SMALLEST_CURVE * grain
    ahead, behind = seen.handles * seen.length
    smooth = (curved | curved[seen.before]) & ~seen.kinked & ~seen.opens
    bend = seen.turn / (seen.length + seen.length[seen.before] + 1e-100)
    lines, level = seen.straight & seen.straight[seen.before], is_level(seen.chord, FINE / 4)
    return {
        "lines": seen.straight,
        "level lines": seen.straight & level,
        "arcs": curved & (np.abs(seen.arc_curvature) * seen.length > 0.2),
        "bold corners": np.abs(seen.turn) > GENTLE,
        "right angles": np.abs(np.abs(seen.turn) - np.pi / 2) < FINE,
        "smooth nodes": smooth,
        "extremes": smooth & is_level(seen.tangents[0], FINE),
        "dragged handles": smooth & curved & alike(ahead, behind[seen.before]),
        "pulled handles": curved & (long > 1.8 * short),
        "missing handles": curved & (short < FINE),
        "steady chords": lines & alike(bend[seen.before] + bend[seen.after], 2 * bend, 0.3),
        "equal lengths": alike(seen.length, seen.length[seen.before], 5 * EXACT),
        "zigzags": zigzags(seen),
    }


def of_tools(seen: Features) -> Evidence:
    """What the commonest tracers and fitters do, and hands seldom."""
    (leave, arrive), (short, long) = seen.bends, np.sort(seen.handles, axis=0)
    sweep, skew, turn = np.abs(leave + arrive), np.abs(leave - arrive), np.abs(seen.turn)
    free, gentle = ~seen.straight & (seen.arc_curvature == 0), seen.kinked & (turn < GENTLE)
    # How far each handle goes towards the point where the tangents meet.
    reach = seen.handles * np.sin(sweep) / (np.abs(np.sin([arrive, leave])) + 1e-9)
    parabola = free & alike(reach, 2 / 3, EXACT / 2).all(axis=0)
    even, lines = free & alike(*reach) & ~parabola, seen.straight & seen.straight[seen.before]
    return {
        "parabolas": parabola,
        "even reach": even,  # as potrace has it
        "lopsided even reach": even & (skew > sweep / 4),
        "equal handles": free & alike(short, long),
        "hooks": free & (skew > sweep) & (long < 1.5 * short),
        "thirds": free & alike(short + long, 2 / 3),
        "inflections": free & (leave * arrive < 0),
        "flat curves": ~seen.straight & (sweep < 0.2),
        "slight kinks": gentle & ~lines,
        "slight corners": gentle & lines,
        "slight zigzags": gentle & zigzags(seen),
        "needless nodes": lines & ~seen.kinked & ~seen.opens,
        "nearly level": is_level(seen.chord, 2 * EXACT) & ~is_level(seen.chord, FINE / 4),
    }
