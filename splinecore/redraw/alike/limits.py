"""What a tie is worth, and how closely symmetry is looked for. Lengths are in grains.

A price is the squared distance, summed along the outline, that may be paid for one number less.
"""

SQUARE = 2.5  # for a level or upright line, which designers draw most;
DRIFT = 40.0  # and that for each such length of a longer one, which a tracer may have tilted
DIAGONAL = 0.4  # for one at 45°, which they draw far less
ALIKE = 1.2  # for an angle, a place, a radius or a width that another part has too
STEEPEST = 0.25  # radians: even a line that is too short to show its angle is not turned further
SHARED_WEAR = 15.0  # along an edge this long, wear no longer cancels out
LEAST_SINE = 0.3  # of a round corner's turn; between lines more parallel, they fix its radius
NEIGHBOURS = 8  # parallel edges that are looked at for the other side of a stroke
ROUND_CORNER = 0.6  # of its evidence counts, as its radius follows any error of its lines

BLUR = 2  # rounds that take the noise off the samples before they are compared,
STRIDE = 3  # so that one in this many will do
SMALLEST = 9.0  # the radius of a subpath that is looked at on its own
ALIGN = 0.5  # by which an axis may move, to suit the level and upright lines that were drawn
STIFF = 1e-4  # holds the lengths of handles, where a change of them would hardly show
