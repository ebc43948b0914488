"""The charts of all the models, gathered from the files of this package."""

from collections.abc import Collection
from functools import cache

from soilgen.errors import SoilgenError
from soilgen.proofs.charts import Cases, Chart
from soilgen.proofs.world import World
from soilgen.relations.catalogue import all_relations
from soilgen.relations.chapters import declared_in
from soilgen.relations.declarations import Model, Relation


@cache
def _charts() -> dict[str, Chart]:
    found = declared_in("soilgen.proofs", "CHARTS")
    return {chart.model.name: chart for charts in found for chart in charts}


def world_for(relation: Relation, used: Collection[str]) -> World | None:
    """Where to prove a relation: in the first model that has it, with as few premises as serve."""
    _, (model, *_) = all_relations()[relation.name]
    charts = [_charts()[m.name] for m in model.members or [model] if m.name in _charts()]
    worlds = [w for chart in charts for w in (chart.links if model.members else chart.worlds)]
    covering = (world for world in worlds if world.covers(relation.name))
    return next((world for world in covering if world.known.issuperset(used)), None)


def worlds_for_formula(model: Model, used: Collection[str]) -> Cases:
    """As in solving, what a formula names decides the case of the model that it is judged in."""
    if model.members:
        raise SoilgenError(f"{model.name} is a chain. Name the one model that the formula is from.")
    if (chart := _charts().get(model.name)) is None:
        raise SoilgenError(f"No premises are stated for the {model.name} model.")
    return chart.for_formula(used) if chart.for_formula else (chart.worlds, [])
