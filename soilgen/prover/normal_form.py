"""Decide that an expression is zero by exact algebra. "No" means only that it was not shown.

Sines become rational functions of a half-angle tangent, logarithms split over irreducible factors,
and a root loses its square factors where their sign is known. What is left is a polynomial.
"""

import math
from collections.abc import Mapping
from functools import reduce
from typing import Any

import sympy
from sympy import QQ, Dummy
from sympy.polys.fields import field

from soilgen.formulas.symbolic import COUNTER, ROOT, endless_sum

Domain = Mapping[Any, tuple[float, float]]  # the open interval of each symbol that has one

_MOST_WORK = 60_000  # the product of two polynomials' numbers of terms
_HIGHEST_DEGREE = 48
_MOST_TERMS_TO_FACTOR = 150
_CIRCULAR = (sympy.sin, sympy.cos, sympy.tan, sympy.cot)


class TooHard(Exception):
    """The algebra would take too long, or is of a kind that is not handled."""


def is_zero(expression: Any, domain: Domain) -> bool:
    try:
        if not NormalForm(expression, domain).numerator():
            return True
        return bool(expression.has(endless_sum)) and _is_zero_term_by_term(expression, domain)
    except (TooHard, ZeroDivisionError):
        return False


def _is_zero_term_by_term(expression: Any, domain: Domain) -> bool:
    sums = {series: Dummy() for series in expression.atoms(endless_sum)}
    plain = expression.xreplace(sums)
    if len({series.args[1] for series in sums}) > 1 or not is_zero(
        plain.xreplace(dict.fromkeys(sums.values(), 0)), domain
    ):
        return False
    weights = {series: plain.diff(marker) for series, marker in sums.items()}
    if any(weight.has(*sums.values()) for weight in weights.values()):
        return False
    return is_zero_in_each_mode(
        sum(w * s.args[0] for s, w in weights.items()), next(iter(sums)).args[1], domain
    )


def is_zero_in_each_mode(term: Any, root: Any, domain: Domain) -> bool:
    """For even and for odd m in turn, so that sin M and cos 2M are plain numbers."""
    roots = (sympy.expand(root.xreplace({COUNTER: 2 * COUNTER + odd})) for odd in (0, 1))
    return all(is_zero(term.xreplace({ROOT: each}), domain) for each in roots)


