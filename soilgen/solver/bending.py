"""A derivation with something changed: a declared mistake, or part of every formula."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache, partial

from soilgen.formulas.algebra import roots
from soilgen.formulas.tree import Tree, names, rebuilt
from soilgen.relations.catalogue import mistakes_in
from soilgen.relations.mistakes import Mistake
from soilgen.solver.derivation import Derivation, Link
from soilgen.solver.equations import Equation, renamed
from soilgen.solver.rules import Root, Rule
from soilgen.solver.system import System


@lru_cache(maxsize=4096)
def bent_links(system: System, equation: Equation, target: str) -> tuple[tuple[Mistake, Link], ...]:
    """The step to `target` by this equation, as each mistake in it would make it."""
    found = []
    for mistake, sides in mistakes_in(equation.relation):
        left, right = (
            renamed(side, partial(system.layout.variable, state=equation.state)) for side in sides
        )
        if target in names(left, right) and set(names(left, right)) <= system.quantities.keys():
            # Only the principal root: it is the one that a calculator gives.
            for formula in roots((left, right), target, system.planner(()).point)[:1]:
                bent = replace(equation, left=left, right=right)
                found.append(
                    (
                        mistake,
                        Link(Rule(target, (bent,), (target,), (formula,)), Root(0.0, formula)),
                    )
                )
    return tuple(found)


def with_each_mistake(
    system: System, derivation: Derivation
) -> Iterator[tuple[Mistake, str, Derivation]]:
    """Each mistake that bears on a step, with that step's target, and the derivation so bent."""
    for place, link in enumerate(derivation.links):
        for equation in link.rule.equations if len(link.rule.equations) == 1 else ():
            for mistake, bent in bent_links(system, equation, link.target):
                links = (*derivation.links[:place], bent, *derivation.links[place + 1 :])
                yield mistake, link.target, replace(derivation, links=links)


def with_nodes(derivation: Derivation, change: Callable[[Tree], Tree]) -> Derivation:
    def changed(link: Link) -> Link:
        if link.root.formula is None:
            return link
        return replace(link, root=replace(link.root, formula=rebuilt(link.root.formula, change)))

    return replace(derivation, links=tuple(map(changed, derivation.links)))
