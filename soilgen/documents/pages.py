"""Papers and worked solutions as data for a template, in any notation.

Prose is a list of pieces by turns: words, and then a value (in wording) or maths (in working).
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from string import ascii_uppercase
from typing import Any

from soilgen.catalogue.figures import bench_figure, blank_paper, sketch, solved_figure
from soilgen.documents.table_pages import given_table, worked_table
from soilgen.drawing.canvas import Figure
from soilgen.drawing.scene import Scene
from soilgen.errors import listed
from soilgen.formulas.notation import Notation
from soilgen.issued.questions import SetExam, SetQuestion
from soilgen.models.names import split_index
from soilgen.records.key import KeyPaper, KeyPart
from soilgen.solver.display import Display
from soilgen.solver.working.narration import narrated
from soilgen.solver.working.steps import Amount, Line, lines_of
from soilgen.values.printing import rounded, with_unit
from soilgen.values.units import pretty, size

Page = dict[str, Any]


def heading_page(exam: SetExam) -> Page:
    details = (exam.setting(name) for name in ("course", "date", "duration"))
    return {
        "title": exam.setting("title", "Soil mechanics"),
        "details": " · ".join(filter(None, details)),
        "paper": "us-letter" if exam.setting("paper") == "Letter" else "a4",
    }


def paper_page(exam: SetExam, paper: KeyPaper, style: Notation, *, solved: bool) -> Page:
    whose = {"student": paper.student, "name": paper.name, "code": paper.code}
    return sitting_page(exam, exam.questions(paper), style, solved=solved) | whose


def sitting_page(
    exam: SetExam, sat: Sequence[SetQuestion], style: Notation, *, solved: bool
) -> Page:
    questions = [question_page(question, style, solved=solved) for question in sat]
    return heading_page(exam) | {
        "instructions": exam.setting("instructions"),
        "solved": solved,
        "marks": _number(sum(question["marks"] for question in questions)),
        "questions": questions,
        "formulas": None,
        "result": None,
        "policy": [],
    }


def question_page(
    question: SetQuestion, style: Notation, *, solved: bool, drawn: bool = True
) -> Page:
    problem = question.problem
    parts = [_part_page(question, part, style) for part in question.parts]
    if solved:
        working = _Working(question, style)
        for page, part in zip(parts, question.parts, strict=True):
            page |= working.of(part)
    shown, drawing = figures_of(question, solved=solved) if drawn else (None, None)
    return {
        "number": question.number,
        "title": problem.title,
        "marks": _number(sum(part.marks for part in question.parts)),
        "text": question.worded(problem.text),
        "table": given_table(question, style),
        "figure": shown and dict(vars(shown)),
        "parts": parts,
        "drawing": drawing and dict(vars(drawing)),
    }


def figures_of(question: SetQuestion, *, solved: bool) -> tuple[Figure | None, Figure | None]:
    """The sketch under the wording; and the graph paper, or the solution's figure, at the end."""
    kind = question.problem.figure
    shown = _sketch(question) if kind == "sketch" else None
    drawing = _drawing(question, blank=not solved) if solved or kind == "paper" else None
    if drawing and shown and drawing.alt.startswith(shown.alt.partition(":")[0].rstrip(".")):
        return None, drawing  # the solution's figure is the question's, with more on it
    return shown, drawing


def step_page(line: Line, display: Display, style: Notation, row: int | None = None) -> Page:
    told = narrated(line, display, style)
    return {
        "title": told.title + ("" if row is None else f", row {row + 1}"),
        "reason": told.reason,
        "before": [*told.sources, *told.conversions, *(() if told.formula else told.substitution)],
        "subject": told.subject,
        "sources": list(told.sources),
        "formula": told.formula,
        "chain": told.chain if told.formula else list(told.results),
        "table": None,
    }


def _number(marks: float) -> float:
    return round(marks) if round(marks, 6) == round(marks) else round(marks, 6)


def _part_page(question: SetQuestion, part: KeyPart, style: Notation) -> Page:
    has_symbol = part.quantity in question.problem.quantities and not part.choices
    paragraphs = question.worded(question.problem.part_texts.get(part.label, ""))
    text = paragraphs[0] if paragraphs else [""]
    for more in paragraphs[1:]:
        text = [*text[:-1], f"{text[-1]} {more[0]}", *more[1:]]
    return {
        "label": part.label,
        "letter": part.label[-1:] * (len(question.parts) > 1 or text != [""]),
        "text": text,
        "symbol": style.label(question.display.label(part.quantity)) if has_symbol else "",
        "unit": "" if part.choices else "degrees" if part.unit == "deg" else pretty(part.unit),
        "marks": _number(part.marks),
        "choices": [list(pair) for pair in zip(ascii_uppercase, part.choices, strict=False)],
        "marked": None,
    }


