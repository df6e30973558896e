"""What `--report` says: the figures, and what was found in the paths."""

import numpy as np

from ..geometry import ragged
from ..geometry.curves import Curves
from ..geometry.ragged import Array
from ..methods import Family, Method
from ..options import Settings
from ..pipeline.deviation import deviation
from ..pipeline.outcome import Outcome
from .sources import Source
from .writing import Results

_SHARING = (
    "circles or arcs share a radius",
    "circles or arcs share a centre",
    "strokes share a width",
    "edges share a line",
)


def length_range(px: Array, settings: Settings, digits: int) -> str:
    ends = (f"{value / settings.px_per_unit:.{digits}g}" for value in (px.min(), px.max()))
    return f"{' to '.join(dict.fromkeys(ends))} {settings.unit}"


def _count(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'s' * (number != 1)}"


def _symmetry(turns: int, mirrored: bool) -> str:
    return _count(turns, "mirror") if mirrored else f"a turn by 1/{turns}"


def _likeness(curves: Curves, path: Array) -> str:
    from .parts import count_alike, count_symmetries  # only redraw needs it

    found = sorted(count_symmetries(curves, path).items())
    symmetric = (f"{_count(n, 'shape')} with {_symmetry(*kind)}" for kind, n in found)
    alike = (f"{n:,} {words}" for n, words in zip(count_alike(curves, path), _SHARING) if n)
    return f"\nSymmetric: {', '.join(symmetric) or 'none'}.\nAlike: {', '.join(alike) or 'none'}."


def found(curves: Curves, path: Array, settings: Settings) -> str:
    from .parts import count_parts  # only redraw needs it

    parts = map(_count, count_parts(curves), ("line", "arc", "circle", "corner"))
    alike = _likeness(curves, path) if settings.symmetry == "auto" else ""
    return f"\nFound: {', '.join(parts)}.{alike}"


def _wear(outcome: Outcome, method: Method, settings: Settings) -> str:
    if not (method.family is Family.REDRAW and outcome.wear):
        return ""
    chains = outcome.chains_of(outcome.taken)
    wear = outcome.wear.take(chains)
    worn = wear.path[(wear.belief > 0) | (wear.sag > 0)]
    amount = np.maximum(wear.assumed(1), wear.sag)[np.isin(wear.path, worn)]
    text = "\nWear: none."
    if len(worn):
        paths = f"{len(ragged.distinct(worn)):,} of {_count(len(outcome.taken), 'path')}"
        text = f"\nWear: {length_range(amount, settings, 2)}, in {paths}."
    return text + found(outcome.curves.take(chains), outcome.source.path[chains], settings)


def _tolerances(outcome: Outcome, settings: Settings) -> str:
    used = outcome.tolerance[outcome.chains_of(outcome.taken)]
    used = used[np.isfinite(used)]
    return f"\nTolerance: {length_range(used, settings, 3)}." if len(used) else ""


def _welding(outcome: Outcome, settings: Settings) -> str:
    weld, lengths = outcome.weld, outcome.source.weld_lengths
    within = f", within {length_range(lengths[lengths > 0], settings, 3)}" if lengths.any() else ""
    return f"\nBorders welded: {weld.borders:,}{within}. Slivers absorbed: {weld.slivers:,}."


def of_paths(outcome: Outcome, method: Method, settings: Settings) -> str:
    text = _wear(outcome, method, settings)
    # A tolerance that the user gave needs no telling.
    if settings.automatic or settings.nodes is not None:
        text += _tolerances(outcome, settings)
    text += _welding(outcome, settings) if settings.weld else ""
    return text + f"\nSpecks removed: {outcome.specks}." * bool(settings.specks)


def report(source: Source, results: Results, settings: Settings) -> str:
    largest, exact = deviation(results.outcome)
    if moved := results.outcome.weld.moved:  # the method began from there
        largest, exact = largest + moved, False
    distance = f"{largest * source.scale / settings.px_per_unit:.3g} {settings.unit}"
    bound = "" if exact else " (an upper bound)"
    return (
        f"{source.counts(results)} Largest deviation: {distance}{bound}.{source.details(results)}"
    )
