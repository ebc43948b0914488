"""Expected values are worked out apart from the solver, in closed form or with numpy."""

import math

import numpy as np
import pint
import pytest

import soilgen
from soilgen.errors import Impossible, Inconsistent, Underdetermined, UnknownName


def solve(model, given, find="", options=""):
    def pairs(text):
        return dict(pair.split("=") for pair in text.split())

    return soilgen.solve(model, pairs(given), find.split(), pairs(options))


def refusal(kind, *question):
    with pytest.raises(kind) as raised:
        solve(*question)
    return raised.value


@pytest.mark.parametrize(
    ("model", "given", "options", "name", "expected"),
    [
        ("phase", "M_tin=20g M_tin_wet=80g M_tin_dry=70g", "", "w", "20 %"),
        (
            "phase",
            "M_jar_before=7590g M_jar_after=4780g M_cone=545g rho_sand=1570kg/m3",
            "",
            "V",
            "1442.7 cm^3",
        ),
        ("phase", "rho=2g/cc g=10m/s2", "", "gamma", "20 kN/m^3"),
        ("phase", "gamma_sat=20kN/m3 gamma_sub=10kN/m3", "", "gamma_w", "10 kN/m^3"),
        ("phase", "w=0 gamma=16kN/m3 Gs=2.65", "", "e", "0.62478"),
        ("compaction", "Gs=2.7 w=15% S=90%", "", "rho_d", "1.86207 g/cm^3"),
        ("compaction", "Gs=2.7 w=15% n_a=10%", "", "rho_d", "1.72954 g/cm^3"),
        ("compaction", "", "proctor=standard", "E", "594.29 kJ/m^3"),
        ("compaction", "D=100mm L=127.3mm", "proctor=standard", "E", "561.11 kJ/m^3"),
        ("earthwork", "Gs[1]=2.7 e[1]=0.8 gamma_d[2]=17.658kN/m3", "", "volume_loss", "16.667 %"),
        ("stress", "sigma_x=100kPa sigma_y=50kPa tau_xy=0", "", "theta_p", "90 deg"),
        ("stress", "theta=80 theta_p=-40", "", "alpha", "-60 deg"),
        ("stress", "sigma_1=300kPa sigma_3=100kPa c=0 phi=30", "", "FS", "1"),
        (
            "direct_shear",
            "sigma_n[1]=100kPa tau_f[1]=70kPa sigma_n[2]=200kPa tau_f[2]=120kPa",
            "",
            "c",
            "20 kPa",
        ),
        ("triaxial", "phi=0 sigma_d=80kPa", "", "c", "40 kPa"),
        ("triaxial", "theta_f=45 sigma_d=80kPa", "", "c", "40 kPa"),
        ("triaxial", "phi=15 phi_eff=30", "", "theta_f", "60 deg"),
        ("triaxial", "c=0 sigma_3=100kPa sigma_d=200kPa u=20kPa", "", "theta_axis", "30 deg"),
        ("triaxial", "u=150kPa u_0=100kPa sigma_d=100kPa", "", "A_f", "0.5"),
        ("triaxial", "phi[1]=30 phi[2]=20", "", "theta_f[2]", "55 deg"),
        ("triaxial", "D=40mm L=80mm delta_L=8mm delta_V=2cm3", "", "area", "1368.5 mm^2"),
        ("vane", "T=40Nm H=12cm c_u=30kPa", "", "D", "76.386 mm"),
        ("vane", "T=6Nm D=5cm H=10cm", "ends=bottom", "c_u", "14.104 kPa"),
        ("profile", "H=5m gamma_sat=20kN/m3 z_w=0 z=4m", "", "sigma_v_eff", "40.76 kPa"),
        ("profile", "H=5m gamma_sat=20kN/m3 z_w=-3m z=4m", "", "sigma_v", "109.43 kPa"),
        (
            "profile",
            "H[1]=2m gamma[1]=17kN/m3 gamma_sat[2]=20kN/m3 z_w=2m z=5m q=10kPa",
            "",
            "sigma_v_eff",
            "74.57 kPa",
        ),
        (
            "profile",
            "H[1]=2m gamma[1]=17kN/m3 gamma[2]=18kN/m3 z_w=9m z=2m",
            "",
            "sigma_v_eff",
            "34 kPa",
        ),
        (
            "profile",
            "H[1]=3m H[2]=4m gamma=18kN/m3 gamma_sat=20kN/m3 z_w=2m sigma_v_eff=80kPa",
            "",
            "z",
            "6.3180 m",
        ),
        (
            "settlement",
            "H=1m e_0=1 C_c=0.3 sigma_p=50kPa sigma_0=100kPa sigma_f=200kPa",
            "",
            "s_c",
            "90.309 mm",
        ),
        (
            "settlement",
            "H=1m e_0=1 C_c=0.3 sigma_p=100kPa sigma_0=100kPa sigma_f=200kPa",
            "",
            "s_c",
            "45.154 mm",
        ),
        (
            "settlement",
            "H=1m e_0=1 C_r=0.05 sigma_0=100kPa delta_sigma=-50kPa",
            "",
            "s_c",
            "-7.5257 mm",
        ),
        (
            "settlement",
            "H=1m e_0=1 C_c=0.3 C_r=0.03 sigma_0=100kPa sigma_f=300kPa s_c=30.929mm",
            "",
            "sigma_p",
            "200 kPa",
        ),
        (
            "settlement",
            "H=1m e_0=1 C_c=0.3 C_r=0.03 sigma_0=100kPa OCR=2 s_c=30.929mm",
            "",
            "delta_sigma",
            "200 kPa",
        ),
        ("settlement", "H=4m e_0=0.9 C_c=0.3 sigma_0=100kPa delta_sigma=0", "", "s_c", "0 m"),
        ("settlement", "H=4m m_v=1m2/MN delta_sigma=0", "", "s_c", "0 m"),
        ("settlement", "C_c=0.3 C_r=0 OCR=2 sigma_ratio=20", "", "delta_e", "0.3"),
        (
            "profile",
            "H[1]=4m gamma[1]=16kN/m3 w[2]=40% Gs[2]=2.7 z_w=4m z=7m",
            "",
            "sigma_v_eff",
            "88.053 kPa",
        ),
        ("profile", "gamma=19kN/m3 z_w=0 z=7m", "", "sigma_v_eff", "64.33 kPa"),
        ("phase", "w=25% Gs=2.7 S=100% gamma_d=15.8kN/m3 gamma=19.8kN/m3", "", "n_a", "0 %"),
        (
            "consolidation",
            "t[1]=2yr U=50%",
            "drainage[1]=double drainage[2]=single",
            "t[2]",
            "8 year",
        ),
        ("settlement", "w_L=50%", "sample=remoulded", "C_c", "0.28"),
        ("settlement", "w_L=50% C_c=0.2 sigma_ratio=10", "", "delta_e", "0.2"),
        ("settlement", "w_L=50% delta_e=0.2 sigma_ratio=10", "", "C_c", "0.2"),
        ("consolidation", "U=90%", "time_factor=approximate", "T_v", "0.848"),
        ("consolidation", "U=60%", "time_factor=approximate", "T_v", "0.28274"),
        ("consolidation", "T_v=0.284", "time_factor=approximate", "U", "60 %"),
        ("consolidation", "U=50% t[1]=20min H[1]=20mm H[2]=3m", "", "t[2]", "312.5 day"),
        ("consolidation", "T_v=1e-6", "", "U", "0.112838 %"),
        ("consolidation", "t=0 c_v=1m2/yr H_dr=1m", "", "U", "0 %"),
        ("consolidation", "T_v=50", "", "U", "100 %"),
    ],
)
def test_finds(model, given, options, name, expected):
    number, _, unit = expected.partition(" ")
    solution = solve(model, given, name, options)
    assert solution[name].m_as(unit) == pytest.approx(float(number), rel=1e-4)
    assert solution.alternatives == ()


