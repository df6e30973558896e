"""How exactly arcs are read and numbers are written."""

import numpy as np

from ..batch import ragged
from ..batch.ragged import Array
from ..methods import Method
from ..options import Settings
from ..pipeline.records import Outcome
from ..pipeline.smoothing import differing

PRECISION = 1e-3  # px on the page: the most that rounding may move a point,
PRECISION_SHARE = 2e-3  # and the share of the tolerance, where there is one
KEPT_PRECISION = 1e-6  # for the parts of a changed path that are to stay as they are


def precision(method: Method, settings: Settings) -> float:
    if "tolerance" in method.options and not settings.automatic:
        return min(PRECISION, PRECISION_SHARE * settings.tolerance_px)
    return PRECISION


def chain_precisions(outcome: Outcome, chains: Array) -> Array:
    wanted = np.minimum(PRECISION, PRECISION_SHARE * outcome.tolerance[chains])
    source = outcome.source
    whole = ragged.count_true(~source.active, source.curves.starts)[chains] == 0
    whole &= differing(source.curves.take(chains), outcome.curves.take(chains))
    return np.where(whole, wanted, np.minimum(wanted, KEPT_PRECISION))
