import math
import random

import numpy as np
import pytest
from places import SHARED
from synthetic_tests import SCHEDULES, compaction, degree, load_step

import soilgen

TABLES = SHARED / "cases/tables"
published = pytest.mark.skipif(not TABLES.is_dir(), reason="the published tables are not here")
COURSE_NOTES = [
    (0, 20.0),
    (50, 19.65),
    (100, 19.52),
    (200, 19.35),
    (400, 19.15),
    (800, 18.95),
    (0, 19.25),
]
CURVE = [(10, 1.70), (12, 1.79), (14, 1.84), (16, 1.85), (18, 1.82), (20, 1.75)]


@pytest.fixture
def lab(sheet):
    def run(test, headings, rows, given=None, find=None, **options):
        return soilgen.lab(test, sheet([headings.split(","), *rows], "t.csv"), given, find, options)

    return run


def flags(solution):
    return " ".join(solution.warnings)


class TestPublished:
    @pytest.mark.parametrize("given", [{"w": "25 %"}, {"M_s": "135.6 g", "D": "75 mm"}])
    def test_course_notes(self, lab, given):
        stresses = {"Gs": 2.65, "sigma_0": "250 kPa", "sigma_f": "350 kPa"}
        solution = lab(
            "oedometer", "Pressure (kN/m2),Thickness (mm)", COURSE_NOTES, given | stresses
        )
        voids = [solution[f"e[{row}]"].m for row in range(1, 8)]
        assert voids == pytest.approx([0.727, 0.697, 0.685, 0.671, 0.653, 0.636, 0.662], abs=0.0012)
        assert 5.0e-5 <= solution["m_v"].m_as("m^2/kN") <= 5.2e-5

    @published
    def test_loops(self):
        solution = soilgen.lab("oedometer", TABLES / "oedometer-pysigmap.csv")
        assert 0.228 <= round(solution["C_c"].m, 3) <= 0.238
        assert 0.049 <= solution["C_r"].m <= 0.054
        assert 499 <= solution["sigma_p"].m_as("kPa") <= 926
        picked = soilgen.lab(
            "oedometer", TABLES / "oedometer-pysigmap.csv", {"sigma_knee": "200 kPa"}
        )
        assert picked["sigma_p"].m_as("kPa") == pytest.approx(499, rel=0.2)

    @published
    def test_proctor(self):
        solution = soilgen.lab("proctor", TABLES / "proctor-davidson.csv")
        assert solution["rho_d_max"].m_as("g/cm^3") == pytest.approx(1.61, rel=0.01)
        assert solution["w_opt"].m_as("%") == pytest.approx(18.1, abs=1)

    @published
    @pytest.mark.parametrize(
        ("name", "path", "method", "c_v", "unit"),
        [
            ("groundhog", "9 mm", "root_time", 6.45, "m^2/year"),
            ("groundhog", "9 mm", "log_time", 4.85, "m^2/year"),
            ("nitk", "0.983 cm", "log_time", 2.07e-3, "cm^2/s"),
        ],
    )
    def test_time(self, name, path, method, c_v, unit):
        solution = soilgen.lab(
            "time", TABLES / f"time-{name}.csv", {"H_dr": path}, options={"method": method}
        )
        assert solution["c_v"].m_as(unit) == pytest.approx(c_v, rel=0.1)


@pytest.mark.parametrize("method", ["root_time", "log_time"])
@pytest.mark.parametrize("schedule", SCHEDULES)
def test_c_v_comes_back_through_scatter(lab, schedule, method):
    chance = random.Random(schedule)
    for c_v, rows in (load_step(chance, schedule) for _ in range(20)):
        solution = lab(
            "time", "t (min),dial (mm)", rows, {"H": "20 mm"}, method=method, drainage="double"
        )
        assert solution["c_v"].m_as("m^2/year") == pytest.approx(c_v, rel=0.1)
        assert solution.warnings == ()


def test_w_opt_comes_back_through_scatter(lab):
    chance = random.Random(1)
    for optimum, rows in (compaction(chance) for _ in range(40)):
        assert lab("proctor", "w (%),rho_d (g/cm3)", rows)["w_opt"].m_as("%") == pytest.approx(
            optimum, abs=1
        )


