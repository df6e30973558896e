"""Whether a chain was drawn with instruments or by hand.

Any curve can be described as lines and arcs. A logo shows itself by how much of it is plainly
so: level edges, lines between sharp corners, and arcs that go far round.
"""

import numpy as np

from ....batch.ragged import Array
from ..describe.samples import Samples
from ..describe.sketch import Sketch
from ..describe.spans import ARC, LEVEL, Spans

SHARP = np.radians(55)
SQUARE, SQUARE_CORNER = np.radians(12), 120.0  # a right angle counts as a line of so many noises
FAR_ROUND = np.radians(80)
LEVEL_NOISES = 4.0  # by which a level line may seem to rise
SHORT, LONG, VERY_LONG = 35.0, 100.0, 250.0  # noises
FREEHAND, RULED = 0.22, 0.42  # the plain share of the length below, and above, all doubt
ORDERLY, NATURAL = 0.3, 0.47  # the same for the share that is in short spans for no reason
OPEN_DOUBT = 0.3  # and how much more an open chain needs, as most are a pen's
PATH_SAYS = 1500.0  # noises: the whole path counts for as much as a chain of this length


def disorder(samples: Samples, spans: Spans) -> Array:
    """Return a figure from 0 to 1 for each chain, which is 1 in a natural line such as a coast."""
    length = (spans.high - spans.low) * (samples.spacing / samples.noise)[spans.chain]
    path = samples.path[spans.chain]
    kinds = length < LONG, (spans.kind == LEVEL) & (length > SHORT), spans.kind != ARC
    short, level, straight = (
        np.bincount(path, length * kind) / (np.bincount(path, length) + 1e-300) for kind in kinds
    )
    # Short spans are no sign of disorder where they are level, or nearly all straight.
    share = (short - level - straight**4)[samples.path]
    return np.clip((share - ORDERLY) / (NATURAL - ORDERLY), 0, 1) * samples.rolls


def level_lines(sketch: Sketch) -> Array:
    direction = sketch.shapes.direction
    rise = np.minimum(np.abs(direction.real), np.abs(direction.imag)) * sketch.length
    return sketch.straight & (rise < LEVEL_NOISES * sketch.noise)


def _plain(sketch: Sketch, angle: Array) -> Array:
    """Return the length, in noises, for which each span speaks of instruments."""
    length, bend, lines = sketch.length / sketch.noise, sketch.shapes.curvature, sketch.straight
    sharp = np.array([(angle > SHARP) | sketch.opens, (angle[sketch.after] > SHARP) | sketch.ends])
    plain = (level_lines(sketch) | (lines & sharp.all(axis=0))) & (length > SHORT)
    # A wave has long flanks and round crests too, but it has no corner and bends both ways.
    cornered = (angle > 0) | (angle[sketch.after] > 0)
    one_way = bend[sketch.before] * bend[sketch.after] > 0
    pointed = np.maximum(angle, angle[sketch.after]) > SHARP
    plain |= (length > VERY_LONG) & np.where(lines, cornered | one_way, pointed)
    held = cornered | plain[sketch.before] | plain[sketch.after]
    plain |= (sketch.length * np.abs(bend) > FAR_ROUND) & (length > LONG) & held
    square = (np.abs(angle - np.pi / 2) < SQUARE) & (lines | lines[sketch.before])
    return length * plain + SQUARE_CORNER * square


def freehand(sketch: Sketch, angle: Array) -> Array:
    """Return a figure from 0 to 1 for each chain. `angle` is the turn at each span's corner."""
    samples, length = sketch.samples, sketch.length / sketch.noise
    path, whole = samples.path, samples.steps * samples.spacing / samples.noise
    cornered = ((angle > 0) | sketch.opens) & ((angle[sketch.after] > 0) | sketch.ends)
    sides = length * (sketch.straight & cornered & (length > SHORT))
    plain, sides = (
        np.bincount(sketch.chain, part, len(path)) for part in (_plain(sketch, angle), sides)
    )
    # Any outline has a few blunt facets, but only a polygon has little else.
    plain += sides * (sides / whole) ** 2
    ovals = np.bincount(sketch.chain, minlength=len(path)) == 0
    plain[ovals] = (whole * (whole > VERY_LONG))[ovals]
    usual = np.bincount(path, plain)[path] / np.bincount(path, whole)[path]
    share = (plain + PATH_SAYS * usual) / (whole + PATH_SAYS)
    return np.clip((RULED + OPEN_DOUBT * ~samples.closed - share) / (RULED - FREEHAND), 0, 1)
