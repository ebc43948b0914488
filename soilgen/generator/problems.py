"""A problem: wording, ranges and names, with no formula. See docs/problems.md for the file."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from soilgen.errors import BadFile, listed, located, quoted
from soilgen.records.fields import Fields, read_toml
from soilgen.relations.catalogue import model_named
from soilgen.relations.declarations import Model
from soilgen.solver.question import quantity_of, read_asked, read_given, read_name, read_options
from soilgen.values.reading import Value, read_value

PLACEHOLDER = re.compile(r"\{\{(.*?)\}\}", re.DOTALL)
DEFAULT_MARKS = 2
_MOST_PARTS = 26


@dataclass(frozen=True)
class Range:
    """With no ends, the value follows from the others. With no step, it gets three figures."""

    low: Value | None = None
    high: Value | None = None
    step: Value | None = None

    @property
    def is_fixed(self) -> bool:
        return self.low is not None and self.low is self.high


@dataclass(frozen=True)
class Part:
    quantity: str
    unit: str | None = None
    marks: float = DEFAULT_MARKS
    text: str = ""


@dataclass(frozen=True, eq=False)
class Problem:
    id: str
    title: str
    topic: str
    difficulty: int
    model: Model
    options: Mapping[str, str]
    text: str  # empty if the problem is to be worded from its names
    given: Mapping[str, Range]
    parts: tuple[Part, ...]
    hidden: Mapping[str, Range] = field(default_factory=dict)


def read_problem(path: Path) -> Problem:
    table = read_toml(path)
    with located(path):
        fields = Fields(
            table,
            ("title", "topic", "difficulty", "model", "options", "text", "given", "hidden", "part"),
        )
        model = model_named(fields.get("model", str))
        problem = Problem(
            path.stem,
            fields.get("title", str, ""),
            topic_name(fields.get("topic", str, model.topic)),
            read_difficulty(fields) or 2,
            model,
            read_options(model, fields.get("options", dict, {})),
            fields.get("text", str),
            _ranges(model, fields.get("given", dict)),
            tuple(_part(model, entry) for entry in fields.get("part", list)),
            _ranges(model, fields.get("hidden", dict, {})),
        )
        _check_names(problem)
        _check_wording(problem)
        return problem


def from_names(fields: Fields, number: int) -> Problem:
    model = model_named(fields.get("model", str))
    problem = Problem(
        f"{model.name}-{number}",
        "",
        model.topic,
        2,
        model,
        read_options(model, fields.get("options", dict, {})),
        "",
        {read_name(model, name): Range() for name in fields.texts("given")},
        tuple(Part(*read_asked(model, text)) for text in fields.texts("ask")),
    )
    _check_names(problem)
    return problem


def topic_name(text: str) -> str:
    return re.sub("[ -]", "_", text.strip().lower())


def read_difficulty(fields: Fields) -> int | None:
    difficulty: int | None = fields.get("difficulty", int, None)
    if difficulty not in (None, 1, 2, 3):
        raise BadFile(f"the difficulty must be 1, 2 or 3, not {difficulty}.")
    return difficulty


def _ranges(model: Model, table: Mapping[str, object]) -> dict[str, Range]:
    found = {}
    for typed, entry in table.items():
        name = read_name(model, typed)
        if name in found:
            raise BadFile(f"{name} stands twice. Keep one.")
        quantity = quantity_of(model, name)
        if not isinstance(entry, dict):
            value = read_given(name, quantity, entry)
            found[name] = Range(value, value)
            continue
        with located(name):
            Fields(entry, ("from", "to", "step"))
            step = read_value(entry["step"], quantity.kind) if "step" in entry else None
        low, high = (
            read_given(name, quantity, entry[end]) if end in entry else None
            for end in ("from", "to")
        )
        if (low is None) != (high is None) or (low and high and low.si > high.si):
            raise BadFile(f"{name}: a range needs both `from` and `to`, the lower one first.")
        if step and (
            step.si <= 0 or (low and high and high.si // step.si < low.si / step.si - 1e-9)
        ):
            raise BadFile(
                f"{name}: the step must be positive, and have a multiple within the range."
            )
        found[name] = Range(low, high, step)
    return found


def _part(model: Model, entry: object) -> Part:
    fields = Fields(entry, ("find", "unit", "marks", "text"))
    unit = fields.get("unit", str, None)
    name, unit = read_asked(model, fields.get("find", str) + (f":{unit}" if unit else ""))
    marks = fields.get("marks", float, DEFAULT_MARKS)
    if not 0 < marks <= 1000:
        raise BadFile(f"{name}: the marks must be more than 0 and at most 1000, not {marks}.")
    return Part(name, unit, marks, fields.get("text", str, ""))


def _check_names(problem: Problem) -> None:
    asked = [part.quantity for part in problem.parts]
    if not 0 < len(asked) <= _MOST_PARTS:
        raise BadFile(f"a problem needs from 1 to {_MOST_PARTS} parts.")
    for name in asked:
        if name in problem.given or asked.count(name) > 1:
            raise BadFile(
                f"{name} is {'both given and asked' if name in problem.given else 'asked twice'}. "
                "Keep one."
            )
    for name, span in problem.hidden.items():
        if name in problem.given or span.low is None:
            raise BadFile(f"{name}: a hidden quantity needs a range, and cannot be given as well.")


def _check_wording(problem: Problem) -> None:
    texts = [problem.text, *(part.text for part in problem.parts)]
    for text in texts:
        if stray := re.search(r"\{[{%#]|\}\}", PLACEHOLDER.sub("", text)):
            raise BadFile(
                f"the wording has a stray {quoted(stray[0])}. Write a given as {{{{ name }}}}."
            )
    shown = {read_name(problem.model, name) for text in texts for name in PLACEHOLDER.findall(text)}
    if secret := shown - problem.given.keys():
        raise BadFile(f"the wording shows {listed(sorted(secret))}, which is not under [given].")
    if omitted := [f"{{{{ {name} }}}}" for name in problem.given if name not in shown]:
        raise BadFile(f"the wording leaves out a given that students need. Add {listed(omitted)}.")
