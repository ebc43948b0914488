import json
import math
import re

import pint
import pytest
from pypdf import PdfReader

import soilgen

ONE = 'question = [{ problem = "core-cutter" }]'
OWN = """
model = "phase"
text = "A clay has {{ w }} of water and a specific gravity of {{ Gs }}. It is {{ S }} saturated."
part = [{ find = "e" }]
[given]
w = { from = "20 %", to = "40 %", step = "0.5 %" }
Gs = { from = 2.6, to = 2.8, step = 0.01 }
S = "100 %"
"""


def by_names(model, given, ask, more=""):
    return (
        f'[[question]]\nmodel = "{model}"\ngiven = {json.dumps(given.split())}\nask = '
        f"{json.dumps(ask.split())}\n{more}\n"
    )


def numbers(question, **units):
    """The givens as Pint reads them, in the units asked for."""
    pairs = {name: (text + " ").split(" ")[:2] for name, text in question["given"].items()}
    return [
        pint.Quantity(float(pairs[name][0]), pairs[name][1]).m_as(unit)
        for name, unit in units.items()
    ]


def assert_follows_from_the_paper(question):
    assert all(text.isascii() for text in question["given"].values())
    asked = [part["quantity"] for part in question["parts"]]
    solution = soilgen.solve(question["model"], question["given"], asked, question["options"])
    assert solution.warnings == ()
    for part in question["parts"]:
        assert solution[part["quantity"]].m_as(part["unit"]) == pytest.approx(
            part["value"], rel=1e-9
        )


