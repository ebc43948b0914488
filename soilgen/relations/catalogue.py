"""Every model, relation and mistake, gathered from the files of this package."""

import re
from functools import cache

from soilgen.errors import unknown
from soilgen.formulas.tree import Equality
from soilgen.relations.chapters import Chapter, declared_in
from soilgen.relations.declarations import Model, Relation
from soilgen.relations.mistakes import Mistake

_CHAPTERS: list[Chapter] = sorted(
    declared_in("soilgen.relations", "CHAPTER"), key=lambda chapter: chapter.place
)
MODELS = {model.name: model for chapter in _CHAPTERS for model in chapter.models}
MISTAKES = [mistake for chapter in _CHAPTERS for mistake in chapter.mistakes]
ROUNDED_CONSTANTS = [constant for chapter in _CHAPTERS for constant in chapter.constants]


@cache
def mistakes_in(relation: Relation) -> list[tuple[Mistake, Equality]]:
    """Each mistake that bears on a relation, with the relation as it makes it."""
    return [(mistake, sides) for mistake in MISTAKES if (sides := mistake.bent(relation))]


def model_named(name: str) -> Model:
    plain = re.sub("[ -]", "_", re.sub(r"\s*\+\s*", "+", str(name).strip().lower()))
    if plain not in MODELS:
        raise unknown("model", name, MODELS)
    return MODELS[plain]


@cache
def all_relations() -> dict[str, tuple[Relation, list[Model]]]:
    """Each relation by name, with the models that have it."""
    found: dict[str, tuple[Relation, list[Model]]] = {}
    for model in MODELS.values():
        for relation in model.relations:
            found.setdefault(relation.name, (relation, []))[1].append(model)
    return found
