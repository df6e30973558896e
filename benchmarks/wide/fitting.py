"""Fit the models of `redraw` on one half of the wide benchmark, and write `models.json`.

    python -m benchmarks.wide.fitting FOLDER [MODEL[:SEED]...]

Each model learns from what those before it decide, so refit the later ones too. Another seed
gives a model that is about as good, but errs on other drawings.
"""

from __future__ import annotations

import json
import sys
from collections import Counter
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Iterator

import numpy as np

from splinecore.geometry import ragged
from splinecore.geometry.curves import Curves
from splinecore.geometry.features import Features
from splinecore.geometry.places import numbered
from splinecore.geometry.plane import cross, dot, is_level, unit
from splinecore.redraw import corners, lines, models, prices
from splinecore.redraw.choice import allowances
from splinecore.redraw.denoise import bands_of
from splinecore.redraw.describe import describe
from splinecore.redraw.rounds import find_ovals, round_facets
from splinecore.redraw.samples import Samples
from splinecore.redraw.sketch import Sketch
from splinecore.redraw.wear.chords import chord_evidence, level_edges
from splinecore.redraw.wear.marks import FEW
from splinecore.redraw.wear.measure import marks_of, measure_wear
from splinecore.svg.pathdata.reader import read_paths

from ..likeness import NEAR
from . import network, twins, wears
from .cases import CHORDS, GEOMETRIC, Case, cases
from .network import Examples
from .score import BOW, Walk, blocks, bow_of, gaps, read, smoothed

DESIGN = 1 / 30  # of a shape's size: a coarser grain is meant
# Times the grain. A gesture has no detail to lose, and lettering has the most.
ROOMY = {"gestures": 1.5, **dict.fromkeys(("text", "script", "words"), 0.78)}
ROOMY |= dict.fromkeys(("figures", "line art", "clip art", "emoji", "logos"), 0.9)
ROOMY |= dict.fromkeys(("icons", "symbols", "designs", "plain"), 1.08)
STRAIGHT = 17  # the row of the evidence that has the share of straight segments
HARM = 2.0  # times that of the opposite mistake


def _batch(data: list[str]) -> tuple[Curves, np.ndarray]:
    curves, path = read_paths(data)[:2]
    solid = (curves.cubics[1:] != curves.cubics[0]).any(axis=0)
    drawn = np.flatnonzero(ragged.count_true(solid, curves.starts))
    return curves.take(drawn).keep(solid[curves.segments_of(drawn)]), path[drawn]


def _marks(data: list[str], alone: bool) -> np.ndarray:
    """Return the evidence of wear, and last the unit. `alone` takes one subpath, maybe turned."""
    found, rng = [], np.random.default_rng(0)
    for block in blocks(data):
        curves, path = _batch(block)
        if alone:
            luck = np.log(curves.sizes()) + rng.gumbel(size=len(path))
            one = ragged.argmax(luck, ragged.offsets(np.bincount(path)))
            curves, path = curves.take(one), path[one]
            turn = np.exp(1j * rng.uniform(0, 7, len(path)) * (rng.uniform(size=len(path)) < 0.3))
            curves = replace(curves, cubics=curves.cubics * turn[curves.chain])
        marks = marks_of(curves, path)
        found.append([*marks.evidence, marks.unit])
    return np.hstack(found)


def _is_potraces(d: str) -> bool:
    """Both handles of its curves go equally far towards their crossing, however lopsided."""
    cubics = np.concatenate([outline.cubics for outline in read(d)]).T
    leave, arrive, chord = cubics[1] - cubics[0], cubics[3] - cubics[2], cubics[3] - cubics[0]
    one, other = np.abs(cross(leave, chord)), np.abs(cross(chord, arrive))
    lopsided = (np.abs(np.abs(leave) - np.abs(arrive)) > 0.1 * np.abs(leave)) & (one > 0)
    return bool((lopsided & (np.abs(one - other) < 0.06 * one)).sum() > max(0.35 * len(one), 4))


def _are_potraces(cases: list[Case]) -> np.ndarray:
    return np.array([case.source == "clip art" and _is_potraces(case.d) for case in cases])


def _are_curved(cases: list[Case]) -> np.ndarray:
    return np.array([not Walk(read(case.original)).straight.all() for case in cases])


def _errors(cases: list[Case]) -> list[float]:
    walks = ((Walk(read(case.original)), Walk(read(case.d))) for case in cases)
    return [np.quantile(np.abs(a.nearest(b.points[::4])[0]), 0.6) for a, b in walks]


