"""The states in which each part of a model is written out, from the indices in a question.

A plain model has one run of states, which is an axis. In a chain, a member that is numbered apart
from its host starts another, as times do beside layers.
"""

from collections.abc import Collection, Iterator

from soilgen.errors import SoilgenError
from soilgen.models.declarations import Model, Section, State
from soilgen.models.names import split_index
from soilgen.solver.question import Shape


class Numbering:
    def __init__(self, shape: Shape) -> None:
        self._sections = shape.model.sections
        self._owners = {name: section for section in self._sections for name in section.own}
        self.axis: dict[Section, Section] = {}  # the section whose indices each one's states are
        self.states: dict[Section, tuple[State, ...]] = {}
        self._within: set[Section] = set()  # those with no index, in the last state of a host
        for section, found in self._mentioned(shape).items():
            host = section.host
            if host is None or (found and section.indices == "own"):
                self.axis[section], self.states[section] = section, _states(section.model, found)
                continue
            self.axis[section], self.states[section] = self.axis[host], self.states[host]
            if found:
                self.states[section] = tuple(sorted(found))
            elif section.indices != "each" or host in self._within:
                self.states[section] = self.states[host][-1:]
                self._within.add(section)
        self.axes = list(dict.fromkeys(self.axis.values()))
        self.unnumbered = {name for section in self._within for name in section.own}

    def places(self) -> Iterator[tuple[Section, State]]:
        for axis in self.axes:
            for state in self.states[axis]:
                for section in self._sections:
                    if self.axis[section] is axis and state in self.states[section]:
                        yield section, state

    def of(self, name: str) -> tuple[State, ...]:
        """The states that a quantity has."""
        return self.states[self._owner(name)]

    def spanned(self, section: Section) -> tuple[State, ...]:
        """The indices that a section's own quantities can carry."""
        return (None,) if section in self._within else self.states[section]

    def is_on(self, axis: Section, name: str) -> bool:
        return self.axis[self._owner(name)] is axis

    def seen_from(self, section: Section, state: State, name: str) -> State:
        """Which state of a quantity is meant in one of a section's: on another axis, the last."""
        axis = self.axis[section]
        while not self.is_on(axis, name):
            if (host := axis.host) is None:
                return self.of(name)[-1]
            axis, state = self.axis[host], self.states[host][-1]
        return state

    def with_option(self, name: str) -> Section:
        return next(s for s in self._sections if any(o.name == name for o in s.model.options))

    def _owner(self, name: str) -> Section:
        return self._owners.get(split_index(name)[0], self._sections[0])

    def _mentioned(self, shape: Shape) -> dict[Section, set[int]]:
        found: dict[Section, set[int]] = {section: set() for section in self._sections}
        for name, index in map(split_index, (*shape.given, *shape.asked)):
            if index is not None:
                found[self._owner(name)].add(index)
        for name, index in map(split_index, dict(shape.options)):
            if index is not None:
                section = self.with_option(name)
                while section.host and not found[section]:
                    section = section.host
                found[section].add(index)
        for section in reversed(self._sections):
            if section.host and section.indices == "same":
                found[section.host] |= found[section]
        return found


def _states(model: Model, found: Collection[int]) -> tuple[State, ...]:
    least = model.least_states
    if least and 0 in found:
        raise SoilgenError(f"Number the {model.state_word}s from 1, not from 0.")
    if least > 1 or (least and found):
        return tuple(range(1, max([least, *found]) + 1))
    return tuple(sorted(found)) or (None,)
