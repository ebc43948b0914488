"""Between sympy and trees. An expression declared with evaluation off keeps its order."""

import operator
from collections.abc import Callable
from functools import cache
from typing import Any

import sympy

from soilgen.formulas.tree import PI, Tree, operands, operation, rebuilt, terms, total

# The operations of a tree that sympy has no function for.
deg = sympy.Function("deg")
percent = sympy.Function("percent")
wrap = sympy.Function("wrap")
log10 = sympy.Function("log10")
series = sympy.Function("series")
endless_sum = sympy.Function("sum")
integral = sympy.Function("integral")
derivative = sympy.Function("derivative")
discriminant = sympy.Function("discriminant")
COUNTER = sympy.Dummy("m", integer=True, nonnegative=True)
ROOT = sympy.Dummy("M", positive=True)


def as_tree(expression: Any) -> Tree:
    if isinstance(expression, int | float):
        return expression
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


def tidy_tree(above: Any, below: Any) -> Tree:
    """The fraction of two evaluated expressions, with each sum led by a positive term."""
    tree = as_tree(above) if below == 1 else ("div", as_tree(above), as_tree(below))
    return rebuilt(tree, lambda n: total(terms(n)) if operation(n) in ("add", "sub") else n)


@cache
def _integrated(inside: Any, variable: Any, low: Any, high: Any) -> Any:
    constant, varying = inside.as_independent(variable, as_Add=False)
    antiderivative = sympy.integrate(varying, variable)
    return constant * (antiderivative.subs(variable, high) - antiderivative.subs(variable, low))


_EXACT: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "neg": operator.neg,
    "pow": operator.pow,
    "abs": sympy.Abs,
    "pi": lambda: sympy.pi,
    "m": lambda: COUNTER,
    "M": lambda: ROOT,
    "deg": lambda degrees: degrees * sympy.pi / 180,
    "percent": lambda share: 100 * share,
    "wrap": lambda angle: angle,
    "log10": lambda x: sympy.log(x) / sympy.log(10),
    "series": lambda term, root, *_: endless_sum(term, root),
    "sum": endless_sum,
    "integral": _integrated,
    "derivative": sympy.diff,
    "discriminant": sympy.discriminant,
} | {
    name: getattr(sympy, name)
    for name in (
        "sqrt",
        "exp",
        "log",
        "erfc",
        "sin",
        "cos",
        "tan",
        "cot",
        "asin",
        "acos",
        "atan",
        "atan2",
    )
}


def as_sympy(tree: Tree) -> Any:
    """The exact, evaluated expression, with its integrals and derivatives worked out."""
    if isinstance(tree, str):
        return sympy.Symbol(tree, real=True)
    if not isinstance(tree, tuple):
        return sympy.Rational(str(tree))
    return _EXACT[operation(tree)](*map(as_sympy, operands(tree)))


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
