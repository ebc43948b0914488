"""An equation with its numbers put in, as a sum of products of its unknowns.

A root, sine or logarithm of an unknown counts as an unknown of its own.
"""

import math
from collections.abc import Callable, Mapping
from typing import TypeAlias

from soilgen.formulas.arithmetic import Values, evaluate
from soilgen.formulas.tree import (
    Equality,
    Tree,
    fraction,
    names,
    operands,
    operation,
    total,
)

Product: TypeAlias = tuple[Tree, ...]  # of unknowns; the empty one is the constant term
Polynomial: TypeAlias = dict[Product, float]
_ONE: Polynomial = {(): 1.0}


def combined(one: Polynomial, other: Polynomial, times: float = 1.0) -> Polynomial:
    """`one` plus so many `times` the `other`. Terms that cancel leave no rounding noise."""
    found = dict(one)
    for product, number in other.items():
        found[product] = found.get(product, 0.0) + times * number
        if abs(found[product]) <= 1e-9 * abs(times * number):
            del found[product]
    return found


def _multiplied(one: Polynomial, other: Polynomial) -> Polynomial:
    found: Polynomial = {}
    for product, number in one.items():
        own = {tuple(sorted(product + more, key=repr)): each for more, each in other.items()}
        found = combined(found, own, number)
    return found


def cleared(equality: Equality, known: Values, bound: Mapping[str, Polynomial]) -> Polynomial:
    """The right side less the left, cleared of fractions. `bound` names stand for polynomials."""

    def ratio(tree: Tree) -> tuple[Polynomial, Polynomial]:
        op, parts = operation(tree), operands(tree)
        if known.keys() >= set(names(tree)):
            return combined({}, _ONE, float(evaluate(tree, known))), _ONE
        if op == "pow" and parts[1] == 2:
            return ratio(("mul", parts[0], parts[0]))
        if op == "neg":
            return ratio(("sub", 0, parts[0]))
        if op not in ("add", "sub", "mul", "div"):
            return bound[tree] if isinstance(tree, str) and tree in bound else {(tree,): 1.0}, _ONE
        (a, b), (c, d) = map(ratio, parts)
        if op in ("mul", "div"):
            c, d = (c, d) if op == "mul" else (d, c)
            above, below = _multiplied(a, c), _multiplied(b, d)
        else:
            above = combined(_multiplied(a, d), _multiplied(c, b), 1 if op == "add" else -1)
            below = _multiplied(b, d)
        if below.keys() == {()}:
            return combined({}, above, 1 / below[()]), _ONE
        return above, below

    return ratio(("sub", equality[1], equality[0]))[0]


def product_tree(product: Product) -> Tree:
    powers: list[Tree] = []
    for factor in dict.fromkeys(product):
        power = product.count(factor)
        if operation(factor) == "sqrt" and power == 2:
            powers.append(operands(factor)[0])
        else:
            powers.append(factor if power == 1 else ("pow", factor, power))
    return fraction(powers, [])


def polynomial_tree(
    polynomial: Polynomial, near: Callable[[float], float], *, falling: bool = False
) -> Tree:
    """With its numbers rounded by `near`, and the constant first unless the powers fall."""
    signed = []
    for product in sorted(polynomial, key=len, reverse=falling):
        number = near(abs(polynomial[product]))
        term = fraction([number, product_tree(product)], [])
        signed.append((int(math.copysign(1, polynomial[product])), term))
    return total(signed)
