"""The mistakes that can be made in reducing a table, and what the table then gives."""

from collections.abc import Iterator

from soilgen.errors import SoilgenError
from soilgen.laboratory.bench import Bench, Slip
from soilgen.laboratory.catalogue import worked_through
from soilgen.relations.catalogue import mistakes_in


def mistakes_at(bench: Bench) -> dict[str, str]:
    """The feedback, by name, of the test's own mistakes and those of the relations that it used."""
    found = {m.name: m.feedback for used in bench.relations() for m, _ in mistakes_in(used)}
    return found | {m.name: m.feedback for m in bench.test.misreadings if m.bears_on(bench)}


def misread(sound: Bench) -> Iterator[tuple[str, Bench]]:
    """The table reduced again with each mistake, unless that leaves nothing to construct."""
    for name in mistakes_at(sound):
        own = [m for m in sound.test.misreadings if m.name == name]
        try:
            slip = Slip(
                name,
                {n: other for m in own for n, other in m.columns(sound).items()},
                {n: other for m in own for n, other in m.values(sound).items()},
            )
            yield name, worked_through(sound.afresh(slip))
        except SoilgenError:
            continue
