"""A problem, planned once: from a hidden soil to the givens, and from the givens to the answers."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from soilgen.errors import Impossible, Inconsistent, SoilgenError, listed
from soilgen.generator.chance import uniforms
from soilgen.generator.problems import Part, Problem
from soilgen.generator.scales import Scale, answer_unit, scale_of
from soilgen.relations.names import split_index
from soilgen.solver.answers import Answer, answers_to
from soilgen.solver.derivation import Derivation
from soilgen.solver.display import Display
from soilgen.solver.question import Question, quantity_of
from soilgen.solver.reference import Point
from soilgen.solver.system import bare_system, setting_of
from soilgen.values.choice import fitting_unit
from soilgen.values.kinds import COUNT, UnitSystem
from soilgen.values.printing import rounded
from soilgen.values.reading import Value
from soilgen.values.units import size

_TRIALS = 60

Ends = Mapping[str, tuple[float, float]]


@dataclass(frozen=True, eq=False)
class Recipe:
    problem: Problem
    options: Mapping[str, str]
    drawn: Ends  # in SI
    source: Answer | None  # from the drawn values to the other givens
    scales: Mapping[str, Scale]  # of the problem's givens
    constants: Mapping[str, Value]  # the defaults that the working uses; the paper states them
    answer: Answer  # for one example
    also_right: Derivation | None  # by the exact method, where the working approximates
    parts: tuple[Part, ...]  # each with its variable and its unit

    def question(self, given: Mapping[str, Value]) -> Question:
        return Question(
            self.problem.model, given, {p.quantity: p.unit for p in self.parts}, self.options
        )


@lru_cache(maxsize=256)
def recipe_for(problem: Problem, system: UnitSystem) -> Recipe:
    on_exams = {o.name: o.on_exams for o in problem.model.options if o.on_exams}
    options = on_exams | dict(problem.options)
    drawn, source_options = _to_draw(problem, options)
    source, answer = _example(problem, drawn, source_options, options)
    scales = {
        name: scale_of(quantity_of(problem.model, name), span, answer.values[name], system)
        for name, span in problem.given.items()
    }
    given = {name: scale.value(answer.values[name]) for name, scale in scales.items()}
    display = Display(problem.model, given, {})
    constants = {}
    for name in (n for n in answer.derivation.inputs if n in answer.setting.assumed):
        value = answer.setting.known[name]
        if system != "SI" and display.quantity(name).kind.has_dimension:
            unit = fitting_unit(display.quantity(name).kind, value.si, system, display.in_use)
            value = Value(float(rounded(value.si / size(unit), 3)), unit)
        elif display.quantity(name).default:
            unit = display.unit(name, value.si)
            value = Value(float(rounded(value.si / size(unit))), unit)
        constants[name] = value
    also_right = None
    if options != problem.options:
        exact = answers_to(
            _question(problem, {n: answer.values[n] for n in problem.given}, problem.options)
        )
        also_right = exact[0].derivation
    return Recipe(
        problem,
        options,
        drawn,
        source,
        scales,
        constants,
        answer,
        also_right,
        _parts(problem, answer, display, system),
    )


def _parts(
    problem: Problem, answer: Answer, display: Display, system: UnitSystem
) -> tuple[Part, ...]:
    parts = []
    for part in problem.parts:
        names = [
            n
            for n in answer.reported
            if part.quantity in (n, split_index(n)[0]) and n not in problem.given
        ]
        for name in names:
            variable = answer.reported[name]
            unit = answer_unit(display.quantity(name), part.unit, system)
            if unit is None:
                unit = fitting_unit(
                    display.quantity(name).kind, answer.values[variable], system, display.in_use
                )
            parts.append(Part(variable, unit, part.marks, part.text if len(names) == 1 else ""))
    if len(parts) > 26:
        raise SoilgenError("It has more than 26 parts. Ask for fewer quantities.")
    return tuple(parts)


def _question(
    problem: Problem, values: Point, options: Mapping[str, str], asked: list[str] | None = None
) -> Question:
    given = {
        name: Value(value, quantity_of(problem.model, name).kind.base)
        for name, value in values.items()
    }
    return Question(
        problem.model, given, dict.fromkeys(asked or [p.quantity for p in problem.parts]), options
    )


def _to_draw(problem: Problem, options: Mapping[str, str]) -> tuple[Ends, Mapping[str, str]]:
    """Independent quantities that fix every given: the problem's own first, then the model's."""
    spans = {**problem.given, **problem.hidden}
    ends = {name: (s.low.si, s.high.si) for name, s in spans.items() if s.low and s.high}
    fixed = {name: ends[name][0] for name, span in spans.items() if span.is_fixed}
    # Only the names and the fixed values matter here, so any ordinary number stands for the rest.
    setting = setting_of(_question(problem, dict.fromkeys(spans, 0.123) | fixed, options))
    layout = setting.system.layout
    system, wanted = bare_system(layout), set(problem.given)
    for switch in layout.switches:
        system = system.choosing(switch, switch[0])
    defaults = [name for name in setting.known if name in setting.assumed]
    system = system.with_last_resorts([], setting.pins)
    rank = system.planner(setting.pins).rank
    typical = {name: (low, high) for name, low, high in layout.typical() if name not in ends}
    chosen = rank.independent(dict.fromkeys([*defaults, *fixed, *ends, *typical]))
    if not wanted <= bare_system(layout).determined(chosen, setting.pins):
        wanted |= {
            n for s in layout.switches for branch in s for c in branch.conditions for n in c.names
        }
    wanted &= rank.determined(chosen)
    if loose := [name for name in problem.given if name not in wanted]:
        raise SoilgenError(
            f"Nothing sets the size of {listed(loose)}. Give it a range in a problem file."
        )
    for name in reversed([name for name in chosen if name in typical and name not in defaults]):
        if wanted <= rank.determined(fewer := [other for other in chosen if other != name]):
            chosen = fewer
    return {name: (ends | typical)[name] for name in chosen if name not in defaults}, dict(
        layout.shape.options
    )


def _example(
    problem: Problem, drawn: Ends, source_options: Mapping[str, str], options: Mapping[str, str]
) -> tuple[Answer | None, Answer]:
    """One unrounded variant. Its route, and its case of the model, serve the whole class."""
    computed = [name for name in problem.given if name not in drawn]
    failure: SoilgenError | None = None
    for trial in range(_TRIALS):
        spread = min(1.0, 0.1 + trial / 10)  # the middle of the ranges first
        shares = 0.5 + spread * (uniforms(len(drawn), "example", trial) - 0.5)
        values = {
            name: low + float(share) * (high - low)
            for (name, (low, high)), share in zip(drawn.items(), shares, strict=True)
        }
        values |= {
            n: float(round(v))
            for n, v in values.items()
            if quantity_of(problem.model, n).kind is COUNT
        }
        try:
            source = (
                answers_to(_question(problem, values, source_options, computed))[0]
                if computed
                else None
            )
            if source:
                values |= {
                    name: source.values[source.reported.get(name, name)] for name in computed
                }
            answer, *others = answers_to(
                _question(problem, {n: values[n] for n in problem.given}, options)
            )
        except (Impossible, Inconsistent) as refusal:
            failure = Impossible(f"Its ranges give no possible soil. For one draw: {refusal}")
            continue
        if not others:
            return source, answer
        failure = SoilgenError(
            "Its givens allow more than one answer, so it cannot be marked. "
            "Give something that tells them apart."
        )
    assert failure is not None
    raise failure
