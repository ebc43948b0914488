"""An exam spec: its heading, and questions by id, by topic or by names alone."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from soilgen.errors import BadFile, located, unknown
from soilgen.generator.chance import uniforms
from soilgen.generator.problems import Problem, from_names, read_difficulty, topic_name
from soilgen.records.fields import Fields, read_toml
from soilgen.values.kinds import UNIT_SYSTEMS, UnitSystem

SAMPLE_EXAM = Path(__file__).with_name("sample_exam.toml")

_INSTRUCTIONS = (
    "Answer every question. Write each answer in its box, in the unit shown, to at least three "
    "significant figures. Keep four figures in your working."
)


@dataclass(frozen=True)
class Spec:
    title: str
    instructions: str
    units: UnitSystem
    problems: tuple[Problem, ...]


def read_spec(path: Path, bank: Mapping[str, Problem], seed: str, warnings: list[str]) -> Spec:
    table = read_toml(path, warnings)
    with located(path):
        fields = Fields(table, ("title", "instructions", "units", "question"))
        typed = fields.get("units", str, "SI")
        units = next((system for system in UNIT_SYSTEMS if system.lower() == typed.lower()), None)
        if units is None:
            raise unknown("system of units named", typed, UNIT_SYSTEMS)
        entries = fields.get("question", list, [])
        if not entries:
            raise BadFile("has no questions. Start each one with a line [[question]].")
        taken = [entry.get("problem") for entry in entries if isinstance(entry, dict)]
        problems: list[Problem] = []
        for number, entry in enumerate(entries, 1):
            with located(f"question {number}"):
                problems.append(_question(entry, number, bank, taken, seed))
            taken.append(problems[-1].id)
        return Spec(
            fields.get("title", str, "Soil mechanics"),
            fields.get("instructions", str, _INSTRUCTIONS),
            units,
            tuple(problems),
        )


def _question(
    entry: object, number: int, bank: Mapping[str, Problem], taken: list[object], seed: str
) -> Problem:
    fields = Fields(entry, ("problem", "topic", "difficulty", "model", "given", "ask", "options"))
    forms = {
        "problem": {"problem"},
        "topic": {"topic", "difficulty"},
        "model": {"model", "given", "ask", "options"},
    }
    if not any(lead in fields and fields.table.keys() <= names for lead, names in forms.items()):
        raise BadFile(
            "give a `problem`; or a `topic`, with a `difficulty` if you like; "
            "or a `model` with `given` and `ask`."
        )
    if "model" in fields:
        return from_names(fields, number)
    if "problem" in fields:
        if (name := fields.get("problem", str)) not in bank:
            raise unknown("problem named", name, bank)
        return bank[name]
    topic, difficulty = topic_name(fields.get("topic", str)), read_difficulty(fields)
    on_topic = [problem for problem in bank.values() if problem.topic == topic]
    if not on_topic:
        raise unknown("topic named", topic, sorted({problem.topic for problem in bank.values()}))
    unused = [p for p in on_topic if difficulty in (None, p.difficulty) and p.id not in taken]
    if not unused:
        level = f" of difficulty {difficulty}" if difficulty else ""
        raise BadFile(
            f"the bank has no {topic} problem{level} that is not in this exam already. "
            "See `soilgen list`."
        )
    return min(unused, key=lambda problem: uniforms(1, seed, "pick", number, problem.id)[0])