class NormalForm:
    def __init__(self, expression: Any, domain: Domain) -> None:
        self._domain = dict(domain)
        self._atoms: dict[Any, Any] = {}
        self._squares: dict[Any, Any] = {}  # each root's symbol, with the polynomial under it
        self._parts: dict[Any, int] = {}  # into how many parts each angle has to be cut
        for function in expression.atoms(*_CIRCULAR):
            for angle, share in (self._linear(function.args[0]) or ({}, 0))[0].items():
                self._parts[angle] = math.lcm(self._parts.get(angle, 1), share.q)
        self._form = self._rational(expression)

    def numerator(self) -> Any:
        return self._fraction(self._form)[0]

    def is_simple_ratio(self) -> bool:
        """Whether it is a ratio that no sum above the line can make zero."""
        return len(self.numerator()) == 1

    def sign(self) -> int | None:
        """+1 if it is never negative in the domain, -1 if never positive, None if not shown."""
        above, below = map(self._sign, self._fraction(self._form))
        return above and below and above * below

    def _rational(self, e: Any) -> Any:
        if e.is_Symbol or e.is_Rational:
            return e
        if e.is_Add or e.is_Mul:
            return e.func(*map(self._rational, e.args))
        if e.is_Pow and e.exp.is_Rational and e.exp.q <= 2:
            base = self._rational(e.base)
            return (base if e.exp.q == 1 else self._root(base)) ** e.exp.p
        if e.is_Pow and e.base == 10:
            return self._exponential(e.exp * sympy.log(10))
        if isinstance(e, sympy.exp):
            return self._exponential(e.args[0])
        if isinstance(e, sympy.Abs):
            return self._root(self._rational(e.args[0]) ** 2)
        if isinstance(e, sympy.log):
            return self._logarithm(self._rational(e.args[0]))
        if isinstance(e, _CIRCULAR) and (linear := self._linear(e.args[0])) and linear[0]:
            cosine, sine = self._turned(*linear)
            return {"sin": sine, "cos": cosine, "tan": sine / cosine, "cot": cosine / sine}[
                type(e).__name__
            ]
        if e is sympy.pi:
            return self._atom(e, (3.0, 4.0))
        if not e.args or e.has(sympy.zoo, sympy.nan):
            raise TooHard
        return self._atom(
            e
            if isinstance(e, endless_sum)
            else (e.func, *map(self._canonical, map(self._rational, e.args)))
        )

    def _atom(self, key: Any, interval: tuple[float, float] = (-math.inf, math.inf)) -> Any:
        if key not in self._atoms:
            self._atoms[key] = Dummy()
            self._domain[self._atoms[key]] = interval
        return self._atoms[key]

    @staticmethod
    def _linear(angle: Any) -> tuple[dict[Any, Any], Any] | None:
        """An angle as rational shares of symbols, and a constant."""
        if sympy.count_ops(angle) > 40:
            return None
        constant, varying = sympy.expand(angle).as_independent(*angle.free_symbols, as_Add=True)
        shares = dict(varying.as_coefficients_dict()) if varying else {}
        return (
            (shares, constant)
            if all(s.is_Symbol and k.is_Rational for s, k in shares.items())
            else None
        )

    def _turned(self, shares: dict[Any, Any], constant: Any) -> tuple[Any, Any]:
        """The cosine and sine of a sum of angles."""
        cosine, sine = self._rational(sympy.cos(constant)), self._rational(sympy.sin(constant))
        for angle, share in shares.items():
            parts, (low, high) = self._parts[angle], self._domain.get(angle, (-math.inf, math.inf))
            ends = [end / parts / 2 for end in (low, high)]
            within = max(map(abs, ends)) < math.pi / 2
            t = self._atom(
                angle, (math.tan(ends[0]), math.tan(ends[1])) if within else (-math.inf, math.inf)
            )
            if abs(share * parts) > 8:
                raise TooHard
            turn = sympy.expand((1 + sympy.sign(share) * sympy.I * t) ** (2 * abs(share * parts)))
            real, imaginary = (
                part / (1 + t**2) ** abs(share * parts)
                for part in (turn.subs(sympy.I, 0), turn.coeff(sympy.I))
            )
            cosine, sine = cosine * real - sine * imaginary, sine * real + cosine * imaginary
        return cosine, sine

    def _factors(self, e: Any) -> tuple[Any, list[tuple[Any, int]]]:
        above, below = self._fraction(e)
        if len(above) + len(below) > _MOST_TERMS_TO_FACTOR:
            raise TooHard
        (top, up), (bottom, down) = above.factor_list(), below.factor_list()
        return QQ.to_sympy(top / bottom), [*up, *((factor, -power) for factor, power in down)]

    def _root(self, e: Any) -> Any:
        constant, factors = self._factors(e)
        outside, unsigned = sympy.S.One, sympy.S.One
        for factor, power in factors:
            if sign := self._sign(factor):
                positive = sympy.expand(sign * factor.as_expr())
                constant, outside = (
                    constant * sympy.Integer(sign) ** power,
                    outside * positive ** (power // 2),
                )
                outside *= self._radical(positive) ** (power % 2)
            else:
                outside *= self._radical(sympy.expand(factor.as_expr() ** 2)) ** (power // 2)
                unsigned *= factor.as_expr() ** (power % 2)
        if max(abs(constant.p), constant.q) > 1e12:
            raise TooHard
        for prime, power in sympy.factorrat(abs(constant)).items():
            outside *= sympy.Integer(prime) ** (power // 2) * self._radical(
                sympy.Integer(prime)
            ) ** (power % 2)
        if (unsigned := sympy.expand(sympy.sign(constant) * unsigned)) in (0, 1):
            return outside * unsigned
        return outside * self._radical(unsigned)

    def _radical(self, polynomial: Any) -> Any:
        symbol = self._atom(("root", polynomial), (0.0, math.inf))
        self._squares[symbol] = polynomial
        return symbol

    def _logarithm(self, e: Any) -> Any:
        """As a sum of logarithms of absolute values, which holds wherever the logarithm exists."""
        constant, factors = self._factors(e)
        if not constant or max(abs(constant.p), constant.q) > 1e12:
            raise TooHard
        pieces = [(sympy.Integer(p), k) for p, k in sympy.factorrat(abs(constant)).items()]
        for factor, power in factors:
            written = factor.as_expr()
            pieces.append((-written if written.could_extract_minus_sign() else written, power))
        return sympy.Add(*(power * self._atom(("log", piece)) for piece, power in pieces))

    def _exponential(self, exponent: Any) -> Any:
        """A whole multiple of a logarithm comes down as a power."""
        result = sympy.S.One
        rest = self._canonical(self._rational(exponent))
        logarithms = {
            s: key[1]
            for key, s in self._atoms.items()
            if isinstance(key, tuple) and key[0] == "log"
        }
        for symbol, inside in logarithms.items():
            if (power := rest.diff(symbol)).is_Integer and abs(power) <= _HIGHEST_DEGREE:
                rest, result = (
                    self._canonical(rest - power * symbol),
                    result * self._root(inside**2) ** power,
                )
        return result if rest == 0 else result * self._atom(("exp", rest), (0.0, math.inf))

    def _canonical(self, e: Any) -> Any:
        above, below = self._fraction(e)
        return above.as_expr() / below.as_expr()

    def _fraction(self, e: Any) -> tuple[Any, Any]:
        """The numerator and denominator, with no root left squared."""
        symbols = set(e.free_symbols)
        for symbol in reversed(self._squares):
            if symbol in symbols:
                symbols |= self._squares[symbol].free_symbols
        roots = [symbol for symbol in reversed(self._squares) if symbol in symbols]
        ordered = [*roots, *sympy.ordered(symbols - set(roots))] or [Dummy()]
        fractions, *generators = field(ordered, QQ)
        value = _evaluated(e, dict(zip(ordered, generators, strict=True)), fractions)
        above, below = value.numer, value.denom
        for symbol in roots:
            square = fractions.ring(symbol**2 - self._squares[symbol])
            above, below = above.rem(square), below.rem(square)
        if not below:
            raise ZeroDivisionError
        return above.cancel(below) if roots else (above, below)

    def _sign(self, polynomial: Any) -> int | None:
        if not polynomial or len(polynomial) > _MOST_TERMS_TO_FACTOR:
            return None
        constant, factors = polynomial.factor_list()
        signs = [self._irreducible_sign(factor) for factor, power in factors if power % 2]
        return (
            None if None in signs else math.prod(filter(None, signs)) * (1 if constant > 0 else -1)
        )

    def _irreducible_sign(self, factor: Any) -> int | None:
        used = [(i, symbol) for i, symbol in enumerate(factor.ring.symbols) if factor.degree(i) > 0]
        intervals = {symbol: self._domain.get(symbol, (-math.inf, math.inf)) for _, symbol in used}
        if len(used) == 1:
            ((symbol, (low, high)),) = intervals.items()
            polynomial = sympy.Poly(factor.as_expr(), symbol)
            if any(low + 1e-12 < float(root) < high - 1e-12 for root in polynomial.real_roots()):
                return None
            inside = (
                (low + high) / 2 if math.isfinite(high - low) else max(low + 1, min(0, high - 1))
            )
            return 1 if polynomial.eval(sympy.Rational(inside)) > 0 else -1
        for index, symbol in used:
            if intervals[symbol][0] >= 0:
                coefficients = (factor.coeff_wrt(index, k) for k in range(factor.degree(index) + 1))
                signs = {self._sign(coefficient) for coefficient in coefficients if coefficient}
                if len(signs) == 1 and None not in signs:
                    return signs.pop()
        return None


def _evaluated(e: Any, generators: Mapping[Any, Any], fractions: Any) -> Any:
    def combined(one: Any, other: Any) -> Any:
        sizes = [len(x.numer) + len(x.denom) for x in (one, other)]
        degree = sum(max(*x.numer.degrees(), *x.denom.degrees()) for x in (one, other))
        if math.prod(sizes) > _MOST_WORK or degree > _HIGHEST_DEGREE:
            raise TooHard
        return one + other if e.is_Add else one * other

    if e.is_Symbol:
        return generators[e]
    if e.is_Rational:
        return fractions(QQ(e.p, e.q))
    if e.is_Pow:
        if abs(e.exp) > _HIGHEST_DEGREE:
            raise TooHard
        power = reduce(combined, [_evaluated(e.base, generators, fractions)] * abs(int(e.exp)))
        return power if e.exp > 0 else 1 / power
    if not (e.is_Add or e.is_Mul):
        raise TooHard
    return reduce(combined, (_evaluated(part, generators, fractions) for part in e.args))
