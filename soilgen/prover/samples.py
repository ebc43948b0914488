"""Numbers from a world. They refute, measure and cross-check; they never prove."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import sympy

from soilgen.formulas.arithmetic import Numbers, evaluate
from soilgen.formulas.symbolic import as_tree
from soilgen.formulas.tree import Equality, terms
from soilgen.prover.premises import Free
from soilgen.prover.world import World
from soilgen.values.kinds import COUNT

AGREEMENT = 1e-8


def in_si(world: World, name: str, number: Any) -> Any:
    quantity = world.quantity(name)
    return number * quantity.in_si(1.0) if quantity else number


def drawn(world: World, free: Free, shares: Numbers) -> Numbers:
    """Values across a parameter's range: evenly, or by ratios where it spans powers of ten."""
    low, high, quantity = free.low, free.high, world.quantity(free.symbol.name)
    values = low * (high / low) ** shares if 0 < 100 * low < high else low + (high - low) * shares
    return in_si(
        world, free.symbol.name, np.round(values) if quantity and quantity.kind is COUNT else values
    )


def at_parameters(expression: Any, parameters: Mapping[str, Numbers]) -> Numbers:
    rows = np.broadcast_shapes(*map(np.shape, parameters.values()))
    if expression.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo, sympy.I, sympy.AccumBounds):
        return np.full(rows, np.nan)
    return np.broadcast_to(evaluate(as_tree(expression), parameters), rows)


def states(world: World, wanted: tuple[str, ...], count: int) -> dict[str, Numbers]:
    random = np.random.default_rng(0)
    parameters = {
        name: drawn(world, free, random.random(count)) for name, free in world.free.items()
    }
    return {
        name: np.broadcast_to(at_parameters(world.value(name), parameters), count)
        for name in wanted
    }


def misfit(equality: Equality, values: Mapping[str, Numbers]) -> Numbers:
    """The difference of the sides, as a share of their terms. NaN where a side has no value."""
    with np.errstate(all="ignore"):
        sizes = sum(abs(evaluate(term, values)) for side in equality for _, term in terms(side))
        difference = abs(evaluate(equality[0], values) - evaluate(equality[1], values))
        return np.where(difference == 0, 0.0, difference / sizes)
