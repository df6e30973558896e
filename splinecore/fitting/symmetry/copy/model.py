"""Which copy is the model of the others: the one that is drawn most simply and most closely."""

import numpy as np

from ....batch import ragged
from ....batch.curves import LINE, Curves
from ....batch.flatten import point_at
from ....batch.plane import norm
from ....batch.ragged import Array
from ...model.laps import Laps
from ...reading.features import is_level
from ..limits import CURVE_PRICE, LEVEL_PRICE, LINE_PRICE
from ..orbits import Repeats
from .stretch import holders, spans, way_into

_PROBES = np.array([[0.3], [0.5], [0.7]])


def prices(laps: Laps, result: Curves, chains: Array) -> Array:
    """Return what each segment costs. In these chains, its misfit counts too."""
    price = np.where(is_level(result.cubics[3] - result.cubics[0]), LEVEL_PRICE, LINE_PRICE)
    price[result.kinds != LINE] = CURVE_PRICE
    some = result.segments_of(np.unique(chains))
    chain, span = result.chain[some], spans(result)[some]
    points = point_at(result.cubics[:, None, some], _PROBES)
    share = result.placed[0, some] + span * _PROBES
    for _ in range(2):
        share += laps.slide(chain, share, points)
    off = norm(laps.at(chain, share) - points) / laps.slack[chain]
    price[some] += (off * off).mean(axis=0) * span * (laps.length / laps.slack)[chain]
    return np.rint(price * 64) / 64  # so that sums are exact, whatever else is in the batch


def cheapest_part(result: Curves, repeats: Repeats, price: Array) -> Array:
    """Return the share at the middle of each ring's cheapest copy. An open chain has no choice."""
    parts = np.where(result.closed[repeats.chain], repeats.steps * (1 + repeats.folded), 1)
    owner = ragged.owners(parts)
    chain = repeats.chain[owner]
    bounds = repeats.crease[owner] + ragged.windows(ragged.ranges(0, parts), 2) / parts[owner]
    segment, passed = holders(result, chain, bounds), np.cumsum(price) - price
    along = way_into(result, segment, bounds) / spans(result)[segment]
    paid = passed[segment] + np.rint(price[segment] * along * 4) / 4
    cost = (paid[1] - paid[0]) % np.add.reduceat(price, result.starts[:-1])[chain]
    middle = bounds.mean(axis=0)[ragged.argmax(-cost, ragged.offsets(parts))]
    return np.where(parts > 1, middle, repeats.crease)
