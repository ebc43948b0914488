"""Every model, relation and mistake."""

import re
from functools import cache

from soilgen.errors import unknown
from soilgen.formulas.tree import Equality
from soilgen.relations import (
    consolidation,
    oedometer,
    phase,
    pore_pressure,
    profile,
    settlement,
    strength,
    stress,
    triaxial,
    undrained,
)
from soilgen.relations.chains import CHAINS
from soilgen.relations.compaction import COMPACTION, EARTHWORK
from soilgen.relations.consolidation import CONSOLIDATION
from soilgen.relations.declarations import Model, Relation
from soilgen.relations.direct_shear import DIRECT_SHEAR
from soilgen.relations.mistakes import Mistake
from soilgen.relations.phase import PHASE
from soilgen.relations.pore_pressure import EMBANKMENT, SKEMPTON
from soilgen.relations.profile import PROFILE
from soilgen.relations.settlement import SETTLEMENT
from soilgen.relations.stress import STRESS
from soilgen.relations.triaxial import TRIAXIAL
from soilgen.relations.undrained import UNCONFINED, VANE

MODELS = {
    model.name: model
    for model in (
        PHASE,
        COMPACTION,
        EARTHWORK,
        STRESS,
        DIRECT_SHEAR,
        TRIAXIAL,
        UNCONFINED,
        VANE,
        SKEMPTON,
        EMBANKMENT,
        PROFILE,
        SETTLEMENT,
        CONSOLIDATION,
        oedometer.OEDOMETER,
        *CHAINS,
    )
}
MISTAKES = [
    mistake
    for topic in (
        phase,
        profile,
        stress,
        strength,
        triaxial,
        undrained,
        pore_pressure,
        settlement,
        consolidation,
        oedometer,
    )
    for mistake in topic.MISTAKES
]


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
