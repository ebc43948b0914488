"""The verdict on one typed answer."""

import re
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

from soilgen.errors import UnreadableValue, WrongKindOfUnit
from soilgen.records.key import KeyPart
from soilgen.values.kinds import KINDS, Kind
from soilgen.values.numerals import normalise, split_numeral
from soilgen.values.printing import rounded, with_unit
from soilgen.values.spellings import read_unit
from soilgen.values.units import dimension, pretty, size

Verdict = Literal["correct", "partial", "wrong", "blank", "review"]

_CREDIT_FOR_A_SLIP_OF_UNIT = 0.5
_NOISE = 1e-13  # a key this small is a computed zero; the least permeability is ten times more
_PREAMBLE = re.compile(r"^(?:[^\W\d][\w'(),\[\] ]{0,40}\s*[=:≈]|[=≈~]|(?i:approx\.?|about)\s)\s*")
# Working before the result, as in 1950/1021 = 1.91. It is passed over, not evaluated.
_ARITHMETIC = re.compile(r"^(?:[\d.() +-]+[-+*/×x^][-+*/×x^\d.() ]+[=≈]\s*)+")


@dataclass(frozen=True)
class Mark:
    verdict: Verdict
    marks: float
    reason: str


def mark(typed: str, part: KeyPart) -> Mark:
    try:
        text = _PREAMBLE.sub("", _PREAMBLE.sub("", normalise(typed))).rstrip(" ;,")
        text = _ARITHMETIC.sub("", text)
        if not text.strip("-_ "):
            return Mark("blank", 0, "No answer.")
        numerals, unit_text = split_numeral(text.removeprefix("'"))
        numbers = [numeral.value for numeral in numerals]
        try:
            unit = read_unit(unit_text, _kind_of(part.unit)) if unit_text else None
        except WrongKindOfUnit as slip:
            return _by_digits(numbers, part, f"The digits are right, but {slip}")
    except UnreadableValue as error:
        return Mark("review", 0, f"A person must look: {error}")
    if unit is not None:
        meant = [number * size(unit) / size(part.unit) for number in numbers]
    else:  # in the unit that the paper prints, or a fraction for a percentage
        meant = numbers + [100 * number for number in numbers if part.unit == "%"]
    if any(_matches(number, part) for number in meant):
        return Mark(
            "correct",
            part.marks,
            f"Within {rounded(100 * part.tolerance, 2)} % of {expected(part)}.",
        )
    if any(_matches(-number, part) for number in meant):
        return Mark("wrong", 0, f"The sign is wrong: the answer is {expected(part)}.")
    wanted = f"in {pretty(part.unit)}" if part.unit else "a plain number"
    return _by_digits(
        numbers, part, f"The digits are right, but the unit is not: the answer is {wanted}."
    )


def expected(part: KeyPart) -> str:
    return with_unit(rounded(part.value if abs(part.value) > _NOISE else 0), part.unit)


def _by_digits(numbers: list[float], part: KeyPart, slip: str) -> Mark:
    if any(_matches(number, part) for number in numbers):
        return Mark("partial", _CREDIT_FOR_A_SLIP_OF_UNIT * part.marks, slip)
    for power in (power for places in range(1, 7) for power in (places, -places)):
        if part.value and any(_matches(n / 10**power, replace(part, period=None)) for n in numbers):
            return Mark(
                "wrong",
                0,
                f"The number is out by a factor of {10 ** abs(power)}: "
                f"the answer is {expected(part)}.",
            )
    return Mark("wrong", 0, f"The answer is {expected(part)}.")


def _matches(number: float, part: KeyPart) -> bool:
    error = number - part.value
    if part.period:
        error = (error + part.period / 2) % part.period - part.period / 2
    return abs(error) <= part.tolerance * abs(part.value) * (1 + 1e-9) + _NOISE * (
        abs(part.value) <= _NOISE
    )


@cache
def _kind_of(unit: str) -> Kind:
    alike = [kind for kind in KINDS.values() if dimension(kind.base) == dimension(unit)]
    usual = (kind for kind in alike if unit in (*kind.si, *kind.metric, *kind.us))
    return next(
        usual, alike[0] if alike else Kind("this quantity", unit, (unit,), (unit,), (unit,))
    )
