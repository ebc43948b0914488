"""Mark one question for a whole class, a part at a time.

The true key is tried first, then the student's own earlier answers, and then the mistakes.
"""

import math
from bisect import bisect
from collections.abc import Mapping, Sequence
from dataclasses import replace
from string import ascii_uppercase

import numpy as np

from soilgen.errors import UnreadableValue, listed
from soilgen.grader.answers import Answer, read_answer
from soilgen.grader.reworking import Reworked, Reworking
from soilgen.grader.verdicts import (
    Mark,
    Verdict,
    amount,
    expected,
    fitting,
    mistaken,
    presented,
    slip_in,
    unit_slip,
)
from soilgen.issued.questions import SetQuestion
from soilgen.records.key import KeyPart
from soilgen.records.policy import Policy
from soilgen.values.printing import rounded
from soilgen.values.units import size

_BLANK = Mark("blank", 0, "No answer.")
_COARSEST = 0.005  # an answer is followed as written, give or take three-figure rounding


def marked(
    questions: Sequence[SetQuestion], typed: Sequence[Mapping[str, str]], policy: Policy
) -> list[list[Mark]]:
    """The questions are variants of one problem, with the same parts; `typed` is by label."""
    marker = _Marker(questions, policy)
    for place, label in enumerate(part.label for part in questions[0].parts):
        marker.mark_part(place, [answers.get(label, "") for answers in typed])
    return marker.marks