@pytest.mark.parametrize("drainage", ["single", "double"])
@pytest.mark.parametrize("T_v", [0.004, 0.006, 0.2])
@pytest.mark.parametrize(
    ("initial", "top", "base"),
    [("triangular", 0, 90), ("inverted_triangular", 60, 0), ("trapezoidal", 60, 90)],
)
def test_sloping_initial_pressures_agree_with_finite_differences(drainage, T_v, initial, top, base):
    cells, path = 200, {"single": 1, "double": 0.5}[drainage]
    depth = (np.arange(cells) + 0.5) / cells
    second = np.eye(cells, k=1) + np.eye(cells, k=-1) - 2 * np.eye(cells)
    second[0, 0], second[-1, -1] = -3, -1 if drainage == "single" else -3
    rates, modes = np.linalg.eigh(second * cells**2)
    start = top + (base - top) * depth
    left = modes @ (np.exp(rates * T_v * path**2) * (modes.T @ start))
    ends = " ".join(f"{name}={u}kPa" for name, u in (("u_top", top), ("u_base", base)) if u)
    for z in (0.1, 0.95):
        found = solve(
            "consolidation",
            f"H=1m z={z}m T_v={T_v} {ends}",
            "U u_z",
            f"initial={initial} drainage={drainage}",
        )
        assert found["U"].m_as("") == pytest.approx(1 - left.sum() / start.sum(), abs=2e-4)
        assert found["u_z"].m_as("kPa") == pytest.approx(np.interp(z, depth, left), abs=0.08)


