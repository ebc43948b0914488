"""Premises for settlement: a constant volume of solids, on each path of the e-log σ curve."""

from collections.abc import Collection
from typing import Any

from sympy import Eq, evaluate

from soilgen.formulas.symbolic import (
    log10,
    percent,
)
from soilgen.models.declarations import at
from soilgen.models.quantities import Sheet
from soilgen.prover.declarations import Cases, Chart, bases_of
from soilgen.prover.premises import Free, Steps, compute, define, law, own, solve
from soilgen.prover.world import Special, World
from soilgen.topics.consolidation.relations import settlement as s
from soilgen.topics.phase.relations.proportions import Gs, S, e, gamma_sat, w
from soilgen.topics.phase.relations.water import gamma_w
from soilgen.topics.stress.premises.overburden import column
from soilgen.topics.stress.relations import profile

_solids = own("H_s")
_LOG_LINEAR = (
    "Tests show that the void ratio is close to linear in the logarithm of effective stress."
)


def _clay(
    case: str,
    proves: str,
    path: list[tuple[Any, Any, Any]],
    ocr: Free | None,
    ratio: Free,
    slope: float = 0.009,
) -> World:
    """`path` has the index, start and end of each straight part of the e-log σ curve, if any."""
    fall = [index * (log10(end) - log10(start)) for index, start, end in path]
    steps: Steps = [
        Free(gamma_w, 9.81, 9.81, 9.81),
        Free(s.H, 1, 10, 4),
        Free(s.e_0, 0.7, 2.5, 1.5),
        Free(Gs, 2.4, 2.95, 2.5),
        Free(s.sigma_top, 0, 200, 50),
        Free(s.C_c, 0.15, 0.6, 0.3),
        Free(s.C_r, 0.01, 0.1, 0.05),
        ratio,
        ocr or define(s.OCR, 1, "The clay is normally consolidated."),
        solve(
            [_solids],
            [Eq(s.H, _solids + s.e_0 * _solids)],
            "Over a unit area, the layer is a height of solids and e₀ times as much of voids.",
        ),
        define(
            w,
            gamma_w * s.e_0 * _solids / (Gs * gamma_w * _solids),
            "Water fills the voids; this is its weight over that of the solids.",
        ),
        define(
            gamma_sat,
            (Gs * gamma_w * _solids + gamma_w * s.e_0 * _solids) / s.H,
            "This is the weight of solids and water over the volume.",
        ),
        compute(
            s.sigma_0,
            s.sigma_top + column(gamma_sat, 0, s.H / 2) - column(gamma_w, 0, s.H / 2),
            "Down to mid-layer, total stress gains the weight of the clay, and pore pressure "
            "that of the water.",
        ),
        define(s.sigma_f, s.sigma_ratio * s.sigma_0, "This is what the stress ratio means."),
        define(s.delta_sigma, s.sigma_f - s.sigma_0, "This is the rise in effective stress."),
        define(s.sigma_p, s.OCR * s.sigma_0, "This is what the over-consolidation ratio means."),
        solve(
            [s.w_L],
            [],
            "The compression index has been correlated with the liquid limit.",
            laws=[Eq(s.C_c, slope * (percent(s.w_L) - 10))],
        ),
        law(s.delta_e, sum(fall[1:], fall[0]), _LOG_LINEAR)
        if fall
        else Free(s.delta_e, 0.01, 0.3, 0.1),
        define(s.e_f, s.e_0 - s.delta_e, "This is the final void ratio."),
        define(s.H_final, _solids + s.e_f * _solids, "The height of the solids does not change."),
        define(s.s_c, s.H - s.H_final, "This is the settlement."),
        define(s.a_v, s.delta_e / s.delta_sigma, "This is the coefficient of compressibility."),
        define(s.m_v, s.s_c / s.H / s.delta_sigma, "This is the strain for each unit of stress."),
    ]
    return World(
        s.SHEET,
        steps,
        case,
        proves,
        [Special("the clay reaches the surface, under water", {s.sigma_top: 0})],
        empirical=(s.C_c, s.C_r),
    )


