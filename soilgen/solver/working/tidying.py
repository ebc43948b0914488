"""A derivation as a teacher would write it: no term that is zero, and no step that only renames."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache

from soilgen.formulas.arithmetic import evaluate
from soilgen.formulas.inversion import inverted
from soilgen.formulas.tree import (
    Tree,
    names,
    operands,
    operation,
    rebuilt,
    substituted,
    terms,
    total,
    without_zeros,
)
from soilgen.models.names import split_index
from soilgen.models.quantities import Quantity
from soilgen.solver.derivation import Derivation, Link
from soilgen.solver.planning.equations import Equation, renamed
from soilgen.solver.planning.reference_state import Point
from soilgen.solver.planning.rules import Root, Rule
from soilgen.values.printing import FIGURES, place_of, rounded, with_unit
from soilgen.values.units import size

_NEAR = 0.015


def tidied(
    derivation: Derivation, values: Point, asked: Collection[str], *, exact: bool = False
) -> Derivation:
    """What is `asked` keeps its name and its step. If `exact`, every series stays."""
    used = {name for link in derivation.links for name in link.rule.inputs}
    links = tuple(
        k
        if exact
        else _by_a_shortcut(k, values, derivation.quantities[k.target], is_used=k.target in used)
        for k in derivation.links
    )
    zeros = frozenset(name for name, value in values.items() if value == 0)
    return Derivation(_tidied(links, zeros, frozenset(asked)), derivation.quantities)


@lru_cache(maxsize=1024)  # a class has the same links and the same zeros
def _tidied(
    links: tuple[Link, ...], zeros: frozenset[str], asked: frozenset[str]
) -> tuple[Link, ...]:
    def is_asked(name: str) -> bool:
        return not asked.isdisjoint((name, split_index(name)[0]))

    kept: list[Link] = []
    called: dict[str, Tree] = {}
    why: dict[str, str] = {}  # one name stands for another; said where that is first used
    for whole in links:
        said = [why.pop(name) for name in whole.rule.inputs if name in why]
        link = _without_identities(_without(_changed(_saying(whole, said), called), zeros))
        same, rule = link.root.formula, link.rule
        is_rename = isinstance(same, str) and (
            rule.equations[0].relation.renames or not isinstance(whole.root.formula, str)
        )
        if (
            rule.equations[0].relation.renames
            and operation(same or 0) == "neg"
            and not is_asked(link.target)
        ):
            called[link.target] = same or 0
        elif not is_rename:
            kept.append(link)
        elif any(k.target == same for k in kept) and not is_asked(str(same)):
            change = {str(same): link.target}
            kept = [_changed(earlier, change) for earlier in kept]
            called = {old: substituted(new, change) for old, new in called.items()} | change
        elif is_asked(link.target):
            kept.append(link)
        else:
            called[link.target] = str(same)
            if rule.equations[0].relation.renames:
                why[link.target] = rule.equations[0].reason_for(link.target)
    return tuple(kept)


def _saying(link: Link, sentences: list[str]) -> Link:
    if not any(sentences):
        return link
    first, *others = link.rule.equations
    reason = " ".join(filter(None, [*sentences, first.reason_for(link.target)]))
    relation = replace(first.relation, reason=reason, finding={}, plain=False)
    return replace(
        link, rule=replace(link.rule, equations=(replace(first, relation=relation), *others))
    )


def _changed(link: Link, change: Mapping[str, Tree]) -> Link:
    """With other names, or zeros, in place of some of its variables."""
    rule, formula = link.rule, link.root.formula
    if change.keys().isdisjoint({*rule.unknowns, *(n for e in rule.equations for n in e.names)}):
        return link

    def put(tree: Tree) -> Tree:
        return without_zeros(rebuilt(substituted(tree, change), _signs_taken_out))

    def called(name: str) -> str:
        return new if isinstance(new := change.get(name), str) else name

    formula = None if formula is None else put(formula)
    equations = []
    for equation in rule.equations:
        why = {called(link.target): equation.reason_for(link.target)}
        relation = replace(equation.relation, finding=why, rows=equation.rows)
        left, right = map(put, equation.sides)
        equations.append(Equation(relation, equation.state, left, right, equation.periodic))
    rule = Rule(
        called(rule.target),
        tuple(equations),
        tuple(dict.fromkeys(map(called, rule.unknowns))),
        () if formula is None else (formula,),
        assumes=tuple((called(name), value) for name, value in rule.assumes),
    )
    return Link(rule, replace(link.root, formula=formula), link.rivals)


def _signs_taken_out(node: Tree) -> Tree:
    """As a − (−b) is a + b."""
    op, parts = operation(node), operands(node)
    if "neg" not in map(operation, parts):
        return node
    if op == "mul" and operation(parts[1]) == "neg":
        return ("neg", ("mul", parts[0], operands(parts[1])[0]))
    return total(terms(node)) if op in ("add", "sub", "neg") else node


def _without(link: Link, zeros: frozenset[str]) -> Link:
    rule = link.rule
    used = [n for n in rule.inputs if n in zeros]
    if not used or link.target in zeros:  # a zero that is worked out shows what makes it so
        return link
    link = _changed(link, dict.fromkeys(used, 0))
    assumes = dict(rule.assumes) | dict.fromkeys(used, 0.0)
    return replace(link, rule=replace(link.rule, assumes=tuple(assumes.items())))


def _without_identities(link: Link) -> Link:
    """Among simultaneous equations, two names for one thing become one."""
    for equation in link.rule.equations if len(link.rule.equations) > 1 else ():
        spare = [name for name in equation.names if name in link.rule.unknowns[1:]]
        if equation.relation.renames and spare:
            (other,) = set(equation.names) - {spare[0]}
            rest = tuple(e for e in link.rule.equations if e is not equation)
            unknowns = tuple(name for name in link.rule.unknowns if name != spare[0])
            fewer = replace(link, rule=replace(link.rule, equations=rest, unknowns=unknowns))
            return _without_identities(_changed(fewer, {spare[0]: other}))
    return link


def _by_a_shortcut(link: Link, values: Point, quantity: Quantity, *, is_used: bool) -> Link:
    """A book's formula in place of a series, where the two agree; else beside it, if it is near."""
    target, value = link.target, values.get(link.target, 0.0)
    found = [
        (abs((own := float(evaluate(formula, values))) - value), own, equation, formula)
        for equation in _shortcuts(link.rule)
        for formula in inverted(equation.sides, target)
    ]
    near = [each for each in found if each[0] <= _NEAR * abs(value)]
    if not near:
        return link
    gap, own, equation, formula = min(near, key=lambda each: each[0])
    # A later line may need more of its figures.
    if gap < place_of(value, FIGURES) / (100 if is_used else 2):
        return Link(Rule(target, (equation,), (target,), (formula,)), Root(value, formula))
    (series,), unit = link.rule.equations, quantity.kind.standard
    reason = (
        f"{series.reason_for(target)} The usual formula {equation.relation.condition} gives "
        f"{with_unit(rounded(own / size(unit)), unit)}."
    )
    told = replace(series, relation=replace(series.relation, finding={target: reason}))
    return replace(link, rule=replace(link.rule, equations=(told,)))


def _shortcuts(rule: Rule) -> Iterator[Equation]:
    for equation in rule.equations if len(rule.equations) == 1 else ():
        for relation in equation.relation.shortcuts:
            variables = dict(zip(names(*equation.relation.sides), equation.names, strict=True))
            left, right = (renamed(side, variables.__getitem__) for side in relation.sides)
            yield replace(equation, relation=relation, left=left, right=right)
