"""An attempt at a quiz, as a row of an LMS's download has it, before it is matched to the key."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cmp_to_key
from itertools import pairwise

from soilgen.grader.sheets.timestamps import Calendar


@dataclass(frozen=True)
class Asked:
    column: str  # for a message
    text: str  # of the question, as the LMS showed it
    response: str


@dataclass(frozen=True)
class Attempt:
    place: str
    name: str
    known_as: Mapping[str, str]  # see `records.identities`
    ids: tuple[str, ...]  # those that the row has, the one to go by first
    asked: Sequence[Asked]
    times: tuple[str, ...]  # when it was begun, or handed in, or both
    number: int = 0  # among the student's attempts, where the LMS counts them


def in_order(attempts: Sequence[Attempt], calendar: Calendar) -> list[int] | None:
    """The places of one student's attempts from the earliest, unless that is in doubt."""

    def compare(one: int, other: int) -> int:
        a, b = attempts[one], attempts[other]
        if a.number and b.number and a.number != b.number:
            return a.number - b.number
        return next(filter(None, map(calendar.compare, a.times, b.times)), 0)

    order = sorted(range(len(attempts)), key=cmp_to_key(compare))
    return order if all(compare(*pair) < 0 for pair in pairwise(order)) else None
