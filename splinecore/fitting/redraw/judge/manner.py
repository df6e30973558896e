"""Whether a chain was drawn with instruments or by hand.

Any curve can be described as lines and arcs. A logo shows itself by how much of it is plainly
so: level edges, lines between sharp corners, and arcs that go far round.
"""

import numpy as np

from ....batch.ragged import Array
from ..describe.sketch import Sketch

SHARP = np.radians(55)
SQUARE, SQUARE_CORNER = np.radians(12), 120.0  # a right angle counts as a line of so many noises
FAR_ROUND = np.radians(80)
LEVEL_NOISES = 4.0  # by which a level line may seem to rise
SHORT, LONG, VERY_LONG = 35.0, 100.0, 250.0  # noises
FREEHAND, RULED = 0.22, 0.42  # the plain share of the length below, and above, all doubt
PATH_SAYS = 600.0  # noises: the whole path counts for as much as a chain of this length


def level_lines(sketch: Sketch) -> Array:
    direction = sketch.shapes.direction
    rise = np.minimum(np.abs(direction.real), np.abs(direction.imag)) * sketch.length
    return sketch.straight & (rise < LEVEL_NOISES * sketch.noise)


def freehand(sketch: Sketch, angle: Array) -> Array:
    """Return a figure from 0 to 1 for each chain. `angle` is the turn at each span's corner."""
    length, sharp = sketch.length / sketch.noise, (angle > SHARP) | sketch.opens
    between_corners = sketch.straight & sharp & (sharp[sketch.after] | sketch.ends)
    plain = (level_lines(sketch) | between_corners) & (length > SHORT)
    # A wave has long flanks and round crests too, but it has no corner and bends both ways.
    bend, cornered = sketch.shapes.curvature, (angle > 0) | (angle[sketch.after] > 0)
    before, after = bend[sketch.before], bend[sketch.after]
    plain |= sketch.straight & (length > VERY_LONG) & (cornered | (before * after > 0))
    held = cornered | plain[sketch.before] | plain[sketch.after]
    plain |= (sketch.length * np.abs(bend) > FAR_ROUND) & (length > LONG) & held
    square = (np.abs(angle - np.pi / 2) < SQUARE) & (
        sketch.straight | sketch.straight[sketch.before]
    )
    path, marks = sketch.samples.path, length * plain + SQUARE_CORNER * square
    ruled, whole = (np.bincount(sketch.chain, part, len(path)) for part in (marks, length))
    usual = np.bincount(path, ruled)[path] / np.maximum(np.bincount(path, whole)[path], 1)
    share = (ruled + PATH_SAYS * usual) / (whole + PATH_SAYS)
    return np.clip((RULED - share) / (RULED - FREEHAND), 0, 1)