class TestLeastSquares:
    CELL, DEVIATOR = np.array([100, 200, 300, 400]), np.array([210, 395, 560, 770])
    p, q = CELL + DEVIATOR / 2, DEVIATOR / 2
    given = " ".join(
        f"sigma_3[{i}]={s}kPa sigma_d[{i}]={d}kPa"
        for i, (s, d) in enumerate(zip(CELL, DEVIATOR, strict=True), 1)
    )

    def test_fits_q_on_p(self):
        slope, intercept = np.polyfit(self.p, self.q, 1)
        found = solve("triaxial", self.given, "c phi")
        assert math.sin(found["phi"].m_as("rad")) == pytest.approx(slope)
        assert found["c"].m_as("kPa") == pytest.approx(intercept / math.sqrt(1 - slope**2))

    @pytest.mark.parametrize("c", [0, 15])
    def test_keeps_a_given_cohesion(self, c):
        angles = np.radians(np.linspace(20, 35, 150_001))[:, None]
        squares = ((self.q - c * np.cos(angles) - self.p * np.sin(angles)) ** 2).sum(axis=1)
        found = solve("triaxial", f"{self.given} c={c}kPa", "phi")["phi"].m_as("rad")
        assert found == pytest.approx(angles[squares.argmin(), 0], abs=1e-5)

    def test_a_further_specimen_follows_the_fit(self):
        found = solve("triaxial", f"{self.given} c=0 sigma_3[5]=50kPa", "sigma_1[5]")
        slope = self.p @ self.q / (self.p @ self.p)
        assert found["sigma_1[5]"].m_as("kPa") == pytest.approx(50 * (1 + slope) / (1 - slope))

    def test_a_slightly_negative_cohesion_is_a_warning(self):
        tests = (
            "sigma_n[1]=100kPa tau_f[1]=57kPa sigma_n[2]=200kPa tau_f[2]=118kPa "
            "sigma_n[3]=300kPa tau_f[3]=179kPa"
        )
        found = solve("direct_shear", tests, "c")
        assert found["c"].m_as("kPa") == pytest.approx(-4)
        assert "Scatter" in found.warnings[0]


def test_reports_every_valid_root():
    found = solve("stress", "sigma_1=200kPa sigma_3=80kPa tau_n=30kPa", "alpha")
    assert [s["alpha"].m_as("deg") for s in (found, *found.alternatives)] == pytest.approx([15, 75])
    assert type(found.alternatives[0]) is type(found)


def test_reports_both_depths_on_an_isochrone():
    found = solve("consolidation", "H=4m T_v=0.2 U_z=40%", "z", "drainage=double")
    assert found["z"].m_as("m") + found.alternatives[0]["z"].m_as("m") == pytest.approx(4)