with evaluate(False):
    _LOADED, _UNLOADED = Free(s.sigma_ratio, 1.05, 8, 4), Free(s.sigma_ratio, 0.1, 0.45, 0.25)
    _UNDER, _VIRGIN = Free(s.OCR, 0.5, 0.95, 0.5), [(s.C_c, s.sigma_0, s.sigma_f)]
    _RELOADING = [(s.C_r, s.sigma_0, s.sigma_f)]

    _ANY_CURVE = _clay("", "settlement_from_* volume_compressibility", [], None, _LOADED)
    _NORMAL = _clay("the clay is normally consolidated", "*", _VIRGIN, None, _LOADED)
    _REMOULDED = _clay(
        "the clay is remoulded", "liquid_limit_remoulded", _VIRGIN, None, _LOADED, slope=0.007
    )
    _HISTORIES = [
        _clay(
            "the load takes the clay past its preconsolidation pressure",
            "crossing* over_consolidation_ratio",
            [(s.C_r, s.sigma_0, s.sigma_p), (s.C_c, s.sigma_p, s.sigma_f)],
            Free(s.OCR, 1.1, 2.5, 2),
            Free(s.sigma_ratio, 2.6, 8, 5),
        ),
        _clay(
            "the stress stays below the preconsolidation pressure",
            "recompression* swelling*",
            _RELOADING,
            Free(s.OCR, 3, 10, 4),
            Free(s.sigma_ratio, 0.2, 2.9, 2),
        ),
        _clay(
            "the clay is under-consolidated",
            "under_consolidated under_consolidated_settlement",
            [(s.C_c, s.sigma_p, s.sigma_f)],
            _UNDER,
            _LOADED,
        ),
        _clay(
            "the clay is under-consolidated, and is unloaded",
            "under_consolidated_swelling",
            [(s.C_r, s.sigma_p, s.sigma_f)],
            _UNDER,
            _UNLOADED,
        ),
    ]


def _for_formula(used: Collection[str]) -> Cases:
    """As in solving, a clay is normally consolidated unless its history is named."""
    if bases_of(used) & {s.sigma_p.name, s.OCR.name, s.C_r.name}:
        return _HISTORIES, [_NORMAL]
    return [_NORMAL], [_REMOULDED]


_top, _base = own("z_top"), own("z_base")
_H = [at(profile.H, layer) for layer in (1, 2, 3)]

with evaluate(False):
    _LINKS = [
        World(
            Sheet(s.SHEET, profile.SHEET),
            [
                *(Free(thickness, 1, 8, 4) for thickness in _H),
                Free(profile.sigma_v_eff, 20, 300, 100),
                define(_top, _H[0] + _H[1], "The clay lies under the other layers."),
                define(_base, _top + _H[2], "This is the depth of its base."),
                define(profile.z, (_top + _base) / 2, "Its middle stands for the whole layer."),
                define(s.sigma_0, profile.sigma_v_eff, "The load has not yet been placed."),
            ],
            proves="depth_of_mid_layer stress_before_loading",
        ),
        World(
            s.SHEET,
            [
                Free(e, 0.7, 2.5, 1.5),
                define(s.e_0, e, "The sample stands for the layer."),
                define(S, 1, "Water fills the voids."),
            ],
            proves="*_sample",
        ),
        World(
            s.SHEET,
            [
                step
                for layer, specimen in ((s.e_0, at(e, 1)), (s.e_f, at(e, 3)))
                for step in (
                    Free(specimen, 0.7, 2.5, 1.5),
                    define(layer, specimen, "Under the same stress, both have the same voids."),
                )
            ],
            proves="specimen_*_loading",
        ),
    ]

CHARTS = [Chart(s.SETTLEMENT, [_ANY_CURVE, *_HISTORIES, _REMOULDED, _NORMAL], _for_formula, _LINKS)]
