"""The closest result that has no more than a given number of nodes."""

from collections.abc import Callable

from ..errors import OptionError
from ..options import NodeLimit
from .records import Outcome, Paths
from .tolerances import Tolerances


def within_node_limit(
    attempt: Callable[[Tolerances], Outcome], source: Paths, first: Tolerances, limit: NodeLimit
) -> Outcome:
    """`attempt` smooths the source at the tolerances that it is given."""
    raise OptionError("--nodes is not available in this version")
