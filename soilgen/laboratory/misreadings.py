"""The mistakes that can be made in reducing a table, and what the table then gives."""

from collections.abc import Iterator

from soilgen.errors import SoilgenError
from soilgen.laboratory.bench import Bench, Slip
from soilgen.laboratory.declarations import LabTest
from soilgen.laboratory.reduction import worked_through
from soilgen.models.mistakes import Mistakes


def mistakes_at(test: LabTest, bench: Bench, mistakes: Mistakes) -> dict[str, str]:
    """The feedback, by name, of the test's own mistakes and those of the relations that it used."""
    found = {m.name: m.feedback for used in bench.relations() for m, _ in mistakes.of(used)}
    return found | {m.name: m.feedback for m in test.misreadings if m.bears_on(bench)}


def misread(test: LabTest, sound: Bench, mistakes: Mistakes) -> Iterator[tuple[str, Bench]]:
    """The table reduced again with each mistake, unless that leaves nothing to construct."""
    for name in mistakes_at(test, sound, mistakes):
        own = [m for m in test.misreadings if m.name == name]
        try:
            slip = Slip(
                mistakes.named(name),
                {n: other for m in own for n, other in m.columns(sound).items()},
                {n: other for m in own for n, other in m.values(sound).items()},
            )
            yield name, worked_through(test, sound.afresh(slip))
        except SoilgenError:
            continue