@lru_cache(maxsize=64)
def _sketch(question: SetQuestion) -> Figure | None:
    """A paper and its solution show the same one."""
    return sketch(_scene(question, solved=False))


def _scene(question: SetQuestion, *, solved: bool) -> Scene:
    values = question.state if solved else {n: value.si for n, value in question.given.items()}
    used = {link.target for link in question.problem.derivation.links}
    used |= {part.quantity for part in question.parts}
    return Scene(values, question.display, question.options, question.problem.soils, used)


def _drawing(question: SetQuestion, *, blank: bool) -> Figure | None:
    if question.bench:
        return bench_figure(question.bench, blank=blank, used=question.problem.sources.values())
    if not question.problem.quantities:
        return None
    return (blank_paper if blank else solved_figure)(_scene(question, solved=True))


class _Working:
    """Deals the steps out among the parts: each gets those that it adds to the parts before it."""

    def __init__(self, question: SetQuestion, style: Notation) -> None:
        self.question, self.style, self.display = question, style, question.display
        wanted = [name for part in question.parts for name in (part.quantity, *part.against)]
        derivation = question.problem.derivation.leading_to(wanted)
        values = {n: v for n, v in question.values.items() if n in question.problem.quantities}
        self._lines = iter(lines_of(derivation, values, (), self.display))
        self._reduction = list(question.bench.working()) if question.bench else []
        self._done = set(question.given)

    def of(self, part: KeyPart) -> Page:
        problem = self.question.problem
        wanted = [name for name in (part.quantity, *part.against) if name in problem.quantities]
        needed = [*problem.derivation.leading_to(wanted).inputs, *wanted]
        steps = [
            step for name in self.question.read if name in needed for step in self._reading(name)
        ]
        for name in wanted:
            while name not in self._done and (line := next(self._lines, None)):
                self._done.add(line.target)
                steps.append(step_page(line, self.display, self.style))
        return {
            "steps": steps,
            "answer": "" if part.choices else self.style.amount(rounded(part.value), part.unit),
            "choice": f"{part.letter}. {part.choices[ascii_uppercase.index(part.letter)]}"
            if part.choices
            else "",
            "remark": self._remark(part),
        }

    def _reading(self, name: str) -> Iterator[Page]:
        if name in self._done or self.question.bench is None:
            return
        self._done.add(name)
        source = self.question.problem.sources.get(name, name)
        base, row = split_index(source)
        for entry in self._leading_to(base):
            self._reduction.remove(entry)
            step = step_page(entry[0], entry[1], self.style, entry[2])
            if entry[2] is not None and all(row is None for *_, row in self._reduction):
                step["table"] = worked_table(self.question.bench, self.style)
            yield step
        is_cell = row is not None and base in self.question.bench.columns
        if is_cell or base != split_index(name)[0]:
            value, meaning = (
                self.question.read[name],
                self.question.bench.display.quantity(base).meaning,
            )
            unit = self.display.unit(name, value)
            how = (
                f"It is taken from row {row} of the table." if is_cell else f"It is the {meaning}."
            )
            yield step_page(
                Line(name, value, Amount(rounded(value / size(unit)), unit), how=how),
                self.display,
                self.style,
            )

    def _leading_to(self, name: str) -> list[tuple[Line, Display, int | None]]:
        """The steps of the reduction up to this one, but for those that lead to another answer."""
        targets = [line.target for line, *_ in self._reduction]
        if name not in targets:
            return []
        end = targets.index(name)
        asked = {split_index(part.quantity)[0] for part in self.question.parts}
        columns = max(
            (n + 1 for n, (*_, row) in enumerate(self._reduction[: end + 1]) if row is not None),
            default=0,
        )
        is_read = self._reduction[end][0].link is None  # a formula needs all that comes before it
        start = max(
            (n + 1 for n in range(columns, end) if is_read and targets[n] in asked), default=columns
        )
        asides = (self.question.bench.asides if self.question.bench else set()) - {name}
        own = (e for e in self._reduction[start : end + 1] if e[0].target not in asides)
        return self._reduction[:columns] + [e for e in own if e[0].how or not is_read]

    def _remark(self, part: KeyPart) -> str:
        if part.limits and part.quantity in self.question.values:
            value = self.question.values[part.quantity]
            unit = self.display.unit(part.quantity, value)
            own, *limits = (
                with_unit(rounded(each / size(unit)), unit) for each in (value, *part.limits)
            )
            place = ascii_uppercase.index(part.letter)
            sides = [f"above {limits[place - 1]}"] * (place > 0) + [
                f"below {limit}" for limit in limits[place : place + 1]
            ]
            return (
                f"The {self.display.quantity(part.quantity).meaning} is {own}, which is "
                f"{listed(sides)}."
            )
        if part.graph and not part.choices:
            return f"This rests on a drawing, so any answer from {part.accepted} is right."
        return self.question.problem.explanation
