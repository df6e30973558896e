"""Smooth a batch of paths, on the page: prepare them, draw them, and check the result."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..geometry import ragged
from ..geometry.ragged import Array
from ..methods import Family, Method
from ..methods.outlines import Tolerances
from ..options import NodeLimit, Settings
from ..topology.paths import Paths
from .apply import apply
from .outcome import Outcome
from .prepare import Prepared, prepare
from .safety_net import caught

if TYPE_CHECKING:
    from ..redraw.wear.measure import Wear

WELDED_GRAIN = 0.2  # of the weld: less than measured, as the middle of two tracings is less worn


def _as_traced(wear: Wear, weld: Array) -> Wear:
    """The colours of a trace had the same pixels, however much wear each one shows."""
    return wear._replace(
        belief=np.where(weld > 0, 1, wear.belief),
        grain=np.where(weld > 0, WELDED_GRAIN * weld, wear.grain),
    )


def _tolerances(paths: Paths, method: Method, settings: Settings) -> Tolerances:
    """Return the tolerance of each chain: the one that was given, or one that suits its wear."""
    curves, path = paths.curves, paths.path
    if "tolerance" not in method.options:
        return Tolerances(np.full(len(curves), np.inf), None, path)
    wear = None
    if settings.automatic or method.family is Family.REDRAW:
        wear = paths.wear
        if settings.weld == "auto":
            wear = _as_traced(wear, paths.weld_lengths)
        if settings.automatic:
            return Tolerances(
                wear.tolerance(settings.strength, method.family is not Family.REDRAW), wear, path
            )
    return Tolerances(np.full(len(curves), settings.px("tolerance")) / paths.scale, wear, path)


def _draw(source: Paths, present: int, method: Method, settings: Settings) -> Outcome:
    """Apply the method once, or as often as it takes to meet a limit on nodes."""
    if not len(source.path):
        return Outcome(source, source.curves, source.path, source.path, {}, np.zeros(0))
    own = _tolerances(source, method, settings)
    if settings.nodes is None or "nodes" not in method.options:
        return apply(source, method, settings, own)
    from .node_limit import within_node_limit  # few runs need it

    def attempt(paths: Paths, tried: Tolerances, limit: NodeLimit) -> Outcome:
        return apply(paths, method, settings.with_values(nodes=limit), tried)

    return within_node_limit(attempt, source, own, settings.nodes, present)


def _with_preparation(outcome: Outcome, prepared: Prepared) -> Outcome:
    """Add what became of the paths before the method saw them."""
    refused = np.array(list(outcome.refused))
    reshaped, enlarged = (
        ragged.without(p, refused) for p in (prepared.reshaped, prepared.links[0])
    )
    return outcome._replace(
        changed=ragged.distinct(outcome.changed, reshaped),
        taken=ragged.distinct(outcome.taken, reshaped, enlarged),
        warnings=(*prepared.warnings, *outcome.warnings),
        specks=prepared.specks,
        weld=prepared.weld,
    )


def smooth_paths(paths: Paths, method: Method, settings: Settings) -> Outcome:
    refused: dict[int, str] = {}
    for _ in range(len(paths.path) + 1):  # each round but the last refuses another path
        prepared = prepare(paths, settings, list(refused))
        outcome = _draw(prepared.paths, int(paths.curves.node_counts().sum()), method, settings)
        faults = outcome.refused or caught(outcome, method, settings)
        if faults.keys() <= refused.keys():
            break
        # A refused path stays whole, so start again without it, and without what it took in.
        refused.update(faults)
        refused.update({b: faults[a] for a, b in prepared.links.T.tolist() if a in faults})
        spared = ~np.isin(paths.path, list(refused))
        paths = replace(paths, active=paths.active & spared[paths.curves.chain])
    return _with_preparation(outcome._replace(refused=refused), prepared)
