"""Which candidates the solver might answer otherwise than the recipe does."""

from collections.abc import Mapping
from functools import reduce

import numpy as np

from soilgen.exams.variants.recipe import Recipe
from soilgen.formulas.arithmetic import evaluate, wrap
from soilgen.solver.derivation import Link
from soilgen.solver.planning.equations import Quantities
from soilgen.solver.planning.numeric_roots import Array

# Each is a thousand times clear of where the solver draws the line.
_FITS, _FAILS, _BEYOND = 1e-9, 1e-3, 1e-6


def in_doubt(recipe: Recipe, state: Mapping[str, Array]) -> Array:
    """For each row, whether its numbers could take another root or case, or conflict."""
    outcome = recipe.answer.outcome
    route = outcome.path.derivation.leading_to(recipe.asked)
    doubt = np.bool_(outcome.has_spare_givens or outcome.was_contested)
    with np.errstate(all="ignore"):
        for link in (link for link in route.links if len(link.rule.formulas) != 1):
            doubt = doubt | ~_is_only_root(link, state, route.quantities)
    return doubt


def _is_only_root(link: Link, state: Mapping[str, Array], quantities: Quantities) -> Array:
    """Each other one is beyond the limits, or came in by squaring and fails the equation."""
    rule, quantity = link.rule, quantities[link.target]
    equation, own = rule.equations[0], state[link.target]
    if not rule.formulas or len(rule.equations) > 1 or not set(equation.names) <= state.keys():
        return np.False_

    def misfit(root: Array) -> Array:
        values = {**state, link.target: root}
        sizes = [abs(values[name]) for name in equation.names]
        kind = quantities[equation.names[0]].kind
        alike = (
            s for s, n in zip(sizes, equation.names, strict=True) if quantities[n].kind is kind
        )
        scale = reduce(np.maximum, alike) + abs(evaluate(equation.left, values))
        return abs(equation.residual(values)) / (scale + (not kind.has_dimension))

    is_only = misfit(own) < _FITS
    for formula in (formula for formula in rule.formulas if formula != link.root.formula):
        root = wrap(evaluate(formula, state)) if quantity.periodic else evaluate(formula, state)
        slack, error = _BEYOND * (abs(own) + abs(root)), misfit(root)
        is_within = quantity.limits.holds(root - slack) | quantity.limits.holds(root + slack)
        is_only = is_only & (~is_within | ((error > _FAILS) & (error < np.inf)))
    return is_only
