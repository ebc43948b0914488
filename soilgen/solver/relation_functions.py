"""A model's relations as plain functions over rows, for tables and curves. No limit is checked."""

from collections.abc import Mapping
from functools import lru_cache

from soilgen.formulas.arithmetic import Numbers, Values
from soilgen.models.declarations import Model
from soilgen.models.mistakes import Mistakes
from soilgen.solver.altered_derivations import bent_links
from soilgen.solver.derivation import Derivation
from soilgen.solver.planning.layout import layout_of
from soilgen.solver.planning.system import bare_system
from soilgen.solver.question import Shape
from soilgen.solver.walk import Path, paths

Options = tuple[tuple[str, str], ...]


def defaults_of(model: Model) -> dict[str, float]:
    return {n: q.in_si(q.default) for n, q in model.quantities.items() if q.default}


@lru_cache(maxsize=512)
def route_to(
    model: Model, known: tuple[str, ...], wanted: tuple[str, ...], options: Options = ()
) -> Derivation:
    """The route to those of the wanted that are determined, with the roots of an ordinary soil."""
    system = bare_system(layout_of(Shape(model, known, wanted, options)))
    point = system.planner(()).point
    start = {name: point[name] for name in (*known, *defaults_of(model)) if name in point}
    return next(paths(Path(system, start, ()), wanted, near=point)).derivation.leading_to(wanted)


@lru_cache(maxsize=512)
def mistaken_route(
    model: Model,
    known: tuple[str, ...],
    wanted: tuple[str, ...],
    options: Options,
    mistake: Mistakes,
) -> Derivation:
    """The same route, with a mistake made in each step that one of its forms bears on."""
    system = bare_system(layout_of(Shape(model, known, wanted, options)))
    route, at_hand = route_to(model, known, wanted, options), {*known, *defaults_of(model)}
    for link in route.links:
        if len(link.rule.equations) == 1:
            for _, bent in bent_links(mistake, system, link.rule.equations[0], link.target):
                if at_hand.issuperset(bent.rule.inputs):
                    route = route.with_links(bent)
        at_hand.add(link.target)
    return route


def computed(
    model: Model, wanted: str, values: Values, options: Mapping[str, str] | None = None
) -> Numbers:
    route = route_to(model, tuple(values), (wanted,), tuple((options or {}).items()))
    return route.evaluate({**defaults_of(model), **values})[wanted]
