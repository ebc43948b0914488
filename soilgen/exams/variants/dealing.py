"""Give each student the first of their own candidates that has no flaw and is nobody else's."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import repeat
from typing import NamedTuple

import numpy as np

from soilgen.errors import Impossible
from soilgen.exams.variants.candidates import Candidates
from soilgen.values.reading import Value

_REPEATED = "the numbers repeat another paper's"
_MOST_SPARE = 8
_FEW = 50  # for so few students, a second batch would cost more than the rows that it saves
# A problem is used up once a round finds new numbers for so small a share of so many students.
_FEW_FOUND, _MANY_WAITING = 0.1, 500


class Variant(NamedTuple):
    candidates: Candidates
    row: int

    @property
    def given(self) -> dict[str, Value]:
        """As the paper prints them."""
        return self.candidates.printed(self.row)


# For a round and some students, those of each one's candidates that the range picks out.
Draw = Callable[[int, Sequence[str], range], Candidates]
_Offer = tuple[str, bool, Candidates, int]  # a row's fingerprint, and whether it is in doubt


def fingerprint(given: Iterable[str], columns: Iterable[Iterable[str]]) -> str:
    """The same for two variants only if they print the same givens and the same table."""
    return "|".join([*given, *map(" ".join, columns)])


class Dealer:
    """In each of so many `rounds`, a student who is still waiting has `each` new candidates."""

    def __init__(self, draw: Draw, rounds: int, each: int, taken: Iterable[str]) -> None:
        self._draw, self._rounds, self._each, self._used = draw, rounds, each, set(taken)
        self._is_used_up = False
        self._reasons = Counter[str]()
        self._flawed: dict[str, list[Variant]] = defaultdict(list)
        self._disagreements: dict[str, str] = {}
        self.concessions = Counter[str]()

    def dealt(self, students: Sequence[str]) -> list[Variant]:
        """Failing a good one, a student gets a repeat, or else any that is a possible soil."""
        found: dict[str, Variant] = {}
        repeats: dict[str, Variant] = {}
        waiting = students
        for attempt in range(self._rounds):
            offers, picks = self._round(attempt, waiting)
            for student, pick in picks.items():
                found[student] = Variant(pick[2], pick[3])
            known = len(self._used)
            self._used.update([pick[0] for pick in picks.values()])
            if repeated := len(picks) - (len(self._used) - known):
                self.concessions[_REPEATED] += repeated
            if not (waiting := [student for student in waiting if student not in picks]):
                break
            crowded = 0
            for student in waiting:
                if last := next((o for o in reversed(offers[student]) if o[0] in self._used), None):
                    repeats[student] = Variant(*last[2:])
                    crowded += 1
            self._is_used_up |= crowded > _MANY_WAITING and len(picks) < _FEW_FOUND * crowded
        for student in waiting:
            found[student] = variant = repeats.get(student) or self._least_bad(student)
            self.concessions[variant.candidates.reason(variant.row) or _REPEATED] += 1
        self._flawed.clear()
        return [found[student] for student in students]

    def _round(
        self, attempt: int, students: Sequence[str]
    ) -> tuple[dict[str, list[_Offer]], dict[str, _Offer]]:
        """Most students take their first candidate, so the rest are worked out only on demand.

        One who goes further may take the first of a later student, so the picks are made again.
        """
        offers: dict[str, list[_Offer]] = {student: [] for student in students}
        first = 1 if len(students) > _FEW else self._each
        self._offer(offers, attempt, students, range(first))
        has_more = set(students) if first < self._each else set()
        while True:
            picks = self._picks(offers)
            if not (short := [s for s in students if s not in picks and s in has_more]):
                return offers, picks
            self._offer(offers, attempt, short, range(first, self._each))
            has_more.difference_update(short)

    def _offer(
        self, offers: dict[str, list[_Offer]], attempt: int, students: Sequence[str], some: range
    ) -> None:
        batch, each = self._draw(attempt, students, some), len(some)
        flawless = batch.flawless
        self._reasons.update(batch.reason(row) for row in range(each) if not flawless[row])
        for row in np.flatnonzero(batch.possible & ~flawless).tolist():
            if len(spare := self._flawed[students[row // each]]) < _MOST_SPARE:
                spare.append(Variant(batch, row))
        rows = np.flatnonzero(flawless).tolist()
        in_doubt = batch.doubtful[rows].tolist()
        marks = map(fingerprint, batch.given_texts(rows), map(batch.readings, rows))
        for offer in zip(marks, in_doubt, repeat(batch), rows):
            offers[students[offer[3] // each]].append(offer)

    def _picks(self, offers: dict[str, list[_Offer]]) -> dict[str, _Offer]:
        picks, used, claimed = {}, self._used, set()
        for student, own in offers.items():
            for offer in own:
                if (mark := offer[0]) in used or mark in claimed:
                    if not self._is_used_up:
                        continue
                elif offer[1] and self._disagreement(offer):
                    continue
                claimed.add(mark)
                picks[student] = offer
                break
        return picks

    def _disagreement(self, offer: _Offer) -> str:
        mark, _, batch, row = offer
        if mark not in self._disagreements:
            self._disagreements[mark] = why = batch.disagreement(row)
            self._reasons.update([why] * bool(why))
        return self._disagreements[mark]

    def _least_bad(self, student: str) -> Variant:
        for variant in self._flawed[student]:
            batch, row = variant
            if not (batch.doubtful[row] and (why := batch.disagreement(row))):
                return variant
            self._reasons[why] += 1
        commonest = self._reasons.most_common(1)[0][0]
        raise Impossible(f"No draw could be set: {commonest.rstrip('.')}. Mend its ranges.")
