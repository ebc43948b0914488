"""Make the subject of an equation a name that stands in it several times.

The equation is cleared of fractions in sympy's field of rational functions, with each root, sine
or logarithm as a symbol of its own. What is then linear or quadratic has a closed form. This
never calls `sympy.solve`, whose time has no bound.
"""

from collections.abc import Collection
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from sympy import QQ
from sympy.polys.fields import field

from soilgen.formulas.arithmetic import Values, evaluate
from soilgen.formulas.inversion import inverted
from soilgen.formulas.tree import (
    Equality,
    Tree,
    fraction,
    length,
    names,
    occurrences,
    operands,
    operation,
    rebuilt,
    terms,
    total,
)

_LONGEST_EQUATION = 160
_MOST_TERMS = 36
_LONGEST_ROOT = 110


def roots(
    equality: Equality, subject: str, example: Values, idle: Collection[str] = ()
) -> list[Tree]:
    """The closed forms of `subject`, or none.

    `example` is one solution of the equation: it decides which way round to write a difference.
    The names in `idle` are unknown too, and have to cancel.
    """
    count = sum(occurrences(side, subject) for side in equality)
    if count == 1 and not set(idle) & set(names(*equality)):
        return inverted(equality, subject)
    if count == 0 or length(*equality) > _LONGEST_EQUATION:
        return []
    try:
        found = _polynomial_roots(_difference(equality, subject), subject, example, set(idle))
    except ZeroDivisionError:
        return []
    return found if all(length(root) <= _LONGEST_ROOT for root in found) else []


def as_one_fraction(tree: Tree, example: Values) -> Tree:
    """Cancelled and factorised; or as it is, if it is too long for that."""
    atoms = list(dict.fromkeys(_atoms(tree)))
    if not atoms or length(tree) > _LONGEST_EQUATION:
        return tree
    ring, *symbols = _field(len(atoms))
    ratio = ring(_rational(tree, dict(zip(atoms, symbols, strict=True)), ring))
    if max(len(ratio.numer), len(ratio.denom)) > _MOST_TERMS:
        return tree
    return _Writer(atoms, example).ratio(ratio.numer, ratio.denom)


def _difference(equality: Equality, subject: str) -> Tree:
    left, right = equality
    if "sqrt" in (operation(left), operation(right)):
        left, right = (
            operands(side)[0] if operation(side) == "sqrt" else ("pow", side, 2)
            for side in equality
        )
    difference: Tree = ("sub", left, right)
    root: Tree = ("sqrt", subject)
    if occurrences(difference, root):  # x beside √x: a polynomial in √x
        squared = rebuilt(difference, lambda node: ("pow", root, 2) if node == subject else node)
        return rebuilt(squared, lambda node: root if node == ("sqrt", ("pow", root, 2)) else node)
    return difference


def _polynomial_roots(tree: Tree, subject: str, example: Values, idle: set[str]) -> list[Tree]:
    atoms = list(dict.fromkeys(_atoms(tree)))
    writer = _Writer(atoms, example)
    found: list[Tree] = []
    for factor, _ in _numerator_factors(tree):
        present = [atom for i, atom in enumerate(atoms) if factor.degree(i) > 0]
        holders = [atom for atom in present if occurrences(atom, subject)]
        if not holders:
            continue
        if len(holders) > 1 or idle & set(names(*present)):
            if writer.vanishes(factor):
                return []
            continue
        if len(present) == 1 and not writer.vanishes(factor):
            continue  # a factor such as 1 + e
        values = writer.solved(factor, atoms.index(holders[0]))
        if not values or occurrences(holders[0], subject) > 1:
            return []
        found += [root for value in values for root in inverted((holders[0], value), subject)]
    return found


@lru_cache(maxsize=4096)
def _numerator_factors(tree: Tree) -> list[tuple[Any, int]]:
    atoms = list(dict.fromkeys(_atoms(tree)))
    ring, *symbols = _field(len(atoms))
    numerator = ring(_rational(tree, dict(zip(atoms, symbols, strict=True)), ring)).numer
    return _factor_list(numerator)[1] if 0 < len(numerator) <= _MOST_TERMS else []


@cache
def _field(size: int) -> Any:
    return field([f"x{i}" for i in range(size)], QQ)


@lru_cache(maxsize=4096)
def _factor_list(polynomial: Any) -> tuple[Any, list[tuple[Any, int]]]:
    constant, found = polynomial.factor_list()
    return constant, found


def _is_rational(tree: Tree) -> bool:
    if operation(tree) == "pow":
        return operands(tree)[1] in (2, 3)
    return operation(tree) in ("add", "sub", "mul", "div", "neg")


def _atoms(tree: Tree) -> list[Tree]:
    if _is_rational(tree):
        return [atom for operand in operands(tree) for atom in _atoms(operand)]
    return [] if isinstance(tree, int | float) else [tree]


