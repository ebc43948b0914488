"""From a question to its answers: each possible state, with the short route to what is asked."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from soilgen.errors import Underdetermined
from soilgen.solver.derivation import Derivation
from soilgen.solver.display import Display
from soilgen.solver.planning.equations import verdict
from soilgen.solver.planning.reference_state import Point
from soilgen.solver.planning.system import Setting, setting_of
from soilgen.solver.question import Question
from soilgen.solver.search import Outcome, Search
from soilgen.solver.shortfall import shortfall
from soilgen.solver.walk import Path, paths


@dataclass(frozen=True)
class Answer:
    setting: Setting
    display: Display
    outcome: Outcome  # the whole state
    derivation: Derivation  # the working
    values: Point  # of the givens and the working
    reported: dict[str, str]  # each name to report, with its variable

    @cached_property
    def state(self) -> Point:
        """The value of everything that the givens determine."""
        return self.outcome.path.values | self.values

    @cached_property
    def warnings(self) -> list[str]:
        given = self.display.given
        notes = [f"{name} {value.note}." for name, value in given.items() if value.note]
        return [*notes, *self.outcome.warnings, *self._unusual(), *self._namesakes()]

    @cached_property
    def notes(self) -> list[str]:
        """The case that holds, where the working rests on it, and the conclusions."""
        system, words = self.outcome.path.system, self.display.state_words
        used = {equation for link in self.derivation.links for equation in link.rule.equations}
        found = [(b.conditions, b.description) for b in system.branches if used & set(b.equations)]
        found += [
            (r.conditions, r.text)
            for r in system.layout.remarks
            if verdict(r.conditions, self.values) and self._is_news(r.conditions[0].names)
        ]
        notes = []
        for conditions, text in found:
            states = {words(name).capitalize() for c in conditions for name in c.names} - {""}
            notes.append(f"{states.pop()}: {text}" if text and len(states) == 1 else text)
        return [note for note in dict.fromkeys(notes) if note]

    def _is_news(self, names: tuple[str, ...]) -> bool:
        return len(names) > 1 or names[0] not in self.setting.known

    def _namesakes(self) -> Iterator[str]:
        """Where two members of a chain have a name, say which was taken, unless both are in use."""
        named, quantities = self.setting.system.layout.named, self.display.model.quantities
        for name, other in quantities.items():
            if other.namesake in named and name not in named:
                yield (
                    f"{other.namesake} is taken as the {quantities[other.namesake].meaning}. "
                    f"The {other.meaning} is {name}."
                )

    def _unusual(self) -> Iterator[str]:
        """Givens and results outside their usual range, and the like hidden behind them."""
        state = self.state
        basic = [name for name, *_ in self.setting.system.layout.typical() if name in state]
        for name in dict.fromkeys([*self.display.given, *self.reported.values(), *basic]):
            quantity, value = self.display.quantity(name), state[name]
            if (
                quantity.limits.holds(value)
                and not quantity.is_usual(value)
                and (quantity.listed or name in self.values)
            ):
                low, high = map(quantity.written, quantity.usual)
                yield (
                    f"{self.display.stated(name, value)} is unusual: "
                    f"the {quantity.meaning} is mostly from {low} to {high}."
                )


def answers_to(question: Question) -> list[Answer]:
    """The principal answer first, and then each other one that differs in what is asked."""
    setting = setting_of(question)
    display = Display(question.model, question.given, question.asked)
    outcomes = Search(setting, display).outcomes()
    asked = setting.system.layout.asked
    complete = [
        o for o in outcomes if all(v in o.path.values or v in setting.known for v in asked.values())
    ]
    if not complete:
        path = outcomes[0].path
        raise shortfall(
            path, setting, [v for v in dict.fromkeys(asked.values()) if v not in path.values]
        )
    found: list[Answer] = []
    for outcome in sorted(complete, key=_oddities):
        answer = _answer(setting, display, outcome)
        if not any(_agree(answer, other) for other in found):
            found.append(answer)
    if not found[0].reported:
        raise Underdetermined(
            "The givens determine nothing else. Ask for a quantity to learn which givens it "
            f"needs, or see `soilgen show {question.model.name}`.",
            missing=[],
            would_do=[],
        )
    return found


def _oddities(outcome: Outcome) -> int:
    quantities = outcome.path.system.quantities
    return sum(not quantities[name].is_usual(value) for name, value in outcome.path.values.items())


def _answer(setting: Setting, display: Display, outcome: Outcome) -> Answer:
    state = outcome.path
    reported = state.system.layout.asked or {
        link.target: link.target
        for link in state.links
        if link.target in state.values
        and link.target not in setting.known
        and state.system.quantities[link.target].listed
    }
    wanted = list(dict.fromkeys(reported.values()))
    start = Path(state.system, setting.values, setting.pins)
    if outcome.has_spare_givens:  # S = 100 % leaves no air, whatever the rounded givens suggest
        exact = Path(state.system, dict(setting.pins), setting.pins)
        head = next(paths(exact, [n for n in wanted if n not in setting.known], near=state.values))
        start = replace(head, values=head.values | setting.values, banned=frozenset())
    route = next(paths(start, wanted if state.system.layout.asked else None, near=state.values))
    if not all(name in route.values for name in wanted):
        route = state  # a special value on the way is what determines it
    derivation = route.derivation.leading_to(wanted, setting.known)
    values = {link.target: link.root.value for link in derivation.links}
    used = {name: route.values[name] for name in derivation.inputs}
    display = display.among(values)
    return Answer(setting, display, outcome, derivation, setting.values | used | values, reported)


def _agree(one: Answer, other: Answer) -> bool:
    pairs = ((one.values[name], other.values.get(name)) for name in one.reported.values())
    return all(b is None or abs(a - b) <= 1e-6 * max(abs(a), abs(b)) for a, b in pairs)
