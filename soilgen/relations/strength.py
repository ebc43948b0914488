"""What the strength tests share: the Mohr-Coulomb envelope, effective stress and the specimen."""

from collections.abc import Mapping
from typing import Any

from sympy import Eq, Symbol, evaluate, tan

from soilgen.formulas.symbolic import deg
from soilgen.relations.chapters import Chapter
from soilgen.relations.circles import diameter_for_radius, round_area
from soilgen.relations.declarations import Bound, Item, Model, Offer, Only, Option, Relation, Supply
from soilgen.relations.mistakes import Mistake
from soilgen.relations.quantities import ANY, NOT_NEGATIVE, POSITIVE, Sheet
from soilgen.values.kinds import ANGLE, AREA, FORCE, LENGTH, RATIO, SHARE, STRESS, VOLUME

SHEET = quantity = Sheet()
like = SHEET.like

# Scatter between specimens can tip a fitted envelope a little below zero: hence the leeway.
c = quantity("c", "c", "cohesion", STRESS, NOT_NEGATIVE, (0, 500), leeway=0.05)
phi = quantity(
    "phi", "φ", "friction angle", ANGLE, "[0, 90)", (0, 50), "angle_of_friction", leeway=0.05
)
c_eff = like(c, "c_eff", "c′", "effective cohesion")
phi_eff = like(phi, "phi_eff", "φ′", "effective friction angle")
theta_f = quantity(
    "theta_f",
    "θ_f",
    "angle of the failure plane from the major principal plane",
    ANGLE,
    "[45, 90)",
    (45, 70),
    "alpha_f theta alpha",
    leeway=0.025,
)
theta_axis = quantity(
    "theta_axis",
    "θ_axis",
    "angle of the failure plane from the axis",
    ANGLE,
    "(0, 45]",
    (20, 45),
    leeway=0.025,
    measured=False,
)

sigma_3 = quantity("sigma_3", "σ_3", "minor principal stress", STRESS, ANY, (-1e5, 1e5))
sigma_1 = like(sigma_3, "sigma_1", "σ_1", "major principal stress")
sigma_n = like(sigma_3, "sigma_n", "σ_n", "normal stress", "sigma")
tau_max = quantity(
    "tau_max", "τ_max", "greatest shear stress", STRESS, NOT_NEGATIVE, (0, 1e5), "radius"
)
centre = like(sigma_3, "centre", "σ_c", "centre of Mohr's circle", "center", measured=False)
u = quantity("u", "u", "pore pressure", STRESS, ANY, (-1000, 5000), "u_f u_w")
sigma_n_eff = quantity(
    "sigma_n_eff", "σ′_n", "effective normal stress", STRESS, NOT_NEGATIVE, (0, 1e4), "sigma_eff"
)
tau_f = quantity("tau_f", "τ_f", "shear strength", STRESS, NOT_NEGATIVE, (0, 1e4), "tau s")
c_u = quantity("c_u", "c_u", "undrained shear strength", STRESS, POSITIVE, (1, 2000), "s_u")
S_t = quantity("S_t", "S_t", "sensitivity", RATIO, POSITIVE, (1, 100))

D = quantity("D", "D", "diameter", LENGTH, POSITIVE, (0.01, 0.6))
L = quantity("L", "L", "length of the specimen", LENGTH, POSITIVE, (0.02, 1), "L_0 length height")
P = quantity("P", "P", "axial load at failure", FORCE, POSITIVE, (1e-3, 500), "load")
delta_L = quantity("delta_L", "ΔL", "shortening at failure", LENGTH, NOT_NEGATIVE, (0, 0.2))
strain = quantity("strain", "ε", "axial strain", SHARE, "[0, 100)", (0, 30), "epsilon_a")
area_0 = quantity("area_0", "A_0", "initial area", AREA, POSITIVE, (5e-5, 1))
area = like(area_0, "area", "A", "corrected area", "A_c")
V_0 = quantity("V_0", "V_0", "initial volume", VOLUME, POSITIVE, (1e-6, 1), "V", listed=False)
delta_V = quantity("delta_V", "ΔV", "decrease in volume", VOLUME, ANY, (-0.01, 0.01), default=0)


def coulomb(
    name: str,
    strength: Symbol,
    cohesion: Symbol,
    normal: Symbol,
    friction: Symbol,
    envelope: str = "",
) -> Relation:
    return Relation(
        name,
        Eq(strength, cohesion + normal * tan(friction)),
        "By Mohr-Coulomb, strength is cohesion plus friction on the normal stress.",
        envelope=envelope,
    )


def effective(stress: Symbol, total: Symbol, pore: Symbol = u) -> Relation:
    return Relation(
        f"effective_{total.name}",
        Eq(stress, total - pore),
        "Effective stress is total stress less pore pressure.",
    )


