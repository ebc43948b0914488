"""The steps from which a world is built. Write them with evaluation off, like relations."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from sympy import Symbol

from soilgen.formulas.symbolic import as_tree
from soilgen.formulas.tree import Equality, Tree, names

Method = Literal["definition", "law", "calculus", "solved", "confirmed"]


def own(name: str) -> Symbol:
    """A symbol of the proof's own, which is no quantity of the model. It prints as its name."""
    return Symbol(name, real=True)


@dataclass(frozen=True)
class Free:
    """A free parameter: the range to sample it over, and a round example, in standard units."""

    symbol: Symbol
    low: float
    high: float
    example: float
    # Where a proof may take it to lie, in SI, if that is narrower than its physical limits.
    within: tuple[float, float] | None = None


@dataclass(frozen=True, eq=False)
class Premise:
    method: Method
    why: str
    targets: tuple[str, ...]
    equations: tuple[Equality, ...]
    laws: tuple[Equality, ...] = ()  # those of the equations that only experiment supports
    values: tuple[Tree, ...] = ()  # of the targets, unless they are solved for
    root: Tree | None = None  # the equations hold for each M of this form
    grounds: tuple[str, ...] = ()  # what else it rests on, though its equations do not name it

    @property
    def names(self) -> tuple[str, ...]:
        return names(*self.values, *(side for pair in self.equations for side in pair))

    def resting_on(self, *symbols: Symbol) -> "Premise":
        return replace(self, grounds=tuple(symbol.name for symbol in symbols))


Steps = list[Free | Premise]


def _sides(equations: Sequence[Any]) -> tuple[Equality, ...]:
    return tuple((as_tree(equation.lhs), as_tree(equation.rhs)) for equation in equations)


def _stated(method: Method, symbol: Symbol, value: Any, why: str) -> Premise:
    equations = ((symbol.name, as_tree(value)),)
    return Premise(
        method, why, (symbol.name,), equations, equations * (method == "law"), (as_tree(value),)
    )


def define(symbol: Symbol, value: Any, why: str) -> Premise:
    return _stated("definition", symbol, value, why)


def law(symbol: Symbol, value: Any, why: str) -> Premise:
    return _stated("law", symbol, value, why)


def compute(symbol: Symbol, value: Any, why: str) -> Premise:
    """A value with an integral or a sum in it, which sympy works out."""
    return _stated("calculus", symbol, value, why)


def solve(
    symbols: Sequence[Symbol], equations: Sequence[Any], why: str, laws: Sequence[Any] = ()
) -> Premise:
    """Equations that are linear in the symbols, which sympy solves."""
    return Premise(
        "solved", why, tuple(s.name for s in symbols), _sides([*laws, *equations]), _sides(laws)
    )


def confirm(
    guesses: dict[Symbol, Any], equations: Sequence[Any], why: str, root: Any = None
) -> Premise:
    """Values that count only once they are shown to satisfy the equations."""
    targets, values = tuple(s.name for s in guesses), tuple(map(as_tree, guesses.values()))
    return Premise(
        "confirmed",
        why,
        targets,
        _sides(equations),
        (),
        values,
        None if root is None else as_tree(root),
    )
