"""Strength envelopes through several specimens, in the shear box or the triaxial cell."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from soilgen.errors import Impossible, Inconsistent, Underdetermined
from soilgen.formulas.arithmetic import mismatch
from soilgen.formulas.tree import names
from soilgen.laboratory.bench import Bench
from soilgen.laboratory.declarations import LabTest, with_quantities
from soilgen.laboratory.readings import Readings
from soilgen.models.declarations import Model
from soilgen.models.names import MOST_STATES, indexed, split_index
from soilgen.models.quantities import Sheet
from soilgen.solver.answers import Answer, answers_to
from soilgen.solver.display import Display
from soilgen.solver.question import Question
from soilgen.topics.strength.relations import specimen
from soilgen.topics.strength.relations.direct_shear import DIRECT_SHEAR
from soilgen.topics.strength.relations.triaxial import TRIAXIAL
from soilgen.topics.stress.relations import mohr_coulomb
from soilgen.values.reading import Value
from soilgen.values.units import size

_SHEET = Sheet(specimen.SHEET)
_RESIDUALS = {"total": "residual", "effective": "residual_eff"}
for _envelope, _name in _RESIDUALS.items():
    _SHEET.like(
        mohr_coulomb.u,
        _name,
        "r" + "′" * (_name != "residual"),
        f"residual from the {_envelope} envelope",
    )
_SHEET.like(mohr_coulomb.u, "delta_u", "Δu", "rise in pore pressure in shear")
_PARAMETERS = {"total": ("c", "phi"), "effective": ("c_eff", "phi_eff")}
_NORMAL = {"triaxial": "sigma_3", "direct_shear": "sigma_n"}
_OUTLYING = 0.1
_AT_FAILURE = (
    {"sigma_3", "sigma_3_eff", "sigma_n", "sigma_n_eff", "N"},
    {"sigma_1", "sigma_1_eff"},
    {"sigma_d", "P", "tau_max", "tau_f", "F"},
)


def _reduce(bench: Bench, model: Model, on_envelope: str) -> None:
    count = len(bench.readings)
    bench.need(count <= MOST_STATES, f"at most {MOST_STATES} specimens, one to a row")
    # The solver would take minutes to find this out for many specimens.
    stresses = sum(not group.isdisjoint(bench.columns) for group in _AT_FAILURE)
    is_level = any(bench.values.get(angle) == 0 for _, angle in _PARAMETERS.values())
    bench.need(stresses + is_level >= 2, bench.test.needs)
    given = dict(bench.given) | {
        indexed(name, row): value
        for name, cells in _specimens(bench.readings, bench.notes).items()
        for row, value in enumerate(cells, 1)
    }
    try:
        answer = _fitted(Question(model, given, {}, bench.options))
    except Impossible as refusal:
        total, name = _NORMAL[model.name], refusal.details.get("quantity")
        if name not in _PARAMETERS["total"] or not {"u", total} <= bench.columns.keys():
            raise
        bench.warnings.append(
            "No total envelope fits these specimens, as is usual with a back pressure, so only "
            "the effective one is given."
        )
        given = _in_effective_stress(bench, model, total, given)
        answer = _fitted(Question(model, given, {}, bench.options))
    bench.drawing = answer
    bench.display = Display(bench.test.model, given, bench.display.wanted)
    bench.add(answer.derivation, answer.values)
    state = answer.state
    bench.values |= state
    bench.results += [name for name in answer.reported if name not in bench.given]
    bench.warnings += answer.warnings
    for envelope, parameters in _PARAMETERS.items():
        if not set(parameters) <= state.keys() and (idle := bench.given.keys() & set(parameters)):
            bench.warnings.append(
                f"{idle.pop()} is not used: the table gives no {envelope} envelope."
            )
        if not set(parameters) <= state.keys():
            continue
        sides = next(r.sides for r in model.relations if r.name == f"{on_envelope}_{envelope}")
        variable = answer.setting.system.layout.variable
        with suppress(KeyError):
            rows = {
                n: np.array([state[variable(n, s + 1)] for s in range(count)])
                for n in names(*sides)
            }
            bench.columns |= {n: rows[n] for n in rows if n not in (*parameters, *bench.columns)}
            residuals = bench.columns[_RESIDUALS[envelope]] = mismatch(*sides, rows)
            for row in map(int, np.flatnonzero(abs(residuals) > _OUTLYING * rows[str(sides[0])])):
                bench.warnings.append(
                    f"The specimen on {bench.readings.place(row)} lies more than "
                    f"{_OUTLYING:.0%} from the {envelope} envelope. Check it, or test another."
                )


def _specimens(readings: Readings, notes: list[str]) -> dict[str, list[Value]]:
    """Each column's cells, with any back pressure taken off the cell and pore pressures."""
    cells = {
        name: [column.value(row) for row in range(len(readings))]
        for name, column in readings.columns.items()
    }
    if "delta_u" in cells and "sigma_3" not in cells and "sigma_3_eff" in cells:
        cells["sigma_3"] = cells.pop("sigma_3_eff")  # it is that at the start of shear
        cells.pop("u_0", None)
    if back := cells.pop("u_0", None):
        notes.append("The back pressure is taken off the cell pressure and the pore pressure.")
        cells.setdefault("u", back)  # with no other pore pressure, the test was drained
        for name in cells.keys() & {"sigma_3", "sigma_1", "u"}:
            cells[name] = [
                replace(value, number=round((value.si - own.si) / size(value.unit), 9))
                for value, own in zip(cells[name], back, strict=True)
            ]
    if "delta_u" in cells:
        cells["u"] = cells.pop("delta_u")
    return cells


