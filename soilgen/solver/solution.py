"""What `soilgen.solve` returns: values, the working, warnings and the other solutions."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from soilgen.errors import UnknownName
from soilgen.formulas.notation import LATEX, TEXT
from soilgen.models.names import canonical, split_index
from soilgen.solver.answers import Answer
from soilgen.solver.display import Display
from soilgen.solver.working.narration import Narration, Narrator, title_of
from soilgen.solver.working.steps import Line, lines_of
from soilgen.solver.working.tidying import tidied
from soilgen.values.units import pretty, registry, size

Table = Mapping[str, tuple[str, tuple[str, ...]]]  # each column, with its unit and its digits


@dataclass(frozen=True)
class Step:
    quantity: str
    title: str
    method: str  # "formula", "numeric", "read" off a plot or a table, or "assumed" for a default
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
    _display: Display
    _known: Mapping[str, float]  # all that is determined, in SI
    _reported: Mapping[str, str]  # each name, with its variable
    _variable: Callable[[str], str] = str
    _table: Table = field(default_factory=dict)

    def __getitem__(self, name: str) -> Any:
        try:
            meant = name if name in self._known else canonical(self._display.model, name)
        except UnknownName as error:
            raise KeyError(str(error)) from None
        variable = meant if meant in self._known else self._variable(meant)
        if variable not in self._known:
            raise KeyError(
                f"The givens do not determine {meant}. This solution has {', '.join(self)}."
            )
        unit = self._display.unit(meant, self._known[variable])
        return registry().Quantity(self._known[variable] / size(unit), unit)

    def __iter__(self) -> Iterator[str]:
        return iter(self._reported)

    def __len__(self) -> int:
        return len(self._reported)

    def __repr__(self) -> str:
        return f"<Solution {', '.join(self._stated().values())}>"

    def __str__(self) -> str:
        sections = [str(self.steps), self._tabled(), self._summary()]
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
        display, values = self._display, {}
        for name, variable in self._reported.items():
            si, asked = self._known[variable], display.asked_unit(name)
            unit = display.quantity(name).kind.standard if asked is None else asked
            values[name] = {
                "value": si / size(unit),
                "unit": unit,
                "text": display.amount(name, si),
            }
        table = {
            name: {
                "unit": unit,
                "values": [
                    self._known[f"{name}[{row + 1}]"] / size(unit) for row in range(len(digits))
                ],
            }
            for name, (unit, digits) in self._table.items()
        }
        return ({"table": table} if table else {}) | {
            "values": values,
            "steps": [
                {k: v for k, v in asdict(step).items() if k != "_text"} for step in self.steps
            ],
            "warnings": list(self.warnings),
            "notes": list(self.notes),
            "alternatives": [other.as_json() for other in self.alternatives],
        }

    def _stated(self) -> dict[str, str]:
        return {
            n: f"{n} = {self._display.amount(n, self._known[v])}" for n, v in self._reported.items()
        }

    def _tabled(self) -> str:
        columns = [
            [name + f" ({pretty(unit)})" * bool(unit), *_ends_of(digits)]
            for name, (unit, digits) in self._table.items()
        ]
        return "\n".join(f"   {row}" for row in _aligned(columns))

    def _summary(self) -> str:
        stated = {
            n: s
            for n, s in self._stated().items()
            if split_index(n)[0] not in self._table or n in self._display.asked
        }
        width = max(map(len, stated.values()), default=0)
        rows = [
            f"   {text:<{width}}   {title_of(name, self._display)}" for name, text in stated.items()
        ]
        return "\n".join([*["Results"] * bool(rows), *rows, *self.notes])


def _aligned(columns: Iterable[Sequence[str]]) -> list[str]:
    padded = ([cell.rjust(max(map(len, column))) for cell in column] for column in columns)
    return ["   ".join(row) for row in zip(*padded, strict=True)]


def _ends_of(digits: tuple[str, ...]) -> tuple[str, ...]:
    """A logger's table is too long to read through."""
    return digits if len(digits) <= 40 else (*digits[:10], "...", *digits[-5:])


def lines_for(answer: Answer) -> list[Line]:
    derivation = tidied(answer.derivation, answer.values, answer.display.asked)
    return lines_of(derivation, answer.values, answer.setting.assumed, answer.display)


def solution_from(answers: Sequence[Answer]) -> Solution:
    """The first answer, with the others as its alternatives."""
    answer, *others = answers
    lines, teller = lines_for(answer), StepTeller()
    warnings = list(answer.warnings)
    if others:
        warnings.append(f"The givens allow {len(answers)} solutions. All are reported.")
    return Solution(
        Working(teller.step(line, answer.display) for line in lines),
        tuple(warnings),
        tuple(answer.notes),
        tuple(solution_from([other]) for other in others),
        answer.display,
        answer.state,
        answer.reported,
        answer.setting.system.layout.variable,
    )


class StepTeller:
    """Tells the steps of one solution in turn, as text and as LaTeX."""

    def __init__(self) -> None:
        self._text, self._latex = Narrator(TEXT), Narrator(LATEX)

    def step(self, line: Line, display: Display, where: str = "") -> Step:
        told, typeset = self._text.told(line, display), self._latex.told(line, display)
        first, *rest = told.chain
        if told.method != "formula":
            first, rest = " = ".join(told.chain), []
        rows = [
            *(f"from {source}" for source in told.sources),
            *(f"with {c}" for c in told.conversions),
            *told.equations,
            *_aligned(zip(*(map("".join, row) for row in told.table), strict=True)),
            f"{told.subject} = {first}",
            *(f"{' ' * len(told.subject)} = {part}" for part in rest),
        ]
        maths = [*typeset.before, *_array(typeset), " = ".join([typeset.subject, *typeset.chain])]
        reason, relations = "".join(told.reason), told.sources
        equations = line.link.rule.equations if line.link else ()
        if line.layout and line.layout.chains:
            relations = tuple(" = ".join(map(display.in_symbols, e.sides)) for e in equations)
        return Step(
            quantity=line.target,
            title=told.title + where,
            method=told.method,
            reason=reason or " ".join(dict.fromkeys(e.relation.reason for e in equations)),
            relations=relations,
            conversions=told.conversions,
            formula="; ".join(relations)
            if line.formula is None
            else f"{told.subject} = {display.in_symbols(line.formula)}",
            substitution=told.numbers or "; ".join(told.equations),
            result=" = ".join(told.results),
            value=line.value / size(line.result.unit),
            unit=line.result.unit,
            latex=r"\begin{gathered}" + r" \\ ".join(maths) + r"\end{gathered}",
            _text="\n   ".join([f"{told.title}{where}. {reason}".rstrip(), *rows]),
        )


def _array(told: Narration) -> list[str]:
    """Its table, if it has one, as LaTeX."""
    rows = [
        " & ".join(
            "".join(
                piece if n % 2 else rf"\text{{{piece}}}" for n, piece in enumerate(cell) if piece
            )
            for cell in row
        )
        for row in told.table
    ]
    opening = r"\begin{array}{l" + "c" * (len(told.table[0]) - 1) + "}" if rows else ""
    return [opening + r" \\ ".join(rows) + r"\end{array}"] * bool(rows)
