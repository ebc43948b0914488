"""The words and maths of each step, in any notation."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from soilgen.errors import listed
from soilgen.formulas.notation import Digits, Label, Notation
from soilgen.formulas.tree import Equality, Tree, series_roots
from soilgen.solver.display import Display
from soilgen.solver.planning.rules import Rule
from soilgen.solver.working.steps import Amount, Line
from soilgen.values.units import mixes_scales, pretty, size

# Words and maths by turns: the pieces at odd places are maths.
Prose = tuple[str, ...]


@dataclass(frozen=True)
class Narration:
    title: str
    method: str  # "assumed", "read", "formula" or "numeric"
    reason: Prose
    sources: tuple[str, ...]  # the relations, where the formula is not one of them as it stands
    conversions: tuple[str, ...]
    subject: str
    formula: str  # the right side; for a numeric step, empty
    substitution: tuple[str, ...]  # the right side; for a numeric step, whole equations
    results: tuple[str, ...]  # in the formula's unit, and then in the quantity's own

    @property
    def chain(self) -> list[str]:
        """What follows the subject of a formula, each piece after an equals sign."""
        bare = self.results[0].startswith(self.substitution[0])  # as in H_dr = H = 2 m
        return list(
            dict.fromkeys([self.formula, *(() if bare else self.substitution), *self.results])
        )


def narrated(line: Line, display: Display, style: Notation) -> Narration:
    def symbol(name: str) -> str:
        return style.label(display.label(name))

    def amount(shown: Amount) -> str:
        return style.amount(shown.digits, shown.unit)

    title, subject = title_of(line.target, display), symbol(line.target)
    if line.link is None or line.keyed is None:
        reason = (line.how or "The standard value is assumed.",)
        return Narration(
            title,
            "read" if line.how else "assumed",
            reason,
            (),
            (),
            subject,
            "",
            (),
            (amount(line.result),),
        )
    rule, keyed = line.link.rule, line.keyed
    labels = {name: display.label(name) for equation in rule.equations for name in equation.names}
    numbers: dict[str, Label | Digits] = dict(labels)
    numbers |= {n: Digits(a.digits, a.unit == "deg") for n, a in keyed.items() if n != line.target}

    def written(sides: Equality, leaves: dict[str, Label] | dict[str, Label | Digits]) -> str:
        return " = ".join(style.formula(side, leaves) for side in sides)

    as_declared = (
        len(rule.equations) == 1 and rule.equations[0].left == line.target and not rule.assumes
    )
    if line.formula is None:
        method, formula, as_declared = "numeric", "", False
        substitution = tuple(written(equation.sides, numbers) for equation in rule.equations)
    else:
        method, formula = "formula", style.formula(line.formula, labels)
        if isinstance(line.formula, str):
            numbers[line.formula] = Digits(
                keyed[line.target].digits, keyed[line.target].unit == "deg"
            )
        substitution = (style.formula(line.formula, numbers),)
    return Narration(
        title,
        method,
        _joined(_reason(line, display, style)),
        ()
        if as_declared
        else tuple(written(equation.sides, labels) for equation in rule.equations),
        tuple(
            f"{symbol(name)} = {amount(was)} = {amount(keyed[name])}"
            for name, was in line.converted
        ),
        subject,
        formula,
        substitution,
        tuple(dict.fromkeys([amount(keyed[line.target]), amount(line.result)])),
    )


def title_of(name: str, display: Display) -> str:
    meaning, state = display.quantity(name).meaning, display.state_words(name)
    return meaning[0].upper() + meaning[1:] + f" ({state})" * bool(state)


@dataclass(frozen=True)
class _Maths:
    text: str


def _reason(line: Line, display: Display, style: Notation) -> Iterator[str | _Maths]:
    assert line.link is not None
    rule = line.link.rule

    def each(pieces: list[str]) -> Iterator[str | _Maths]:
        for place, piece in enumerate(pieces):
            yield "" if place == 0 else " and " if place == len(pieces) - 1 else ", "
            yield _Maths(piece)

    yield " ".join(dict.fromkeys(equation.relation.reason for equation in rule.equations))
    for root in _series_roots(rule):
        yield from (
            " The sum is over ",
            _Maths("m = 0, 1, 2, …"),
            ", with ",
            _Maths(f"M = {style.formula(root, {})}"),
            " in radians.",
        )
    if rule.assumes:
        yield " Here "
        units = {
            name: "deg" if display.quantity(name).kind.base == "rad" else ""
            for name, _ in rule.assumes
        }
        yield from each(
            [
                f"{style.label(display.label(n))} = "
                f"{style.amount(str(round(v / size(units[n]))), units[n])}"
                for n, v in rule.assumes
            ]
        )
        yield "."
    others = [style.label(display.label(name)) for name in rule.unknowns[1:]]
    if line.formula is None:
        yield (
            " There is no closed form, so "
            if len(rule.equations) == 1
            else " These hold together, and "
        )
        yield from (_Maths(style.label(display.label(line.target))), " is found numerically.")
    elif others:
        yield " With the equations combined, " if len(rule.equations) > 1 else " So "
        yield from each(others)
        yield " drop out." if len(others) > 1 else " drops out."
    keyed = {name: amount.unit for name, amount in (line.keyed or {}).items() if amount.unit}
    if _mixes_scales(tuple(keyed.values())):
        result = pretty(keyed.pop(line.target, ""))
        yield " With "
        for place, (name, unit) in enumerate(keyed.items()):
            yield "" if place == 0 else " and " if place == len(keyed) - 1 else ", "
            yield from (_Maths(style.label(display.label(name))), f" in {pretty(unit)}")
        yield f", the result is in {result}." if result else ", the units cancel."
    if rivals := line.link.rivals:
        amounts = listed(display.amount(line.target, value) for value in rivals)
        yield (
            f" This step has {len(rivals) + 1} roots; "
            f"{amounts} {'is' if len(rivals) == 1 else 'are'} not followed here."
        )


@lru_cache(maxsize=4096)
def _series_roots(rule: Rule) -> tuple[Tree, ...]:
    return series_roots(*(side for equation in rule.equations for side in equation.sides))


_mixes_scales = lru_cache(maxsize=4096)(mixes_scales)


def _joined(pieces: Iterator[str | _Maths]) -> Prose:
    prose = [""]
    for piece in pieces:
        if isinstance(piece, _Maths):
            prose += [piece.text, ""]
        else:
            prose[-1] += piece
    return tuple(prose)
