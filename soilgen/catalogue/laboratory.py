"""Every laboratory test."""

from soilgen.catalogue.discovery import declared
from soilgen.errors import unknown
from soilgen.laboratory.declarations import LabTest

_FOUND: list[LabTest] = [test for own in declared("laboratory", "TESTS") for test in own]
TESTS = {test.name: test for test in sorted(_FOUND, key=lambda test: test.place)}


def lab_test_named(name: str) -> LabTest:
    plain = str(name).strip().lower().replace("-", "_").replace(" ", "_")
    if plain not in TESTS:
        raise unknown("laboratory test named", name, TESTS)
    return TESTS[plain]
