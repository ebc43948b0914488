"""The words of a variant: a problem's own with its numbers put in, or made from names alone."""

from collections.abc import Mapping
from dataclasses import dataclass

from soilgen.errors import listed
from soilgen.generator.problems import PLACEHOLDER, Part
from soilgen.generator.recipe import Recipe
from soilgen.relations.declarations import Model
from soilgen.relations.names import split_index
from soilgen.solver.question import quantity_of, read_name
from soilgen.values.reading import Value


@dataclass(frozen=True)
class Wording:
    """Texts with `{{ name }}` for each given."""

    text: str
    parts: tuple[str, ...]


def wording_of(recipe: Recipe) -> Wording:
    problem = recipe.problem
    text = problem.text.strip() or _from_names(recipe)
    if recipe.constants:
        stated = (
            f"the {_noun(problem.model, name)} as {{{{ {name} }}}}" for name in recipe.constants
        )
        text += f" Take {listed(stated)}."
    return Wording(
        text, tuple(part.text.strip() or _asking(problem.model, part) for part in recipe.parts)
    )


def filled(paragraph: str, model: Model, given: Mapping[str, Value]) -> list[str]:
    """Words and values by turns, so that a page need not break a line inside a value."""
    pieces = PLACEHOLDER.split(" ".join(paragraph.split()))
    pieces[1::2] = [str(given[read_name(model, name)]) for name in pieces[1::2]]
    return pieces


def _noun(model: Model, name: str) -> str:
    state = split_index(name)[1]
    return quantity_of(model, name).meaning + (
        "" if state is None else f" for {model.state_word} {state}"
    )


def _asking(model: Model, part: Part) -> str:
    return f"Find the {_noun(model, part.quantity)}."


def _from_names(recipe: Recipe) -> str:
    model, by_state = recipe.problem.model, dict[int | None, list[str]]()
    for name in recipe.problem.given:
        by_state.setdefault(split_index(name)[1], []).append(
            f"the {quantity_of(model, name).meaning} is {{{{ {name} }}}}"
        )
    sentences = [model.scene]
    for state in sorted(by_state, key=lambda state: -1 if state is None else state):
        facts = listed(by_state[state])
        sentences.append(
            f"T{facts[1:]}." if state is None else f"For {model.state_word} {state}, {facts}."
        )
    for option in model.options:
        chosen = {
            split_index(key)[1]: value
            for key, value in recipe.options.items()
            if split_index(key)[0] == option.name
        }
        for state, value in (chosen or {None: option.default or ""}).items():
            if sentence := option.values.get(value):
                sentences.append(
                    sentence
                    if state is None
                    else f"For {model.state_word} {state}, {sentence[0].lower()}{sentence[1:]}"
                )
    used = {equation for link in recipe.answer.derivation.links for equation in link.rule.equations}
    premises = (
        equation.relation.premise
        for equation in recipe.answer.outcome.path.system.equations
        if equation in used
    )
    return " ".join([*sentences, *filter(None, dict.fromkeys(premises))])