class Sketched:
    """Worn drawings as the first stages of `redraw` leave them, beside their originals."""

    def __init__(self, block: list[Case], rng: np.random.Generator) -> None:
        curves, path = _batch([case.d for case in block])
        wear = measure_wear(curves, path)
        # Users set strengths and tolerances, and the grain of other tools is read less well.
        grain = wear.grain * rng.lognormal(0, 0.12, len(block))[path]
        wear = wear._replace(grain=grain, belief=1 + 0 * grain)
        allowed = allowances(curves, wear.tolerance(1, False), wear, 1)
        chains = np.flatnonzero(allowed.hopeful)
        self.samples = Samples(numbered(curves.take(chains)), allowed.grain[chains], path[chains])
        self.case, self.originals = path[chains], [Walk(read(case.original)) for case in block]
        sketch = describe(self.samples)
        self.straight = lines.straighten(sketch.take(~np.isin(sketch.chain, find_ovals(sketch)[0])))
        self.cases = block
        self.cornering = corners.Cornering(corners.read_style(self.straight), 0, 0)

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
        geometric = np.array([case.source in GEOMETRIC for case in self.cases])[self.case[chain]]
        curves = np.array(["C" in case.d for case in self.cases])[self.case[chain]]
        return np.where(np.where(meant, geometric | ~curves, curves & ~geometric), HARM, 1)

    @property
    def sharpened(self) -> Sketch:
        return lines.straighten(corners.sharpen(self.straight, self.cornering))

    @property
    def cornered(self) -> Sketch:
        return round_facets(corners.mark_corners(self.sharpened, self.cornering))

    def corners(self, sketch: Sketch, width: int) -> Examples:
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
        out = np.minimum(joints.cut, corners.tip_reach(sketch, one, other))
        # Two lines that aim at a needle's point show it, though blur took more than is restored.
        out = np.where(sketch.lines[one] & sketch.lines[other], joints.cut, out)
        tip = self.on_page(chain, seen + unit(joints.tip - seen) * out)
        for original, some in self.by_original(chain):
            near = np.minimum(NEAR, 3 * self.samples.grain[chain[some]])
            truth[some] = original.has_corner(tip[some], np.degrees(joints.angle[some]), near)
        asked = joints.angle > prices.SLIGHT
        weight = self.say(chain) * self.harm(chain, truth > 0)
        return Examples(np.array(evidence)[:, asked], truth[asked] > 0, weight[asked])

    def lines(self) -> Examples:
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
        return Examples(np.array(evidence), np.array([line, level]), np.array(weight))

    def bands(self) -> Examples:
        """The truth is the bands, and last the way to the original that they are to add up to.

        It is asked of a sample, and of the step to a later one, so that directions count too.
        """
        sketch, samples = self.cornered, self.samples
        base, across, bands, evidence = bands_of(sketch, self.cornering.style)
        middle = np.flatnonzero(np.isin(samples.chain, sketch.chain))[::11]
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
        place = Examples(np.array(evidence)[:, pairs[0]], truth[:, 0], weight)
        step = Examples(np.array(evidence)[:, middle], 4 * (truth[:, 1] - truth[:, 0]), weight)
        return Examples.joined([place, step])


