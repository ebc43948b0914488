"""The worst error of an approximation, measured against the series that the premises give."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from soilgen.formulas.arithmetic import Values, evaluate
from soilgen.formulas.tree import Equality


@dataclass(frozen=True)
class Claim:
    """Premises list these as `CLAIMS`, by the name of the relation."""

    over: str  # the share over whose range the claim is made
    low: float
    high: float
    bound: float  # the relative error that the relation must stay within
    exact: Callable[[float, float], Values]  # states, close together, from the low to the high


def worst_error(equality: Equality, claim: Claim) -> tuple[float, float]:
    """The greatest relative error over the range, and where it is."""
    values = claim.exact(claim.low, claim.high)
    with np.errstate(all="ignore"):
        errors = np.nan_to_num(
            abs(evaluate(equality[1], values) / evaluate(equality[0], values) - 1), nan=np.inf
        )
    return float(errors.max()), float(values[claim.over][errors.argmax()])
