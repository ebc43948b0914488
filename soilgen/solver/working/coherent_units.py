"""Units in which a formula can be keyed in with no conversion factor."""

from functools import lru_cache
from typing import Any

import numpy as np

from soilgen.formulas.scaling import scaled
from soilgen.formulas.tree import Equality
from soilgen.values.kinds import Kind
from soilgen.values.units import size

Own = tuple[tuple[str, Kind, str], ...]  # each variable, with its kind and the unit it is shown in


@lru_cache(maxsize=4096)
def coherent_units(
    equalities: tuple[Equality, ...], own: Own, others: tuple[tuple[Kind, str], ...]
) -> dict[str, str]:
    """One unit for each kind, with as few of the variables converted as can be.

    `others` are further units to try, the most familiar first. SI base units always serve.
    """
    kinds = list(dict.fromkeys(kind for _, kind, _ in own if kind.has_dimension))
    choices = [
        list(
            dict.fromkeys(
                [
                    *(u for _, k, u in own if k is kind),
                    *(u for k, u in others if k is kind),
                    kind.base,
                ]
            )
        )
        for kind in kinds
    ]
    if np.prod([len(units) for units in choices]) > 100_000:
        choices = [[units[0], kind.base] for kind, units in zip(kinds, choices, strict=True)]
    picks: Any = (
        np.indices([len(units) for units in choices]).reshape(len(kinds), -1)
        if kinds
        else np.zeros((0, 1))
    )
    logs: dict[str, Any] = {name: 0.0 for name, _, _ in own}
    cost = np.zeros(picks.shape[1])
    for kind, units, pick in zip(kinds, choices, picks, strict=True):
        for name, _, unit in (entry for entry in own if entry[1] is kind):
            logs[name] = np.log([size(u) for u in units])[pick]
            is_converted = abs(logs[name] - np.log(size(unit))) > 1e-9
            # Converting a result reads better than converting what goes into it.
            price = 0.8 if name == equalities[0][0] else 1.0
            cost += is_converted * (price + 0.3 * (np.array(units)[pick] == kind.base))
        cost += 0.02 * pick
    for left, right in equalities:
        _, demands = scaled(("sub", left, right), logs)
        cost += 1000 * sum(abs(demand.one - demand.other) > 1e-9 for demand in demands)
    best = int(np.argmin(cost))
    chosen = {
        kind: units[pick[best]] for kind, units, pick in zip(kinds, choices, picks, strict=True)
    }
    return {
        name: _nearest(chosen[kind], unit) if kind in chosen else kind.base.replace("rad", "deg")
        for name, kind, unit in own
    }


def _nearest(chosen: str, own: str) -> str:
    """kN/m² is kPa: no conversion is shown between them."""
    return own if abs(size(own) / size(chosen) - 1) < 1e-9 else chosen
