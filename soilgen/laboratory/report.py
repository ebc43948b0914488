"""What `soilgen.lab` returns: the results of a reduction, its working and its table."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from soilgen.errors import SoilgenError, Underdetermined, listed, quoted
from soilgen.laboratory.bench import Bench
from soilgen.laboratory.declarations import LabTest
from soilgen.laboratory.headings import split_heading
from soilgen.laboratory.readings import Readings, read_readings
from soilgen.laboratory.reduction import reduced
from soilgen.models.names import indexed, split_index
from soilgen.solver.question import Pairs, read_asked, read_givens, read_options
from soilgen.solver.solution import Solution, StepTeller, Table, Working
from soilgen.values.printing import rounded
from soilgen.values.units import size


def lab_report(
    test: LabTest, path: Path, given: Pairs, find: Iterable[str], options: Pairs
) -> tuple[Solution, Bench]:
    warnings: list[str] = []
    asked = dict(_asked(test, text) for text in ([find] if isinstance(find, str) else find))
    known, chosen = read_givens(test.model, given), read_options(test.model, options)
    readings = read_readings(path, test, warnings)
    try:
        bench = reduced(test, readings, known, chosen, asked)
        values = bench.everything()
        reported = list(dict.fromkeys(_reported(bench, asked, values) if asked else bench.results))
    except SoilgenError as refusal:
        refusal.args = (" ".join([f"{path}: {refusal}", *warnings, *_as_read(test, readings)]),)
        raise
    warnings += _doubts(test, bench)
    steps, teller = [], StepTeller()
    for line, display, row in bench.working():
        step = teller.step(line, display, row_words(row))
        steps.append(step if row is None else replace(step, quantity=indexed(line.target, row + 1)))
    solution = Solution(
        Working(steps),
        (*warnings, *bench.warnings),
        (*bench.notes, *_as_read(test, readings)),
        (),
        bench.display,
        values,
        {name: name for name in reported},
        _table=table_of(bench),
    )
    return solution, bench


def _as_read(test: LabTest, readings: Readings) -> list[str]:
    """What each heading was taken to mean, unless it is the quantity's own name."""
    read = [
        f"{quoted(heading)} as the {test.model.quantities[name].meaning}"
        for name, heading in readings.headings.items()
        if split_heading(heading)[0] != name
    ]
    return [f"The headings are read so: {'; '.join(read)}."] * bool(read)


def _doubts(test: LabTest, bench: Bench) -> Iterator[str]:
    for name in bench.idle(test.measured.split()):
        words = f"{name} is given, but these readings do not need it, so it is not used."
        yield f"{words} {test.hints.get(name, '')}".strip()
    for name in (n for n in bench.results if n in test.telling.split() and n not in bench.given):
        if not bench.display.quantity(name).is_usual(bench.values[name]):
            yield f"{name} = {bench.shown(name, bench.values[name])} is unusual. Check the units."


def row_words(row: int | None) -> str:
    return "" if row is None else f", row {row + 1}"


def table_of(bench: Bench) -> Table:
    """The readings, with the columns that were worked out from them."""
    columns = {}
    for name, values in bench.columns.items():
        if read := bench.readings.columns.get(name):
            columns[name] = read.unit, read.digits
        else:
            unit = bench.display.unit(name, float(abs(values).max()))
            columns[name] = unit, _aligned(values / size(unit))
    return columns


def _aligned(numbers: Iterable[float]) -> tuple[str, ...]:
    """To the same decimal place, which gives the largest four figures."""
    numbers = list(numbers)
    largest = rounded(1.0000001 * max(map(abs, numbers)))
    if "e" in largest:
        return tuple(map(rounded, numbers))
    places = min(len(largest.partition(".")[2]), 6)
    return tuple(f"{round(number, places) + 0.0:.{places}f}" for number in numbers)


def _asked(test: LabTest, text: str) -> tuple[str, str | None]:
    """A table can have more rows than a model has states, so the index is taken off first."""
    typed, colon, unit = str(text).partition(":")
    base, row = split_index(typed.strip())
    base = base if row else test.synonyms.get(base, base)
    name, wanted = read_asked(test.model, base + colon + unit)
    return indexed(name, row), wanted


def _reported(bench: Bench, asked: Iterable[str], values: Mapping[str, float]) -> Iterator[str]:
    for name in asked:
        found = [name] if name in values else [n for n in values if split_index(n)[0] == name]
        if not found:
            why = [*bench.warnings, *bench.notes] or [
                f"This test takes {listed(bench.test.givens.split())}."
            ]
            raise Underdetermined(
                f"The table and the givens do not determine {name}. {' '.join(why)}", missing=[name]
            )
        yield from found
