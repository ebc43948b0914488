"""A time in several units, such as `54 min 22 s` or `1:30:00`, as a count of the smallest."""

import re
from itertools import pairwise

from soilgen.errors import UnreadableValue, quoted
from soilgen.values.spellings import units_spelt
from soilgen.values.units import size

_UNITS = ("year", "month", "week", "day", "h", "min", "s")
_SIGNS = {"'": "min", '"': "s", "''": "s", "w": "week", "mn": "min"}
_NEXT = {"h": "min", "min": "s"}
_TWO_NUMBERS = re.compile(r"\d[\d.,]*+[^\d/]++\d")
_TERM = re.compile(r"""(\d+(?:[.,]\d+)?) ?([a-z]+|''|['"]|$)\.?(?: ?(?:,? ?and|[,&+:]) ?| |)""")
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))?([.,]\d+)?(?: ?[(\[]?([a-z:]+)\.?[)\]]?)?")

Terms = list[tuple[str, str]]  # digits, each with its unit
Duration = tuple[float, float]  # a number, and half a unit in its last digit


def read_duration(text: str, *, is_wanted: bool) -> tuple[list[Duration], str] | None:
    """Its readings and their unit. What could be another thing is a time only where one is wanted.

    `54:22` has two readings: minutes and seconds, or hours and minutes.
    """
    if not _TWO_NUMBERS.match(text):
        return None
    if is_wanted and (clock := _CLOCK.fullmatch(text.lower())):
        ways = _on_a_clock(clock)
    else:
        ways = [terms] if (terms := _in_words(text.lower(), is_wanted)) else []
    if not ways:
        return None
    unit = ways[0][-1][1]
    return [_summed(terms, unit, text) for terms in ways], unit


def _on_a_clock(clock: re.Match[str]) -> list[Terms]:
    fields = [field for field in clock.group(1, 2, 3) if field]
    fields[-1] += clock[4] or ""
    ways: list[tuple[str, ...]] = [("h", "min", "s")] if clock[3] else [("min", "s"), ("h", "min")]
    if clock[5]:  # `1:30 h` and `54:22 mm:ss` name the first field
        word = clock[5].partition(":")[0]
        named = {"hh": "h", "mm": "min", "m": "min"}.get(word) or _unit(word)
        ways = [way for way in ways if way[0] == named]
    return [list(zip(fields, way, strict=True)) for way in ways]


def _in_words(text: str, is_wanted: bool) -> Terms:
    typed, position = [], 0
    while match := _TERM.match(text, position):
        typed.append((match[1], match[2]))
        position = match.end()
    if position < len(text) or len(typed) < 2:
        return []
    units = [_unit(word) for _, word in typed]
    if not is_wanted and not all(units_spelt(word) and word not in _SIGNS for _, word in typed):
        return []
    for place, (digits, word) in enumerate(typed):
        before, after = ["", *units][place], [*units, ""][place + 1]
        if word == "m" and (before == "year" or after in ("week", "day")):
            units[place] = "month"
        elif word == "m" and (before == "h" or after == "s"):
            units[place] = "min"
        elif not word and before in _NEXT:  # 1h30
            if len(digits) != 2:
                raise UnreadableValue(f"{quoted(text)} has no unit after its last part.")
            units[place] = _NEXT[before]
    if not all(units) or any(_UNITS.index(a) >= _UNITS.index(b) for a, b in pairwise(units)):
        return []
    return [(digits, unit) for (digits, _), unit in zip(typed, units, strict=True)]


def _unit(word: str) -> str:
    return _SIGNS.get(word) or next((unit for unit in units_spelt(word) if unit in _UNITS), "")


def _summed(terms: Terms, unit: str, text: str) -> Duration:
    """`1.5 h, 90 min` and `1 h, 60 min` say one time twice, and must not be added up."""
    numbers = [float(digits.replace(",", ".")) for digits, _ in terms]
    for ((digits, larger), (_, smaller)), part in zip(pairwise(terms), numbers[1:], strict=True):
        if not digits.isdigit():
            raise UnreadableValue(f"{quoted(text)} has a fraction before its last part.")
        if part >= (most := int(size(larger) / size(smaller) + 1e-9)):
            raise UnreadableValue(f"{quoted(text)} has a part of {most} or more.")
    ratios = [round(size(own) / size(unit), 9) for _, own in terms]
    places = len(terms[-1][0].replace(",", ".").partition(".")[2])
    return sum(n * r for n, r in zip(numbers, ratios, strict=True)), 0.5 * ratios[-1] / 10**places
