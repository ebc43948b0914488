"""Follow a plan with numbers, down every root, and plan afresh where the numbers call for it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from soilgen.errors import Underdetermined
from soilgen.solver.derivation import Derivation, Link
from soilgen.solver.planning.equations import Equation, verdict
from soilgen.solver.planning.planner import Banned
from soilgen.solver.planning.reference_state import Pins, Point, pins_of
from soilgen.solver.planning.rules import Root, Rule, roots_of
from soilgen.solver.planning.system import System

_MOST_PATHS = 256


@dataclass(frozen=True)
class Path:
    system: System
    values: Point
    pins: Pins
    links: tuple[Link, ...] = ()
    banned: Banned = frozenset()
    stuck: Rule | None = None  # a rule that has no root at these values

    @property
    def is_beyond_limits(self) -> bool:
        quantities = self.system.quantities
        return not all(quantities[name].limits.holds(value) for name, value in self.values.items())

    @property
    def derivation(self) -> Derivation:
        return Derivation(self.links, self.system.quantities)


def paths(start: Path, wanted: Sequence[str] | None, near: Point | None = None) -> Iterator[Path]:
    """Every way through the plan; or, with `near`, the one way that leads to that state."""
    waiting, finished = [start], 0
    while waiting:
        path = planned = waiting.pop()
        for rule in path.system.planner(path.pins).plan(path.values, wanted, path.banned):
            path, *others = _advanced(path, rule, near)
            waiting += reversed(others)
            if path.stuck or _needs_another_plan(path, planned):
                break
        if _needs_another_plan(path, planned):
            waiting.append(path)
            continue
        if (finished := finished + 1) > _MOST_PATHS:
            raise Underdetermined(
                f"The givens allow more than {_MOST_PATHS} solutions. "
                f"Give more, or solve for fewer {path.system.layout.model.state_word}s at once."
            )
        yield path


def _needs_another_plan(path: Path, planned: Path) -> bool:
    return path.pins != planned.pins or path.banned != planned.banned


def _advanced(path: Path, rule: Rule, near: Point | None) -> list[Path]:
    system, target = path.system, rule.target
    planner, limits = system.planner(path.pins), system.quantities[target].limits
    exists = [condition for s in system.layout.exists.get(target, []) for condition in s.conditions]
    found = roots_of(rule, path.values, system.quantities, planner.sizes)
    if (
        found is None
        or verdict(exists, path.values) is False
        or (near is not None and target not in near)
    ):
        return [_avoiding(path, rule)]
    possible = [r for r in found if limits.holds(r.value) and _fits(path, rule, r, rule.equations)]
    if near is None:
        found = [root for root in found if _fits(path, rule, root, system.equations)]
        kept = [root for root in found if root in possible]
        kept = kept or sorted(found, key=lambda root: limits.excess(root.value))[:1]
    else:
        kept = sorted(found, key=lambda root: abs(root.value - near[target]))[:1]
    if not kept:
        may_go_round = near is not None or (exists and not found)
        return [_avoiding(path, rule) if may_go_round else replace(path, stuck=rule)]
    advanced = []
    for root in kept:
        # Planning afresh is slow, and is not worth it for a soil that cannot be.
        is_possible = root in possible and not path.is_beyond_limits
        new = pins_of({target: root.value}, system.quantities) if is_possible else ()
        unforeseen = tuple(pin for pin in new if planner.point[target] != pin[1])
        link = Link(rule, root, tuple(other.value for other in possible if other is not root))
        values = path.values | {target: root.value}
        advanced.append(
            replace(path, values=values, links=(*path.links, link), pins=path.pins + unforeseen)
        )
    return advanced


def _avoiding(path: Path, rule: Rule) -> Path:
    single = (rule.target, rule.equations[0])
    is_single = len(rule.unknowns) == 1 and single not in path.banned
    return replace(path, banned=path.banned | {single if is_single else (rule.target, None)})


def _fits(path: Path, rule: Rule, root: Root, equations: Sequence[Equation]) -> bool:
    """Whether the root satisfies the equations. Squaring, for one, adds roots that do not."""
    values, quantities = path.values | {rule.target: root.value}, path.system.quantities
    return not any(
        rule.target in equation.names
        and all(name in values for name in equation.names)
        and _exists(path.system, equation.names, values)
        and equation.is_broken(values, quantities)
        for equation in equations
    )


def _exists(system: System, variables: Sequence[str], values: Point) -> bool:
    statements = (s for name in variables for s in system.layout.exists.get(name, []))
    return all(verdict(s.conditions, values) is not False for s in statements)
