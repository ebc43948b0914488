import csv
import math
from collections import Counter
from types import SimpleNamespace

import pytest
import sympy
from places import ROOT
from sympy import Abs, Eq, cos, log, pi, sin, sqrt, tan

import soilgen
from soilgen.catalogue.models import MODELS, all_relations
from soilgen.catalogue.premises import finding_of, proofs_report
from soilgen.documents.reference import reference
from soilgen.models.declarations import Relation
from soilgen.prover import findings
from soilgen.prover.findings import finding_for
from soilgen.prover.normal_form import is_zero
from soilgen.prover.premises import Free, confirm
from soilgen.prover.world import World

RELATIONS = {name: relation for name, (relation, _) in all_relations().items()}
x, y, angle = sympy.symbols("x y angle", real=True)
DOMAIN = {x: (0, math.inf), angle: (0, math.pi / 2)}


@pytest.mark.sweep
def test_every_relation_has_a_status_and_the_reference_is_current():
    report = proofs_report()
    counts = Counter(relation["status"] for relation in report["relations"])
    assert {relation["name"] for relation in report["relations"]} == set(RELATIONS)
    assert counts["proved"] >= 40
    assert counts["failed"] == 0
    assert "failed" not in {result["status"] for result in report["results"]}
    assert (ROOT / "docs/formulas.md").read_text(encoding="utf-8") == reference(report)


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("name", "status"),
    [
        *(
            (name, "definition")
            for name in (
                "void_ratio",
                "effective_sigma_3",
                "time_factor",
                "flow_value_total",
                "axial_strain",
                "cell_stage",
            )
        ),
        *(
            (name, "empirical")
            for name in (
                "coulomb_total",
                "liquid_limit_undisturbed",
                "virgin_compression",
                "crossing_by_ratio",
            )
        ),
        *(
            (name, "proved")
            for name in (
                "normal_stress_on_plane",
                "pole_shear_stress",
                "mohr_coulomb_total",
                "failure_plane_total",
                "greatest_obliquity",
                "c_u_unconfined",
                "vane_bottom",
                "relative_density_by_density",
                "area_drained",
                "settlement_from_voids",
                "skempton_equation",
                "degree_uniform",
            )
        ),
        *(
            (name, "proved")
            for name in ("terzaghi_equation", "elastic_coefficient", "zero_air_voids_bound")
        ),
        *(
            (name, "bounded")
            for name in (
                "time_factor_parabola",
                "time_factor_logarithm",
                "time_factor_at_half",
                "taylor_ratio",
            )
        ),
    ],
)
def test_statuses_are_those_of_the_subject(name, status):
    shown = soilgen.show(name)
    assert shown["status"] == status
    assert status != "proved" or len(shown["derivation"]) > 1


def test_the_parabola_is_as_low_at_60_per_cent_as_the_tables_say():
    assert soilgen.show("time_factor_parabola")["worst_error"] == pytest.approx(
        1 - 0.28274 / 0.2864, rel=0.01
    )


def first_changed(tree, change):
    """The tree with the first node that `change` takes replaced, or None."""
    if (changed := change(tree)) is not None:
        return changed
    parts = (
        tree[1:2]
        if isinstance(tree, tuple) and tree[0] == "series"
        else tree[1:]
        if isinstance(tree, tuple)
        else ()
    )
    for place, part in enumerate(parts, 1):
        if (changed := first_changed(part, change)) is not None:
            return (*tree[:place], changed, *tree[place + 1 :])
    return None


def corruptions(side):
    def flipped(node):
        if isinstance(node, tuple) and node[0] in ("add", "sub"):
            return ("sub" if node[0] == "add" else "add", *node[1:])
        return None

    yield first_changed(side, flipped) or ("neg", side)
    yield first_changed(
        side, lambda node: ("mul", 1.1, node) if isinstance(node, str) else None
    ) or ("mul", 1.1, side)
    yield first_changed(side, lambda node: ("pow", node, 2) if isinstance(node, str) else None) or (
        "pow",
        side,
        2,
    )