def _in_effective_stress(
    bench: Bench, model: Model, total: str, given: dict[str, Value]
) -> dict[str, Value]:
    dropped, unit = (total, "u", "u_0", "sigma_1", "N"), bench.readings.columns[total].unit
    kept = {name: value for name, value in given.items() if split_index(name)[0] not in dropped}
    for name in (name for name in (total, "sigma_1") if name in bench.columns):
        bench.derive_column(model, f"{name}_eff", [name, "u"])
        for row, si in enumerate(bench.columns[f"{name}_eff"], 1):
            kept[indexed(f"{name}_eff", row)] = Value(float(si) / size(unit), unit)
    return kept


def _fitted(question: Question) -> Answer:
    """Both envelopes, or else the one that the table determines."""
    shortfall = None
    for wanted in ("c phi c_eff phi_eff", "c phi", "c_eff phi_eff"):
        try:
            return answers_to(replace(question, asked=dict.fromkeys(wanted.split())))[0]
        except Underdetermined as refusal:
            shortfall = refusal if wanted == "c phi" else shortfall
        except Inconsistent as conflict:
            conflict.args = (
                f"{conflict} A best line is drawn only through three specimens or more.",
            )
            raise
        except Impossible as refusal:
            if split_index(refusal.details.get("quantity", ""))[0] in ("c", "c_eff", "phi"):
                name = refusal.details["quantity"]
                refusal.args = (f"{refusal} To hold the envelope there, give {name}=0.",)
            raise
    raise Underdetermined(
        "The table does not fix an envelope. It needs the stresses at failure of two specimens or "
        "more; or of one, with c=0 given. Forces need the size of the specimen."
    ) from shortfall


def _model(model: Model) -> Model:
    return with_quantities(
        model, {name: _SHEET.quantities[name] for name in (*_RESIDUALS.values(), "delta_u")}
    )


_PORE = (r"^(delta)?u[fw]?$|pore", "u")
SHEAR_BOX = LabTest(
    "direct_shear",
    "Shear box tests: total and effective envelopes",
    _model(DIRECT_SHEAR),
    [
        (r"residual|ultimate|displacement", ""),
        _PORE,
        (r"^sigma[nv]?f?eff$|effective", "sigma_n_eff"),
        (r"^n$|(normal|vertical)(load|force)", "N sigma_n"),
        (r"^sigma[nv]?f?$|normal|vertical", "sigma_n N"),
        (r"^[fts]$|(shear|horizontal).*(load|force)", "F tau_f"),
        (r"^tau|shear|strength", "tau_f F"),
    ],
    "sigma_n and tau_f, or N and F, with a row for each specimen",
    "area side D c phi c_eff phi_eff",
    partial(_reduce, model=DIRECT_SHEAR, on_envelope="coulomb"),
    place=40,
    specimens=_specimens,
    measured="area side D",
)
TRIAXIAL_CELL = LabTest(
    "triaxial",
    "Triaxial tests: total and effective envelopes",
    _model(TRIAXIAL),
    [
        (r"^u[0b]$|backpressure|initialpore", "u_0"),
        (r"^deltau|(?=.*pore).*(excess|change|rise|induced)", "delta_u"),
        _PORE,
        (r"sigma1f?sigma3f?2|^taumax$|radius", "tau_max"),
        (
            r"^sigmad|^q$|deviator|sigma1f?sigma3|^deltasigma|stressdifference|additional",
            "sigma_d P",
        ),
        (r"^sigma[3c]f?eff$|effective(cell|confining|minor|consol)", "sigma_3_eff"),
        (r"^sigma1f?eff$|effective(major|axial|vertical)", "sigma_1_eff"),
        (r"^sigma[3c]|cell|confining|chamber|minor|lateral|allround|consolidation", "sigma_3"),
        (r"^sigma1|major|(axial|vertical)stress", "sigma_1"),
        (r"^p$|load|force", "P"),
        (r"^deltav$|volume", "delta_V"),
        (r"strain|^epsilon", "strain"),
        (r"^deltal$|shortening|deformation|compression|changeinlength", "delta_L"),
        (r"^d$|diameter", "D"),
        (r"^l$|length|height", "L"),
    ],
    "sigma_3, with sigma_d, sigma_1 or P, and u if it was measured, with a row for each specimen",
    "D L area_0 u_0 c phi c_eff phi_eff",
    partial(_reduce, model=TRIAXIAL, on_envelope="tangent_radius"),
    place=50,
    specimens=_specimens,
    measured="D L",
)
TESTS = [SHEAR_BOX, TRIAXIAL_CELL]