class TestProctor:
    PARABOLA = tuple((w, 1.85 - 0.005 * (w - 15) ** 2) for w in (9, 11, 14, 17, 19, 21))

    def test_masses_and_the_range_that_passes(self, lab):
        rows = [(w, 4000 + 1000 * dry * (1 + w / 100)) for w, dry in self.PARABOLA]
        given = {"V": "1000 cm3", "M_empty": "4 kg", "Gs": 2.95, "RC": "95 %"}
        solution = lab("proctor", "w (%),Mass of mould and soil (g)", rows, given)
        reach = math.sqrt(0.05 * 1.85 / 0.005)
        found = [solution[name].m_as("%") for name in ("w_min", "w_opt", "w_max", "S_opt")]
        assert found == pytest.approx(
            [15 - reach, 15, 15 + reach, 15 * 2.95 / (2.95 / 1.85 - 1)], abs=0.05
        )
        assert solution["gamma_d_max"].m_as("kN/m^3") == pytest.approx(1.85 * 9.81, rel=1e-4)

    def test_a_picked_optimum(self, lab):
        solution = lab("proctor", "w (%),rho_d (g/cm3)", self.PARABOLA, {"w_opt": "16 %"})
        assert solution["rho_d_max"].m == pytest.approx(1.845, abs=1e-4)

    def test_beyond_zero_air_voids(self, lab):
        # At 18 %, a soil with Gs = 2.7 can be no denser than 1.817 g/cm³.
        solution = lab("proctor", "w (%),rho_d (g/cm3)", CURVE, {"Gs": 2.7})
        assert [("line 6" in w and "beyond zero air voids" in w) for w in solution.warnings] == [
            True
        ]

    def test_no_peak(self, lab):
        solution = lab("proctor", "w (%),rho_d (g/cm3)", CURVE[:4])
        assert "no peak" in flags(solution)
        assert "w_opt" not in solution
        with pytest.raises(soilgen.SoilgenError, match="wetter specimen"):
            lab("proctor", "w (%),rho_d (g/cm3)", CURVE[:4], find=["w_opt"])


class TestOedometer:
    # Two straight lines that meet at 200 kPa, and an unloading.
    ROWS = (
        *(
            (s, 1.0 - 0.04 * math.log10(s / 25) - 0.26 * max(0, math.log10(s / 200)))
            for s in 25 * 2.0 ** np.arange(8)
        ),
        (800, 0.6026 + 0.05 * math.log10(4)),
        (200, 0.6026 + 0.05 * math.log10(16)),
    )

    def test_indices_and_the_field_curve(self, lab):
        solution = lab(
            "oedometer", "sigma (kPa),e", self.ROWS, {"sigma_0": "100 kPa", "sigma_p": "200 kPa"}
        )
        at_past = 1.0 - 0.05 * math.log10(2)
        cycles = (1.0 - 0.04 * math.log10(8) - 0.42) / 0.3
        found = [solution[name].m for name in ("C_c", "C_r", "OCR", "C_c_field")]
        assert found == pytest.approx([0.3, 0.05, 2, (at_past - 0.42) / cycles], rel=2e-3)

    def test_casagrande_finds_a_sharp_knee(self, lab):
        assert lab("oedometer", "sigma (kPa),e", self.ROWS)["sigma_p"].m == pytest.approx(
            200, rel=0.15
        )

    def test_a_falling_dial(self, lab):
        rows = [(s, 5 - (20 - H)) for s, H in COURSE_NOTES]
        solution = lab("oedometer", "p (kPa),dial (mm)", rows, {"H_i": "20 mm", "e_i": 0.727})
        assert solution["e[6]"].m == pytest.approx(0.636, abs=1e-3)

    def test_flags(self, lab):
        assert "no knee" in flags(lab("oedometer", "sigma (kPa),e", self.ROWS[3:8]))
        assert "still steepening" in flags(lab("oedometer", "sigma (kPa),e", self.ROWS[:5]))


class TestTime:
    def rows(self, until):
        return [
            (t, round(degree(t / 20), 3) if t else 0)
            for t in (0, *SCHEDULES["squares"])
            if t <= until
        ]

    @pytest.mark.parametrize("method", ["root_time", "log_time"])
    def test_stopped_early(self, lab, method):
        solution = lab(
            "time", "t (min),dial (mm)", self.rows(12.25), {"H_dr": "10 mm"}, method=method
        )
        assert "stopped before primary consolidation ended" in flags(solution)
        assert "c_v" not in solution

    def test_a_picked_time_and_the_permeability(self, lab):
        given = {"H_dr": "10 mm", "t_90": "20 min", "m_v": "0.5 m2/MN"}
        solution = lab("time", "t (min),dial (mm)", self.rows(1440), given)
        c_v = 0.848 * 0.01**2 / 1200
        assert [solution["c_v"].m_as("m^2/s"), solution["k"].m_as("m/s")] == pytest.approx(
            [c_v, c_v * 0.5e-6 * 9810]
        )

    def test_drainage_is_not_assumed(self, lab):
        with pytest.raises(soilgen.SoilgenError, match="drainage"):
            lab("time", "t (min),dial (mm)", self.rows(1440), {"H": "20 mm"}, ["c_v"])