class _Marker:
    def __init__(self, questions: Sequence[SetQuestion], policy: Policy) -> None:
        self.questions, self.policy, self.problem = questions, policy, questions[0].problem
        self.marks: list[list[Mark]] = [[] for _ in questions]
        self.work = Reworking(self.problem, questions)
        self._places: dict[str, int] = {}  # of the part that asked for each quantity
        self._charged: list[set[tuple[str, str]]] = [set() for _ in questions]  # mistakes, by step

    def mark_part(self, place: int, typed: Sequence[str]) -> None:
        parts = [self._with_tolerance(question.parts[place]) for question in self.questions]
        answers: dict[int, Answer] = {}
        found: dict[int, Mark] = {}
        for row, (text, part) in enumerate(zip(typed, parts, strict=True)):
            try:
                answer = read_answer(text, part)
            except UnreadableValue as error:
                found[row] = Mark("review", 0, f"A person must look: {error}")
                continue
            if answer is None:
                found[row] = _BLANK
            else:
                answers[row] = answer
                if mark := self._by_the_key(answer, part):
                    found[row] = mark
        rows, name = (
            np.array([row for row in answers if row not in found], dtype=int),
            parts[0].quantity,
        )
        is_worked = name in self.problem.quantities and len(rows) > 0
        if parts[0].choices and not parts[0].numbers:
            own = [
                self.work.with_own(n, rows) if n else None
                for n in (name, *parts[0].against)
                if is_worked
            ]
            for at, row in enumerate(rows.tolist()):
                found[row] = self._decision(
                    row, answers[row], parts[row], [(each, at) if each else None for each in own]
                )
        else:
            followed, bent = (
                [*way(name, rows)] if is_worked else []
                for way in (self.work.followed, self.work.mistaken)
            )
            for at, row in enumerate(rows.tolist()):
                found[row] = self._examined(row, at, answers[row], parts[row], followed, bent)
            self._pass_on(name, place, parts, answers, found)
        for row, marks in enumerate(self.marks):
            marks.append(self._unless_held(row, name, found[row]))

    def _unless_held(self, row: int, name: str, mark: Mark) -> Mark:
        """What looks wrong may follow from an earlier answer that could not be read."""
        if mark.verdict != "wrong" or mark.mistakes or name not in self.problem.quantities:
            return mark
        held = [
            other
            for other in self.work.behind(name)
            if self._places.get(other, math.inf) < len(self.marks[row])
            and self.marks[row][self._places[other]].verdict == "review"
        ]
        if not held:
            return mark
        reason = f"It may follow from the {self._letters(row, held)}. {mark.reason}"
        return replace(mark, verdict="review", reason=f"A person must look: {reason}")

    def _with_tolerance(self, part: KeyPart) -> KeyPart:
        """The instructor's figure does not narrow the band of a graph."""
        if self.policy.tolerance is None:
            return part
        share = self.policy.tolerance / 100
        if part.graph:
            return replace(
                part, tolerance=max(share, part.tolerance), close=max(share, part.close or 0)
            )
        return replace(part, tolerance=share)

    def _by_the_key(self, answer: Answer, part: KeyPart) -> Mark | None:
        if answer.choice:
            is_right = answer.choice == part.letter
            return (
                Mark("correct", 1.0, f"The answer is {expected(part)}.", value=part.value)
                if is_right
                else None
            )
        has_enough = 0 < self.policy.figures <= answer.figures
        tolerance = max(part.close or part.tolerance, answer.rounding * has_enough)
        return self._within(answer, part, tolerance)

    def _within(self, answer: Answer, part: KeyPart, tolerance: float) -> Mark | None:
        if (value := fitting(answer.meant, part.value, tolerance, part)) is None:
            return None
        reason = (
            f"Within {rounded(100 * max(tolerance, part.tolerance), 2)} % of "
            f"{amount(part.value, part)}."
        )
        return presented(Mark("correct", 1.0, reason, value=value), answer, part, self.policy)

    def _examined(
        self,
        row: int,
        at: int,
        answer: Answer,
        part: KeyPart,
        followed: list[Reworked],
        bent: list[Reworked],
    ) -> Mark:
        unit, policy, close = size(part.unit), self.policy, part.close or part.tolerance
        read = self.questions[row].read if part.graph else {}
        is_all_read = (
            all(self.work.has_own(n, row) for n in self.work.behind(part.quantity) if n in read)
            if read
            else not part.graph
        )
        loose = close if is_all_read else part.tolerance

        def fit(numbers: Sequence[float], way: Reworked, tolerance: float) -> float | None:
            return fitting(numbers, way.values[at] / unit, tolerance, part, way.slack[at] / unit)

        followed = [
            way for way in followed if any(self.work.has_own(name, row) for name in way.own)
        ]
        in_band = None if answer.choice else self._within(answer, part, part.tolerance)
        for way in followed:
            if self._at_fault(row, way)[1]:
                value = fit(answer.meant, way, loose)
            else:  # from answers that were all accepted, it has to follow closely
                value = fitting(
                    answer.meant,
                    way.values[at] / unit,
                    loose if part.graph else _COARSEST + min(answer.rounding, _COARSEST),
                    part,
                )
            if value is not None:
                return in_band or presented(
                    self._carried(row, way, way.values[at] / unit, part, value),
                    answer,
                    part,
                    policy,
                )
        fits = [
            (way, value) for way in bent if (value := fit(answer.meant, way, close)) is not None
        ]
        # Inside the band of a graph, only their own readings can show that they made a mistake.
        if in_band and not (is_all_read and (fits := [pair for pair in fits if pair[0].own])):
            return in_band
        if fitting(answer.digits, part.value, part.tolerance, part) is not None:
            return unit_slip(answer, part, part.value, policy.unit_slip)
        if fits:
            return self._diagnosed(row, part, fits)
        for way in followed:
            if (value := fit(answer.digits, way, loose)) is not None:
                carried = self._carried(row, way, way.values[at] / unit, part, value)
                slip = unit_slip(answer, part, value, carried.credit * policy.unit_slip)
                return replace(slip, reason=f"{carried.reason} {slip.reason}")
        value = min(
            answer.meant or answer.digits,
            key=lambda number: _remoteness(number, part.value),
            default=math.nan,
        )
        if not answer.choice and (named := slip_in(answer.meant, part.value, close, part)):
            return mistaken(named, part, policy, value)
        for way in followed[:1]:
            if not answer.choice and (
                named := slip_in(answer.meant, way.values[at] / unit, close, part)
            ):
                mark = mistaken(named, part, policy, value)
                lead = (
                    f"Your {self._letters(row, self._at_fault(row, way)[0])} would make it "
                    f"{amount(way.values[at] / unit, part)}."
                )
                return replace(mark, reason=f"{lead} {mark.reason}")
        faults = [
            answer.unit_fault[:1].upper() + answer.unit_fault[1:],
            f"The answer is {expected(part)}.",
            self._not_followed(row, part),
        ]
        return Mark("wrong", 0, " ".join(filter(None, faults)), value=value)

    def _letters(self, row: int, names: Sequence[str]) -> str:
        labels = [self.questions[row].parts[self._places[name]].label for name in names]
        return f"answer{'s' * (len(labels) > 1)} to {listed(labels)}"

    def _at_fault(self, row: int, way: Reworked) -> tuple[list[str], list[str]]:
        """The answers of theirs that were used, and those of them that were not right."""
        used = [name for name in way.own if self.work.has_own(name, row)]
        return used, [name for name in used if not self.marks[row][self._places[name]].is_sound]

    def _carried(
        self, row: int, way: Reworked, follows: float, part: KeyPart, value: float
    ) -> Mark:
        used, wrong = self._at_fault(row, way)
        reason = (
            f"It follows from your {self._letters(row, wrong or used)}, which would make it "
            f"{amount(follows, part)}."
        )
        if not wrong:
            verdict: Verdict = "correct" if part.graph else "follow_through"
            return Mark(
                verdict,
                1.0,
                f"{reason} The key has {expected(part)}.",
                value=value,
                only_rounded=True,
            )
        return Mark(
            "follow_through",
            self.policy.follow_through,
            f"{reason} The right answer is {expected(part)}.",
            value=value,
        )

    def _diagnosed(self, row: int, part: KeyPart, fits: list[tuple[Reworked, float]]) -> Mark:
        """A mistake in a step that an earlier answer rests on has been paid for already."""
        fits = [pair for pair in fits if not self._is_ruled_out(row, pair[0])] or fits
        missteps, value = [way.misstep for way, _ in fits if way.misstep], fits[0][1]
        steps = [
            {(m.name, step) for step in self.work.steps_of(m, part.quantity)} for m in missteps
        ]
        if any(each <= self._charged[row] for each in steps):
            reason = (
                "It follows from the mistake in your earlier working. "
                f"The right answer is {expected(part)}."
            )
            return Mark("follow_through", self.policy.follow_through, reason, value=value)
        if self._can_be_followed(part, value):
            self._charged[row].update(*steps)
        return mistaken({m.name: m.feedback for m in missteps}, part, self.policy, value)

    def _is_ruled_out(self, row: int, way: Reworked) -> bool:
        """They got right every step that the mistake would have changed."""
        return way.misstep is not None and all(
            link.target in self._places and self.marks[row][self._places[link.target]].is_sound
            for link in way.misstep.links
        )

    def _decision(
        self, row: int, answer: Answer, part: KeyPart, own: list[tuple[Reworked, int] | None]
    ) -> Mark:
        right = f"The answer is {expected(part)}."
        if own:
            value, *against = (each[0].values[each[1]] if each else math.nan for each in own)
            limits = [
                limit if math.isnan(mine) else mine
                for limit, mine in zip(part.limits, against, strict=True)
            ]
            faults = [self._at_fault(row, each[0]) for each in own if each]
            used, wrong = (
                [*dict.fromkeys(n for pair in faults for n in pair[side])] for side in (0, 1)
            )
            if (
                used
                and math.isfinite(value)
                and ascii_uppercase[bisect(limits, value)] == answer.choice
            ):
                reason = f"It follows from your {self._letters(row, wrong or used)}. {right}"
                return Mark("follow_through", self.policy.follow_through if wrong else 1.0, reason)
        return Mark("wrong", 0, right)

    def _can_be_followed(self, part: KeyPart, value: float) -> bool:
        """Zero makes the later parts trivial, and an impossible value should have been noticed."""
        quantity = self.problem.quantities.get(part.quantity)
        return bool(
            quantity
            and value
            and math.isfinite(value)
            and quantity.limits.holds(value * size(part.unit))
        )

    def _not_followed(self, row: int, part: KeyPart) -> str:
        earlier = (name for name in self.work.behind(part.quantity) if name in self._places)
        barred = [
            name
            for name in earlier
            if (mark := self.marks[row][self._places[name]]).verdict == "wrong"
            and not math.isnan(mark.value)
            and not self.work.has_own(name, row)
        ]
        return (
            "A zero or impossible value is not followed through, as in your "
            f"{self._letters(row, barred)}."
            if barred
            else ""
        )

    def _pass_on(
        self,
        name: str,
        place: int,
        parts: Sequence[KeyPart],
        answers: Mapping[int, Answer],
        found: Mapping[int, Mark],
    ) -> None:
        values = [
            found[row].value * size(part.unit)
            if self._can_be_followed(part, found[row].value)
            else math.nan
            for row, part in enumerate(parts)
        ]
        rounding = [
            min(answers[row].rounding, _COARSEST) if row in answers else 0.0
            for row in range(len(parts))
        ]
        self.work.note(name, values, rounding)
        self._places[name] = place


def _remoteness(number: float, value: float) -> float:
    return abs(math.log(abs(number / value))) if number and value else math.inf
