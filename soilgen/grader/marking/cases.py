"""An answer that does not meet the key, with what is needed to look into it."""

from collections.abc import Iterable
from dataclasses import dataclass

from soilgen.grader.marking.closeness import Closeness
from soilgen.grader.marking.reworking import Reworked
from soilgen.grader.marking.student_work import Working
from soilgen.grader.sheets.answers import Answer
from soilgen.records.key import KeyPart


@dataclass
class Case:
    row: int
    working: Working
    part: KeyPart
    answer: Answer
    closeness: Closeness
    slips: frozenset[str] | None = None  # those that it follows from, once it is seen to follow

    def used(self, reworked: Reworked) -> list[str]:
        """The answers of theirs that a way of working rests on."""
        return [name for name in self.working.earlier if name in reworked.way.rests_on]

    def wrong(self, reworked: Reworked) -> list[str]:
        return [name for name in self.used(reworked) if self.working.earlier[name].is_wrong]

    def slips_in(self, names: Iterable[str]) -> frozenset[str]:
        return frozenset(slip for name in names for slip in self.working.earlier[name].slips)