class TestStrength:
    def test_shear_box(self, lab):
        N, F = np.array([180, 360, 720, 1080]), np.array([150, 262, 440, 655])
        solution = lab(
            "direct_shear",
            "Normal load (N),Shear force (N)",
            zip(N, F, strict=True),
            {"side": "60 mm"},
        )
        slope, c = np.polyfit(N / 3.6, F / 3.6, 1)
        assert [solution["c"].m_as("kPa"), solution["phi"].m_as("rad")] == pytest.approx(
            [c, math.atan(slope)]
        )
        assert solution["residual[3]"].m_as("kPa") == pytest.approx(440 / 3.6 - c - slope * 200)

    @pytest.mark.parametrize("back", [0, 300])
    def test_triaxial(self, lab, back):
        cell, deviator, u = np.array([[100, 200, 300], [130, 238, 330], [48, 102, 160]])
        rows = zip(cell + back, deviator, u + back, strict=True)
        solution = lab(
            "triaxial", "Cell pressure (kPa),Deviator stress (kPa),Pore pressure (kPa)", rows
        )
        sine, intercept = np.polyfit(cell - u + deviator / 2, deviator / 2, 1)
        assert solution["phi_eff"].m_as("rad") == pytest.approx(math.asin(sine))
        assert solution["c_eff"].m_as("kPa") == pytest.approx(intercept / math.cos(math.asin(sine)))
        assert ("phi" in list(solution)) == (not back)

    def test_moduli_of_a_hyperbola(self, lab):
        rows = [
            (e, round(e / 100 / (1 / 20000 + e / 100 / 300), 2))
            for e in (0, 0.25, 0.5, 1, 1.25, 2, 4, 8, 15)
        ]
        solution = lab("stress_strain", "Strain (%),Deviator stress (kPa)", rows)
        half = rows[-1][1] / 2
        assert solution["E_i"].m_as("kPa") == pytest.approx(20000, rel=0.01)
        assert solution["E_50"].m_as("kPa") == pytest.approx(20000 * (1 - half / 300), rel=0.01)
        assert "no peak" in flags(solution)

    def test_loads_are_corrected_for_area(self, lab):
        rows = [(0, 0), (1, 120), (2, 190), (4, 230), (8, 200), (12, 205)]
        solution = lab("stress_strain", "delta_L (mm),P (N)", rows, {"D": "38 mm", "L": "76 mm"})
        assert solution["sigma_d_peak"].m_as("MPa") == pytest.approx(
            230 * (1 - 4 / 76) / (math.pi * 19**2)
        )
        assert solution["sigma_d_ult"].m_as("MPa") == pytest.approx(
            205 * (1 - 12 / 76) / (math.pi * 19**2)
        )

    def test_a_shear_box_curve(self, lab):
        rows = [(0, 0), (1, 200), (2, 288), (4, 220), (6, 216)]
        solution = lab(
            "stress_strain", "Displacement (mm),Shear force (N)", rows, {"side": "60 mm"}
        )
        assert [solution[name].m_as("kPa") for name in ("tau_peak", "tau_ult")] == pytest.approx(
            [80, 60]
        )


@pytest.mark.parametrize(
    ("optimum", "densest", "RC", "verdicts"),
    [
        ("15.4 %", "1.86 g/cm3", "94.6 %", ["rounding", "rounding", "rounding"]),
        ("18 %", "1.76 g/cm3", "100.0 %", ["error", "error", "carried"]),
    ],
)
def test_check_takes_a_table(tmp_path, sheet, optimum, densest, RC, verdicts):
    sheet([["w (%)", "rho_d (g/cm3)"], *TestProctor.PARABOLA], "t.csv")
    (tmp_path / "s.toml").write_text(
        f'model = "compaction"\ngiven = ["rho_d = 1.76 g/cm3"]\n'
        f'steps = ["w_opt = {optimum}", "rho_d_max = {densest}", "RC = {RC}"]\n'
        'table = { test = "proctor", file = "t.csv" }'
    )
    (report,) = soilgen.check(tmp_path / "s.toml", out=tmp_path)["solutions"]
    assert [step["verdict"] for step in report["steps"]] == verdicts


def test_a_back_pressure_is_taken_off(lab):
    """A sand with φ′ = 30° fails at σ₁′ = 3σ₃′."""
    rows = [(200 + cell, 200, 2 * cell) for cell in (50, 100, 200)]
    solution = lab(
        "triaxial", "Cell pressure (kPa),Back pressure (kPa),Deviator stress (kPa)", rows
    )
    assert solution["phi_eff"].m_as("deg") == pytest.approx(30)
    assert solution["c_eff"].m == pytest.approx(0, abs=1e-6)


def test_a_column_that_only_sounds_like_the_stress_is_passed_over(lab):
    rows = [(n, 100 * 2**n, 1 - 0.09 * n) for n in range(1, 6)]
    solution = lab("oedometer", "Load step,Pressure (kPa),Void ratio", rows, find=["C_c"])
    assert solution["C_c"].m == pytest.approx(0.09 / math.log10(2))
    assert "Load step" in flags(solution)
