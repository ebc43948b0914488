"""A finding's derivation, in steps that a student can follow."""

from typing import Any

import sympy

from soilgen.formulas.symbolic import COUNTER, ROOT, as_sympy, endless_sum, tidy_tree
from soilgen.formulas.tree import (
    Equality,
    Tree,
    length,
    names,
    series_roots,
)
from soilgen.prover.findings import Finding, written
from soilgen.prover.premises import Premise
from soilgen.prover.world import World, results

_LONGEST_SHOWN = 70
_TRIGONOMETRIC = (sympy.sin, sympy.cos, sympy.tan)


def derivation_of(finding: Finding) -> list[dict[str, Any]]:
    """Steps of `text` and `equations`. Only a proof, or what follows from a law, has any."""
    world, sides = finding.world, finding.sides
    if world is None or not finding.premises:
        return []
    used = {*names(*(sides or ())), *(n for premise in finding.premises for n in premise.names)}
    free = ", ".join(written(name, world) for name in world.free if name in used)
    opening = (
        f"Suppose that {world.case}. " if world.case else ""
    ) + f"Let {free} have any values."
    steps = [{"text": opening, "equations": []}]
    steps += [_step(premise, world) for premise in finding.premises]
    return steps + ([_conclusion(sides, world)] if sides else [])


def equation_text(sides: Equality, world: World) -> str:
    roots = series_roots(*sides)
    modes = "".join(f", with M = {written(root, world)}, m = 0, 1, 2, …" for root in roots)
    return " = ".join(written(side, world) for side in sides) + modes


def _step(premise: Premise, world: World) -> dict[str, Any]:
    equations = [equation_text(pair, world) for pair in premise.equations]
    if premise.method == "confirmed":
        tried = [
            f"try {equation_text(pair, world)}"
            for pair in zip(premise.targets, premise.values, strict=True)
        ]
        modes = f" for M = {written(premise.root, world)}" if premise.root else ""
        equations = [*tried, *(f"then {equation}{modes}" for equation in equations)]
    elif premise.method in ("solved", "calculus"):
        # Where an earlier premise has shown that cos M = 0, say, that is put in.
        zeros = {as_sympy(a): 0 for p in world.premises if p.root for a, b in p.equations if b == 0}
        for target, result in results(premise).items():
            value = result.subs(zeros)
            if (tree := _shortest(value)) is not None and equation_text(
                (target, tree), world
            ) not in equations:
                equations.append(f"so {equation_text((target, tree), world)}")
    return {"text": premise.why, "equations": equations}


def _conclusion(sides: Equality, world: World) -> dict[str, Any]:
    value = world.put_into(as_sympy(sides[0]))
    common = None if value.has(endless_sum, sympy.atan, sympy.Abs) else _shortest(value)
    if value.has(endless_sum):
        text = "With these put in, the two sides agree term by term."
    elif common is None or common == sides[0] or value == as_sympy(sides[1]):
        text = "With these put in, the two sides are the same."
    else:
        text = f"With these put in, each side comes to {written(common, world)}."
    return {"text": text, "equations": [equation_text(sides, world)]}


def _shortest(value: Any) -> Tree | None:
    """A tidy form for the eye, or none if it is too long to help. No proof rests on it."""
    if sympy.count_ops(value) > 2 * _LONGEST_SHOWN or value.has(endless_sum, COUNTER):
        return None
    forms = [value, sympy.factor(value)]
    if value.has(*_TRIGONOMETRIC) and not value.has(ROOT):
        forms.append(sympy.trigsimp(forms[-1]))
    forms.append(sympy.factor(forms[-1]))
    tree = min((tidy_tree(*_right_way_up(form)) for form in forms), key=length)
    return tree if length(tree) <= _LONGEST_SHOWN else None


def _right_way_up(value: Any) -> tuple[Any, Any]:
    """The two halves of a fraction, with 1 − x below the line and not x − 1."""
    above, below = sympy.fraction(value)
    for factor in sympy.Mul.make_args(below):
        if factor.is_Add and factor.as_coeff_Add()[0] < 0:
            below = below / factor * -factor
            bracket = next((f for f in sympy.Mul.make_args(above) if f.is_Add), 0)
            keeps_bracket = bracket == 0 or (above.is_Mul and above.as_coeff_Mul()[0] < 0)
            above = -above if keeps_bracket else above / bracket * -bracket
    return above, below
