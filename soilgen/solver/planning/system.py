"""The equations in force for a question: with its envelope, fits and cases chosen."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from soilgen.models.declarations import Fit, Held
from soilgen.models.names import split_index
from soilgen.models.quantities import Quantity
from soilgen.solver.planning.equations import Equation
from soilgen.solver.planning.layout import Branch, Layout, layout_of, with_options
from soilgen.solver.planning.planner import Planner
from soilgen.solver.planning.reference_state import Pins, Reference, pins_of
from soilgen.solver.question import Question, quantity_of, read_given
from soilgen.values.reading import Value

_FEWEST_FOR_A_FIT = 3

Switches = tuple[tuple[Branch, ...], ...]


@dataclass(frozen=True)
class System:
    layout: Layout
    equations: tuple[Equation, ...]
    pending: Switches = ()
    branches: tuple[Branch, ...] = ()  # the cases that have been chosen
    replaced: tuple[Equation, ...] = ()  # the envelopes that fits stand in for
    scattered: tuple[str, ...] = ()  # the measurements that those fits run through

    @cached_property
    def quantities(self) -> dict[str, Quantity]:
        of_fits = (n for e in self.equations for n in e.names if n not in self.layout.quantities)
        return self.layout.quantities | {n: quantity_of(self.layout.model, n) for n in of_fits}

    def planner(self, pins: Pins) -> Planner:
        return _planner(self, pins)

    def determined(self, known: Collection[str], pins: Pins) -> set[str]:
        return self.planner(pins).rank.determined(known)

    def without(self, switch: tuple[Branch, ...]) -> "System":
        return replace(self, pending=tuple(s for s in self.pending if s is not switch))

    def choosing(self, switch: tuple[Branch, ...], branch: Branch) -> "System":
        equations = self.equations + tuple(
            e for e in branch.equations if not e.relation.last_resort
        )
        return replace(self.without(switch), equations=equations, branches=(*self.branches, branch))

    def with_last_resorts(self, known: Collection[str], pins: Pins) -> "System":
        """Add each such relation that gives something new, and overrules none of the givens."""

        def freedom(system: System, variables: Iterable[str]) -> int:
            return len(system.planner(pins).rank.independent(variables))

        def is_new(equation: Equation, system: System) -> bool:
            return not set(equation.names) <= system.determined(known, pins)

        declared = (*self.layout.equations, *(e for b in self.branches for e in b.equations))
        offered = [e for e in declared if e.relation.last_resort and is_new(e, self)]
        # Each trial costs a Jacobian, so see first whether they all fix something of their own.
        if len(offered) > 1:
            widest = replace(self, equations=(*self.equations, *offered))
            fixed = freedom(self, self.quantities) - freedom(widest, self.quantities)
            if fixed == len(offered) and freedom(widest, known) == freedom(self, known):
                return widest
        system = self
        for equation in offered:
            wider = replace(system, equations=(*system.equations, equation))
            if is_new(equation, system) and freedom(wider, known) == freedom(system, known):
                system = wider
        return system


@lru_cache(maxsize=512)
def _reference(system: System) -> Reference:
    layout = system.layout
    undecided = (s for s in layout.switches if not any(branch in system.branches for branch in s))
    scaffold = [*system.replaced, *(e for switch in undecided for e in switch[0].equations)]
    scaffold += [equation for equation in layout.equations if equation.relation.last_resort]
    return Reference(
        system.equations, scaffold, system.quantities, list(layout.typical()), system.scattered
    )


@lru_cache(maxsize=512)
def _planner(system: System, pins: Pins) -> Planner:
    return Planner(system.equations, system.quantities, _reference(system), pins)


@dataclass(frozen=True)
class Setting:
    """A question's system before any case is chosen, and all the values that it starts from."""

    system: System
    known: dict[str, Value]
    assumed: frozenset[str]  # those of the known that are defaults

    @cached_property
    def values(self) -> dict[str, float]:
        return {name: value.si for name, value in self.known.items()}

    @cached_property
    def pins(self) -> Pins:
        return pins_of(self.values, self.system.quantities)

    @property
    def exact(self) -> list[str]:
        """The special values and the defaults, which no rounding has touched."""
        return [*dict(self.pins), *sorted(self.assumed)]