class Lessons:
    """The examples for each model."""

    def __init__(self, given: list[Case]) -> None:
        self.cases, self.worn = given, [case for case in given if case.is_worn]

    @cached_property
    def _worn_marks(self) -> np.ndarray:
        return np.hstack([_marks([case.d for case in self.worn], alone) for alone in (False, True)])

    @cached_property
    def _sketches(self) -> list[Sketched]:
        rng = np.random.default_rng(0)
        return [Sketched(block, rng) for block in blocks(self.worn)]

    @cached_property
    def _grains(self) -> np.ndarray:
        """The best grain was found to go with the root of the wear's mean error."""
        factors = [wears.KINDS[c.wear].grain * ROOMY.get(c.source, 1) for c in self.worn]
        return np.sqrt(np.clip(_errors(self.worn), 0.03, 0.55)) * factors

    @cached_property
    def _cleaned(self) -> list[str]:
        """What Clean Up returns is finished."""
        return smoothed([case.d for case in self.worn[::4]], strength=1.5)

    def grain(self) -> Examples:
        marks = self._worn_marks
        truth = np.log(np.tile(self._grains, 2) / marks[-1])
        return Examples.joined([Examples(marks[:-1], truth, np.repeat([1, 0.5], len(self.worn)))])

    def wear(self) -> Examples:
        def examples(marks: np.ndarray, truth: tuple, weight: tuple) -> Examples:
            rows = (np.array([k + 0 * marks[0] for k in column]) for column in (truth, weight))
            return Examples(marks[:-1], *rows)

        finished = [case for case in self.cases if case.wear == "finished"]
        chords = [c for c in self.cases if c.wear in CHORDS]
        curved = _are_curved(chords)
        # Much clip art was flattened or traced, and nothing says which.
        sure = np.array([case.source != "clip art" for case in finished])
        has_curves = np.array([bool(set(case.d) & set("CcQq")) for case in finished])
        trust = 1.0 * ~_are_potraces(finished), np.where(sure | has_curves, 1, 0.1)
        # Each kind of wear has its say. What is coarse enough to be pixel art counts as design.
        tally = Counter(case.wear for case in self.worn)
        say = np.tile([(len(self.worn) / len(tally) / tally[c.wear]) ** 0.5 for c in self.worn], 2)
        size = np.exp(self._worn_marks[0]) * self._worn_marks[-1]
        fine = np.tile(self._grains, 2) < DESIGN * size
        # So does a polygon of a few nodes: most are clicked together on purpose.
        few = (self._worn_marks[STRAIGHT] > 0.99) & (np.exp(self._worn_marks[1]) < FEW + 0.5)
        fine = (fine | np.tile([c.source == "gestures" for c in self.worn], 2)) & ~few
        parts = [examples(self._worn_marks, (fine, 0), (say * np.where(fine, 1.3, 0.5), 0.1))]
        parts += [
            examples(_marks([c.d for c in finished], k), (0, 0), trust) for k in (False, True)
        ]
        parts.append(examples(_marks([case.d for case in chords], False), (0, curved), (1, 2)))
        for truth, data in twins.by_verdict().items():
            parts.append(examples(_marks(data, False), truth, (1, 1)))
        if "bands" in models.fitted():
            parts.append(examples(_marks(self._cleaned, False), (0, 0), (3, 1)))
        return Examples.joined(parts)

    def chords(self) -> Examples:
        parts, rng = [], np.random.default_rng(0)
        for case in self.cases:
            if case.wear in CHORDS:
                (curves, path), original = _batch([case.d]), Walk(read(case.original))
                curves = curves.reversed(np.full(len(path), rng.uniform() < 0.5))
                line = original.straight[original.nearest(curves.cubics.mean(axis=0))[1]]
                corner = gaps(curves.cubics[0], original.corners(5)) < 0.02
                some = rng.uniform(size=len(line)) * len(line) < np.where(line | corner, 200, 100)
                seen = Features(curves)
                evidence = np.array(chord_evidence(seen, path, level_edges(seen)))[:, some]
                truth = ~np.array([line, corner])[:, some]
                parts.append(Examples(evidence, truth, np.ones(truth.shape)))
        return Examples.joined(parts)

    def corner(self) -> Examples:
        parts = [s.corners(s.straight, width) for s in self._sketches for width in (0, 1, 2)]
        if "corner" in models.fitted():
            sharpened = [(s, s.sharpened) for s in self._sketches]
            parts += [s.corners(sketch, width) for s, sketch in sharpened for width in (0, 1)]
        return Examples.joined(parts)

    def line(self) -> Examples:
        return Examples.joined([sketched.lines() for sketched in self._sketches])

    def bands(self) -> Examples:
        return Examples.joined([sketched.bands() for sketched in self._sketches])


# The loss, the widths of the layers, the steps, the decay and the blur.
RECIPES = {
    "grain": (network.quantile(0.4, 0.2), (48, 24, 1), 25000, 0.15, 0.1),
    "chords": (network.log_odds, (32, 16, 2), 15000, 0.02, 0.003),
    "corner": (network.log_odds, (40, 20, 1), 20000, 0.03, 0.02),
    "line": (network.log_odds, (32, 16, 2), 12000, 0.05, 0.02),
    "bands": (network.blend(0.1), (28, 16, 7), 80000, 0.03, 0.01),
    "wear": (network.log_odds, (64, 24, 2), 30000, 0.15, 0.1),
}
ORDER = "grain", "wear", "chords", "corner", "corner", "line", "bands", "wear"


def refit(name: str, examples: Examples, seed: int) -> None:
    models.fitted()[name] = network.fit(examples, *RECIPES[name], seed)
    rows = (
        f'"{name}": ' + json.dumps([part.tolist() for part in parts], separators=(",", ":"))
        for name, parts in sorted(models.fitted().items())
    )
    models.FILE.write_text("{\n" + ",\n".join(rows) + "\n}\n")


def main(folder: str, *names: str) -> None:
    lessons = Lessons(cases(Path(folder), "fitted"))
    if not names:
        models.fitted().clear()
    for name, _, seed in (named.partition(":") for named in names or ORDER):
        refit(name, examples := getattr(lessons, name)(), int(seed or 0))
        print(f"{name}: {examples.evidence.shape[1]:,} examples", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