def text_of(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


@pytest.fixture
def own_problem(tmp_path, set_exam):
    def write(text, **more):
        (tmp_path / "bank").mkdir(exist_ok=True)
        (tmp_path / "bank" / "mine.toml").write_text(text, encoding="utf-8")
        return set_exam('question = [{ problem = "mine" }]', bank=tmp_path / "bank", **more)

    return write


def test_the_key_is_what_the_textbook_formulas_give(set_exam):
    spec = 'question = [{ problem = "core-cutter" }, { problem = "overconsolidated-clay" }]'
    for paper in set_exam(spec, students=20)["papers"]:
        cutter, clay = paper["questions"]
        D, L, empty, full, w, Gs = numbers(
            cutter, D="cm", L="cm", M_empty="g", M_full="g", w="", Gs=""
        )
        rho = (full - empty) / (math.pi * D * D * L / 4)
        e = Gs * (1 + w) / rho - 1
        assert [part["value"] for part in cutter["parts"]] == pytest.approx(
            [rho, rho / (1 + w), e, 100 * w * Gs / e]
        )
        assert 0 < w * Gs / e <= 1
        H, e_0, start, knee, load, C_c, C_r = numbers(
            clay, H="mm", e_0="", sigma_0="kPa", sigma_p="kPa", delta_sigma="kPa", C_c="", C_r=""
        )
        fall = C_r * math.log10(knee / start) + C_c * math.log10((start + load) / knee)
        assert clay["parts"][-1]["value"] == pytest.approx(H * fall / (1 + e_0))


def test_the_tolerance_covers_the_exact_series(set_exam):
    spec = by_names("consolidation", "H c_v U", "t", 'options = { drainage = "double" }')
    for paper in set_exam(spec, students=40)["papers"]:
        (question,) = paper["questions"]
        (part,) = question["parts"]
        exact = soilgen.solve("consolidation", question["given"], ["t"], {"drainage": "double"})
        assert exact["t"].m_as(part["unit"]) == pytest.approx(part["value"], rel=part["tolerance"])


NAMES_ALONE = [
    ("phase", "rho w Gs", "rho_d e S", ""),
    ("phase", "M V M_s Gs", "w S", ""),
    ("compaction", "gamma w gamma_d_max Gs", "RC gamma_zav", ""),
    ("compaction", "M_hammer drop blows layers V", "E", ""),
    ("earthwork", "e[1] e[2] V[2]", "V[1] volume_loss", ""),
    ("stress", "sigma_x sigma_y tau_xy theta", "sigma_n tau_n theta_p", ""),
    ("direct_shear", "sigma_n[1] tau_f[1] sigma_n[2] tau_f[2] sigma_n[3] tau_f[3]", "phi", ""),
    ("triaxial", "sigma_3[1] sigma_d[1] sigma_3[2] sigma_d[2]", "phi sigma_1", ""),
    ("triaxial", "sigma_3 u c_eff phi_eff", "sigma_d tau_f", ""),
    ("unconfined", "P D L delta_L", "q_u c_u", ""),
    ("vane", "T H c_u", "D", 'options = { ends = "bottom" }'),
    ("skempton", "A B delta_sigma_1 delta_sigma_3", "delta_u", ""),
    ("embankment", "rho H_0 H_f K A B", "sigma_eff", ""),
    ("profile", "H[1] H[2] gamma[1] gamma_sat[1] gamma_sat[2] z_w z", "sigma_v_eff", ""),
    ("settlement", "H e_0 w_L sigma_0 delta_sigma", "s_c", ""),
    ("settlement", "H e_0 C_c C_r sigma_0 sigma_p delta_sigma", "s_c", ""),
    ("consolidation", "H c_v t s_c", "U s_t", 'options = { drainage = "single" }'),
    ("consolidation", "U[1] t[1] U[2]", "t[2]", ""),
    ("oedometer", "M_s D Gs H", "H_s e", ""),
    (
        "profile+settlement",
        "H[1] H[2] z_w gamma[1] gamma_sat[1] gamma_sat[2] e_0 C_c delta_sigma",
        "sigma_0 s_c",
        "",
    ),
    (
        "settlement+consolidation",
        "H e_0 C_c sigma_0 delta_sigma c_v t",
        "s_c s_t",
        'options = { drainage = "double" }',
    ),
]


@pytest.mark.parametrize(
    "question", NAMES_ALONE, ids=lambda question: f"{question[0]} {question[2]}"
)
def test_questions_by_names_alone(set_exam, question):
    key = set_exam(by_names(*question))
    assert key["warnings"] == []
    for paper in key["papers"]:
        assert set(question[1].split()) <= paper["questions"][0]["given"].keys()
        assert_follows_from_the_paper(paper["questions"][0])


def test_questions_by_names_alone_are_worded_and_typeset(set_exam, tmp_path):
    set_exam("".join(by_names(*question) for question in NAMES_ALONE), students=1, format="pdf")
    text = text_of(tmp_path / "exam" / "solutions" / "001.pdf")
    assert "Only the lower end of the vane shears the soil." in text
    assert "The clay is normally consolidated." in text
    assert "found numerically" in text


def test_the_sample_exam(tmp_path):
    soilgen.exam(out=tmp_path, students=2, seed=3)
    key = json.loads((tmp_path / "key.json").read_text())
    topics = {problem["id"]: problem["topic"] for problem in soilgen.list()["problems"]}
    for paper in key["papers"]:
        assert len(paper["questions"]) == 12
        assert {topics[q["problem"]] for q in paper["questions"]} == {
            "stress",
            "strength",
            "pore_pressure",
            "compaction",
            "consolidation",
        }
        printed = text_of(tmp_path / "papers" / f"{paper['student']}.pdf")
        solved = text_of(tmp_path / "solutions" / f"{paper['student']}.pdf")
        assert paper["code"] in printed
        for question in paper["questions"]:
            assert all(text.split()[0] in printed for text in question["given"].values())
        density = f"{paper['questions'][0]['parts'][0]['value']:.2f}"
        assert f"={density}g" in solved.replace(" ", "")
        assert f"{density}g" not in printed.replace(" ", "")


def test_users_text_stays_text_and_ids_stay_in_the_folder(set_exam, sheet, tmp_path):
    name = '#panic("x") $a$ *b* <c> @d'
    roster = sheet([["Student", "Name"], ["0090001", name], ["../../up", "=1+1"]])
    key = set_exam(f"title = '{name}'\n{ONE}", roster=roster, format="pdf")
    assert [paper["student"] for paper in key["papers"]] == ["0090001", "../../up"]
    assert text_of(tmp_path / "exam" / "papers" / "0090001.pdf").count(name) == 2
    assert len(list((tmp_path / "exam" / "papers").iterdir())) == 2
    assert "'=1+1" in (tmp_path / "exam" / "responses.csv").read_text()


class TestRunningAgain:
    def test_a_seed_fixes_the_papers_and_no_seed_does_not(self, set_exam):
        assert set_exam(ONE, "a") == set_exam(ONE, "b")
        assert set_exam(ONE, "c", seed=None)["papers"] != set_exam(ONE, "d", seed=None)["papers"]

    def test_late_students_are_added(self, set_exam):
        first = set_exam(ONE, seed=None)
        assert set_exam(ONE, seed=None, students=6)["papers"][:4] == first["papers"]

    @pytest.mark.parametrize(
        "change",
        [
            {"seed": 2},
            {"spec": 'question = [{ problem = "field-vane" }]'},
            {"spec": f'title = "x"\n{ONE}'},
        ],
    )
    def test_issued_papers_are_never_changed(self, set_exam, tmp_path, change):
        set_exam(ONE)
        before = (tmp_path / "exam" / "key.json").read_bytes()
        with pytest.raises(soilgen.SoilgenError, match="would change"):
            set_exam(**{"spec": ONE} | change)
        assert (tmp_path / "exam" / "key.json").read_bytes() == before

    def test_a_filled_sheet_is_kept(self, set_exam, tmp_path):
        set_exam(ONE, students=1, format="pdf")
        (tmp_path / "exam" / "responses.csv").write_text("student,1a\n001,1.9\n")
        set_exam(ONE, students=2, format="pdf")
        assert "1.9" in (tmp_path / "exam" / "responses.csv").read_text()

    def test_a_late_student_leaves_the_issued_files_alone(self, set_exam, tmp_path):
        set_exam(ONE, students=1, format="html")
        (tmp_path / "exam" / "papers" / "001.html").write_text("as issued")
        set_exam(ONE, students=2, format="html")
        assert (tmp_path / "exam" / "papers" / "001.html").read_text() == "as issued"
        assert len((tmp_path / "exam" / "responses.csv").read_text().splitlines()) == 3

    def test_a_paper_does_not_depend_on_the_order_of_the_roster(self, set_exam, sheet):
        one, other = (
            set_exam(ONE, order, roster=sheet([["student"], *order]))["papers"]
            for order in ("abc", "cba")
        )
        assert one == other[::-1]

    def test_replacing_keeps_the_old_exam(self, set_exam, tmp_path):
        old = set_exam(ONE, students=2, format="html")
        new = set_exam(
            'question = [{ problem = "field-vane" }]', students=1, format="html", replace=True
        )
        assert new["problems"][0]["id"] == "field-vane"
        assert [path.name for path in (tmp_path / "exam" / "papers").iterdir()] == ["001.html"]
        kept = json.loads((tmp_path / "exam" / "replaced-1" / "key.json").read_text())
        assert kept["papers"] == old["papers"]

    def test_an_interrupted_run_leaves_the_old_key(self, set_exam, tmp_path, monkeypatch):
        def interrupt(_):
            raise KeyboardInterrupt

        set_exam(ONE)
        before = (tmp_path / "exam" / "key.json").read_bytes()
        monkeypatch.setattr("os.fsync", interrupt)
        with pytest.raises(KeyboardInterrupt):
            set_exam(ONE, students=9)
        assert (tmp_path / "exam" / "key.json").read_bytes() == before


def test_picks_by_topic_do_not_repeat(set_exam):
    pool = [
        p["id"]
        for p in soilgen.list()["problems"]
        if (p["topic"], p["difficulty"], p["kind"]) == ("pore_pressure", 1, "numeric")
    ]
    key = set_exam('[[question]]\ntopic = "Pore pressure"\ndifficulty = 1\n' * len(pool))
    assert sorted(q["problem"] for q in key["papers"][0]["questions"]) == sorted(pool)


@pytest.mark.parametrize(
    ("spec", "says"),
    [
        ('question = [{ problem = "core-cuter" }]', "question 1: .* Did you mean core-cutter"),
        (f'titel = "x"\n{ONE}', "Did you mean title"),
        (f'units = "imperial"\n{ONE}', "SI, metric, US"),
        ("title = 3\n" + ONE, "must be text"),
        ("", "no questions"),
        ("question = [", "not valid TOML"),
        ("question = [3]", "expected a table"),
        (
            'question = [{ topic = "stress", difficulty = 3, count = 50 }]',
            "no stress problem of difficulty 3",
        ),
        (by_names("phase", "w Gs", "e"), "do not determine e"),
        (by_names("phase", "w e", "e"), "both given and asked"),
        (by_names("stress", "sigma_1 sigma_3 tau_n", "alpha"), "more than one answer"),
        (by_names("consolidation", "H c_v t", "U"), "option drainage"),
    ],
)
def test_a_bad_spec_is_refused_and_nothing_is_written(set_exam, tmp_path, spec, says):
    with pytest.raises(soilgen.SoilgenError, match=says):
        set_exam(spec)
    assert not (tmp_path / "exam").exists()


def test_an_instructors_own_problem(own_problem):
    for paper in own_problem(OWN)["papers"]:
        w, Gs = numbers(paper["questions"][0], w="", Gs="")
        assert paper["questions"][0]["parts"][0]["value"] == pytest.approx(w * Gs)


def test_too_few_variants_is_a_warning(own_problem):
    narrow = OWN.replace('"40 %"', '"20 %"').replace("2.8", "2.61")
    assert "in 2 of 4 papers, the numbers repeat" in own_problem(narrow)["warnings"][0]


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("{{ w }}", "much", "leaves out a given"),
        ("{{ w }}", "{{ w }} {{ e }}", "shows e"),
        ("{{ w }}", "{{ w.__class__ }}", "not allowed"),
        ("{{ w }}", "{{ w }} {% if 1 %}", "stray"),
        ('"40 %"', '"10 %"', "lower one first"),
        ('"0.5 %"', '"45 %"', "multiple within"),
        ('"100 %"', '"120 %"', "at most 100 %"),
        (
            'S = "100 %"',
            'S = "100 %"\n[hidden]\nn = { from = "5 %", to = "6 %" }',
            "n is outside its range",
        ),
    ],
)
def test_a_bad_problem_is_refused(own_problem, old, new, says):
    with pytest.raises(soilgen.SoilgenError, match=f"mine.*{re.escape(says)}"):
        own_problem(OWN.replace(old, new))


