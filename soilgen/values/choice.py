"""The unit in which to show a result, so that it looks like the problem's own."""

import math
from collections.abc import Sequence

from soilgen.values.kinds import AREA, FORCE, LENGTH, STRESS, VOLUME, Kind, UnitSystem
from soilgen.values.units import parts, size

# How many powers of ten a number may stray from 1-2000 before a familiar unit is given up.
_FAMILIARITY = 1.3


def derived_units(in_use: Sequence[tuple[Kind, str]]) -> list[tuple[Kind, str]]:
    """The areas, volumes and stresses that a problem's lengths and forces make."""
    lengths = [unit for kind, unit in in_use if kind is LENGTH and unit.isalpha()]
    forces = [unit for kind, unit in in_use if kind is FORCE and unit.isalpha()]
    return [
        *((AREA, f"{length}^2") for length in lengths),
        *((VOLUME, f"{length}^3") for length in lengths),
        *((STRESS, f"{force}/{length}^2") for force in forces for length in lengths),
    ]


def fitting_unit(
    kind: Kind, si: float, system: UnitSystem, in_use: Sequence[tuple[Kind, str]] = ()
) -> str:
    """Choose among the units that the problem uses and the customary ones of its system."""
    if not kind.has_dimension:
        return kind.standard
    own = [unit for other, unit in in_use if other is kind]
    if own and not kind.scalable:
        return own[0]
    own += [unit for other, unit in derived_units(in_use) if other is kind and kind.scalable]
    familiar = {name for _, unit in in_use for name, _ in parts(unit)}

    def strangeness(unit: str) -> float:
        names = [name for name, _ in parts(unit)]
        score = -_FAMILIARITY * sum(name in familiar for name in names) / len(names)
        if kind.scalable and si:
            magnitude = math.log10(abs(si) / size(unit))
            score += min(3.0, max(0.0, -magnitude, magnitude - 3.3)) - 0.25 * (unit in own[:1])
        return score

    return min([*own, *kind.units(system)], key=strangeness)
