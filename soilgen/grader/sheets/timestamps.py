"""The order in which submissions were made, however their sheet has been sorted since."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta

_STAMP = re.compile(
    r"(?i)(\d{1,4})[-/.] ?(\d\d?)[-/.] ?(\d{1,4})\.?"
    r"(?:,?[\sT]+(\d\d?)[:.](\d\d)(?:[:.](\d\d)(?:\.\d+)?)?\s*(?:([ap])\.?m\.?)?"
    r"\s*(?:[a-z]{1,5})?(?:([+-])(\d\d?)(?::?(\d\d))?)?)?"
)
_DAY, _MONTH, _YEAR = r"(?P<day>\d\d?)", r"(?P<month>[A-Za-z]{3,})", r"(?P<year>\d{4})"
_SPELT = [re.compile("[-,. ]+".join(s)) for s in ((_DAY, _MONTH, _YEAR), (_MONTH, _DAY, _YEAR))]
_MONTH_NAMES = (
    "january february march april may june july august september october november december"
)
# A word only counts if all of it fits: Finnish has marraskuu for November.
_MONTHS = {
    name[:end]: number
    for number, name in enumerate(_MONTH_NAMES.split(), 1)
    for end in range(3, 10)
}
_CLOCK = re.compile(
    r"(?i)(?<![\d.:])(\d\d?) ?[:.h時时시] ?(\d\d)(?:[:.](\d\d))?(?![.:]?\d)(?: ?([ap])\.? ?m\b\.?)?"
)
_WAYS = ((0, 1, 2), (2, 0, 1), (2, 1, 0))  # the places of the year, the month and the day


class Calendar:
    """3/2/2026 is in March or in February. The sheet's other dates may tell which."""

    def __init__(self, stamps: Collection[str]) -> None:
        readings = [{s: time for s in stamps if (time := time_of(s, way))} for way in _WAYS]
        self._readings = [each for each in readings if len(each) == max(map(len, readings))]
        self._worded = {s: worded for s in stamps if (worded := _worded(s))}
        self._has_24_hours = any(not 0 < w.clock[0] < 13 for w in self._worded.values())

    def order(self, stamps: Sequence[str]) -> list[int] | None:
        """The places of the stamps from the earliest, unless that is in doubt."""
        if any(stamp not in times for times in self._readings for stamp in stamps):
            return None
        first, *others = (
            [place for _, place in sorted((times[s], place) for place, s in enumerate(stamps))]
            for times in self._readings
        )
        return first if all(other == first for other in others) else None

    def compare(self, one: str, other: str) -> int:
        """Negative if `one` is the earlier, positive if the later, and 0 if they do not tell."""
        if order := self.order([one, other]):
            return order[0] - order[1] if order != self.order([other, one]) else 0
        if one not in self._worded or other not in self._worded:
            return 0
        a, b = self._worded[one], self._worded[other]
        if a.year != b.year:
            return a.year - b.year
        if a.words != b.words or len(a.date) != len(b.date):
            return 0
        if ways := [1 if x > y else -1 for x, y in zip(a.date, b.date, strict=True) if x != y]:
            return ways[0] if a.is_year_first or len(set(ways)) == 1 else 0
        # On a clock of twelve hours, 12:30 comes before 1:30.
        is_sure = self._has_24_hours or a.has_half or (a.clock[0] == 12) == (b.clock[0] == 12)
        return (a.clock > b.clock) - (a.clock < b.clock) if is_sure else 0


@dataclass(frozen=True)
class _Worded:
    """A time in an unknown language. Two can be compared if their words are the same."""

    words: list[str]  # the month, and perhaps the half of the day
    year: int
    date: list[int]  # the day; or the day and the month, in either order
    is_year_first: bool
    clock: tuple[int, int, int]
    has_half: bool  # as AM or PM, which the clock has taken in


def _worded(stamp: str) -> _Worded | None:
    text = " ".join(stamp[:100].casefold().split())
    if not (clocks := list(_CLOCK.finditer(text))):
        return None
    clock = clocks[-1]
    rest = f"{text[: clock.start()]} {text[clock.end() :]}"
    numbers = re.findall(r"\d+", rest)
    years = [number for number in numbers if len(number) == 4]
    if len(years) != 1 or len(numbers) not in (2, 3):
        return None
    hour, minute, second = (int(clock[n] or 0) for n in (1, 2, 3))
    return _Worded(
        re.sub(r"[\d.,]", " ", rest).split(),
        int(years[0]),
        [int(number) for number in numbers if number not in years],
        numbers[0] in years,
        (hour % 12 + 12 * (clock[4] == "p") if clock[4] else hour, minute, second),
        bool(clock[4]),
    )


def is_time(cell: str) -> bool:
    """A date with a time of day, in any language."""
    return bool(_worded(cell) or (":" in cell and any(time_of(cell, way) for way in _WAYS)))


def time_of(stamp: str, way: tuple[int, int, int] = _WAYS[0]) -> datetime | None:
    if re.fullmatch(r"\d{5}(\.\d+)?", stamp):  # a spreadsheet's count of days
        return datetime(1899, 12, 30) + timedelta(float(stamp))
    match = _STAMP.fullmatch(_in_figures(" ".join(stamp[:100].split())))
    if not match or (way[0] == 0) != (len(match[1]) == 4):
        return None
    year, month, day = (int(match[place + 1]) for place in way)
    hour, minute, second, hours_ahead, minutes_ahead = (
        int(match[n] or 0) for n in (4, 5, 6, 9, 10)
    )
    if match[7]:
        hour = hour % 12 + 12 * (match[7].lower() == "p")
    ahead = timedelta(hours=hours_ahead, minutes=minutes_ahead) * (-1 if match[8] == "-" else 1)
    with suppress(ValueError, OverflowError):
        return datetime(year + 2000 * (year < 100), month, day, hour, minute, second) - ahead
    return None


def _in_figures(stamp: str) -> str:
    """With the year first, if the month is spelt out."""
    for pattern in _SPELT:
        if (date := pattern.match(stamp)) and (month := date["month"].lower()) in _MONTHS:
            return f"{date['year']}-{_MONTHS[month]}-{date['day']}{stamp[date.end() :]}"
    return stamp