def _rational(tree: Tree, symbols: dict[Tree, Any], ring: Any) -> Any:
    if isinstance(tree, int | float):
        return ring(QQ(*Fraction(str(tree)).as_integer_ratio()))
    if not _is_rational(tree):
        return symbols[tree]
    op, first = operation(tree), _rational(operands(tree)[0], symbols, ring)
    if op == "neg":
        return -first
    if op == "pow":
        return first ** operands(tree)[1]
    second = _rational(operands(tree)[1], symbols, ring)
    if op in ("add", "sub"):
        return first + second if op == "add" else first - second
    return first * second if op == "mul" else first / second


class _Writer:
    """Writes polynomials in the atoms as trees: factorised, each bracket positive if it can be."""

    def __init__(self, atoms: list[Tree], example: Values) -> None:
        self.atoms = atoms
        self.example = example
        # Taking atoms out in every order meets the same parts over and over.
        self._factorised = cache(self._factors)

    def vanishes(self, polynomial: Any) -> bool:
        sizes = [s * evaluate(t, self.example) for s, t in terms(self._expanded(polynomial))]
        return bool(abs(sum(sizes)) <= 1e-7 * sum(map(abs, sizes)))

    def solved(self, polynomial: Any, index: int) -> list[Tree]:
        degree = polynomial.degree(index)
        c, b, a = (polynomial.coeff_wrt(index, power) for power in range(3))
        if degree == 1:
            return [self.ratio(-c, b)]
        if degree == 3 and not a and not b:
            return [("pow", self.ratio(-c, polynomial.coeff_wrt(index, 3)), ("div", 1, 3))]
        if degree != 2:
            return []
        if not b:
            root: Tree = ("sqrt", self.ratio(-c, a))
            return [root] if operation(self.atoms[index]) == "sqrt" else [root, ("neg", root)]
        if evaluate(self._expanded(a), self.example) < 0:
            a, b, c = -a, -b, -c
        if all(coefficient % 2 == 0 for coefficient in map(int, b.coeffs())):
            b = b.quo_ground(2)
        else:
            a, c = 2 * a, 2 * c
        one = polynomial.ring.one
        root = ("sqrt", self._expanded(b * b - a * c))
        middle = terms(self.ratio(-b, one))
        return [fraction([total([(s, root), *middle])], [self.ratio(a, one)]) for s in (1, -1)]

    def ratio(self, above: Any, below: Any) -> Tree:
        if not above:
            return 0
        (top, found), (bottom, down) = self._factorised(above), self._factorised(below)
        scale, up = top / bottom, list(found)
        if scale < 0:
            bracket = next((i for i, factor in enumerate(up) if len(terms(factor)) > 1), None)
            if bracket is not None and operation(up[bracket]) in ("add", "sub"):
                up[bracket], scale = total(terms(up[bracket], -1)), -scale
        ratio = fraction([abs(scale.numerator), *up], [scale.denominator, *down])
        return ("neg", ratio) if scale < 0 else ratio

    def _factors(self, polynomial: Any) -> tuple[Fraction, tuple[Tree, ...]]:
        constant, found = _factor_list(polynomial)
        scale, written = Fraction(int(constant.numerator), int(constant.denominator)), []
        for factor, power in found:
            if len(factor) > 1 and evaluate(self._expanded(factor), self.example) < 0:
                factor, scale = -factor, scale * (-1) ** power
            tree = self._gathered(factor)
            written.append(tree if power == 1 else ("pow", tree, power))
        return scale, tuple(written)

    def _gathered(self, polynomial: Any) -> Tree:
        """The shortest of the expanded form and those that take one atom outside a bracket."""
        forms = [self._expanded(polynomial)]
        for index, symbol in enumerate(polynomial.ring.gens):
            if polynomial.degree(index) == 1 and len(polynomial.coeff_wrt(index, 1)) > 1:
                inner, rest = polynomial.coeff_wrt(index, 1), polynomial.coeff_wrt(index, 0)
                parts = (self._product(rest), self._product(inner * symbol))
                forms.append(total([term for part in parts for term in part]))
        return min(forms, key=length)

    def _product(self, polynomial: Any) -> list[tuple[int, Tree]]:
        if not polynomial:
            return []
        scale, written = self._factorised(polynomial)
        product = fraction([abs(scale.numerator), *written], [scale.denominator])
        return terms(product, 1 if scale > 0 else -1)

    def _expanded(self, polynomial: Any) -> Tree:
        signed: list[tuple[int, Tree]] = []
        for powers, scale in sorted(polynomial.terms(), key=lambda term: sum(term[0])):
            used = zip(self.atoms, powers, strict=True)
            written = [a if power == 1 else ("pow", a, power) for a, power in used if power]
            term = fraction([abs(int(scale.numerator)), *written], [int(scale.denominator)])
            signed.append((1 if scale > 0 else -1, term))
        return total(signed)
