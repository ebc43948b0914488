"""The short code on each paper."""

from collections.abc import Collection, Iterable
from functools import cache
from itertools import count

from soilgen.exams.chance import Lottery

# No vowels, so no words and no 1E23; nothing that handwriting confuses.
_LETTERS, _DIGITS = "CDFHJKMNPQRTVWXY", "23479"
_TRIES_AT_EACH_LENGTH = 8


def paper_codes(students: Iterable[str], exam: str, taken: Collection[str]) -> list[str]:
    """`exam` is the digest of the seed and the spec, so another exam has other codes."""

    @cache
    def drawing(attempt: int) -> tuple[Lottery, list[str]]:
        longer = [_LETTERS] * (attempt // _TRIES_AT_EACH_LENGTH)
        alphabets = [_LETTERS, _DIGITS, _LETTERS, _LETTERS + _DIGITS, *longer]
        return Lottery(exam, "code", Lottery.STUDENT, attempt), alphabets

    codes, used = [], set(taken)
    for student in students:
        for attempt in count():
            lottery, alphabets = drawing(attempt)
            if (code := lottery.picks(alphabets, student)) not in used:
                break
        codes.append(code)
        used.add(code)
    return codes
