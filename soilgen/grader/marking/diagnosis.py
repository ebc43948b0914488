"""Which declared mistakes a wrong answer shows. Some mistake is near almost any number, so one is
named only if it fits far better than chance, and the student's other answers bear it out.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property, partial
from itertools import islice

import numpy as np

from soilgen.catalogue.models import MISTAKES, ROUNDED_CONSTANTS
from soilgen.grader.marking.closeness import Fit
from soilgen.grader.marking.reworking import Reworking, Way
from soilgen.grader.marking.routes import routes_of
from soilgen.grader.marking.student_work import Working
from soilgen.issued.problems import Misstep
from soilgen.models.mistakes import degrees_as_radians
from soilgen.values.kinds import ANGLE
from soilgen.values.units import size

_CLEAR = 0.15  # the most that a fit may owe to chance
_IF_DENIED = 0.04  # where another of their answers shows that they know better
_IF_LOOSE = 0.015  # where it misses by more than rounding explains
_OTHER_ROUTES = 8  # on which a mistake is looked for, beside the worked solution's
_VISIBLE = 0.005  # a change that three figures show


class Diagnosis:
    def __init__(self, work: Reworking) -> None:
        self._work = work

    def ways(self, name: str) -> Iterator[Way]:
        """Each mistake that bears on an answer: made with their own answers, and with the key's."""
        reach = {name, *self._work.behind(name)}
        for way, steps in self._declared:
            if reach & steps:
                yield from self._work.with_and_without_own(way, steps, name)
        yield from self._left_in_radians(name)
        routes = routes_of(self._work.questions[0])
        for way in islice(self._work.likely_forms(name, self._work.own.keys()), _OTHER_ROUTES):
            for misstep in routes.missteps(way.derivation):
                yield replace(
                    way, derivation=way.derivation.with_links(*misstep.links), misstep=misstep
                )

    def _left_in_radians(self, name: str) -> Iterator[Way]:
        """Whichever formula gave the angle, a calculator in radians ends with the same number."""
        work = self._work
        if work.problem.quantities[name].kind is ANGLE:
            shown = work.true[name] * size("deg")
            for mistake in islice((m for m in MISTAKES if m.rewrite is degrees_as_radians), 1):
                misstep = Misstep(mistake.name, mistake.feedback, ())
                yield Way(
                    work.problem.derivation, misstep=misstep, instead=lambda row: {name: shown[row]}
                )

    def is_shown(self, fit: Fit, name: str, working: Working, row: int) -> bool:
        if fit.needs_another:
            return False
        work, way = self._work, fit.reworked.way
        steps = {link.target for link in fit.misstep.links} & {name, *work.behind(name)}
        # If they have been through that very step before, the mistake would show there too.
        through = {
            other: float(work.own[other][row])
            for other in working.earlier
            if steps & {other, *work.behind(other)}
        }
        if self._deny(replace(way, own=()), through, row):
            return False
        alike = (w for w, _ in self._declared if w.misstep and w.misstep.name == fit.misstep.name)
        is_denied = any(self._deny(each, working.right, row) for each in alike)
        return fit.chance <= (
            _IF_LOOSE if not fit.is_close else _IF_DENIED if is_denied else _CLEAR
        )

    def _deny(self, way: Way, answers: Mapping[str, float], row: int) -> bool:
        """Whether the mistake would have changed one of these answers, to something else."""
        values = self._work.worked(way, list(answers), np.array([row]), {}) if answers else {}
        for name in answers.keys() & values.keys():
            true, bent = self._work.true[name][row], np.ravel(values[name])[0]
            change = abs(bent - true)
            if change > _VISIBLE * abs(true) and abs(answers[name] - bent) > 0.75 * change:
                return True
        return False

    @cached_property
    def _declared(self) -> list[tuple[Way, set[str]]]:
        """Each with the values that it changes first."""
        usual, questions = self._work.problem.derivation, self._work.questions
        found = [
            (Way(usual.with_links(*m.links), misstep=m), {link.target for link in m.links})
            for m in self._work.problem.missteps
        ]

        def misread(name: str, row: int) -> Mapping[str, float]:
            return questions[row].misread.get(name, {})

        for name, feedback in questions[0].table_mistakes.items():
            way = Way(usual, misstep=Misstep(name, feedback, ()), instead=partial(misread, name))
            found.append((way, set(questions[0].read)))
        for constant in ROUNDED_CONSTANTS:
            if values := constant.taken_for({n: v.unit for n, v in questions[0].given.items()}):
                misstep = Misstep(constant.name, constant.feedback, ())
                found.append(
                    (Way(usual, misstep=misstep, instead=partial(_same, values)), {*values})
                )
        return found


def _same(values: Mapping[str, float], _: int) -> Mapping[str, float]:
    return values
