"""What a typed answer says. Nothing here knows whether it is right."""

import re
from dataclasses import dataclass
from functools import cache
from string import ascii_uppercase

from soilgen.errors import UnreadableValue, WrongKindOfUnit, listed, quoted
from soilgen.records.key import KeyPart
from soilgen.values.kinds import KINDS, Kind
from soilgen.values.numerals import normalise, split_numeral
from soilgen.values.spellings import read_unit
from soilgen.values.units import dimension, size

_PREAMBLE = re.compile(
    r"^(?:[^\W\d][\w'(),\[\] "
    r"]{0,40}\s*[=:≈≃≅]|[=≈≃≅~∼]|(?i:approx(?:imately|\.)?|about|around|roughly|ca?\.)\s)\s*"
)
# Working before the result, as in 1950/1021 = 1.91. It is passed over, not evaluated.
_ARITHMETIC = re.compile(r"^(?:[\d.() +-]+[-+*/×x^][-+*/×x^\d.() ]+[=≈]\s*)+")
# What students add after a result, which does not change it.
_AFTERTHOUGHT = re.compile(
    r"(?i)\s*[(\[]?\s*(?:approx(?:imately)?\.?|ans(?:wer)?\.?|rounded|(?:to )?\d ?(?:s\.? ?f|d\.? "
    r"?p|sig\.? ?figs?)\.?|no units?|unitless|dimensionless|^-)\s*[)\]]?$"
)
_LETTER = re.compile(r"(?i)(?:option |choice |answer )?\(?([a-z])(?:$|[.):]\s*(.*)|\s+-\s+(.*))")
_NO_ANSWER = ("n/a", "na", "no answer", "blank", "?")


@dataclass(frozen=True, slots=True)
class Answer:
    meant: tuple[float, ...] = ()  # each reading of it, in the part's unit
    digits: tuple[float, ...] = ()  # the same, whatever the unit
    has_unit: bool = False
    unit_fault: str = ""  # why its unit cannot be that of this quantity
    rounding: float = 0.0  # half a unit in its last digit, as a share
    choice: str = ""  # a letter

    @property
    def figures(self) -> int:
        """Trailing zeros count, so that no student is faulted for writing 200."""
        return len(str(round(0.5 / self.rounding))) if self.rounding else 99


def is_blank(typed: str) -> bool:
    return not typed.strip("-–—_. ") or typed.lower() in _NO_ANSWER


def read_answer(typed: str, part: KeyPart) -> Answer | None:
    """None for a blank. Raises `UnreadableValue` where a person must look."""
    if part.choices and (letter := _by_words(typed, part)):
        return _choice(letter, part)
    text = normalise(typed)
    if is_blank(text):
        return None
    if ")" in text and part.label[-1:].isalpha() and not part.choices:
        text = re.sub(rf"^(?:\(|\d*){part.label[-1]}\)\s*(?=.)", "", text)
    if "=" in text or not text[0].isdigit():
        text = _ARITHMETIC.sub("", _PREAMBLE.sub("", _PREAMBLE.sub("", text.strip("$*"))))
        if not text.strip("-_ "):
            return None
    if part.choices:
        return _picked(text, part)
    return _number(text, part)


def _number(text: str, part: KeyPart) -> Answer:
    numerals, unit_text = split_numeral(text.rstrip(" ;,").removeprefix("'"))
    unit_text = (
        _AFTERTHOUGHT.sub("", unit_text).removesuffix("(-)").removesuffix("[-]")
        if unit_text
        else ""
    )
    digits, first = tuple(numeral.value for numeral in numerals), numerals[0]
    rounding = first.half_unit / abs(first.value) if first.value else 0.0
    if not unit_text:  # in the unit that the paper prints, or a fraction for a percentage
        fractions = tuple(100 * number for number in digits if part.unit == "%")
        return Answer(digits + fractions, digits, rounding=rounding)
    try:
        ratio = size(read_unit(unit_text, kind_of(part.unit))) / size(part.unit)
    except WrongKindOfUnit as slip:
        return Answer((), digits, True, str(slip).partition(" Use one")[0], rounding)
    return Answer(tuple(number * ratio for number in digits), digits, True, rounding=rounding)


def _plain(text: str) -> str:
    return " ".join(re.findall(r"[\w.−-]*\w", text.casefold()))


def _by_words(typed: str, part: KeyPart) -> str:
    """The letter of the choice that is written out, alone or after its own letter."""
    words = _plain(typed[:2000])
    for letter, choice in zip(ascii_uppercase, part.choices, strict=False):
        if len(words) > 1 and words in (_plain(choice), _plain(f"{letter} {choice}")):
            return letter
    return ""


def _picked(text: str, part: KeyPart) -> Answer:
    letters = ascii_uppercase[: len(part.choices)]
    match = _LETTER.fullmatch(text)
    if match and not (match[2] or match[3]) and match[1].upper() in letters:
        return _choice(match[1].upper(), part)
    if part.numbers and not match:
        return _number(text, part)
    words = set(_plain(text).split())
    holding = [
        n
        for n, choice in zip(letters, part.choices, strict=True)
        if words <= set(_plain(choice).split())
    ]
    if len(holding) == 1 and len(text) > 2:
        return _choice(holding[0], part)
    raise UnreadableValue(f"{quoted(text)} is not one of {listed(letters, 'or')}.")


def _choice(letter: str, part: KeyPart) -> Answer:
    number = part.numbers[ascii_uppercase.index(letter) :][:1]
    return Answer(number, (), has_unit=True, choice=letter)


@cache
def kind_of(unit: str) -> Kind:
    alike = [kind for kind in KINDS.values() if dimension(kind.base) == dimension(unit)]
    usual = (kind for kind in alike if unit in (*kind.si, *kind.metric, *kind.us))
    return next(
        usual, alike[0] if alike else Kind("this quantity", unit, (unit,), (unit,), (unit,))
    )
