"""Fit a small network of rectified units, in the form that `redraw/models.py` reads."""

from __future__ import annotations

from typing import Callable, NamedTuple

import numpy as np

Slope = Callable[[np.ndarray, np.ndarray], np.ndarray]  # of a loss, by answers and truths

BATCH, RATE = 1024, 0.01
_SHAKES = 4096  # are drawn once, since drawing them would take half of each step's time
# A grain that is too coarse counts this much more, since wear that is left is the lesser fault.
EXCESS = 1.3


class Examples(NamedTuple):
    evidence: np.ndarray  # (columns, examples)
    truth: np.ndarray  # (answers, examples)
    weight: np.ndarray  # the same

    @classmethod
    def joined(cls, parts: list[Examples]) -> Examples:
        return cls(
            *(np.hstack([np.float32(np.atleast_2d(p)) for p in column]) for column in zip(*parts))
        )


def log_odds(answers: np.ndarray, truths: np.ndarray) -> np.ndarray:
    return np.tanh(answers / 2) / 2 + 0.5 - truths


def share(answers: np.ndarray, truths: np.ndarray) -> np.ndarray:
    """Answers count as no less than 0 and no more than 1, so those may be overshot for free."""
    miss = np.clip(answers - truths, -0.5, 0.5)
    miss[miss > 0] *= EXCESS
    return miss * ~((truths == 0) & (answers < 0) | (truths == 1) & (answers > 1))


def blend(answers: np.ndarray, truths: np.ndarray) -> np.ndarray:
    """Answers weigh all truths but the last, and their sum is to be that one."""
    miss = (answers * truths[:, :-1]).sum(axis=1) - truths[:, -1]
    return np.clip(10 * miss, -1, 1)[:, None] * truths[:, :-1]


class Recipe(NamedTuple):
    slope: Slope
    widths: tuple[int, ...]  # of the layers
    steps: int
    decay: float  # shrinks the weights
    blur: float  # shakes the evidence, so that no one mark decides
    networks: int = 1  # each errs in its own way on what it has not seen, and their mean less


class _Soap:
    """Adam's steps for one layer, along the axes in which its gradients are uncorrelated.

    This is SOAP, by Vyas and others. It needs a third of the time that Adam alone takes here.
    """

    def __init__(self, layer: np.ndarray) -> None:
        self.mean, self.square, self.count = 0 * layer, 0 * layer, 0
        self.spreads = [np.zeros((side, side), np.float32) for side in layer.shape]

    def step(self, gradient: np.ndarray) -> np.ndarray:
        gradient = gradient + np.float32(1e-12)  # an idle unit's numbers would sink to denormals
        for spread, g in zip(self.spreads, (gradient, gradient.T)):
            spread += 0.02 * (g @ g.T - spread)
        if self.count < 20 or self.count % 40 == 0:
            self.axes = [np.linalg.eigh(spread)[1] for spread in self.spreads]
        (left, right), self.count = self.axes, self.count + 1
        self.mean += 0.1 * (gradient - self.mean)
        self.square += 0.02 * ((left.T @ gradient @ right) ** 2 - self.square)
        return left @ (left.T @ self.mean @ right / (np.sqrt(self.square) + 1e-8)) @ right.T


def _network(given: Examples, recipe: Recipe, rng: np.random.Generator) -> list[np.ndarray]:
    """Here the examples are rows, and their evidence lies between -1 and 1."""
    (x, truth, weight), (slope, widths, steps, decay, blur, _) = given, recipe
    middle, sizes = x.mean(axis=0), (x.shape[1], *widths)
    layers = [np.float32(rng.normal(0, m**-0.5, (m + 1, n))) for m, n in zip(sizes, sizes[1:])]
    optimisers = [_Soap(layer) for layer in layers]
    noise = blur * rng.standard_normal((_SHAKES + BATCH, len(middle)), np.float32) - middle
    for step, first in enumerate(rng.integers(_SHAKES, size=steps)):
        some = rng.integers(len(x), size=BATCH)
        inputs = [x[some] + noise[first : first + BATCH]]
        for layer in layers:
            answers = inputs[-1] @ layer[:-1] + layer[-1]
            inputs.append(np.maximum(answers, 0))
        blame = slope(answers, truth[some]) * weight[some] / BATCH
        rate = RATE * min(step / 100, 1 - step / steps)
        for layer, taken, optimiser in list(zip(layers, inputs, optimisers))[::-1]:
            gradient = np.vstack([taken.T @ blame, blame.sum(axis=0)])
            if layer is not layers[0]:
                blame = blame @ layer[:-1].T * (taken > 0)
            layer -= rate * optimiser.step(gradient)
            layer[:-1] *= 1 - rate * decay
    layers[0][-1] -= middle @ layers[0][:-1]
    return [layer.T for layer in layers]


def fit(examples: Examples, recipe: Recipe, seed: int) -> list[np.ndarray]:
    rng, (evidence, truth, weight) = np.random.default_rng(seed), examples
    low, high = np.float64(np.quantile(evidence[:, ::3], [0.002, 0.998], axis=1)).round(3)
    high = np.maximum(high, low + 0.1)
    x = np.clip((evidence.T.copy() - np.float32(low)) / np.float32(high - low), 0, 1) * 2 - 1
    given = Examples(x, np.float32(truth.T), np.float32(weight.T / weight.mean()))
    layers = zip(*(_network(given, recipe, rng) for _ in range(recipe.networks)))
    return [np.array([low, high]).round(3), *(np.array(same, float).round(3) for same in layers)]
