"""A rule: one way to get a variable from others, by a formula or numerically."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from soilgen.formulas.arithmetic import evaluate, mismatch, wrap
from soilgen.formulas.tree import Equality, Tree, names, operands, operation, walk
from soilgen.solver.planning.equations import Equation, Quantities
from soilgen.solver.planning.numeric_roots import Coordinates, converge, is_flat, linearised, scan
from soilgen.solver.planning.reference_state import Pins, Point, special
from soilgen.values.kinds import ANGLE

_STARTS = 48


@dataclass(frozen=True, eq=False)
class Rule:
    target: str
    equations: tuple[Equation, ...]
    unknowns: tuple[str, ...]  # the target, and those that are eliminated with it
    formulas: tuple[Tree, ...] = ()  # a closed form for each root; none for a numeric rule
    reduced: Equality | None = None  # for a numeric rule, one equation in the target alone
    assumes: Pins = ()  # the special values that were used to simplify it
    effort: float = 1.0

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        trees = self.formulas or [side for equation in self.equations for side in equation.sides]
        used = (*names(*trees), *dict(self.assumes))
        return tuple(dict.fromkeys(name for name in used if name not in self.unknowns))

    @cached_property
    def numeric_form(self) -> tuple[Equation, ...]:
        if self.reduced is None:
            return self.equations
        return (Equation(self.equations[0].relation, None, *self.reduced),)


@dataclass(frozen=True)
class Root:
    value: float
    formula: Tree | None = None
    together: tuple[tuple[str, float], ...] = ()  # the unknowns, where they are found numerically


def roots_of(rule: Rule, values: Point, quantities: Quantities, sizes: Point) -> list[Root] | None:
    """The real roots here, or None where the rule says nothing: 0/0, or a flat stretch."""
    quantity = quantities[rule.target]
    if any(special(quantities[name], values[name]) != value for name, value in rule.assumes):
        return None
    found: list[Root] | None
    if rule.formulas:
        found = [Root(float(evaluate(formula, values)), formula) for formula in rule.formulas]
        found = [root for root in found if np.isfinite(root.value)]
        if not found and any(_is_indeterminate(formula, values) for formula in rule.formulas):
            return None
    elif rule.reduced:
        left, right = rule.reduced
        scanned = scan(
            lambda trial: mismatch(left, right, {**values, rule.target: trial}),
            quantity,
            _rescaled(rule, values, quantities, sizes)[rule.target],
        )
        found = None if scanned is None else [Root(x, None, ((rule.target, x),)) for x in scanned]
    else:
        found = _from_many_starts(rule, values, quantities, sizes)
    if found is None:
        return None
    distinct: list[Root] = []
    for root in found:
        value = float(wrap(root.value)) if quantity.periodic else root.value
        exact = special(quantity, value, 0.0 if rule.formulas else 1e-3 * sizes[rule.target])
        value = value if exact is None else exact
        if not any(abs(value - other.value) <= 1e-6 * abs(value) for other in distinct):
            distinct.append(Root(value, root.formula, root.together))
    return distinct if len(distinct) <= 8 else None


def _is_indeterminate(formula: Tree, values: Point) -> bool:
    return any(
        operation(node) in ("div", "atan2") and not any(evaluate(o, values) for o in operands(node))
        for node in walk(formula)
    )


def _rescaled(
    rule: Rule, values: Point, quantities: Quantities, sizes: Mapping[str, float]
) -> Point:
    """Likely sizes of the unknowns: the reference's, scaled as the inputs of their kind are."""
    scaled = {}
    for name in rule.unknowns:
        kind = quantities[name].kind
        alike = [
            abs(values[n]) / sizes[n]
            for n in rule.inputs
            if quantities[n].kind is kind and values[n]
        ]
        scaled[name] = sizes[name] * (
            float(np.median(alike)) if alike and kind.has_dimension else 1.0
        )
    return scaled


def _from_many_starts(
    rule: Rule, values: Point, quantities: Quantities, sizes: Point
) -> list[Root] | None:
    random, sizes = np.random.default_rng(0), _rescaled(rule, values, quantities, sizes)
    spread = np.linspace(0, 2.5, _STARTS)
    starts = {}
    for name in rule.unknowns:
        quantity, limits = quantities[name], quantities[name].limits
        low, high = (-np.pi / 2, np.pi / 2) if quantity.periodic else (limits.low, limits.high)
        if quantity.kind is ANGLE or np.isfinite(high - low):
            starts[name] = random.uniform(low, high, _STARTS)
        else:
            sign = random.choice([1, 1, -1], _STARTS) if low < 0 else 1
            starts[name] = sign * sizes[name] * np.exp(spread * random.normal(size=_STARTS))
    coordinates = Coordinates(rule.unknowns, quantities, sizes)
    known = {name: values[name] for name in rule.inputs}
    found = converge(rule.equations, known, coordinates, coordinates.point(starts))
    rows = [
        {name: float(found[name][row]) for name in rule.unknowns}
        for row in np.flatnonzero(np.isfinite(found[rule.target]))
    ]

    def strays(row: Point) -> int:
        return sum(not quantities[name].limits.holds(value) for name, value in row.items())

    # Roots beyond the limits are kept only to explain a refusal.
    rows = [row for row in rows if not strays(row)] or sorted(rows, key=strays)[:4]
    for row in (row for row in rows if not strays(row)):
        slopes = linearised(rule.equations, known, coordinates, coordinates.point(row))[1][0]
        if is_flat(slopes):
            return None
    return [Root(row[rule.target], None, tuple(row.items())) for row in rows]
