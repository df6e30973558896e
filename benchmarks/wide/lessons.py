"""The examples for each model of `redraw`. The designer's own outline gives every right answer.

Each function takes a block of cases, and asks only the models that come before its own.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Iterator

import numpy as np
from numpy.random import Generator

from splinecore.geometry import ragged
from splinecore.geometry.cubics import straight
from splinecore.geometry.curves import LINE, Curves
from splinecore.geometry.features import Features
from splinecore.geometry.places import numbered
from splinecore.geometry.plane import bounds, cross, dot, is_level, unit
from splinecore.redraw import corners, lines, prices
from splinecore.redraw.choice import allowances, redraw_curves
from splinecore.redraw.denoise import bands_of
from splinecore.redraw.describe import describe
from splinecore.redraw.meetings import tip_reach
from splinecore.redraw.models import rows_of
from splinecore.redraw.rounds import find_ovals, round_facets
from splinecore.redraw.samples import Samples
from splinecore.redraw.sketch import Sketch
from splinecore.redraw.stages import Wish
from splinecore.redraw.style import read_style
from splinecore.redraw.wear import measure
from splinecore.redraw.wear.chords import chord_evidence, level_edges
from splinecore.redraw.wear.reading import QUESTIONS, Reading
from splinecore.svg.pathdata.reader import read_paths

from ..judge import gaps
from ..likeness import BOW, NEAR, Walk, bow_of
from .cases import CHORDS, Case, read
from .network import Examples

GEOMETRIC = "icons", "symbols", "designs", "strokes", "plain", "gestures", "patterns"
USUAL = 1 / 75  # of its size: at this grain, spoiling it is as bad as leaving a worn one
MEASURED = 5.0  # times the usual harm, if a part that is to be cut or a chart is taken for worn
HARM = 2.0  # times that of the opposite mistake
MISREAD = 0.15  # the spread of the logarithm of a grain, as that of other tools is read
RAISED = 3.0  # how much some users raise the strength or the tolerance


def batch(cases: list[Case]) -> tuple[Curves, np.ndarray]:
    curves, path = read_paths([case.d for case in cases])[:2]
    solid = (curves.cubics[1:] != curves.cubics[0]).any(axis=0)
    drawn = np.flatnonzero(curves.have(solid))
    return curves.take(drawn).keep(solid[curves.segments_of(drawn)]), path[drawn]


def _framed(curves: Curves, path: np.ndarray, rng: Generator) -> tuple[Curves, np.ndarray]:
    """Put an exact frame round some paths, as a tracer gives one to the background."""
    low, high = bounds(curves.cubics[0], curves.starts[ragged.starts_of(path)])
    some = rng.uniform(size=len(low)) < 0.1
    margin = np.abs(high - low) * rng.uniform(0.02, 0.4, len(low)) * (1 + 1j)
    low, high = (low - margin)[some], (high + margin)[some]
    z = np.column_stack([low, high.real + 1j * low.imag, high, low.real + 1j * high.imag])
    sides = straight(z.ravel(), np.roll(z, -1, axis=1).ravel())
    frames = Curves.of(sides, np.full(len(z), 4), np.ones(len(z), bool), LINE)
    own = np.unique(path)[some]
    return Curves.gather([(own, frames), (path, curves)]), np.sort(np.append(own, path))


def _readings(cases: list[Case], rng: Generator) -> Iterator[tuple[Reading, np.ndarray]]:
    """Yield the paths as they are, and then one subpath of each, maybe turned; and their cases."""
    curves, path = batch(cases)
    yield measure.read(*_framed(curves, path, rng)), np.unique(path)
    luck = np.log(curves.sizes()) + rng.gumbel(size=len(path))
    one = ragged.argmax(luck, ragged.starts_of(path))
    curves, angle = (
        curves.take(one),
        rng.uniform(0, 7, len(one)) * (rng.uniform(size=len(one)) < 0.3),
    )
    curves = replace(curves, cubics=curves.cubics * np.exp(1j * angle)[curves.chain])
    yield measure.read(curves, path[one]), path[one]


def grain(cases: list[Case], rng: Generator) -> Examples:
    best, parts = np.array([case.grain for case in cases]), []
    for (reading, case), say in zip(_readings(cases, rng), (1, 0.5)):
        rungs = QUESTIONS + rng.integers(2, size=len(case))
        below = np.clip(0.5 + np.log2(best[case] / reading.grain_at(rungs)), 0, 1).ravel()
        parts.append(Examples(rows_of(reading.at(rungs)), below, say + 0 * below))
    return Examples.joined(parts)


def _is_potraces(d: str) -> bool:
    """Both handles of its curves go equally far towards their crossing, however lopsided."""
    cubics = np.concatenate([outline.cubics for outline in read(d)]).T
    leave, arrive, chord = cubics[1] - cubics[0], cubics[3] - cubics[2], cubics[3] - cubics[0]
    one, other = np.abs(cross(leave, chord)), np.abs(cross(chord, arrive))
    lopsided = (np.abs(np.abs(leave) - np.abs(arrive)) > 0.1 * np.abs(leave)) & (one > 0)
    return bool((lopsided & (np.abs(one - other) < 0.06 * one)).sum() > max(0.35 * len(one), 4))


def _verdict(case: Case) -> tuple[bool, bool, float, float]:
    """Return whether it is worn, whether it is chords, and how much each answer is to count."""
    if case.is_worn:
        fine = case.grain < prices.DESIGN * case.size or case.source == "gestures"
        return fine, False, 1 if fine else 0.3, 0.1
    if case.families[0] in CHORDS:
        return False, not Walk(read(case.original)).straight.all(), 1, 2
    if case.source != "clip art":
        return False, False, MEASURED if case.source in ("fittings", "skylines") else 1, 1
    # Much clip art was flattened or traced, and nothing says which.
    return False, False, 1 - _is_potraces(case.d), 1 if set(case.d) & set("CcQq") else 0.1


def _wear(cases: list[Case]) -> tuple[Curves, measure.Wear]:
    """Return the paths with the grain that is read from them, and no doubt that they are worn."""
    curves, path = batch(cases)
    reading = measure.read(curves, path)
    own = np.unique(path, return_inverse=True)[1]
    grain = np.minimum(reading.grain(), prices.COARSEST * reading.size)
    wear = measure.Wear.known(grain[own], reading.size[own], path)
    return curves, wear._replace(step=np.minimum(prices.STEP * reading.stair, grain)[own])


def tool(cases: list[Case], rng: Generator) -> Examples:
    """The evidence of `wear` comes first, so these examples serve both."""
    verdicts = np.array([_verdict(case) for case in cases], float).T
    found = [(reading, verdicts[:, case]) for reading, case in _readings(cases, rng)]
    if worn := [case for case in cases[::3] if case.is_worn]:  # what Clean Up returns is finished
        curves, wear = _wear(worn)
        drawn = redraw_curves(numbered(curves), wear.tolerance(1, False), wear, Wish(0, 1, 1))
        reading = measure.read(drawn, wear.path)
        found.append((reading, np.outer([0, 0, 3, 1], np.ones(len(reading.size)))))
    parts = []
    for reading, answers in found:
        grain = reading.grain()
        evidence = {**reading.of_any_wear(grain), **reading.of_known_tools(grain)}
        truth, weight = np.split(1.0 * answers, 2)
        # What is wrongly taken for worn moves by about its grain, and that error counts squared.
        weight[0] *= np.where(truth[0], 1, np.clip((grain / reading.size / USUAL) ** 2, 0.2, 20))
        parts.append(Examples(rows_of(evidence), truth, weight))
    return Examples.joined(parts)


def chords(cases: list[Case], rng: Generator) -> Examples:
    parts = []
    for case in cases:
        (curves, path), original = batch([case]), Walk(read(case.original))
        curves = curves.reversed(np.full(len(path), rng.uniform() < 0.5))
        line = original.straight[original.nearest(curves.cubics.mean(axis=0))[1]]
        corner = gaps(curves.cubics[0], original.corners(5)) < 0.02
        some = rng.uniform(size=len(line)) * len(line) < np.where(line | corner, 200, 100)
        seen = Features(curves)
        evidence = rows_of(chord_evidence(seen, path, level_edges(seen)))[:, some]
        truth = ~np.array([line, corner])[:, some]
        parts.append(Examples(evidence, truth, np.ones(truth.shape)))
    return Examples.joined(parts)


class Sketched:
    """Worn drawings as the first stages of `redraw` leave them, beside their originals."""

    def __init__(self, block: list[Case], rng: Generator) -> None:
        curves, wear = _wear(block)
        path = wear.path
        raised = rng.uniform(1, RAISED, len(block)) ** (rng.uniform(size=len(block)) < 0.15)
        grain = wear.grain * (raised * rng.lognormal(0, MISREAD, len(block)))[path]
        coarsest = np.maximum(wear.grain, prices.DESIGN * wear.size)
        wear = wear._replace(grain=np.minimum(grain, coarsest))
        allowed = allowances(curves, wear.tolerance(1, False), wear, 1)
        chains = np.flatnonzero(allowed.hopeful)
        self.samples = Samples(numbered(curves.take(chains)), allowed.grain[chains], path[chains])
        self.case, self.originals = path[chains], [Walk(read(case.original)) for case in block]
        sketch = describe(self.samples)
        self.straight = lines.straighten(sketch.take(~np.isin(sketch.chain, find_ovals(sketch)[0])))
        self.cases = block
        self.cornering = corners.Cornering(read_style(self.straight), 0, 0)

    def on_page(self, chain: np.ndarray, points: np.ndarray) -> np.ndarray:
        return points * self.samples.grain[chain] + self.samples.origin[chain]

    def by_original(self, chain: np.ndarray) -> Iterator[tuple[Walk, np.ndarray]]:
        case = self.case[chain]
        return ((self.originals[k], np.flatnonzero(case == k)) for k in np.unique(case))

    def say(self, chain: np.ndarray) -> np.ndarray:
        """Small drawings count for more than their few examples."""
        length = np.array([original.length.sum() for original in self.originals])
        return length[self.case[chain]] ** -0.5

    def harm(self, chain: np.ndarray, meant: np.ndarray) -> np.ndarray:
        """Geometric art suffers most from what is missed, and the rest from what is invented."""
        ruled = np.array([original.straight.any() for original in self.originals])
        geometric = (ruled & [case.source in GEOMETRIC for case in self.cases])[self.case[chain]]
        curves = np.array(["C" in case.d for case in self.cases])[self.case[chain]]
        return np.where(np.where(meant, geometric | ~curves, curves & ~geometric), HARM, 1)

    @property
    def sharpened(self) -> Sketch:
        return lines.straighten(corners.sharpen(self.straight, self.cornering))

    @property
    def cornered(self) -> Sketch:
        return round_facets(corners.mark_corners(self.sharpened, self.cornering))

    def joints(self, sketch: Sketch, width: int) -> Examples:
        """Ask of the joints, or of the gaps that `width` short spans would leave."""
        before, after = sketch.neighbours
        other = np.flatnonzero(before != np.arange(len(before)))
        one, gap = before[other], 0 * other
        if width:
            first, last, gap = corners.blurs(sketch, width)
            one, other = before[first], after[last]
        joints, evidence = corners.corner_evidence(sketch, self.cornering.style, one, other, gap)
        chain, truth = sketch.chain[one], np.zeros(len(one))
        seen = self.samples.at(chain, joints.apex)
        out = np.minimum(joints.cut, tip_reach(sketch, one, other))
        # Two sides that aim at a needle's point show it, though blur took more than is restored.
        needle = joints.angle > prices.NEEDLE
        out = np.where(needle | sketch.lines[one] & sketch.lines[other], joints.cut, out)
        doubt = needle * np.minimum(joints.cut / 2, 6)  # a slight turn of a side moves it far
        tip = self.on_page(chain, seen + unit(joints.tip - seen) * out)
        for original, some in self.by_original(chain):
            grain = self.samples.grain[chain[some]]
            near = np.minimum(NEAR, 3 * grain) + doubt[some] * grain
            truth[some] = original.has_corner(tip[some], np.degrees(joints.angle[some]), near)
        asked = joints.angle > prices.SLIGHT
        weight = self.say(chain) * self.harm(chain, truth > 0)
        # No smooth curve can follow a needle, and a hand's sharp turn is seldom a corner.
        ring = self.samples.closed[chain]
        weight *= np.where(truth > 0, 1 + HARM * (needle & ring), np.where(ring, 1, HARM))
        return Examples(rows_of(evidence)[:, asked], truth[asked] > 0, weight[asked])

    def spans(self) -> Examples:
        sketch = self.cornered
        spans = lines.maybe_lines(sketch)
        chain, (points, starts, _) = sketch.chain[spans], sketch.core(spans)
        owner = np.repeat(chain, np.diff(starts))
        points, marks = self.on_page(owner, points), np.zeros((2, len(points)))
        for original, some in self.by_original(owner):
            step = original.nearest(points[some])[1]
            points[some], ruled = original.points[step], original.straight[step]
            marks[:, some] = ruled, ruled & is_level(original.way[step], 0.003)
        line, level = np.add.reduceat(marks, starts[:-1], axis=1) / np.diff(starts) > 0.6
        bow = np.array([bow_of(part) for part in np.split(points, starts[1:-1])])
        # What a line is worth, and what a wrong one would cut off.
        worth = np.clip(sketch.length[spans] / prices.FACET, 0.3, 4)
        shows = np.where(line, worth, np.clip(bow / BOW, 0.3, 4))
        say = np.sqrt(sketch.length[spans]) * self.say(chain)
        weight = say * shows * self.harm(chain, line), say * (0.1 + line)
        evidence = lines.line_evidence(sketch, self.cornering.style, spans)
        return Examples(rows_of(evidence), np.array([line, level]), np.array(weight))

    def bands(self) -> Examples:
        """The truth is the bands, and last the way to the original that they are to add up to.

        It is asked of a sample, and of the step to a later one, so that directions count too.
        """
        sketch, samples = self.cornered, self.samples
        base, across, bands, evidence = bands_of(sketch, self.cornering.style)
        middle = np.flatnonzero(np.isin(samples.chain, sketch.chain))[::23]
        chain, miss = samples.chain[middle], np.zeros((2, len(middle)))
        pairs = samples.index(chain, samples.position[middle] + np.array([[-1], [2]]))
        points, free = self.on_page(chain, base[pairs]), np.zeros(len(middle))
        for original, some in self.by_original(chain):
            away, step = original.nearest(points[:, some].ravel())
            miss[:, some] = dot(away.reshape(2, -1), across[pairs[:, some]])
            free[some] = 1 - 0.7 * original.straight[step[: len(some)]]
        truth, weight = (
            np.vstack([bands[:, pairs], [miss / samples.grain[chain]]]),
            free * self.say(chain),
        )
        place = Examples(rows_of(evidence)[:, pairs[0]], truth[:, 0], weight)
        step = Examples(rows_of(evidence)[:, middle], 4 * (truth[:, 1] - truth[:, 0]), weight)
        return Examples.joined([place, step])


def first_corner(cases: list[Case], rng: Generator) -> Examples:
    sketched = Sketched(cases, rng)
    return Examples.joined([sketched.joints(sketched.straight, width) for width in (0, 1, 2)])


def corner(cases: list[Case], rng: Generator) -> Examples:
    """Corners are asked for again after each round of blur is dropped, so it learns those too."""
    sketched = Sketched(cases, rng)
    rounds = (sketched.straight, (0, 1, 2)), (sketched.sharpened, (0, 1))
    return Examples.joined(
        [sketched.joints(sketch, w) for sketch, widths in rounds for w in widths]
    )


def line(cases: list[Case], rng: Generator) -> Examples:
    return Sketched(cases, rng).spans()


def bands(cases: list[Case], rng: Generator) -> Examples:
    return Sketched(cases, rng).bands()
