"""What `soilgen.solve` returns: values, the working, warnings and the other solutions."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from soilgen.errors import UnknownName
from soilgen.formulas.notation import LATEX, TEXT
from soilgen.relations.names import canonical
from soilgen.solver.answers import Answer, answers_to
from soilgen.solver.display import Display
from soilgen.solver.narration import narrated, title_of
from soilgen.solver.question import Question
from soilgen.solver.working import Line, lines_of
from soilgen.values.units import registry, size


@dataclass(frozen=True)
class Step:
    quantity: str
    title: str
    method: str  # "formula", "numeric", or "assumed" for a default
    reason: str
    relations: tuple[str, ...]  # what the formula was rearranged from, if it was
    conversions: tuple[str, ...]
    formula: str
    substitution: str
    result: str
    value: float
    unit: str
    latex: str = field(repr=False)
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text

    def _repr_markdown_(self) -> str:
        return f"**{self.title}.** {self.reason}\n\n$${self.latex}$$"


class Working(tuple[Step, ...]):
    def __str__(self) -> str:
        return "\n\n".join(f"{number}. {step}" for number, step in enumerate(self, 1))

    def _repr_markdown_(self) -> str:
        return "\n\n".join(step._repr_markdown_() for step in self)


@dataclass(frozen=True, eq=False, repr=False)
class Solution(Mapping[str, Any]):
    """A mapping from the names that were asked to Pint quantities.

    Any other name that the givens determine can be looked up too.
    """

    steps: Working
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    alternatives: tuple["Solution", ...]
    _answer: Answer

    def __getitem__(self, name: str) -> Any:
        answer, layout = self._answer, self._answer.setting.system.layout
        try:
            meant = canonical(layout.model, name)
        except UnknownName as error:
            raise KeyError(str(error)) from None
        known = answer.outcome.path.values | answer.values
        variable = meant if meant in known else layout.variable(meant)
        if variable not in known:
            raise KeyError(
                f"The givens do not determine {meant}. This solution has {', '.join(self)}."
            )
        unit = answer.display.unit(meant, known[variable])
        return registry().Quantity(known[variable] / size(unit), unit)

    def __iter__(self) -> Iterator[str]:
        return iter(self._answer.reported)

    def __len__(self) -> int:
        return len(self._answer.reported)

    def __repr__(self) -> str:
        return f"<Solution {', '.join(self._stated().values())}>"

    def __str__(self) -> str:
        sections = [str(self.steps), self._summary()]
        for number, other in enumerate(self.alternatives, 2):
            sections.append(f"Solution {number}, which fits the givens as well\n\n{other}")
        return "\n\n".join(filter(None, sections))

    def _repr_markdown_(self) -> str:
        results = "\n".join(f"- `{stated}`" for stated in self._stated().values())
        others = [
            f"**Another solution**\n\n{other._repr_markdown_()}" for other in self.alternatives
        ]
        return "\n\n".join(
            [self.steps._repr_markdown_(), results, *self.notes, *self.warnings, *others]
        )

    def as_json(self) -> dict[str, Any]:
        """Values are in the unit that was asked for, or else in the standard one of their kind."""
        display, values = self._answer.display, {}
        for name, variable in self._answer.reported.items():
            si, asked = self._answer.values[variable], display.asked_unit(name)
            unit = display.quantity(name).kind.standard if asked is None else asked
            values[name] = {
                "value": si / size(unit),
                "unit": unit,
                "text": display.amount(name, si),
            }
        return {
            "values": values,
            "steps": [
                {k: v for k, v in asdict(step).items() if k != "_text"} for step in self.steps
            ],
            "warnings": list(self.warnings),
            "notes": list(self.notes),
            "alternatives": [other.as_json() for other in self.alternatives],
        }

    def _stated(self) -> dict[str, str]:
        answer = self._answer
        return {
            n: f"{n} = {answer.display.amount(n, answer.values[v])}"
            for n, v in answer.reported.items()
        }

    def _summary(self) -> str:
        stated = self._stated()
        width = max(map(len, stated.values()))
        rows = [
            f"   {text:<{width}}   {title_of(name, self._answer.display)}"
            for name, text in stated.items()
        ]
        return "\n".join(["Results", *rows, *self.notes])


def solution_to(question: Question) -> Solution:
    first, *others = answers_to(question)
    alternatives = tuple(_solution(answer, ()) for answer in others)
    return _solution(first, alternatives)


def _solution(answer: Answer, alternatives: tuple[Solution, ...]) -> Solution:
    lines = lines_of(answer.derivation, answer.values, answer.setting.assumed, answer.display)
    warnings = list(answer.warnings)
    if alternatives:
        warnings.append(f"The givens allow {len(alternatives) + 1} solutions. All are reported.")
    steps = Working(_step(line, answer.display) for line in lines)
    return Solution(steps, tuple(warnings), tuple(answer.notes), alternatives, answer)


def _step(line: Line, display: Display) -> Step:
    told, typeset = narrated(line, display, TEXT), narrated(line, display, LATEX)
    is_formula = told.method == "formula"
    rows = [
        *(f"from {source}" for source in told.sources),
        *(f"with {c}" for c in told.conversions),
    ]
    if is_formula:
        first, *rest = told.chain
        rows += [
            f"{told.subject} = {first}",
            *(f"{' ' * len(told.subject)} = {part}" for part in rest),
        ]
    else:
        rows += [*told.substitution, " = ".join([told.subject, *told.results])]
    maths = [*typeset.sources, *typeset.conversions, *(() if is_formula else typeset.substitution)]
    maths.append(" = ".join([typeset.subject, *(typeset.chain if is_formula else typeset.results)]))
    return Step(
        quantity=line.target,
        title=told.title,
        method=told.method,
        reason="".join(told.reason),
        relations=told.sources,
        conversions=told.conversions,
        formula=f"{told.subject} = {told.formula}" if is_formula else "; ".join(told.sources),
        substitution="; ".join(told.substitution),
        result=" = ".join(told.results),
        value=line.value / size(line.result.unit),
        unit=line.result.unit,
        latex=r"\begin{gathered}" + r" \\ ".join(maths) + r"\end{gathered}",
        _text="\n   ".join([f"{told.title}. {''.join(told.reason)}", *rows]),
    )
