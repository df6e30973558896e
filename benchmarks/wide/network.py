"""Fit a small network of rectified units by Adam, in the form that `redraw/models.py` reads."""

from __future__ import annotations

from typing import Callable, NamedTuple

import numpy as np

Slope = Callable[[np.ndarray, np.ndarray], np.ndarray]  # of a loss, by answers and truths

BATCH, RATE = 256, 0.01


class Examples(NamedTuple):
    evidence: np.ndarray  # (columns, examples)
    truth: np.ndarray  # (answers, examples)
    weight: np.ndarray  # the same

    @classmethod
    def joined(cls, parts: list[Examples]) -> Examples:
        return cls(*(np.hstack([np.atleast_2d(p) for p in column]) for column in zip(*parts)))


def log_odds(answers: np.ndarray, truths: np.ndarray) -> np.ndarray:
    return np.tanh(answers / 2) / 2 + 0.5 - truths


def quantile(rank: float, width: float) -> Slope:
    """Answers are to lie above this share of the truths. Misses within `width` count as squares."""
    return lambda answers, truths: np.clip((answers - truths) / width, -rank, 1 - rank)


def blend(width: float) -> Slope:
    """Answers weigh all truths but the last, and their sum is to be that one."""

    def slope(answers: np.ndarray, truths: np.ndarray) -> np.ndarray:
        miss = (answers * truths[:, :-1]).sum(axis=1) - truths[:, -1]
        return np.clip(miss / width, -1, 1)[:, None] * truths[:, :-1]

    return slope


def fit(
    examples: Examples,
    slope: Slope,
    widths: tuple[int, ...],
    steps: int,
    decay: float,
    blur: float,
    seed: int,
) -> list[np.ndarray]:
    """`decay` shrinks the weights, and `blur` shakes the evidence, so that no one mark decides."""
    rng, (evidence, truth, weight) = np.random.default_rng(seed), examples
    low, high = np.quantile(evidence, [0.002, 0.998], axis=1).round(3)
    high = np.maximum(high, low + 0.1)
    x = (np.clip((evidence.T - low) / (high - low), 0, 1) * 2 - 1).astype(np.float32)
    middle, sizes = x.mean(axis=0), (len(low), *widths)
    x, truth, weight = x - middle, np.float32(truth.T), np.float32(weight.T / weight.mean())
    layers = [np.float32(rng.normal(0, m**-0.5, (m + 1, n))) for m, n in zip(sizes, sizes[1:])]
    means, squares = ([0 * layer for layer in layers] for _ in range(2))
    for step in range(steps):
        some = rng.integers(len(x), size=BATCH)
        inputs = [x[some] + blur * rng.standard_normal((BATCH, len(low)), np.float32)]
        for layer in layers:
            answers = inputs[-1] @ layer[:-1] + layer[-1]
            inputs.append(np.maximum(answers, 0))
        blame = slope(answers, truth[some]) * weight[some] / BATCH
        rate = RATE * min(step / 100, 1 - step / steps)
        for layer, given, mean, square in list(zip(layers, inputs, means, squares))[::-1]:
            gradient = np.vstack([given.T @ blame, blame.sum(axis=0)])
            blame = blame @ layer[:-1].T * (given > 0)
            mean += 0.1 * (gradient - mean)
            square += 0.01 * (gradient**2 - square)
            layer -= rate * mean / (np.sqrt(square) + 1e-8)
            layer[:-1] *= 1 - rate * decay
    layers[0][-1] -= middle @ layers[0][:-1]
    return [np.array([low, high]).round(3), *(np.float64(layer.T).round(3) for layer in layers)]
