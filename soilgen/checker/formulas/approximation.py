"""Is a formula that is not exact close enough, over enough of the usual range, to be useful?"""

from dataclasses import dataclass

import numpy as np

from soilgen.checker.formulas.fitted_world import Trial
from soilgen.formulas.arithmetic import Numbers, evaluate
from soilgen.formulas.tree import Equality
from soilgen.models.names import split_index
from soilgen.models.quantities import Quantity
from soilgen.prover.samples import misfit

CLOSE = 0.02
_STATES = 6000
_FEWEST_IN_RANGE = 100
_TICKS, _FEWEST_TICKS = 20, 5  # a quarter of the usual range


@dataclass(frozen=True)
class Closeness:
    worst_error: float
    quantity: str | None = None  # none if it is close in every state
    low: float = 0.0  # in the quantity's standard unit
    high: float = 0.0


def errors_of(equality: Equality, values: dict[str, Numbers]) -> Numbers:
    """As a share of the left side; for `... = 0`, of the terms."""
    if 0 in equality:
        return np.nan_to_num(2 * misfit(equality, values), nan=np.inf)
    left, right = (evaluate(side, values) for side in equality)
    with np.errstate(all="ignore"):
        return np.nan_to_num(
            np.where(left == right, 0.0, abs(np.divide(right, left) - 1)), nan=np.inf, posinf=np.inf
        )


def closeness_of(equality: Equality, trial: Trial) -> Closeness | None:
    values = trial.states(_STATES)
    errors = errors_of(equality, values)
    if np.size(errors) < _FEWEST_IN_RANGE:
        return None
    if errors.max() <= CLOSE:
        return Closeness(float(errors.max()))
    spans = []
    bases = dict.fromkeys(split_index(name)[0] for name in trial.used)
    # Of U and T_v, the first is the measure: most of T_v's range is the last per cent of U.
    for base in [symbol.name for symbol in trial.model.alike if symbol.name in bases][1:]:
        del bases[base]
    for base in bases:
        quantity = trial.model.quantities[base]
        rows = np.array([values[name] for name in trial.used if split_index(name)[0] == base])
        if not quantity.kind.has_dimension and (span := _span(rows, errors, quantity)):
            share = (span.high - span.low) / (quantity.usual[1] - quantity.usual[0])
            spans.append((share, span))
    return max(spans, key=lambda pair: pair[0])[1] if spans else None


def _span(rows: Numbers, errors: Numbers, quantity: Quantity) -> Closeness | None:
    """The longest run of twentieths of the usual range in which every state is close.

    `rows` has a row for each index that the quantity has in the formula; all have to be in range.
    """
    ticks = np.linspace(*quantity.usual, _TICKS + 1).round(9)
    bins = np.clip(np.digitize(rows / quantity.in_si(1), ticks) - 1, 0, _TICKS - 1)
    lowest, highest = bins.min(axis=0), bins.max(axis=0)
    for width in range(_TICKS, _FEWEST_TICKS - 1, -1):
        for start in range(_TICKS - width + 1):
            inside = (lowest >= start) & (highest < start + width)
            is_covered = len(np.unique(bins[:, inside])) == width
            if is_covered and inside.sum() >= _FEWEST_IN_RANGE and errors[inside].max() <= CLOSE:
                low, high = float(ticks[start]), float(ticks[start + width])
                return Closeness(float(errors[inside].max()), quantity.name, low, high)
    return None
