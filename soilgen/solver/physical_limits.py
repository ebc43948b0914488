"""Judge a state of the soil against the physical limits."""

from collections.abc import Iterable

from soilgen.errors import Impossible, listed
from soilgen.formulas.notation import TEXT
from soilgen.solver.display import Display
from soilgen.solver.planning.equations import verdict
from soilgen.solver.planning.layout import Statement
from soilgen.solver.sensitivity import Sensitivity
from soilgen.solver.walk import Path

# "e = 0.6" may mean 0.55 to 0.65, but a saturation of 110 % is not to be passed as rounding.
_WIDEST_ROUNDING = 0.01


def judged(path: Path, sensitivity: Sensitivity, display: Display) -> list[str]:
    """Warnings for a state that is only just beyond a limit. Refuses one that is well beyond."""
    layout, values = path.system.layout, path.values
    for bound in layout.bounds:
        if all(name in sensitivity.given for name in bound.conditions[0].names):
            _check_bound(path, bound, display)
    warnings: dict[str, str] = {}
    for link in path.links:
        if warning := _checked(path, link.target, sensitivity, display):
            warnings.setdefault(*warning)
    for bound in layout.bounds:
        _check_bound(path, bound, display)
    for name, statements in layout.exists.items():
        for statement in statements:
            if name in sensitivity.given and verdict(statement.conditions, values) is False:
                raise Impossible(
                    f"{display.stated(name, values[name])} is impossible: {statement.text}.",
                    quantity=name,
                )
    if rule := path.stuck:
        leaves = {name: display.label(name) for e in rule.equations for name in e.names}
        equations = listed(
            " = ".join(TEXT.formula(side, leaves) for side in e.sides) for e in rule.equations
        )
        raise Impossible(
            f"No possible {display.quantity(rule.target).meaning} ({rule.target}) satisfies "
            f"{equations} with "
            f"{listed(display.stated(name, values[name]) for name in rule.inputs)}"
            f".{_check(path, rule.inputs, display)}",
            quantity=rule.target,
        )
    return [text for text in warnings.values() if text]


def _checked(
    path: Path, name: str, sensitivity: Sensitivity, display: Display
) -> tuple[str, str] | None:
    quantity, value = path.system.quantities[name], path.values[name]
    limits, stated = quantity.limits, display.stated(name, value)
    if (
        quantity.option
        and abs(value - round(value)) > sensitivity.band(name, _WIDEST_ROUNDING) + 1e-9
    ):
        raise Impossible(
            f"No {quantity.option} fits: "
            f"the {quantity.meaning} would be {value:.3g}.{_check(path, [name], display)}",
            quantity=name,
        )
    if limits.holds(value):
        return None
    upper, excess = value >= limits.high, limits.excess(value)
    limit = quantity.limit_in_words(upper=upper)
    if (limits.high_closed if upper else limits.low_closed) and excess <= sensitivity.band(
        name, _WIDEST_ROUNDING
    ):
        return (
            "rounding",
            f"{stated}, though it must be {limit}. The rounding of the givens explains that.",
        )
    alike = [
        abs(v) for n, v in path.values.items() if path.system.quantities[n].kind is quantity.kind
    ]
    if excess < quantity.leeway * (max(alike) if quantity.kind.has_dimension else 1.0):
        scatter = (
            f"{stated}, though it must be {limit}. Scatter in the tests can do that; "
            "take it as at the limit."
        )
        return (
            quantity.kind.name if quantity.kind.has_dimension else "angle",
            scatter if excess else "",
        )
    raise Impossible(
        f"No soil is like this: the givens lead to {stated}, and the {quantity.meaning} must be "
        f"{limit}.{_check(path, [name], display)}",
        quantity=name,
        limit=limit,
    )


def _check_bound(path: Path, bound: Statement, display: Display) -> None:
    if verdict(bound.conditions, path.values) is False:
        names = bound.conditions[0].names
        stated = listed(display.stated(name, path.values[name]) for name in names)
        raise Impossible(
            f"No soil is like this: {bound.text}, but here {stated}.{_check(path, names, display)}",
            limit=bound.text,
        )


def _check(path: Path, names: Iterable[str], display: Display) -> str:
    """The sentence that names the givens behind some variables."""
    behind = {*names, *path.derivation.leading_to(names).inputs}
    return (
        f" Check {listed(name for name in display.given if name in behind)}."
        if behind & display.given.keys()
        else ""
    )
