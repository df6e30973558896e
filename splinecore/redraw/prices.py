"""The prices and limits of measuring wear and redrawing. docs/internals/redraw.md has the words.

An error is a squared distance summed along the outline, in cubed grains. A price is the error that
may be accepted to save stating the thing. Those of ties stand in `ties.py`.
"""

# Measuring the grain. Lengths are in sizes of the path.
UNSEEN = 1 / 2500  # what a designer's rounding of coordinates amounts to
UNNOTICED = 1 / 1000  # a change that nobody sees without zooming in
USUAL = 0.012  # the grain of a common trace, at which a path is read before its own is known
EXPECTED = 0.022  # times the cube root of a segment's length: the likeliest grain
SURPRISE = 0.17  # taken off a knee's sharpness, per squared logarithm of its distance from that
DOUBT = 0.37  # of sharpness: knees this near the best count too, so that the grain never jumps
KNEE = 0.75  # grains to a knee, which lies just above the wear
STEP = 0.8  # grains to a pixel's step, at least
EDGE = 0.7  # grains to an edge of a dense polygon, at least
STROKE = 6.0  # grains across a stroke, at least; coarser wear would have broken line art up
OPEN = 2.0  # times the grain of an open stroke: a hand drifts further than it shakes

# Believing in it.
EXACT = 0.02  # radians, or a share: two numbers this close were meant to be equal
MEANT = 0.03  # sizes: a longer step is part of the design
KINK = 0.7  # radians: a slighter corner is seldom drawn on purpose
HOOK = 0.3  # radians between the two ends' angles, beyond which equal handles are a fitter's
FINE_SAG = 1 / 350  # sizes: a chord that sags less needs no run of others to be believed
FEW_NODES = 10  # spare nodes that any design may have
ENOUGH_NODES = 36  # fewer give weaker evidence
# Logarithms of odds, from a logistic regression on icon sets and their worn copies.
MARKS = {
    "none": -3.0,  # without evidence, a path is finished
    "surplus": 2.9,  # per logarithm of nodes to pieces
    "miss": 5.0,  # if all of it just misses being straight, level or round
    # If every node has the mark:
    "stair": 8.0,  # a short step of a zigzag
    "kink": 10.0,  # a slight corner
    "even": 11.0,  # handles that go equally far towards their crossing
    "hook": 24.0,  # equal handles on a lopsided curve
    "arc": -13.0,  # a true circular arc
    "extreme": -7.5,  # exactly level handles
    "pulled": -20.0,  # handles of very different lengths
    "dragged": -8.0,  # equal handles on both sides, as the pen tool leaves them
    "repeat": -12.0,  # a segment that comes again, turned
}

# From the grain to a tolerance.
TOLERANCE = 1.6  # grains: the furthest that wear strays
SAGS = 2.0  # to the tolerance of a flattened path
SPENT = 0.65  # of it, for a method that uses all its tolerance everywhere
DETAIL = 12.0  # grains across a subpath, at least, so that a dot keeps its shape
THIN = 6.0  # grains across a ring's width, at least, so that a hairline keeps its sides
SMALL_PRINT = 28.0  # grains of its path: the curves of a smaller subpath are a guess,
GUESS = 2.5  # and cost this many times their price
MOST_GRAINS = 160  # along a segment; finer wear could not show in it, and would cost time

# Describing. From here on, lengths are in grains.
SPACING = 0.7  # of the samples
FEWEST_SAMPLES = 12  # of a chain
CUT = 0.3  # how close the polygon is at whose vertices spans may end
REACH = 10  # parts that a span takes in, in each round
ROUNDS = 4  # of any search that improves on itself
LEVEL, LINE, ARC, CUBIC = 1.0, 1.4, 2.0, 3.0  # prices, by the numbers that state each
OVAL = -1.0, 2.0, 4.0  # of a circle, which designers favour, a level ellipse and any other
TANGENT = 1.5  # off an arc's price for each line that it touches, which fixes one of its numbers
BEVEL = 0.6  # added to that of each short span that stands where a round corner would do
LONG_LINE = 20.0  # along a longer line, wear has many chances to look like a bend;
LOUDEST = 0.3  # but it explains no more error than this per grain of length
LONG_CIRCLE = 40.0  # the same round a ring
EGG = 1.4  # an ellipse whose half axes differ by less is a circle
FLAT = 0.35  # radians: spans that turn further are not tried as one line
SHORT_LINE = 8.0  # a shorter line may as well be a piece of a curve,
FACET = 12.0  # or, up to this length, of a round corner
BOW = 3.0  # a line is meant if the curve beside it would have bowed it this far,
BOW_EASED = 0.5  # times this if it is level, and again if it ends at a corner

# Corners. Angles are in radians.
SLIGHT = 0.2  # the least corner between two lines
BLUNT = 0.52  # and beside a curve
SHARP = 1.05  # a turn that neither a hand nor a facet makes by accident
LEAST_BLUR, MOST_BLUR = 1.5, 2.2  # radii up to which a round corner is taken for a sharp one
LENS = 3.5  # pixels: the most blur of a scan whose pixels show
TIGHT = 0.3  # the quantile of a path's square corners that shows its blur,
BLUR_SPREAD = 2.0  # and how many times rounder than those a sharp corner may have become
SMALL = 2.4  # blurs: a shorter span may be nothing but a corner's blur
SLACK = 0.7  # how far noise moves the sample that is nearest to a tip
NEEDLE = 0.7  # the radius at which a needle ends, even without blur
NEEDLE_REACH = 10  # samples on each side of a tip among which its point may lie
SIDE = 10.0  # how much of a curve has to bear a corner out; four times that of lines
WORST = 1.4  # no sample of a corner or an oval lies further from it
CURVE_TIP = 0.6  # blurs that a tip may stand out beside a curve; between lines it is one

# Instruments or a hand.
NEARLY_LEVEL = 0.05  # radians
LONG = 60.0  # a line this long is ruled, even without corners at its ends
RULED, RULED_OPEN = 0.15, 0.5  # the share of plain lines below which rings and strokes are freehand
NATURAL = 25.0  # mostly shorter spans are a coast's, which needs twice the lines to pass for ruled
HAND_BLUR = 0.7  # a pen's own roundness at a corner

# Drawing.
AIM, HAND_AIM = 0.3, 0.4  # how close free curves keep to the samples without their noise
EASING = 40.0  # over this length a free curve joins a line that a tie has moved
LEAD = 0.25  # of a line, that a free curve may take over to leave it gently