class TestRefusals:
    def test_too_few_names_givens_that_do(self):
        would_do = refusal(Underdetermined, "phase", "w=17% Gs=2.7", "e").details["would_do"]
        assert {("S",), ("gamma",), ("rho_d",)} <= set(map(tuple, would_do))
        assert ["M"] not in would_do

    def test_too_few_names_the_usual_set(self):
        error = refusal(Underdetermined, "settlement", "H=4m e_0=1", "s_c")
        assert ["sigma_0", "delta_sigma", "C_c"] in error.details["would_do"]

    def test_drainage_has_no_default(self):
        assert "option drainage" in str(
            refusal(Underdetermined, "consolidation", "H=4m c_v=2m2/yr t=1yr", "U")
        )

    def test_a_case_that_cannot_be_confirmed_is_not_assumed(self):
        refusal(Underdetermined, "settlement", "sigma_p=100kPa sigma_f=200kPa C_c=0.3", "delta_e")

    def test_two_readings_on_the_early_parabola_fix_no_final_settlement(self):
        refusal(
            Underdetermined, "consolidation", "s_t[1]=50mm t[1]=1yr s_t[2]=100mm t[2]=4yr", "s_c"
        )

    def test_names_the_smallest_conflict_and_its_size(self):
        error = refusal(Inconsistent, "phase", "gamma_d=18kN/m3 Gs=2.7 w=10% e=0.50 n=0.32")
        assert error.details["givens"] == ["e", "n"]
        assert error.details["relative_difference"] == pytest.approx(0.04)

    @pytest.mark.parametrize(("n", "agrees"), [("0.377", True), ("0.378", False)])
    def test_redundant_givens_must_agree_within_their_digits(self, n, agrees):
        if agrees:  # e up to 0.605 is n up to 0.37695; each is then used as given
            assert solve("phase", f"e=0.60 n={n} V=1m3", "V_v")["V_v"].m_as("m^3") == pytest.approx(
                0.377
            )
        else:
            refusal(Inconsistent, "phase", f"e=0.60 n={n}")

    @pytest.mark.parametrize(
        ("model", "given"),
        [
            ("phase", "w=0 S=100%"),
            ("earthwork", "Gs[1]=2.60 Gs[2]=2.70"),
            ("triaxial", "c=0 phi=30.0 sigma_3=100kPa sigma_1=400kPa"),
        ],
    )
    def test_conflicts_with_special_values(self, model, given):
        assert len(refusal(Inconsistent, model, given).details["givens"]) == len(given.split())

    @pytest.mark.parametrize(
        ("model", "given", "limit"),
        [
            ("phase", "w=30% Gs=2.7 e=0.5", "at most 100 %"),
            ("phase", "w=25% Gs=2.7 e=0.6", "at most 100 %"),
            ("phase", "gamma_d=28kN/m3 Gs=2.7", "more than 0"),
            ("phase", "e=-0.2", "more than 0"),
            ("stress", "sigma_x=1e25kPa", "millions of times"),
            ("phase", "e_max=0.4 e_min=0.9", "densest"),
            ("phase", "gamma=21kN/m3 gamma_sat=19kN/m3", "at least 0"),
            ("stress", "sigma_1=50kPa sigma_3=100kPa", "at least 0"),
            ("stress", "sigma_1=100kPa sigma_3=50kPa tau_n=40kPa", "No possible"),
            ("consolidation", "U=100%", "less than 100 %"),
            ("consolidation", "H=4.00m H_dr=3.00m", "No drainage"),
            ("skempton", "delta_sigma_3=100kPa delta_u_1=130kPa", "at most 1"),
            ("profile", "H=3m z=5m", "within the layers"),
            (
                "triaxial",
                "sigma_3[1]=100kPa sigma_d[1]=50kPa sigma_3[2]=200kPa sigma_d[2]=400kPa",
                "at least 0",
            ),
        ],
    )
    def test_an_impossible_soil_names_the_limit(self, model, given, limit):
        assert limit in str(refusal(Impossible, model, given))

    def test_what_does_not_exist_is_left_out_or_refused(self):
        assert "beta_max" not in solve("stress", "sigma_1=100kPa sigma_3=-20kPa")
        assert "tension" in str(
            refusal(Impossible, "stress", "sigma_1=100kPa sigma_3=-20kPa", "beta_max")
        )
        refusal(Underdetermined, "stress", "sigma_x=50kPa sigma_y=50kPa tau_xy=0", "theta_p")

    @pytest.mark.parametrize(
        ("question", "meant"),
        [
            (("triaxal", ""), "triaxial"),
            (("phase", "gama=18kN/m3"), "gamma"),
            (("phase", "e=1", "porosty"), "n"),
            (("vane", "", "", "end=both"), "ends"),
            (("consolidation", "", "", "drainage=doble"), "double"),
        ],
    )
    def test_a_misspelt_name_gets_a_suggestion(self, question, meant):
        assert refusal(UnknownName, *question).details["suggestions"][0] == meant


