"""Fit all models of `redraw` from nothing, on one half of the wide benchmark."""

from __future__ import annotations

import argparse
import json
from functools import partial
from itertools import groupby
from multiprocessing import Pool
from pathlib import Path
from typing import Callable, Dict, List, NamedTuple, Sequence, Tuple

import numpy as np
from numpy.random import default_rng

from splinecore.redraw import models

from ..wear.recipes import FAMILIES
from . import lessons, network, probe
from .cases import CHORDS, Case, cases
from .network import Examples, Recipe

SEED = 1  # of the models that are shipped
BLOCK = 100  # cases


class Step(NamedTuple):
    lesson: Callable[[list[Case], np.random.Generator], Examples]
    takes: Callable[[Case], bool]
    recipes: dict[str, Recipe]


def _any(case: Case) -> bool:
    return True


def _worn(case: Case) -> bool:
    return case.is_worn


def _chords(case: Case) -> bool:
    return case.families[0] in CHORDS


def _some_worn(case: Case) -> bool:
    """A quarter will do for a model that only serves to make the next one's examples."""
    return case.is_worn and len(case.d) % 4 == 0


_CORNER = Recipe(network.log_odds, (80, 28, 1), 24_000, 0.05, 0.035, networks=2)
_LINE = Recipe(network.log_odds, (56, 20, 2), 14_000, 0.08, 0.04, networks=3)
_WEAR = Recipe(network.log_odds, (48, 16, 2), 8000, 0.1, 0.05, networks=4)
_GRAIN = Recipe(network.share, (64, 20, 1), 14_000, 0.05, 0.04, networks=3)
STEPS = (
    Step(lessons.grain, _worn, {"grain": _GRAIN}),
    Step(
        lessons.chords,
        _chords,
        {"chords": Recipe(network.log_odds, (32, 16, 2), 8000, 0.04, 0.003)},
    ),
    Step(lessons.first_corner, _some_worn, {"corner": _CORNER._replace(steps=2000, networks=1)}),
    Step(lessons.corner, _worn, {"corner": _CORNER}),
    Step(lessons.line, _worn, {"line": _LINE}),
    Step(lessons.bands, _worn, {"bands": Recipe(network.blend, (28, 16, 7), 12_000, 0.06, 0.01)}),
    Step(lessons.tool, _any, {"wear": _WEAR, "tool": _WEAR}),
)


Networks = Dict[str, List[np.ndarray]]
Taught = Tuple[List[str], Examples]  # with the families of the cases that they come from


def _taught(lesson: Callable, seed: int, numbered: tuple[int, list[Case]]) -> Taught:
    number, block = numbered
    return block[0].families, Examples.joined([lesson(block, default_rng([seed, number]))])


def examples_for(step: Step, given: list[Case], seed: int) -> list[Taught]:
    def kind(case: Case) -> list[str]:
        return sorted(set(case.families))

    groups = (list(same) for _, same in groupby(sorted(filter(step.takes, given), key=kind), kind))
    blocks = (some[k : k + BLOCK] for some in groups for k in range(0, len(some), BLOCK))
    with Pool() as pool:  # its processes begin with the models as they are now
        return pool.map(partial(_taught, step.lesson, seed), enumerate(blocks), 1)


def networks(step: Step, taught: list[Taught], seed: int, without: str = "") -> Networks:
    examples = Examples.joined([own for families, own in taught if without not in families])
    rows = {"wear": probe.rows_of_any_wear()} if "wear" in step.recipes else {}
    return {
        name: network.fit(examples._replace(evidence=examples.evidence[: rows.get(name)]), r, seed)
        for name, r in step.recipes.items()
    }


def write(file: Path, fitted: Networks, about: dict) -> None:
    def rows(table: dict) -> str:
        compact = partial(json.dumps, separators=(",", ":"))
        return ",\n".join(f"{compact(name)}:{compact(table[name])}" for name in sorted(table))

    models.fitted().update(fitted)
    weights = {name: [part.tolist() for part in parts] for name, parts in fitted.items()}
    file.write_text(
        f'{{"fitted on":{json.dumps(about)},\n"evidence":{{\n{rows(probe.evidence())}}},\n'
        f'"models":{{\n{rows(weights)}}}}}\n'
    )


def fit(folder: Path, file: Path, seed: int, left_out: Sequence[str]) -> None:
    """Each family that is left out gets models of its own, from the examples of the others."""
    given, done = cases(folder, "fitted"), []
    models.fitted().clear()  # so that nothing can come from the models before
    for step in STEPS:
        done.append((step, taught := examples_for(step, given, seed)))
        models.fitted().update(networks(step, taught, seed))
        print(*step.recipes, flush=True)
    write(file, dict(models.fitted()), {"seed": seed, "cases": len(given)})
    with Pool() as pool:
        others = [pool.map(partial(networks, *one, seed), left_out, 1) for one in done]
    for family, *steps in zip(left_out, *others):
        fitted = {name: parts for step in steps for name, parts in step.items()}
        write(folder / f"without-{family}.json", fitted, {"seed": seed, "without": family})


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.wide.fitting", description=__doc__)
    parser.add_argument("folder", type=Path, help="holds node_modules, and gets the drawings")
    parser.add_argument("--seed", type=int, default=SEED)
    parser.add_argument("--left-out", action="store_true", help="also fit without each family")
    parser.add_argument("--output", type=Path, default=models.FILE)
    options = parser.parse_args()
    fit(options.folder, options.output, options.seed, FAMILIES if options.left_out else ())


if __name__ == "__main__":
    main()
