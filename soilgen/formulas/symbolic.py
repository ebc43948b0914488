"""From a sympy expression, declared with evaluation off, to a tree in the same order."""

from typing import Any

import sympy

from soilgen.formulas.tree import PI, Tree, operands, operation

# The operations of a tree that sympy has no function for.
deg = sympy.Function("deg")
percent = sympy.Function("percent")
wrap = sympy.Function("wrap")
log10 = sympy.Function("log10")
series = sympy.Function("series")
COUNTER = sympy.Dummy("m", integer=True, nonnegative=True)
ROOT = sympy.Dummy("M", positive=True)


def as_tree(expression: Any) -> Tree:
    if expression in (COUNTER, ROOT):
        return (expression.name,)
    if expression is sympy.pi:
        return PI
    if expression.is_Symbol:
        return str(expression.name)
    if expression.is_Number:
        return _number(expression)
    if expression.is_Add:
        return _sum([as_tree(term) for term in expression.args])
    if expression.is_Mul:
        return _product(expression.args)
    if expression.is_Pow:
        if expression.exp == -1:
            return _product([expression])
        if expression.exp is sympy.S.Half:
            return ("sqrt", as_tree(expression.base))
        return ("pow", as_tree(expression.base), as_tree(expression.exp))
    return (type(expression).__name__.lower(), *map(as_tree, expression.args))


def _number(number: Any) -> Tree:
    if number < 0:
        return ("neg", _number(abs(number)))
    if number.is_Integer:
        return int(number)
    return ("div", int(number.p), int(number.q)) if number.is_Rational else float(number)


def _sum(terms: list[Tree]) -> Tree:
    result = terms[0]
    for term in terms[1:]:
        negative = operation(term) == "neg"
        result = ("sub", result, operands(term)[0]) if negative else ("add", result, term)
    return result


def _product(factors: Any) -> Tree:
    result: Tree = 1
    negative = False
    for factor in factors:
        if factor.is_Pow and factor.exp == -1:
            result = ("div", result, as_tree(factor.base))
            continue
        tree = as_tree(factor)
        if operation(tree) == "neg":
            negative, tree = not negative, operands(tree)[0]
        result = tree if result == 1 else ("mul", result, tree)
    return ("neg", result) if negative else result
