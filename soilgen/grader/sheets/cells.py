"""What a sheet tells of an answer that its text does not. Each is still the text as typed."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from soilgen.grader.sheets.scripts import Script

_START, _END = r"(?<![\d.,:])", r"(?![.,]?\d)"
# Numbers that only one convention can have written: 14,34 and 0,125 and 1.218,0, but not 1,250.
_TELLING = {
    point: re.compile(
        rf"{_START}(?:\d+[{point}](?:\d\d?|\d{{4,}})|(?:0|\d{{4,}})[{point}]\d+"
        rf"|\d{{1,3}}(?:[{group}]\d{{3}})+(?:[{point}]\d+|[{group}]\d{{3}})){_END}"
    )
    for point, group in (",.", ".,")
}
_IN_DOUBT = re.compile(rf"{_START}[1-9]\d{{0,2}}\.\d{{3}}{_END}")
_STORED_NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:e[-+]\d+)?")
_STORED_TIME = re.compile(r"\d+:\d\d:\d\d(?:[.,]\d+)?")


class AmongCommas(str):
    """An answer from one who writes decimal commas, so that its point may part thousands."""

    __slots__ = ()


class TimeCell(str):
    """An answer in the form that a spreadsheet gives to whatever it takes for a time."""

    __slots__ = ()


def note_cells(scripts: Sequence[Script], separator: str) -> None:
    """A student's own answers tell their decimal mark; else most of the class, else the separator.

    A workbook has no separator, and a number that it stores has a point in any country.
    """

    def is_typed(answer: str) -> bool:
        return bool(separator) or not _STORED_NUMBER.fullmatch(answer)

    own: dict[str, set[str]] = {}
    for script in scripts:
        marks = _decimal_marks(filter(is_typed, script.answers.values()))
        own.setdefault(script.student, set()).update(marks)
    count = Counter(mark for marks in own.values() for mark in marks)
    is_custom = count[","] >= count["."] if count else separator == ";"
    for script in scripts:
        marks = own[script.student]
        for label, answer in script.answers.items():
            has_commas = "," in marks or (is_custom and not marks and is_typed(answer))
            if has_commas and _IN_DOUBT.search(answer):
                script.answers[label] = AmongCommas(answer)
            elif _STORED_TIME.fullmatch(answer):
                script.answers[label] = TimeCell(answer)


def _decimal_marks(answers: Iterable[str]) -> set[str]:
    text = " ".join(answers)
    return {mark for mark, pattern in _TELLING.items() if mark in text and pattern.search(text)}