def test_a_repeated_id_is_refused(set_exam, sheet):
    with pytest.raises(soilgen.SoilgenError, match=r"line 3: .* on line 2"):
        set_exam(ONE, roster=sheet([["student"], ["7"], ["7"]]))


def test_a_fill_by_names_is_denser_than_its_pit(set_exam):
    for paper in set_exam(by_names("earthwork", "e[1] e[2] V[2]", "V[1]"))["papers"]:
        pit, fill = numbers(paper["questions"][0], **{"e[1]": "", "e[2]": ""})
        assert fill < pit


def test_a_question_by_names_states_what_decides_its_answer(set_exam):
    key = set_exam(
        by_names("settlement", "w_L", "C_c") + by_names("stress", "sigma_1 sigma_3 c phi", "FS")
    )
    assert "0.009" in key["problems"][0]["text"]
    assert "least ratio" in key["problems"][1]["text"]


def test_a_range_that_spans_two_cases_is_a_warning(own_problem):
    text = 'model = "consolidation"\ntext = "{{ U }}"\npart = [{ find = "T_v" }]\n'
    key = own_problem(text + 'given = { U = { from = "40 %", to = "90 %", step = "1 %" } }')
    assert "another case" in key["warnings"][0]


def test_names_in_two_columns_and_letters_with_no_font(set_exam, sheet):
    roster = sheet(
        [["ID", "First name", "Surname"], ["1", "Zoë", "Иванова"], ["2", "A", "\U00018b00"]]
    )
    key = set_exam(ONE, roster=roster, format="pdf")
    assert key["papers"][0]["name"] == "Zoë Иванова"
    assert ["No font" in warning and "'A " in warning for warning in key["warnings"]] == [True]


def test_the_key_holds_the_derivation_and_its_mistakes_as_data(set_exam):
    (problem,) = set_exam(by_names("phase", "e", "n"))["problems"]
    assert problem["derivation"][0]["formula"] == ["div", "e", ["add", 1, "e"]]
    assert [(m["name"], m["formula"]) for m in problem["mistakes"]] == [
        ("void_ratio_for_porosity", "e")
    ]
