"""The nearest right form of a wrong formula: one small edit away, or else a relation like it."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice

import numpy as np

from soilgen.catalogue.premises import CLAIMS
from soilgen.checker.formulas.fitted_world import Trial
from soilgen.formulas.algebra import roots
from soilgen.formulas.tree import (
    Equality,
    Tree,
    length,
    names,
    occurrences,
    operands,
    operation,
    substituted,
    terms,
    total,
    walk,
)
from soilgen.prover.samples import AGREEMENT, misfit

_MOST_EDITS = 8000
_MOST_PROOFS = 6
_SWAPS = {
    "add": ["sub"],
    "sub": ["add"],
    "mul": ["div"],
    "div": ["mul"],
    "sin": ["cos", "tan"],
    "cos": ["sin", "tan"],
    "tan": ["sin", "cos", "cot"],
    "cot": ["tan"],
    "log": ["log10"],
    "log10": ["log"],
    "asin": ["atan"],
    "atan": ["asin"],
}


def nearest_right(equality: Equality, trial: Trial) -> Equality | None:
    others = trial.others()
    states = trial.states(200, others)
    few = {name: rows[:12] for name, rows in states.items()}
    example = {name: float(rows[0]) for name, rows in states.items() if len(rows)}
    like = _relation_like(equality, trial, example)
    for quantities in ((), [*trial.used, *others]):  # edits of form first, then another quantity
        edits = islice(_edited(equality, quantities), _MOST_EDITS)
        fitting = [e for e in edits if np.all(misfit(e, few) < AGREEMENT) and _says_something(e)]
        fitting.sort(key=lambda sides: length(*sides))
        if like and _features(like) == _features(equality):  # better than an edit that adds on
            fitting.insert(sum(length(*sides) < length(*equality) for sides in fitting), like)
        for edited in fitting[:_MOST_PROOFS]:
            if edited is like or (trial.survives(edited) and trial.proves(edited)):
                return edited
    return like


def _says_something(edited: Equality) -> bool:
    """Not an edit that makes the two sides the same by algebra alone."""
    random = np.random.default_rng(0)
    unrelated = {name: random.uniform(0.2, 0.8) for name in names(*edited)}
    return not misfit(edited, unrelated) < AGREEMENT


def _edited(equality: Equality, quantities: Sequence[str]) -> Iterator[Equality]:
    left, right = equality
    yield from ((left, side) for side in _edits(right, quantities) if not occurrences(side, left))
    for one, other in combinations(names(right), 2) if not quantities else ():
        yield left, substituted(right, {one: other, other: one})
    yield from ((side, right) for side in _edits(left, quantities))


def _edits(tree: Tree, quantities: Sequence[str]) -> Iterator[Tree]:
    op, parts = operation(tree), operands(tree)
    if op not in ("deg", "percent"):
        for place, part in enumerate(parts):
            for edit in _edits(part, quantities):
                yield (op, *parts[:place], edit, *parts[place + 1 :])
    if quantities:
        for name in quantities:
            if not parts:
                yield name
            yield from (("mul", name, tree), ("div", tree, name))
        return
    if op in ("pow", "neg", "sqrt", "mul", "div", "add", "sub"):
        yield from (parts if op in ("mul", "add") else parts[:1])
    yield from ((other, *parts) for other in _SWAPS.get(op, []))
    if op in ("sub", "div"):
        yield (op, *parts[::-1])
    if isinstance(tree, int | float):
        yield from (number for number in (2, 3, 4, 6, 12, 10) if number != tree)
    else:
        yield from (("mul", 2, tree), ("div", tree, 2), ("pow", tree, 2), ("sqrt", tree))
        yield from (("add", 1, tree), ("sub", 1, tree), ("sub", tree, 1), total(terms(tree, -1)))
        yield from ((function, tree) for function in ("tan", "sin", "cos", "log10"))


def _relation_like(equality: Equality, trial: Trial, example: dict[str, float]) -> Equality | None:
    """The relation with the most names and functions in common, with the same subject if it can."""

    def likeness(sides: Equality) -> tuple[float, int]:
        own, other = _features(equality), _features(sides)
        has_subject = set(names(equality[0])) <= other
        return has_subject + len(own & other) / len(own | other), -length(*sides)

    # An approximation is offered only for a formula of its own kind: a power, or a logarithm.
    approximate = {
        r.name for r in trial.model.relations if _features(r.sides) >= _features(equality)
    }
    usable = [
        r
        for r in trial.model.relations
        if len(names(*r.sides)) > 1
        and r.name not in CLAIMS.keys() - approximate
        and example.keys() >= set(names(*r.sides))
        and set(names(*r.sides)) & set(trial.used)
    ]
    for relation in sorted(usable, key=lambda relation: likeness(relation.sides), reverse=True):
        if relation.name in CLAIMS or trial.survives(relation.sides):
            subject = equality[0]
            forms = (
                roots(relation.sides, subject, example)
                if isinstance(subject, str) and not relation.one_way
                else []
            )
            return (subject, forms[0]) if len(forms) == 1 else relation.sides
    return None


def _features(sides: Equality) -> set[object]:
    functions = {operation(n) for side in sides for n in walk(side)} - {
        "",
        "add",
        "sub",
        "mul",
        "div",
        "neg",
    }
    return {*names(*sides), *functions}
