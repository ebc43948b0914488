"""The status of a relation, from its proof, its dimensions and its rearrangements."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from soilgen.formulas.algebra import roots
from soilgen.formulas.arithmetic import Values, evaluate
from soilgen.formulas.notation import TEXT, Label
from soilgen.formulas.symbolic import as_sympy
from soilgen.formulas.tree import Equality, Tree, names, operands, operation, rebuilt, walk
from soilgen.models.declarations import Relation
from soilgen.models.names import split_index
from soilgen.prover.approximations import Claim, worst_error
from soilgen.prover.dimensions import dimension_fault
from soilgen.prover.normal_form import NormalForm, TooHard
from soilgen.prover.premises import Premise
from soilgen.prover.samples import AGREEMENT, misfit, states
from soilgen.prover.world import World
from soilgen.values.printing import rounded

Status = Literal["proved", "definition", "bounded", "empirical", "failed"]

_STATES = 24
_CALCULUS = ("integral", "derivative", "discriminant", "sum")


@dataclass(frozen=True)
class Finding:
    status: Status
    detail: str
    world: World | None = None
    premises: tuple[Premise, ...] = ()
    rearrangements: int = 0
    worst_error: float | None = None
    sides: Equality | None = None  # what the premises were shown to give


def written(tree: Tree, world: World) -> str:
    def label(name: str) -> Label:
        quantity = world.quantity(name)
        return Label(quantity.symbol, split_index(name)[1]) if quantity else Label(name)

    return TEXT.formula(tree, {name: label(name) for name in names(tree)})


def finding_for(relation: Relation, world: World | None, claim: Claim | None = None) -> Finding:
    sides, used = relation.sides, names(*relation.sides)
    if world is None or not world.known.issuperset(used):
        return Finding("failed", "No premises are stated for it.")
    kinds = {name: quantity.kind for name in used if (quantity := world.quantity(name))}
    if len(kinds) == len(used) and (
        fault := dimension_fault(sides, kinds, lambda tree: written(tree, world))
    ):
        return Finding("failed", f"Its dimensions are wrong: {fault}.")
    values = states(world, used, _STATES)
    if claim:
        return _bounded(relation, claim, world, values)
    plain = _unwrapped(sides[0]), _unwrapped(sides[1])
    if not (misfit(plain, values) < AGREEMENT).all():
        return Finding("failed", "A state built from the premises refutes it.")
    premises = world.behind(used)
    if not (all(map(world.is_sound, premises)) and world.satisfies(sides)):
        return Finding("failed", "It was not reduced to its premises.")
    count, fault = _rearranged(relation, plain, values)
    if fault:
        return Finding("failed", fault)
    status, detail, shown = _standing(sides, world, premises)
    return Finding(status, detail, world, tuple(shown), count, sides=sides)


def _unwrapped(tree: Tree) -> Tree:
    """Directions are compared as they are: a world does not bring them into (-90°, 90°]."""
    return rebuilt(tree, lambda node: operands(node)[0] if operation(node) == "wrap" else node)


def _standing(
    sides: Equality, world: World, premises: list[Premise]
) -> tuple[Status, str, list[Premise]]:
    """A relation that says one premise over again is not proved by it."""
    used = set(names(*sides))
    if any(symbol.name in used for symbol in world.empirical):
        return (
            "empirical",
            "It follows from a fit to tests, and is only as good as that fit.",
            premises,
        )
    for premise in world.premises:
        for equation in premise.equations:
            if set(names(*equation)) == used and _same(equation, sides):
                if equation in premise.laws:
                    return "empirical", "Tests support it; it is a premise, and is not derived.", []
                return "definition", "It is a premise, and is not derived.", []
    if any(premise.laws for premise in premises):
        return (
            "proved",
            "It follows from its premises. Those shown include a law that tests support.",
            premises,
        )
    return "proved", "It follows from its premises.", premises


def _same(one: Equality, other: Equality) -> bool:
    if any(operation(node) in _CALCULUS for side in one for node in walk(side)):
        return False
    try:
        form = NormalForm(as_sympy(("div", ("sub", *one), ("sub", *other))), {})
        return form.is_simple_ratio()
    except (TooHard, ZeroDivisionError):
        return False


def _bounded(relation: Relation, claim: Claim, world: World, values: Values) -> Finding:
    error, where = worst_error(relation.sides, claim)
    span = f"for {claim.over} from {rounded(100 * claim.low)} to {rounded(100 * claim.high)} %"
    if not error <= claim.bound:
        return Finding("failed", f"Its error {span} is more than {rounded(100 * claim.bound)} %.")
    left, right = relation.sides
    exact = {**values, str(left): np.broadcast_to(evaluate(right, values), _STATES)}
    count, fault = _rearranged(relation, relation.sides, exact)
    if fault:
        return Finding("failed", fault)
    detail = (
        f"Against the series, its worst error {span} is {rounded(100 * error, 2)} %, at "
        f"{claim.over} = {100 * where:.1f} %."
    )
    return Finding("bounded", detail, world, (), count, error)


def _rearranged(relation: Relation, sides: Equality, values: Values) -> tuple[int, str]:
    """Put each closed form that the solver has back into the relation, at every sampled state."""
    found = list(_closed_forms(relation, sides, values))
    for subject, formulas in found:
        each = [
            misfit(sides, {**values, subject: evaluate(formula, values)}) for formula in formulas
        ]
        if not (np.fmin.reduce(np.broadcast_arrays(*each)) < 100 * AGREEMENT).all():
            return 0, f"Its rearrangement for {subject} does not satisfy it."
    return len(found), ""


def _closed_forms(
    relation: Relation, sides: Equality, values: Values
) -> Iterator[tuple[str, list[Tree]]]:
    example = {name: float(rows[0]) for name, rows in values.items()}
    for subject in () if relation.one_way else names(*sides):
        if subject != sides[0] and (formulas := roots(sides, subject, example)):
            yield subject, formulas


def status_of(finding: Finding) -> dict[str, Any]:
    return {
        "status": finding.status,
        "detail": finding.detail,
        "worst_error": finding.worst_error,
        "rearrangements": finding.rearrangements,
    }
