"""Would one other given, with as many digits, explain everything that is printed?"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from soilgen.checker.solutions.verdicts import Judged
from soilgen.formulas.arithmetic import Numbers
from soilgen.solver.planning.numeric_roots import scan
from soilgen.solver.routes import Routes
from soilgen.values.reading import Value
from soilgen.values.units import size

_LEAST_FIGURES = 100  # with fewer than three figures, some given nearly always fits by chance


def changed_given(
    steps: Sequence[Judged], routes: Routes, is_clean_with: Callable[[str, Value], bool]
) -> tuple[str, Value] | None:
    """Only if just one given would do it."""
    errors = [step for step in steps if step.verdict == "error"]
    first = errors[0] if errors else None
    if (
        first is None
        or first.printed is None
        or first.step.unit_fault
        or first.variable in routes.answer.setting.known
    ):
        return None
    given = routes.answer.display.given
    found = dict(_candidates(first, routes))
    miscopied = {name: value for name, value in found.items() if _is_miscopied(given[name], value)}
    # Some value of nearly any given explains one number, so then it has to look like a slip.
    affected = sum(step.verdict in ("error", "carried") for step in steps)
    has_figures = abs(first.printed.value) >= _LEAST_FIGURES * first.printed.unit
    for candidates in (
        miscopied if affected > 1 or has_figures else {},
        found if affected > 1 else {},
    ):
        if clean := [pair for pair in candidates.items() if is_clean_with(*pair)]:
            return clean[0] if len(clean) == 1 else None
    return None


def _is_miscopied(given: Value, other: Value) -> bool:
    """One digit wrong, two swapped, or the point moved."""
    one, two = (f"{abs(value.number) / (2 * given.half_unit):.0f}" for value in (given, other))
    differing = sum(a != b for a, b in zip(one, two, strict=False))
    is_slip = len(one) == len(two) and (
        differing == 1 or (differing == 2 and sorted(one) == sorted(two))
    )
    return is_slip or one.rstrip("0") == two.rstrip("0")


def _candidates(first: Judged, routes: Routes) -> Iterator[tuple[str, Value]]:
    """For each given, the values that would make the first error right."""
    route, display = routes.best(first.variable), routes.answer.display
    printed = first.printed
    assert printed is not None
    for name in route.inputs:
        given = display.given.get(name)
        if given is None or not given.half_unit:
            continue

        def residual(trial: Numbers, name: str = name) -> Numbers:
            return printed.off(route.evaluate(routes.state | {name: trial})[first.variable])

        quantity, step = display.quantity(name), 2 * given.half_unit
        for root in scan(residual, quantity, abs(given.si) or 1.0) or []:
            number = float(f"{round(root / size(given.unit) / step) * step:.12g}")
            changed = replace(given, number=number)
            is_plausible = quantity.limits.holds(changed.si) and quantity.is_usual(changed.si)
            if number != given.number and is_plausible:
                yield name, changed
