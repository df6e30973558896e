"""The prices and limits of measuring wear and redrawing. docs/internals/redraw.md has the words.

An error is a squared distance summed along the outline, in cubed grains. A price is the error that
may be accepted to save stating the thing. Those of ties stand in `ties.py`.
"""

# Wear. Lengths are in sizes of the path.
UNSEEN = 1 / 2500  # what a designer's rounding of coordinates amounts to
UNNOTICED = 1 / 1000  # a change that nobody sees without zooming in
COARSEST = 1 / 16  # of any grain
DESIGN = 1 / 30  # a higher stair is no pixel of a trace, but meant, as in pixel art
SMALLEST_CURVE = 3.0  # grains: a tracer rounds its steps by shorter curves, which look exact
STEP = 0.8  # grains to a pixel's step, at least
BELIEVED = 6.0  # the logarithm of the odds of wear at which belief is whole; it begins at even odds
TRIED, WORN = 0.125, 0.25  # beliefs: redraw tries the whole grain; and all else counts it as worn

# From the grain to a tolerance.
TOLERANCE = 1.8  # grains: the furthest that wear strays
SAGS = 2.0  # the tolerance of a flattened path, in sags of its chords
SPENT = 0.62  # the tolerance in grains of a method that uses all of it everywhere
PEAK = 3.5  # times the root mean square of noise: the furthest that it strays
DETAIL = 12.0  # grains across a subpath, at least, so that a dot keeps its shape
THIN = 9.0  # grains across a ring's width, at least, so that a hairline keeps its sides
SMALL_PRINT = 36.0  # grains of its path: the curves of a smaller subpath are a guess
GUESS = 3.0  # multiplies the price of curves that are a guess
MOST_GRAINS = 160  # along a segment; finer wear could not show in it, and would cost time

# Describing. From here on, lengths are in grains.
SPACING = 0.7  # of the samples
FEWEST_SAMPLES = 12  # of a chain
CUT = 0.23  # how close the polygon is at whose vertices spans may end
REACH = 10  # parts that a span takes in, in each round
ROUNDS = 4  # of any search that improves on itself
LEVEL, LINE, ARC, CUBIC = 1.0, 1.4, 1.85, 3.0  # the price of each, by the numbers that state it
OVAL = -1.0, 2.0, 4.0  # the prices of a circle, which is favoured, a level ellipse and any other
TANGENT = 1.5  # off an arc's price for each line that it touches, which fixes one of its numbers
BEVEL = 0.6  # added to that of each short span that stands where a round corner would do
LONG_LINE = 20.0  # along a longer line, wear has many chances to look like a bend
LOUDEST = 0.3  # the most error that wear explains, per grain of a line's length
WANDER = 0.02  # the most error that wear explains, per grain of an arc's length
LONG_CIRCLE = 40.0  # round a longer ring, wear has many chances to look like a shape
EGG = 1.4  # an ellipse whose half axes differ by less is a circle
FLAT = 0.6  # radians: spans that turn further are not tried as one line
SHORT_LINE = 8.0  # a shorter line may as well be a piece of a curve
FACET = 12.0  # a shorter line may as well be a piece of a round corner
BOW = 3.0  # a line is meant if the curve beside it would have bowed it so far; half if level
DRIFT = 6.0  # multiplies BOW in an open stroke, since a hand drifts further than it shakes
DRIFTED = 0.7  # the most error that its drift explains, per grain of a line's length

# Corners. Angles are in radians.
SLIGHT = 0.2  # the least corner between two lines
SHARP = 1.05  # a turn that neither a hand nor a facet makes by accident
NEEDLE = 2.6  # the least turn at a needle's point
BLUR = 2.2  # the radius to which wear rounds a corner
CURVE_TIP = 1.65  # how far a tip is restored beside a curve, whose course is less sure
SURE_TIP = 3.0  # and between lines, or in a scan's contour, whose blur outweighs its noise
DENSE = 1.5  # a path whose nodes are this close is taken for the contour of a scan
OVERSHOT = 0.2  # the share by which a tip beside a curve is kept short, lest it become a thorn
ROUNDED_OFF = 0.1  # of the usual segment that came in: so much of a line's end is its corner's
SMALL = 7.0  # a shorter span may be nothing but a corner's blur
NEEDLE_REACH = 10  # samples on each side of a tip among which its point may lie
WORST = 1.4  # no sample of an oval lies further from it
SLACK = 0.7  # how far noise moves the sample that is nearest to a tip
NEARLY_LEVEL = 0.05

# What `--shapes` adds to the logarithm of the odds of a line, and of a corner.
FAVOUR = {"auto": (0.0, 0.0), "geometric": (1.0, 0.25), "flowing": (-3.0, -1.0)}
FROM_GREYS = 3.2, 1.0  # a picture adds these, as its outlines are too exact to hide a bend

# Drawing.
AIM = 0.3  # how close free curves keep to the samples without their noise
EASING = 40.0  # over this length a free curve joins a line that a tie has moved
LEAD = 0.25  # of a line, that a free curve may take over to leave it gently
