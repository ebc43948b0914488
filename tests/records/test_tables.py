"""However a table was saved, it gives what the clean one gives."""

import pytest
from saved_tables import CLEAN, ROWS, lines, workbook

import soilgen

ONE = 'question = [{ problem = "field-vane" }]'


@pytest.fixture
def reduce(tmp_path):
    def run(content, encoding="utf-8", test="proctor", **more):
        path = tmp_path / "readings.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return soilgen.lab(test, path, **more)

    return run


def peak(solution):
    return solution["w_opt"].m_as("%"), solution["rho_d_max"].m_as("g/cm^3")


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        *((CLEAN, encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        (
            "Moisture content (%);Dry density (g/cm³)\r\n" + lines("{};{}").replace(".", ","),
            "cp1252",
        ),
        ("W (%)\tRHO_D (G/CM3)\n" + lines("{}\t{}"), "utf-8"),
        ("Job 12, pit 3\nGs,2.7\n\nw,ρd\n%,Mg/m³\n" + lines("{},{}\n,"), "utf-8"),
        (
            "Trial,Water content / %,Dry density [kg/m3]\n"
            + "".join(f"1,{w},{1000 * d:.0f}\n" for w, d in ROWS),
            "utf-8",
        ),
        ("w,rho_d\n" + lines("{} %,{} g/cc"), "utf-8"),
        ("w,rho_d (g/cm3)\n" + "".join(f"{w / 100:.3f},{d}\n" for w, d in ROWS), "utf-8"),
        ("```\n| w (%) | rho_d (g/cm3) |\n|---|---|\n" + lines("| {} | {} |") + "```\n", "utf-8"),
        ("w (%)   rho_d (g/cm3)\n" + lines("{}    {}"), "utf-8"),
        ('"Water\ncontent (%)",rho_d (g/cm3)\n' + lines("{},{}", ROWS[::-1]), "utf-8"),
        ("w (%),9.8,12.1,14.2,16.4,18.7\nrho_d (g/cm3),1.706,1.793,1.845,1.823,1.755\n", "utf-8"),
        ("w (%),rho_d (kg/m3)\n" + "".join(f'{w},"{1000 * d:,.0f}"\n' for w, d in ROWS), "utf-8"),
    ],
)
def test_text_tables(reduce, content, encoding):
    assert peak(reduce(content, encoding)) == pytest.approx(peak(reduce(CLEAN)))


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_workbooks(reduce, tmp_path, set_exam, ending):
    readings = workbook(
        tmp_path / f"a.{ending}", [["Pit 3"], [], ["w", "Dry density"], ["%", "g/cm3"], *ROWS]
    )
    assert peak(soilgen.lab("proctor", readings)) == pytest.approx(peak(reduce(CLEAN)))
    roster = workbook(tmp_path / f"b.{ending}", [["Student", "Name"], ["007", "Zoë"], [12, "Bo"]])
    papers = set_exam(ONE, roster=roster)["papers"]
    assert [(p["student"], p["name"]) for p in papers] == [("007", "Zoë"), ("12", "Bo")]
    answers = workbook(
        tmp_path / f"c.{ending}",
        [["Student", "1a"], [7, papers[0]["questions"][0]["parts"][0]["value"]]],
    )
    (student,) = soilgen.grade(tmp_path / "exam", answers, feedback="none")["students"]
    assert (student["student"], student["parts"][0]["verdict"]) == ("007", "correct")


def test_percentages_as_a_spreadsheet_holds_them(reduce):
    solution = reduce("w (%),rho_d (g/cm3)\n" + "".join(f"{w / 100:.3f},{d}\n" for w, d in ROWS))
    assert peak(solution) == pytest.approx(peak(reduce(CLEAN)))
    assert "taken as fractions" in solution.warnings[0]


@pytest.mark.parametrize(
    ("content", "says"),
    [
        (
            'w (%),rho_d (kg/m3)\n10,"1,706"\n12,"1,793"\n',
            r"line 2, under 'rho_d \(kg/m3\)': '1,706' could be",
        ),
        (CLEAN.replace("1.845", "1.8.45"), r"line 4, under 'rho_d \(g/cm3\)'"),
        (CLEAN.replace("1.845", "-1.845"), "line 4, .* is impossible"),
        (CLEAN.replace(" (g/cm3)", ""), "'rho_d' has no unit"),
        (CLEAN.replace("g/cm3", "kPa"), "is a unit of stress"),
        ("w (%),Moisture (%),rho_d (g/cm3)\n1,1,1\n", "both .* read as the water content"),
        ("a,b\n1,2\n", "no row has the headings"),
        (b"PK\x03\x04junk", "not a workbook"),
    ],
)
def test_what_cannot_be_read_is_named(reduce, content, says):
    with pytest.raises(soilgen.SoilgenError, match=says):
        reduce(content)


def test_no_row_or_column_is_dropped_in_silence(reduce):
    solution = reduce(CLEAN.replace("g/cm3)", "g/cm3),Colour") + "21,\n")
    assert "'Colour'" in solution.warnings[0]
    assert "line 7, under 'rho_d (g/cm3)': no reading" in solution.warnings[1]


@pytest.mark.parametrize(
    ("names", "page", "named"),
    [
        (["Zoë Müller", "Luís"], "cp1252", None),
        (["Иванов Пётр", "Сидорова Анна"], "cp1251", None),
        (["Łukasz Wałęsa", "Jiří Dvořák"], "cp1250", None),
        (["山田 太郎", "佐藤 花子"], "cp932", None),
        (["Γιώργος", "Ελένη"], "cp1253", "1253"),
    ],
)
def test_code_pages(set_exam, tmp_path, names, page, named):
    (tmp_path / "roster.csv").write_bytes("student,name\n1,{}\n2,{}\n".format(*names).encode(page))
    key = set_exam(ONE, roster=tmp_path / "roster.csv", encoding=named)
    assert [paper["name"] for paper in key["papers"]] == names
    assert [page in warning for warning in key["warnings"]] == [True] * (named is None)
