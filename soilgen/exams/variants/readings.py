"""The table that a variant hands out: simulated from its hidden soil, rounded, and then reduced."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np

from soilgen.errors import Impossible, SoilgenError
from soilgen.exams.problems.declarations import OF_TABLE, Problem, Range
from soilgen.exams.variants.scales import Customs, Scale
from soilgen.laboratory.readings import Column, Readings
from soilgen.laboratory.reduction import reduced
from soilgen.laboratory.simulation import Trial
from soilgen.models.names import split_index
from soilgen.solver.planning.numeric_roots import Array
from soilgen.values.printing import exact
from soilgen.values.reading import Value, read_value


@dataclass(frozen=True)
class HandedOut:
    readings: Readings
    given: Mapping[str, Value]  # what the test takes beside its table
    options: Mapping[str, str]
    made: Mapping[str, float]  # the problem's givens that the simulation settled
    read: Mapping[str, float]
    reach: Mapping[str, tuple[float, float]]  # how far down and up a sound reading can be
    copied: Mapping[str, float]  # the entry nearest to each value that is read off a curve


def table_options(problem: Problem) -> dict[str, str]:
    assert problem.table is not None
    options, first = problem.options, {}
    for name in (option.name for option in problem.table.test.model.options):
        if value := options.get(f"{name}[1]", options.get(name)):
            first[name] = value
    return first | dict(problem.table.options)


def handed_out(
    problem: Problem,
    customs: Customs,
    soil: Mapping[str, float],
    printed: Callable[[str, float], Value],
    chances: Array,
    constants: Mapping[str, Value] = MappingProxyType({}),
) -> HandedOut:
    """Refused, like an impossible soil, if a laboratory would flag the test."""
    plan, options = problem.table, table_options(problem)
    assert plan is not None and plan.test.simulate is not None
    truth = {_plain(name): soil[name] for name in sorted(soil, key=_nearness)}
    sources = {name: split_index(source)[0] for name, source in plan.read.items()}
    truth |= {source: soil[name] for name, source in sources.items() if name in soil}
    trial = Trial(truth, options, plan.columns, customs.system, chances, sources.values())
    try:
        simulated = plan.test.simulate(trial)
        columns = {name: _column(problem, customs, name, simulated[name]) for name in plan.columns}
    except KeyError as missing:
        raise SoilgenError(
            f"[table]: the column {missing} cannot be made. Check its name, and give what it needs "
            "under [table.given], such as the mould's V or the specimen's D and L."
        ) from None
    shared = _shared(problem)
    made = {
        name: trial.soil[own]
        for own, name in shared.items()
        if own in trial.soil and problem.given[name].low is None
    }
    if loose := [name for name in shared.values() if name not in soil and name not in made]:
        raise SoilgenError(f"Nothing sets the size of {loose[0]}. Give it a range.")
    given = {
        own: printed(name, made.get(name, soil.get(name, 0.0))) for own, name in shared.items()
    }
    if customs.system == "US" and customs.reads_by_eye:  # the paper says 62.4, and not 62.43
        given |= {name: value for name, value in constants.items() if plan.test.takes(name)}
    bench = reduced(plan.test, Readings(columns), given, options, by_eye=customs.reads_by_eye)
    found = {name: bench.found(source) for name, source in plan.read.items()}
    if bench.warnings or None in found.values():
        absent = [
            f"The table does not give {name}." for name, pair in found.items() if pair is None
        ]
        raise Impossible([*bench.warnings, *absent][0])
    read = {name: pair[0] for name, pair in found.items() if pair}
    reach = {name: bench.reach(sources[name]) for name in read}
    copied = {n: entry for n in read if (entry := bench.nearest_entry(sources[n])) is not None}
    return HandedOut(bench.readings, given, options, made, read, reach, copied)


def _shared(problem: Problem) -> dict[str, str]:
    """The test's name for each given that it takes, with the problem's."""
    assert problem.table is not None
    sources = {split_index(source)[0] for source in problem.read.values()}
    takes = {
        name
        for names, needed_for in problem.table.test.shares.items()
        for name in names.split()
        if not needed_for or sources & set(needed_for.split())
    }
    return {
        _plain(name): name
        for name in sorted(problem.given, key=_nearness)
        if name.startswith(OF_TABLE)
        or (_plain(name) in takes and split_index(name)[1] in (None, 1))
    }


def _plain(name: str) -> str:
    return split_index(name)[0].removeprefix(OF_TABLE)


def _nearness(name: str) -> tuple[bool, bool, int]:
    """The specimen is the first state, unless the table has a given of its own."""
    state = split_index(name)[1]
    return name.startswith(OF_TABLE), state in (None, 1), state or 0


def _column(problem: Problem, customs: Customs, name: str, values: Array) -> Column:
    assert problem.table is not None
    quantity, step = problem.quantity(OF_TABLE + name), problem.table.test.instruments[name]
    if not np.isfinite(values).all():
        raise Impossible(f"The simulated {name} has no value.")
    scale = customs.scale(quantity, Range(step=read_value(step.lstrip("*"), quantity.kind)), 0.0)
    if step.startswith("*"):
        fine = Scale(scale.unit, scale.step / 10)
        return Column(scale.unit, tuple(exact(fine.value(value).number) for value in values))
    return Column(scale.unit, tuple(scale.value(value).digits for value in values))
