"""Rings that come again, as the letters of a word do: average them, and draw them alike."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.cubics import straight
from ..geometry.curves import Curves
from ..geometry.grid import labels
from ..geometry.plane import cross, dot, norm, unit
from ..geometry.ragged import Array

# Lengths are in grains.
USUAL, WORST = 0.4, 1.8  # how far copies may lie from each other: on the whole, and anywhere
SAME_STEP = 0.5  # copies that moved this nearly alike belong together, as a letter and its hole do
DRIFT = 12  # points by which two copies may run out of step
NEIGHBOURS = 200  # of a ring, in the order of size, among which its model is looked for
ROUNDS = 3


class Repeats(NamedTuple):
    copy: Array  # ascending
    model: Array  # (copies,) never a copy itself
    shift: Array  # (copies,) from the model


def _signatures(rings: Curves) -> tuple[Array, Array]:
    """Return each ring's centroid, and (6, rings) lengths that tell shapes apart."""
    a, b = rings.cubics[[0, 3]] - rings.first_points[rings.chain]
    area, step = rings.sums(cross(a, b)), norm(b - a)
    centroid = rings.sums((a + b) * cross(a, b)) / (3 * np.where(area, area, 1))
    z = (a + b) / 2 - centroid[rings.chain]
    square = rings.sums(step * dot(z, z))
    radius = np.sqrt(square / rings.sums(step))
    oval, lean = rings.sums(step * z**2) * radius / square / 2, rings.sums(step * z**3) / square / 3
    marks = [area / rings.sums(step), radius, oval.real, oval.imag, lean.real, lean.imag]
    return centroid + rings.first_points, np.array(marks)


def _first_alike(marks: Array, group: Array, grain: Array) -> Array:
    """Return for each ring the first of its group that has nearly its signature."""
    order, first = np.lexsort((marks[1], group)), np.arange(len(group))
    for step in range(1, min(NEIGHBOURS, len(order))):
        a, b = order[:-step], order[step:]
        alike = (group[a] == group[b]) & (np.abs(marks[:, a] - marks[:, b]).max(axis=0) < grain[a])
        np.minimum.at(first, np.maximum(a, b)[alike], np.minimum(a, b)[alike])
    return first


def _offsets(models: Curves, copies: Curves, shift: Array) -> tuple[Array, Array]:
    """Return, for each point of the models, the way across to the copy, and how far that is."""
    chain, points = models.chain, models.cubics[0] + shift[models.chain]
    others, count = copies.cubics[0], copies.counts[chain]
    start = ragged.argmax(-norm(others - points[models.starts[:-1]][copies.chain]), copies.starts)
    along = ragged.ranges(0, models.counts) / models.counts[chain]
    guess = (start - copies.starts[:-1])[chain] + (along * count).astype(np.intp)
    nearest, least = guess.copy(), np.full(len(points), np.inf)
    for drift in range(-DRIFT, DRIFT + 1):
        tried = copies.starts[chain] + (guess + drift) % count
        distance = norm(others[tried] - points)
        nearest, least = np.where(distance < least, tried, nearest), np.minimum(distance, least)
    normal = 1j * unit(others[copies.after[nearest]] - others[copies.before[nearest]])
    return normal * dot(others[nearest] - points, normal), least


def averaged(rings: Curves, group: Array, grain: Array) -> tuple[Curves, Repeats]:
    """Give each polygon the mean shape of its copies within its group. Group −1 has none."""
    centroid, marks = _signatures(rings)
    model, moves = np.arange(len(rings)), np.zeros(len(rings.kinds), complex)
    waiting = np.flatnonzero(group >= 0)
    for _ in range(ROUNDS):
        first = _first_alike(marks[:, waiting], group[waiting], grain[waiting])
        is_first = first == np.arange(len(first))
        tried = ~is_first & is_first[first]
        if not tried.any():
            break
        a, b = waiting[first[tried]], waiting[tried]
        models = rings.take(a)
        across, apart = _offsets(models, rings.take(b), centroid[b] - centroid[a])
        usual = np.sqrt(np.bincount(models.chain, norm(across) ** 2) / models.counts)
        worst = np.maximum.reduceat(apart, models.starts[:-1])
        agrees = (usual < USUAL * grain[a]) & (worst < WORST * grain[a])
        np.add.at(moves, rings.segments_of(a), across * agrees[models.chain])
        model[b[agrees]] = a[agrees]
        waiting = ragged.without(waiting[~is_first], b[agrees])
    points = rings.cubics[0] + moves / np.bincount(model, minlength=len(model)).clip(1)[rings.chain]
    copy = np.flatnonzero(model != np.arange(len(rings)))
    repeats = Repeats(copy, model[copy], centroid[copy] - centroid[model[copy]])
    return _copied(replace(rings, cubics=straight(points, points[rings.after])), repeats), repeats


def _copied(curves: Curves, repeats: Repeats) -> Curves:
    if not len(repeats.copy):
        return curves
    models = curves.take(repeats.model)
    moved = replace(models, cubics=models.cubics + repeats.shift[models.chain])
    return curves.replaced(repeats.copy, moved)


def made_alike(drawn: Curves, repeats: Repeats, grain: Array) -> Curves:
    """Put the drawing of each model in the place of its copies'."""
    copy, model, shift = repeats
    if not len(copy):
        return drawn
    # Where redraw has lined a copy up with other parts, it stays there.
    middle = drawn.sums(drawn.cubics[0]) / drawn.counts
    lined_up = middle[copy] - middle[model]
    shift = np.where(norm(lined_up - shift) < USUAL * grain[copy], lined_up, shift)
    step = labels(shift, SAME_STEP * grain.min())
    return _copied(drawn, Repeats(copy, model, shift[step]))
