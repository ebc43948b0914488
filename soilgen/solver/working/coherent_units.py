"""Units in which a formula can be keyed in with no conversion factor."""

from functools import lru_cache
from typing import Any

import numpy as np

from soilgen.formulas.scaling import scaled
from soilgen.formulas.tree import Equality, operation, walk
from soilgen.values.kinds import SHARE, Kind
from soilgen.values.units import dimension, parts, size

Own = tuple[tuple[str, Kind, str], ...]  # each variable, with its kind and the unit it is shown in


@lru_cache(maxsize=4096)
def coherent_units(
    equalities: tuple[Equality, ...], own: Own, others: tuple[tuple[Kind, str], ...]
) -> dict[str, str]:
    """One unit for each kind, with as few of the variables converted as can be.

    `others` are further units to try, the most familiar first. SI base units always serve. No two
    scales of one dimension, such as mm and cm, stand together, even where their factors cancel.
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
            price = 0.5 if name == equalities[0][0] else 1.0
            cost += is_converted * (price + 0.3 * (np.array(units)[pick] == kind.base))
        cost += 0.02 * pick
    cost += 50 * _mixed_scales(choices, picks)
    for left, right in equalities:
        _, demands = scaled(("sub", left, right), logs)
        cost += 1000 * sum(abs(demand.one - demand.other) > 1e-9 for demand in demands)
    best = int(np.argmin(cost))
    chosen = {
        kind: units[pick[best]] for kind, units, pick in zip(kinds, choices, picks, strict=True)
    }
    if _holds_in_per_cent(equalities, own):
        chosen[SHARE] = SHARE.standard
    return {
        name: _nearest(chosen[kind], unit) if kind in chosen else kind.base.replace("rad", "deg")
        for name, kind, unit in own
    }


def _mixed_scales(choices: list[list[str]], picks: Any) -> Any:
    """For each pick, the number of dimensions that it has in more than one scale."""
    atoms = {name for units in choices for unit in units for name, _ in parts(unit)}
    scales: dict[object, dict[float, Any]] = {}
    for atom in atoms:
        is_used = sum(
            np.array([atom in dict(parts(unit)) for unit in units])[pick]
            for units, pick in zip(choices, picks, strict=True)
        )
        alike = scales.setdefault(dimension(atom), {})
        alike[size(atom)] = alike.get(size(atom), False) | (is_used > 0)
    return sum(sum(used.astype(int) for used in alike.values()) > 1 for alike in scales.values())


def _holds_in_per_cent(equalities: tuple[Equality, ...], own: Own) -> bool:
    """As a sum of water contents does."""
    operations = {operation(node) for pair in equalities for side in pair for node in walk(side)}
    if any(kind is not SHARE for _, kind, _ in own) or "percent" in operations:
        return False
    logs = {name: 1.0 for name, _, _ in own}
    demands = (each for sides in equalities for each in scaled(("sub", *sides), logs)[1])
    return all(demand.one == demand.other for demand in demands)


def _nearest(chosen: str, own: str) -> str:
    """kN/m² is kPa: no conversion is shown between them."""
    return own if abs(size(own) / size(chosen) - 1) < 1e-9 else chosen
