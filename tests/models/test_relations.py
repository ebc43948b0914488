"""What the declarations have to be for the solver and the reference pages to rely on them."""

from collections import Counter

import pytest

from soilgen.catalogue.models import MODELS, all_relations
from soilgen.catalogue.premises import RESULTS
from soilgen.exams.problems.bank import Bank
from soilgen.models.names import canonical
from soilgen.solver.planning.layout import layout_of
from soilgen.solver.planning.system import bare_system
from soilgen.solver.question import Shape

each_model = pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)


@each_model
def test_each_usual_range_lies_within_the_limits(model):
    for quantity in model.quantities.values():
        low, high = map(quantity.in_si, quantity.usual)
        assert quantity.limits.low <= low < high <= quantity.limits.high, quantity.name


@pytest.mark.parametrize(
    "model", [m for m in MODELS.values() if "+" not in m.name], ids=lambda m: m.name
)
def test_each_symbol_and_alias_means_its_quantity(model):
    for name, quantity in model.quantities.items():
        for spelling in (quantity.symbol, *quantity.aliases.split()) if quantity.listed else ():
            assert canonical(model, spelling) == name


@each_model
def test_the_typical_state_is_valid_and_well_scaled(model):
    system = bare_system(layout_of(Shape(model, (), (), ())))
    planner = system.planner(())
    for equation in system.equations:
        assert not equation.is_broken(planner.point, system.quantities), equation.relation.name
        slopes = planner.rank.block([equation], equation.names)
        # A chain can fix S at 1, where the air voids do not depend on the porosity.
        assert (abs(slopes).max() if "+" in model.name else abs(slopes).min()) > 1e-4, (
            equation.relation.name
        )
    assert [n for n, q in system.quantities.items() if not q.limits.holds(planner.point[n])] == []


def test_a_name_means_one_relation_in_all_models():
    seen = {}
    for relation in (relation for model in MODELS.values() for relation in model.relations):
        assert seen.setdefault(relation.name, relation.sides) == relation.sides


def test_show_can_reach_every_name():
    counts = Counter([*Bank(), *MODELS, *all_relations(), *RESULTS])
    assert [name for name, count in counts.items() if count > 1] == []