@pytest.mark.parametrize(
    ("model", "given", "find", "says"),
    [
        ("phase", "w=45% Gs=2.68 e=1.2", "S", "rounding"),
        ("phase", "Gs=2.05 e=1", "n", "Gs = 2.05 is unusual"),
        ("compaction", "gamma_d=18kN/m3 gamma_d_max=17kN/m3", "RC", "unusual"),
        ("vane", "T=1Nm T_rem=2Nm", "S_t", "unusual"),
        ("phase", "w=17 S=1 Gs=2.7", "e", "taken as 17 %"),
    ],
)
def test_warns(model, given, find, says):
    assert says in " ".join(solve(model, given, find).warnings)


class TestWorking:
    def test_takes_the_customary_route_in_the_problems_units(self):
        found = solve(
            "triaxial",
            "sigma_3[1]=2kg/cm2 sigma_d[1]=7.7kg/cm2 sigma_3[2]=5kg/cm2 sigma_d[2]=13.7kg/cm2",
            "c phi",
        )
        assert [step.quantity for step in found.steps] == [
            "sigma_1[1]",
            "sigma_1[2]",
            "N_phi",
            "c",
            "phi",
        ]
        assert found.steps[2].substitution == "9/3"  # (18.7 − 9.7)/(5 − 2)
        assert found.steps[3].result == "1.068 kgf/cm²"
        assert found.as_json()["values"]["c"]["value"] == pytest.approx(104.7, abs=0.05)

    def test_shows_a_default_only_if_it_is_used(self):
        assert [
            (s.quantity, s.method) for s in solve("phase", "Gs=2.7 e=0.5", "gamma_d").steps
        ] == [("gamma_w", "assumed"), ("gamma_d", "formula")]
        assert [s.quantity for s in solve("phase", "Gs=2.7 e=0.5", "n").steps] == ["n"]

    def test_a_default_that_is_asked_for_says_that_it_is_assumed(self):
        assert [step.method for step in solve("phase", "", "gamma_w").steps] == ["assumed"]

    def test_a_numeric_step_says_so(self):
        (step,) = solve("consolidation", "U=50%", "T_v").steps
        assert step.method == "numeric"
        assert "numerically" in step.reason

    def test_unknowns_that_cancel_leave_a_formula(self):
        found = solve("consolidation", "T_v[1]=0.2 t[1]=10day T_v[2]=0.6", "t[2]")
        assert [step.formula for step in found.steps] == ["t[2] = t[1]·T_v[2]/T_v[1]"]

    def test_a_root_that_squaring_added_is_not_mentioned(self):
        steps = solve("triaxial", "sigma_3=100kPa sigma_d=300kPa c=20kPa", "N_phi").steps
        assert "roots" not in steps[-1].reason

    def test_a_line_never_mixes_scales(self):
        step = solve("compaction", "", "E", "proctor=standard").steps[-1]
        assert step.conversions == ("h = 305 mm = 0.305 m", "V = 944 cm³ = 9.44 × 10⁻⁴ m³")

    def test_draws_conclusions(self):
        assert "tension" in solve("stress", "sigma_1=300kPa sigma_3=-50kPa c=10kPa phi=30").notes[0]
        assert "dense" in solve("phase", "e=0.5 e_max=0.9 e_min=0.4", "D_r").notes[0]
        assert "fails" in solve("stress", "sigma_1=400kPa sigma_3=100kPa c=0 phi=30", "FS").notes[0]

    def test_renders_in_jupyter(self):
        assert r"\frac{e}{1 + e}" in solve("phase", "e=0.5", "n").steps._repr_markdown_()


def test_takes_aliases_and_pint_quantities_and_returns_quantities():
    found = soilgen.solve(
        "Triaxial",
        {"σ3": pint.Quantity(100, "kPa"), "phi'": 30, "c′": 0, "pore pressure": "40 kPa"},
        ["Deviator stress:psi"],
    )
    assert found["sigma_d"].units == pint.Unit("psi")
    assert (found["σd"] - pint.Quantity(120, "kPa")).m_as("kPa") == pytest.approx(0, abs=1e-9)
    with pytest.raises(KeyError, match="do not determine"):
        found["D"]


def test_a_deep_profile_with_no_depth_is_told_what_it_lacks():
    thicknesses = {f"H[{layer}]": "2 m" for layer in range(1, 9)}
    with pytest.raises(soilgen.SoilgenError, match="do not determine sigma_v_eff") as refusal:
        soilgen.solve("profile", thicknesses, ["sigma_v_eff"])
    assert any({"z", "z_w"} <= set(names) for names in refusal.value.details["would_do"])
