"""Every model, relation and mistake."""

import re
from functools import cache

from soilgen.catalogue.discovery import declared
from soilgen.errors import UnknownName, unknown
from soilgen.models.chains import chain_of, joinable_pairs
from soilgen.models.chapters import Chapter
from soilgen.models.declarations import Model, Relation
from soilgen.models.mistakes import Mistakes

_CHAPTERS: list[Chapter] = sorted(
    declared("relations", "CHAPTER"), key=lambda chapter: chapter.place
)
_PLAIN = {model.name: model for chapter in _CHAPTERS for model in chapter.models}
_MEMBERS = {m.name: m for chapter in _CHAPTERS for m in (*chapter.models, *chapter.in_chains_only)}
MISTAKES = Mistakes(mistake for chapter in _CHAPTERS for mistake in chapter.mistakes)
DIAGRAMS = [diagram for chapter in _CHAPTERS for diagram in chapter.diagrams]
METHODS = [method for chapter in _CHAPTERS for method in chapter.methods]
AIDS = [aid for chapter in _CHAPTERS for aid in chapter.aids]
ROUNDED_CONSTANTS = [constant for chapter in _CHAPTERS for constant in chapter.constants]


@cache
def _chain(names: tuple[str, ...]) -> Model:
    return chain_of([_MEMBERS[name] for name in names], list(_MEMBERS.values()))


def model_named(name: str) -> Model:
    """A model, or the chain of those that are named with `+` between them, in any order."""
    parts = [re.sub("[ -]", "_", part.strip()) for part in str(name).lower().split("+")]
    if len(parts) == 1:
        if parts[0] not in _PLAIN:
            raise unknown("model", name, _PLAIN)
        return _PLAIN[parts[0]]
    for part in parts:
        if part not in _MEMBERS:
            raise unknown("model", part, _MEMBERS)
    return _chain(tuple(sorted(parts, key=list(_MEMBERS).index)))


def model_if_any(name: str) -> Model | None:
    try:
        return model_named(name)
    except UnknownName:
        return None


def _listed_chains() -> list[Model]:
    """The featured ones, and then every chain of two, so that each link is shown and proved."""
    places = {name: place for chapter in _CHAPTERS for name, place in chapter.featured.items()}
    pairs = (f"{one.name}+{other.name}" for one, other in joinable_pairs([*_MEMBERS.values()]))
    return [model_named(name) for name in (*sorted(places, key=places.__getitem__), *pairs)]


MODELS = _PLAIN | {chain.name: chain for chain in _listed_chains()}


@cache
def all_relations() -> dict[str, tuple[Relation, list[Model]]]:
    """Each relation by name, with the models that have it."""
    found: dict[str, tuple[Relation, list[Model]]] = {}
    for model in MODELS.values():
        for relation in model.relations:
            found.setdefault(relation.name, (relation, []))[1].append(model)
    return found
