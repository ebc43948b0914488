"""Every laboratory test, and how one is run on a table."""

from collections.abc import Mapping

import numpy as np

from soilgen.errors import SoilgenError, listed, unknown
from soilgen.laboratory.bench import Bench
from soilgen.laboratory.compression import COMPRESSION
from soilgen.laboratory.declarations import LabTest
from soilgen.laboratory.envelopes import SHEAR_BOX, TRIAXIAL_CELL
from soilgen.laboratory.proctor import PROCTOR
from soilgen.laboratory.readings import Readings
from soilgen.laboratory.stress_strain import STRESS_STRAIN
from soilgen.laboratory.time_curve import TIME_CURVE
from soilgen.values.reading import Value

TESTS = {
    test.name: test
    for test in (PROCTOR, COMPRESSION, TIME_CURVE, SHEAR_BOX, TRIAXIAL_CELL, STRESS_STRAIN)
}
_CHECK = "Look for a reading that is repeated, or far out of line, and check the givens."


def lab_test_named(name: str) -> LabTest:
    plain = str(name).strip().lower().replace("-", "_").replace(" ", "_")
    if plain not in TESTS:
        raise unknown("laboratory test named", name, TESTS)
    return TESTS[plain]


def reduced(
    test: LabTest,
    readings: Readings,
    given: Mapping[str, Value],
    options: Mapping[str, str],
    units: Mapping[str, str | None] | None = None,
) -> Bench:
    """`units` are those in which results are wanted."""
    for name in given:
        if name in readings.columns:
            raise SoilgenError(f"{name} is a column of the table, and is given too. Keep one.")
        if not test.takes(name):
            raise SoilgenError(
                f"{name} plays no part in this test, which takes {listed(test.givens.split())}."
            )
    return worked_through(Bench(test, readings, given, options, units))


def worked_through(bench: Bench) -> Bench:
    try:
        with np.errstate(divide="raise", over="raise", invalid="raise"):
            bench.test.reduce(bench)
    except ArithmeticError:
        raise SoilgenError(
            f"The construction cannot be drawn on these readings. {_CHECK}"
        ) from None
    for name, values in (bench.columns | bench.values).items():
        if not np.isfinite(values).all():
            raise SoilgenError(f"These readings give no value for {name}. {_CHECK}")
    return bench