@pytest.mark.sweep
@pytest.mark.parametrize("model", [name for name in MODELS if "+" not in name])
def test_a_corrupted_relation_fails_its_check(model):
    own = [relation for relation, models in all_relations().values() if models[0].name == model]
    sound = [(r, f) for r in own if (f := finding_of(r)).status in ("proved", "bounded")]
    assert sound
    for relation, finding in sound:
        left, right = relation.sides
        for corrupted in corruptions(right):
            bad = SimpleNamespace(
                name=relation.name, sides=(left, corrupted), one_way=relation.one_way
            )
            assert finding_of(bad).status == "failed", bad
            # Numbers refute it first, so the algebra is asked apart.
            assert finding.status == "bounded" or not finding.world.satisfies(bad.sides), bad


def test_wrong_dimensions_are_named():
    bad = SimpleNamespace(name="vane_both", sides=("T", ("mul", "c_u", "D")), one_way=False)
    assert "T is a torque" in finding_of(bad).detail


def test_a_bad_rearrangement_fails_the_relation(monkeypatch):
    monkeypatch.setattr(findings, "roots", lambda *_: [("div", "n", ("add", 1, "n"))])
    assert "rearrangement for e" in finding_of(RELATIONS["porosity_from_voids"]).detail


def test_a_guess_that_its_premise_does_not_bear_out_proves_nothing():
    guess = confirm({y: 2 * x}, [Eq(y**2, x**2)], "")
    world = World(MODELS["vane"].sheet, [Free(x, 1, 2, 1), guess])
    assert finding_for(Relation("doubled", Eq(y, 2 * x), ""), world).status == "failed"


def test_a_relation_with_no_premises_fails():
    bad = SimpleNamespace(name="vane_both", sides=("T", "q_u"), one_way=False)
    assert finding_of(bad).status == "failed"


@pytest.mark.parametrize(
    ("expression", "zero"),
    [
        ((1 + sin(angle)) / (1 - sin(angle)) - tan(pi / 4 + angle / 2) ** 2, True),
        (sqrt((1 + sin(angle)) / (1 - sin(angle))) - tan(pi / 4 + angle / 2), True),
        (sqrt(1 - sin(angle) ** 2) - cos(angle), True),
        (sqrt(1 - sin(2 * angle) ** 2) - cos(2 * angle), False),
        (sqrt(1 - sin(y) ** 2) - cos(y), False),
        (sqrt(x**2 + 2 * x + 1) - x - 1, True),
        (sqrt(x**2 - 2 * x + 1) - x + 1, False),
        (sqrt(y**2 + 2 * y + 1) - Abs(y + 1), True),
        (log(x**2 + x) - log(x) - log(x + 1), True),
        (log(x + 1) - log(x), False),
        (sin(angle + pi / 6) - (sqrt(3) * sin(angle) + cos(angle)) / 2, True),
        (sin(angle) - angle + angle**3 / 6, False),
        (x * (1 + sympy.Rational(1, 10**30)) - x, False),
    ],
)
def test_the_normal_form_minds_signs_and_is_exact(expression, zero):
    assert is_zero(expression, DOMAIN) is zero


def test_the_series_agree_with_a_published_table():
    table = ROOT.parent / "shared/cases/tables/time-factors.csv"
    if not table.exists():
        pytest.skip("the published table is not beside the checkout")
    for U, *printed in list(csv.reader(table.read_text().splitlines()))[1:]:
        for initial, text in zip(("uniform", "triangular"), printed, strict=True):
            expected = "0.340" if (U, initial) == ("65.0", "uniform") else text  # a misprint
            options = {"initial": initial, "drainage": "single"}
            found = soilgen.solve("consolidation", {"U": f"{U} %"}, ["T_v"], options)[
                "T_v"
            ].magnitude
            assert found == pytest.approx(float(expected), abs=10.0 ** -max(3, len(expected) - 2))