def failure_plane(name: str, angle: Symbol, friction: Symbol) -> Relation:
    return Relation(
        name,
        Eq(angle, deg(45) + friction / 2),
        "The failure plane lies where Mohr's circle touches the envelope.",
    )


def axial_stress(stress: Symbol) -> Relation:
    return Relation(
        f"{stress.name}_from_load",
        Eq(stress, P / area),
        "The axial load acts on the area that the specimen has at failure.",
    )


def through_the_tops(relations: str, swaps: Mapping[Any, Any]) -> Mistake:
    feedback = "The envelope touches Mohr's circle. It does not run through the top of the circle."
    return Mistake("envelope_through_tops", feedback, relations, swaps)


def envelope_option(*signs: Symbol) -> Option:
    """The failure plane follows the effective envelope where that is determined."""
    values = {"total": "", "effective": ""}
    return Option(
        "envelope",
        values,
        default="total",
        preferred=("effective", phi_eff, (c_eff, phi_eff, u, sigma_n_eff, *signs)),
    )


with evaluate(False):
    CIRCLE: list[Item] = [
        Relation(
            "circle_centre",
            Eq(centre, (sigma_1 + sigma_3) / 2),
            "The centre of Mohr's circle lies midway between the principal stresses.",
        ),
        Relation(
            "circle_radius",
            Eq(tau_max, (sigma_1 - sigma_3) / 2),
            "The greatest shear stress is the radius of Mohr's circle.",
        ),
        Relation(
            "major_principal_stress",
            Eq(sigma_1, centre + tau_max),
            "The major principal stress lies one radius above the centre of Mohr's circle.",
        ),
        Relation(
            "minor_principal_stress",
            Eq(sigma_3, centre - tau_max),
            "The minor principal stress lies one radius below the centre of Mohr's circle.",
        ),
    ]

    FROM_AXIS = Relation(
        "failure_plane_from_axis",
        Eq(theta_axis, deg(90) - theta_f),
        "The axis is square to the major principal plane.",
    )

    SPECIMEN: list[Item] = [
        round_area("specimen_area", area_0, D),
        Relation(
            "axial_strain",
            Eq(strain, delta_L / L),
            "Strain is the shortening over the original length.",
        ),
        Relation("specimen_volume", Eq(V_0, area_0 * L), "The specimen is a cylinder."),
        Only(
            [
                Relation(
                    "area_undrained",
                    Eq(area, area_0 / (1 - strain)),
                    "With no change in volume, the specimen widens as it shortens.",
                    premise="The specimen keeps its volume.",
                )
            ],
            unnamed=(delta_V,),
        ),
        Only(
            [
                Relation(
                    "area_drained",
                    Eq(area, (V_0 - delta_V) / (L - delta_L)),
                    "The area at failure is the volume at failure over the length at failure.",
                ),
                Relation(
                    "area_drained_by_strains",
                    Eq(area, area_0 * (1 - delta_V / V_0) / (1 - strain)),
                    "The specimen widens as it shortens, less what it loses in volume.",
                    effort=3,
                ),
                Bound(delta_V < V_0, "a specimen cannot lose all its volume"),
            ],
            named=(delta_V,),
        ),
    ]

TYPICAL_SPECIMEN = {D: (0.036, 0.05), L: (0.076, 0.1), strain: (5, 14), delta_V: (1e-6, 4e-6)}

with evaluate(False):
    MISTAKES = [
        Mistake(
            "minus_half_phi",
            "The angle is 45° + φ/2, not 45° − φ/2.",
            "failure_plane_* principal_plane_* flow_value_*",
            {deg(45) + angle / 2: deg(45) - angle / 2 for angle in (phi, phi_eff)},
        ),
        Mistake(
            "total_for_effective",
            "Total stress is used where effective stress belongs.",
            "effective_sigma_* effective_centre",
            {u: 0},
        ),
        Mistake(
            "cohesion_ignored",
            "The cohesion is left out, as if the envelope ran through the origin.",
            "coulomb_* mohr_coulomb_* tangent_* factor_of_safety*",
            {c: 0, c_eff: 0},
        ),
        diameter_for_radius("specimen_area round_box", D),
        Mistake(
            "no_area_correction",
            "The specimen is wider at failure than at the start.",
            "area_undrained area_drained*",
            right_side=area_0,
        ),
    ]

TOTAL_ENVELOPE = Supply(SHEET, (c, phi))
EFFECTIVE_ENVELOPE = Supply(SHEET, (c_eff, phi_eff))

STRENGTH = Model(
    "strength",
    "An effective envelope that is given, and not found by a test",
    "strength",
    "",
    SHEET,
    [],
    {c_eff: (12, 24), phi_eff: (29, 36)},
    offers=(Offer(EFFECTIVE_ENVELOPE),),
)

CHAPTER = Chapter(40, mistakes=MISTAKES, in_chains_only=[STRENGTH])