def setting_of(question: Question) -> Setting:
    shape = question.shape
    for option in question.model.options:
        if option.preferred and option.name not in question.options:
            value, decisive, signs = option.preferred
            named = {split_index(name)[0] for name in (*shape.given, *shape.asked)}
            if any(sign.name in named for sign in signs):
                trial = _plain(question, layout_of(with_options(shape, {option.name: value})))
                determined = trial.system.determined(trial.known, trial.pins)
                if any(split_index(name)[0] == decisive.name for name in determined):
                    shape = trial.system.layout.shape
    setting = _plain(question, layout_of(shape))
    system = setting.system
    for fit in system.layout.fits:
        system = _fitted(system, fit, tuple(setting.known), setting.pins)
    return replace(setting, system=system)


def bare_system(layout: Layout) -> System:
    equations = tuple(e for e in layout.equations if not e.relation.last_resort)
    return System(layout, equations, tuple(layout.switches))


def _plain(question: Question, layout: Layout) -> Setting:
    """The givens, with the defaults, and with what an option presets and the givens leave open."""
    system, known = bare_system(layout), dict(question.given)
    if_open: dict[str, Value] = {}
    for name, quantity in layout.quantities.items():
        if quantity.default is not None and name not in known and quantity.yields_to not in known:
            value = Value(quantity.default, quantity.kind.standard)
            if name not in layout.asked.values():
                known[name] = value
            elif quantity.default:
                if_open[name] = value
    for option, section, state in layout.each_option():
        for symbol, text in option.presets.get(layout.option(option.name, state) or "", {}).items():
            name = layout.variable(symbol.name, state, section)
            if_open[name] = read_given(name, layout.quantities[name], text)
    pins = pins_of({name: value.si for name, value in known.items()}, layout.quantities)
    for name, value in if_open.items():
        if name not in system.determined(known, pins):
            known[name] = value
    return Setting(system, known, frozenset(known.keys() - question.given.keys()))


@lru_cache(maxsize=256)
def _fitted(system: System, fit: Fit, known: tuple[str, ...], pins: Pins) -> System:
    """The system with least squares in place of an envelope that enough specimens lie on."""
    layout, section = system.layout, system.layout.fits[fit]
    specimens = layout.numbering.states[section]
    intercept, angle = parameters = [section.name_of(s.name) for s in (fit.intercept, fit.angle)]
    if len(specimens) < _FEWEST_FOR_A_FIT or not all(n in layout.quantities for n in parameters):
        return system
    on_envelope = tuple(
        e for e in system.equations if e.relation.envelope == fit.envelope and e.section is section
    )
    others = tuple(e for e in system.equations if e not in on_envelope)
    determined = replace(
        system, equations=others, replaced=system.replaced + on_envelope
    ).determined(known, pins)
    points = {
        s: [layout.variable(symbol.name, s, section) for symbol in (fit.x, fit.y)]
        for s in specimens
    }
    states = [state for state, point in points.items() if set(point) <= determined]
    if len(states) < _FEWEST_FOR_A_FIT or set(parameters) <= determined:
        return system
    held: Held = "angle" if angle in determined else "nothing"
    if intercept in determined:
        held = "origin" if (intercept, 0.0) in pins else "intercept"
    replaced = tuple(e for e in on_envelope if e.state in states)
    fitted = [layout.equation(relation, None, section) for relation in fit.relations(states, held)]
    return replace(
        system,
        equations=(*(e for e in system.equations if e not in replaced), *fitted),
        replaced=system.replaced + replaced,
        scattered=(*system.scattered, *(points[state][1] for state in states)),
    )
