"""How far an honest student's answer can be from the key."""

from collections.abc import Mapping

import numpy as np

from soilgen.formulas.arithmetic import Numbers
from soilgen.generator.recipe import Recipe
from soilgen.records.key import LEAST_TOLERANCE
from soilgen.solver.numeric import Array
from soilgen.values.units import size

WIDEST_FAIR_BAND = 0.03
_SECOND_ORDER = 1.05


def tolerance(band: float, gap: float) -> float:
    """Covers three-figure working up to the widest fair band, and four-figure working always."""
    covered = max(min(band, WIDEST_FAIR_BAND), band / 10)
    return max(LEAST_TOLERANCE, _SECOND_ORDER * (covered + gap))


def rounding_bands(
    recipe: Recipe, given: Mapping[str, Array], values: Mapping[str, Array]
) -> dict[str, Array]:
    """For each answer, the share by which it can move if every step is rounded to three figures."""
    derivation, display = recipe.answer.derivation, recipe.answer.display
    units = {part.quantity: part.unit or "" for part in recipe.parts}
    bands = dict.fromkeys(units, 0.0)
    for link in derivation.links:
        unit = size(units.get(link.target, display.quantity(link.target).kind.standard))

        def nudged(
            name: str, value: Numbers, target: str = link.target, unit: float = unit
        ) -> Numbers:
            return value + _worst_rounding(value / unit) * unit if name == target else value

        moved = derivation.evaluate(given, nudged)
        bands = {name: band + _share(moved[name], values[name]) for name, band in bands.items()}
    return bands


def method_gaps(
    recipe: Recipe, given: Mapping[str, Array], values: Mapping[str, Array]
) -> dict[str, Array]:
    """For each answer, the share by which the exact method differs from the working's."""
    exact = recipe.also_right.evaluate(given) if recipe.also_right else values
    return {
        part.quantity: _share(exact[part.quantity], values[part.quantity]) for part in recipe.parts
    }


def _worst_rounding(number: Array) -> Array:
    """Half a unit in the third figure, or nothing for a number that three figures hold exactly."""
    with np.errstate(all="ignore"):
        place = 10.0 ** (np.floor(np.log10(abs(number))) - 2)
        return np.where(abs(number / place - np.round(number / place)) > 1e-6, place / 2, 0.0)


def _share(other: Array, value: Array) -> Array:
    with np.errstate(all="ignore"):
        return np.where(other == value, 0.0, abs(other / value - 1))
