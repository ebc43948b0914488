"""Results that a course names and that no problem solves with, so they are no relations."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from soilgen.models.declarations import Relation
from soilgen.prover.findings import Finding, finding_for
from soilgen.prover.world import World
from soilgen.values.printing import last_place


@dataclass(frozen=True)
class Result:
    """Premises list these as `RESULTS`."""

    name: str
    statement: str
    check: Callable[[], Finding]


def theorem(relation: Relation, world: World) -> Result:
    return Result(relation.name, relation.reason, partial(finding_for, relation, world))


def customary_figure(name: str, what: str, figure: float, by_series: Callable[[], float]) -> Result:
    def check() -> Finding:
        exact = by_series()
        is_right = abs(figure - exact) <= last_place(str(figure)) / 2
        return Finding(
            "bounded" if is_right else "failed",
            f"The series gives {exact:.5f}.",
            worst_error=abs(figure / exact - 1),
        )

    return Result(name, f"{what} is {figure}.", check)
