"""Smooth a batch of paths, in page coordinates."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry.ragged import Array
from ..methods import Method
from ..methods.outlines import Tolerances
from ..options import Settings
from ..topology.paths import Paths, Weld
from .apply import apply
from .drawn import ALL_CURVES, curved, replacement_warning
from .outcome import Outcome
from .safety_net import caught
from .tolerances import tolerances


def _within_limit(source: Paths, method: Method, settings: Settings) -> Outcome:
    if not len(source.path):
        return Outcome(source, source.curves, source.path, source.path, {}, np.zeros(0))
    own = tolerances(source, method, settings)
    if settings.nodes is None or "nodes" not in method.options:
        return apply(source, method, settings, own)
    from .node_limit import within_node_limit  # few runs need it

    def attempt(paths: Paths, tried: Tolerances, rough: bool) -> Outcome:
        unchecked = settings.with_values(crossings="allow")
        return apply(paths, method, unchecked if rough else settings, tried)

    return within_node_limit(attempt, source, own, settings.nodes)


def _with_word_on_curves(
    source: Paths, outcome: Outcome, method: Method, settings: Settings
) -> Outcome:
    if method.reads_curves or not len(source.path):
        return outcome
    have = np.unique(source.path[source.curves.chain[curved(source.curves) & source.active]])
    if settings.curves == "keep":
        return outcome._replace(why_nothing=ALL_CURVES * bool(len(have) and not outcome.refused))
    if "curves" in settings.given or not len(lost := np.intersect1d(have, outcome.changed)):
        return outcome
    return outcome._replace(warnings=(*outcome.warnings, replacement_warning(len(lost))))


def smooth_paths(
    paths: Paths,
    method: Method,
    settings: Settings,
    look: Array | None = None,
    fill: Array | None = None,
) -> Outcome:
    """`look` and `fill` have a number for each path; `fill` is −1 where it is no flat colour.

    Only paths of one look are joined, and only those of different fills are welded unasked.
    """
    every = np.arange(paths.path.max(initial=0) + 1)
    look, fill = 0 * every if look is None else look, every if fill is None else fill
    refused: dict[int, str] = {}
    for _ in range(len(paths.path) + 1):  # each round but the last refuses another path
        source, links, reshaped, specks = paths, np.zeros((2, 0), np.intp), paths.path[:0], 0
        warnings: tuple[str, ...] = ()
        weld = Weld()
        if any(
            (settings.join, settings.specks, settings.hull, settings.weld, settings.shared_borders)
        ):
            from .prepare import prepare  # only some runs need it

            source, links, reshaped, specks, weld, warnings = prepare(
                paths, settings, look, fill, list(refused)
            )
        outcome = _within_limit(source, method, settings)
        outcome = outcome._replace(refused=outcome.refused or caught(outcome, method))
        if outcome.refused.keys() <= refused.keys():
            break
        # A refused path stays whole, so start again without it, and without what it took in.
        refused.update(outcome.refused)
        refused.update({b: refused[a] for a, b in links.T.tolist() if a in outcome.refused})
        spared = ~np.isin(paths.path, list(refused))
        paths = replace(paths, active=paths.active & spared[paths.curves.chain])
    outcome = outcome._replace(refused=refused, warnings=(*warnings, *outcome.warnings))
    outcome = _with_word_on_curves(source, outcome, method, settings)
    reshaped = np.setdiff1d(reshaped, list(refused))
    changed, taken = np.union1d(outcome.changed, reshaped), np.union1d(outcome.taken, reshaped)
    taken = np.union1d(taken, np.setdiff1d(links[0], list(refused)))  # a copy went into it
    return outcome._replace(changed=changed, taken=taken, specks=specks, weld=weld)
