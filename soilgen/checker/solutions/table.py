"""The table of a worked solution, and the values that its steps may read from it."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from soilgen.errors import BadFile, SoilgenError
from soilgen.issued.questions import value_text
from soilgen.laboratory.declarations import LabTest
from soilgen.laboratory.readings import read_readings, readings_of
from soilgen.laboratory.reduction import reduced
from soilgen.models.declarations import Model
from soilgen.models.names import indexed
from soilgen.records.fields import Fields
from soilgen.records.grids import Grid
from soilgen.solver.question import read_givens, read_name, read_options

FIELDS = ("test", "file", "columns", "rows", "given", "options", "read")
_BY_FORMULA = ("c_v", "k", "OCR", "S_opt")  # the model finds these, and can name a mistake in them
_OFF_THE_CURVE = {"e_f", "delta_e", "a_v", "m_v"}
Pairs = list[tuple[str, str]]


@dataclass(frozen=True)
class Tabled:
    given: Pairs  # the solution's givens, with those that the table adds or takes
    read: Mapping[str, tuple[float, float]]  # each value in SI, with its band
    warnings: list[str]


def tabled(
    fields: Fields,
    test: LabTest,
    model: Model,
    folder: Path | None,
    given: Pairs,
    own: Pairs | None,
    options: Mapping[str, str],
    steps: Iterable[str],
) -> Tabled:
    """With no givens of its `own`, the table takes those of the solution that its test can use."""
    warnings: list[str] = []
    if "file" in fields:
        if folder is None:
            raise BadFile("this solution is in no folder, so give its `columns` and `rows`.")
        # A solution that was written on Windows may part its folders with backslashes.
        readings = read_readings(
            folder / fields.get("file", str).replace("\\", "/"), test, warnings
        )
    else:
        rows = [fields.texts("columns"), *fields.get("rows", list)]
        if not all(isinstance(row, list) for row in rows):
            raise BadFile("each of its rows must be a list, such as [12.5, 1.78].")
        grid = Grid("its table", "row", [(n, list(map(str, row))) for n, row in enumerate(rows)])
        readings = readings_of(grid, test, warnings)
    if test.specimens:  # their cells are givens like any other
        cells = [
            (indexed(name, row), value_text(value))
            for name, column in test.specimens(readings, warnings).items()
            for row, value in enumerate(column, 1)
        ]
        return Tabled([*given, *(own or []), *cells], {}, warnings)
    if own is None:
        own = [pair for pair in given if _takes(test, pair[0])]
        steps = [
            name for name in steps if name not in _BY_FORMULA or name not in model.sheet.quantities
        ]
        if (
            model.name != test.model.name
            and test.model.name == "oedometer"
            and "e" not in readings.columns
        ):
            given = [
                pair for pair in given if read_name(model, pair[0]) != "w"
            ]  # the specimen's, at the end
    chosen = {o.name: options[o.name] for o in test.model.options if o.name in options}
    chosen = read_options(test.model, chosen | fields.get("options", dict, {}))
    bench = reduced(test, readings, read_givens(test.model, own), chosen)
    stated = {read_name(model, name) for name, _ in given}
    sources = _sources(fields, test, model, [name for name in steps if name not in stated])
    read = {name: found for name, source in sources.items() if (found := bench.found(source))}
    return Tabled(
        given, {n: pair for n, pair in read.items() if n not in stated}, warnings + bench.warnings
    )


def _takes(test: LabTest, name: str) -> bool:
    with suppress(SoilgenError):
        return test.takes(read_name(test.model, name))
    return False


def _sources(fields: Fields, test: LabTest, model: Model, steps: list[str]) -> dict[str, str]:
    """Each variable that comes from the table, with the test's name for it."""
    if "read" in fields:
        pairs = (text.partition("=")[::2] for text in fields.texts("read"))
        return {
            read_name(model, name): read_name(test.model, source or name) for name, source in pairs
        }
    passed_on = {n: source for n, source in test.passed_on.items() if n in model.sheet.quantities}
    # A change in void ratio comes off the curve or from the indices; the two never quite agree.
    if _OFF_THE_CURVE & set(steps):
        if not passed_on.keys() & set(steps):
            return {name: name for name in steps}
        steps = [name for name in steps if name not in _OFF_THE_CURVE]
    return {name: name for name in steps} | passed_on
