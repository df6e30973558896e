"""How exactly arcs are read and numbers are written."""

import numpy as np

from ..geometry import ragged
from ..geometry.ragged import Array
from ..methods import Method
from ..options import Settings
from ..pipeline.apply import differing
from ..pipeline.outcome import Outcome
from .choices import limits_nodes

PRECISION = 1e-3  # px on the page: the most that rounding may move a point,
PRECISION_SHARE = 2e-3  # and the share of the tolerance, where there is one
KEPT_PRECISION = 1e-6  # for the parts of a changed path that are to stay as they are
ARC_SHARE = 1e-6  # of an arc's radius, where the tolerance is not known until it has been read


def _finds_tolerance(method: Method, settings: Settings) -> bool:
    return "tolerance" in method.options and (settings.automatic or limits_nodes(method, settings))


def arc_accuracy(method: Method, settings: Settings) -> float:
    return ARC_SHARE if _finds_tolerance(method, settings) else 1.0


def precision(method: Method, settings: Settings) -> float:
    if "tolerance" in method.options and not _finds_tolerance(method, settings):
        return min(PRECISION, PRECISION_SHARE * settings.tolerance_px)
    return PRECISION


def chain_precisions(outcome: Outcome, chains: Array) -> Array:
    wanted = np.minimum(PRECISION, PRECISION_SHARE * outcome.tolerance[chains])
    source = outcome.source
    whole = ragged.count_true(~source.active, source.curves.starts)[chains] == 0
    whole &= differing(source.curves.take(chains), outcome.curves.take(chains))
    return np.where(whole, wanted, np.minimum(wanted, KEPT_PRECISION))
