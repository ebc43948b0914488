"""Vertical stresses in level ground, through layers numbered from the top."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from sympy import Add, Eq, evaluate

from soilgen.models.chapters import Chapter
from soilgen.models.declarations import (
    Across,
    Bound,
    Case,
    Item,
    Model,
    Offer,
    Only,
    Relation,
    State,
    Supply,
    Switch,
    Take,
    at,
)
from soilgen.models.mistakes import Mistake
from soilgen.models.quantities import ANY, NOT_NEGATIVE, POSITIVE, Sheet
from soilgen.topics.phase.relations import phase, proportions
from soilgen.topics.phase.relations.proportions import gamma, gamma_sat
from soilgen.topics.phase.relations.water import CONSTANTS, gamma_w
from soilgen.topics.stress.relations import mohr_coulomb
from soilgen.topics.stress.relations.mohr_coulomb import c_eff, coulomb, effective, phi_eff, tau_f
from soilgen.values.kinds import LENGTH, STRESS

SHEET = quantity = Sheet(phase.SHEET)
like = SHEET.like

H = quantity("H", "H", "thickness of the layer", LENGTH, POSITIVE, (0.05, 300), "thickness")
z = quantity(
    "z",
    "z",
    "depth",
    LENGTH,
    NOT_NEGATIVE,
    (0, 500),
    stating="the point of interest is {} below the surface",
    asking="Find the depth of the point below the surface",
)
z_w = quantity(
    "z_w",
    "z_w",
    "depth of the water table",
    LENGTH,
    ANY,
    (-200, 500),
    "water_table",
    stating="the water table is {} below the surface",
)
h_w = like(z, "h_w", "h_w", "depth of the water over the ground", listed=False)
q = quantity(
    "q",
    "q",
    "surcharge",
    STRESS,
    NOT_NEGATIVE,
    (0, 2000),
    default=0,
    listed=False,
    stating="a wide surcharge of {} has long stood on the ground",
)
sigma_v = quantity(
    "sigma_v", "σ_v", "total vertical stress", STRESS, NOT_NEGATIVE, (0, 1e4), "sigma"
)
u = like(sigma_v, "u", "u", "pore pressure")
sigma_v_eff = like(sigma_v, "sigma_v_eff", "σ′_v", "effective vertical stress", "sigma_eff")


_ROWS = {
    q: "surcharge",
    gamma_w: "water above the ground",
    gamma: "{}, above the water table",
    gamma_sat: "{}, saturated",
}


@cache
def _saturated(layer: State) -> Relation:
    reason = "The layer lies below the water table, so it is taken as saturated."
    return Relation(
        f"saturated_layer_{layer or 1}", Eq(at(proportions.S, layer), 1), reason, last_resort=True
    )


def _overburden(layers: Sequence[State]) -> Iterator[Case]:
    """A case for each layer that holds the point, and each place of the water table above it."""

    def top(layer: int) -> Any:
        return Add(*(at(H, state) for state in layers[:layer]))

    def less(depth: Any, layer: int) -> Any:
        return depth - top(layer) if layer else depth

    def case(
        name: str, conditions: tuple[Any, ...], weights: list[Any], submerged: Sequence[State] = ()
    ) -> Case:
        reason = "The total stress is the weight of all that lies above the point."
        weight = Relation(name, Eq(sigma_v, Add(q, *weights)), reason, rows=_ROWS)
        return Case("", conditions, [weight, *map(_saturated, submerged)])

    for last, state in enumerate(layers):
        inside = (z > top(last),) * (last > 0) + (z <= top(last + 1),) * (state != layers[-1])
        thickness = [at(H, above) for above in layers[:last]] + [less(z, last)]
        dry = [at(gamma, s) * h for s, h in zip(layers, thickness, strict=False)]
        wet = [at(gamma_sat, s) * h for s, h in zip(layers, thickness, strict=False)]
        name, under = f"overburden_layer_{last + 1}", (*inside, z > z_w)
        yield case(f"{name}_dry", (*inside, z <= z_w), dry)
        yield case(f"{name}_flooded", (*under, z_w < 0), [gamma_w * -z_w, *wet], layers[: last + 1])
        for i, holder in enumerate(layers[: last + 1]):
            yield case(
                f"{name}_water_at_top_of_{i + 1}",
                (*under, Eq(z_w, top(i))),
                dry[:i] + wet[i:],
                layers[i : last + 1],
            )
            base = z if i == last else top(i + 1)
            split = [at(gamma, holder) * less(z_w, i), at(gamma_sat, holder) * (base - z_w)]
            yield case(
                f"{name}_water_in_{i + 1}",
                (*under, z_w >= top(i), z_w < base),
                dry[:i] + split + wet[i + 1 :],
                layers[i + 1 : last + 1],
            )


@cache
def _column(layers: tuple[State, ...]) -> list[Item]:
    with evaluate(False):
        depth = Add(*(at(H, layer) for layer in layers))
        return [
            Switch(list(_overburden(layers))),
            Bound(z <= depth, "the point lies within the layers"),
        ]


with evaluate(False):
    _ITEMS: list[Item] = [
        *proportions.PROPORTIONS,
        Switch(
            [
                Case(
                    "",
                    (z > z_w,),
                    [
                        Relation(
                            "hydrostatic_pressure",
                            Eq(u, gamma_w * (z - z_w)),
                            "Below the water table, pore pressure is hydrostatic.",
                            condition="below the water table",
                        )
                    ],
                ),
                Case(
                    "",
                    (z <= z_w,),
                    [
                        Relation(
                            "no_pore_pressure",
                            Eq(u, 0),
                            "Above the water table, the pore pressure is taken as zero.",
                        )
                    ],
                ),
            ]
        ),
        Only(
            [
                Relation(
                    "standing_water",
                    Eq(z_w, -h_w),
                    "Depths run down from the ground, and the water stands above it.",
                    renames=True,
                )
            ],
            named=(h_w,),
        ),
        Across(lambda layers: _column(tuple(layers))),
        effective(sigma_v_eff, sigma_v, u),
    ]

    _AT_DEPTH = coulomb("coulomb_at_depth", tau_f, c_eff, sigma_v_eff, phi_eff)

EFFECTIVE_STRESS = Supply(SHEET, (sigma_v_eff, z, H))
_AT_REST = "The ground is level, and its water is at rest."

PROFILE = Model(
    "profile",
    "Total and effective stress in layered ground",
    "stress",
    _AT_REST,
    SHEET,
    _ITEMS,
    {H: (3, 7), z_w: (1, 2.5), z: (2.6, 12), q: (10, 60)} | proportions.TYPICAL_SOIL,
    shared=CONSTANTS,
    overall=(z, z_w, h_w, q, sigma_v, u, sigma_v_eff),
    state_word="layer",
    least_states=1,
    offers=(Offer(EFFECTIVE_STRESS),),
    takes=(
        Take(phase.SAMPLE, "{}, from samples of the layers", leads=True, indices="same"),
        Take(
            mohr_coulomb.EFFECTIVE_ENVELOPE,
            "Shear strength {} at a depth in layered ground",
            [_AT_DEPTH],
            leads=True,
            first=True,
            scene=f"{_AT_REST} Consider a horizontal plane in it.",
            subject="the soil at that plane",
        ),
    ),
)

MISTAKES = [
    Mistake(
        "head_from_the_surface",
        "The head of water is measured from the water table, not from the ground surface.",
        "hydrostatic_pressure",
        right_side=gamma_w * z,
    )
]

CHAPTER = Chapter(90, [PROFILE], MISTAKES, featured={"profile+strength": 50})
