"""What a sheet does to an answer: its decimal mark, and its errors, dates and times."""

import datetime
import json

import pytest
import xlsxwriter
import xlwt
from odf import opendocument, table, text

import soilgen
from soilgen.lms.rosters import read_roster

PARTS = {"1a": (14.34, "kN/m^3"), "1b": (13044, "m^3"), "1c": (3262 / 60, "min")}


@pytest.fixture
def marks(tmp_path):
    """The first student's parts, by label. Every paper has the same answers."""
    parts = [
        {"label": label, "quantity": "x", "value": value, "unit": unit, "marks": 1}
        for label, (value, unit) in PARTS.items()
    ]
    papers = [{"student": s, "code": s.upper() * 4, "questions": [{"parts": parts}]} for s in "pqr"]
    (tmp_path / "key.json").write_text(json.dumps({"format": 1, "papers": papers}))

    def run(sheet):
        if isinstance(sheet, str):
            (tmp_path / "sheet.csv").write_text(sheet, encoding="utf-8")
            sheet = tmp_path / "sheet.csv"
        students = soilgen.grade(tmp_path, sheet, feedback="none")["students"]
        return {part["label"]: part for part in students[0]["parts"]}

    return run


def workbook(path, rows):
    """A cell that starts with # is stored as an error, as each program stores one."""
    if path.suffix == ".ods":
        book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Sheet")
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for cell in row:
                stored = {
                    "#DIV/0!": {"stringvalue": ""},
                    "#N/A": {"valuetype": "float", "value": 0},
                    "54:22:00": {"valuetype": "time", "timevalue": "PT54H22M00S"},
                }
                line.addElement(
                    element := table.TableCell(**{"valuetype": "string"} | stored.get(cell, {}))
                )
                element.addElement(text.P(text=cell))
        book.spreadsheet.addElement(sheet)
        book.save(path)
        return path
    cells = [(r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row)]
    forms = {datetime.date: "d-mmm", datetime.time: "h:mm", datetime.timedelta: "[h]:mm:ss"}
    if path.suffix == ".xls":
        book = xlwt.Workbook()
        sheet = book.add_sheet("Sheet")
        for r, c, cell in cells:
            if str(cell).startswith("#"):
                sheet.row(r).set_cell_error(c, {"#DIV/0!": 0x07, "#N/A": 0x2A}[cell])
            else:
                sheet.write(r, c, cell, xlwt.easyxf(num_format_str=forms.get(type(cell))))
        book.save(path)
        return path
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for r, c, cell in cells:
            if str(cell).startswith("#"):
                sheet.write_formula(r, c, "=1/0", None, cell)
            else:
                sheet.write(r, c, cell, book.add_format({"num_format": forms.get(type(cell), 0)}))
    return path


@pytest.mark.parametrize(
    ("sheet", "verdict"),
    [
        ("student;1a;1b\np;14,34;13.044", "correct"),
        ('student,1a,1b\np,"14,34",13.044\nq,14.34,1\nr,14.34,1', "correct"),
        ("student\t1a\t1b\np\t\t13.044\nq\t14,34\t1.218,0", "correct"),
        ("student;1b\np;13.044", "correct"),
        ('student,question,answer\np,1b,13.044\np,1a,"14,34"', "correct"),
        ('Timestamp,Student ID,1a,1b\n2026-03-02 09:10:05,p,"14,34",13.044', "correct"),
        ("student,1b\np,13.044", "wrong"),
        ("student,1a,1b\np,14.34,13.044", "wrong"),
        ("student;1a;1b\np;14.34;13.044\nq;14,34;1\nr;14,34;1", "wrong"),
        ("student;1a;1b\np;;13.044\nq;14.34;1", "wrong"),
        ('student,1a,1b\np,"1,250",13.044', "wrong"),
        ('student,1a,1b\np,"1,25,000",13.044', "wrong"),
    ],
)
def test_a_point_parts_thousands_only_among_decimal_commas(marks, sheet, verdict):
    part = marks(sheet)["1b"]
    assert (part["verdict"], part["answer"]) == (verdict, "13.044")


def test_a_point_can_still_be_a_decimal_one_among_commas(marks):
    assert marks("student;1a;1b\np;14.340;13044,0")["1a"]["verdict"] == "correct"


@pytest.mark.parametrize(
    ("rows", "verdict"),
    [
        ([["p", "14,34", 13.044]], "correct"),
        ([["p", 14.34, "13.044 m3"], ["q", "14,34 kN/m3"]], "correct"),
        ([["p", 14.34, 13.044], ["q", "14,34"]], "wrong"),
    ],
)
def test_a_stored_number_tells_nothing_of_the_decimal_mark(marks, tmp_path, rows, verdict):
    sheet = workbook(tmp_path / "sheet.xlsx", [["student", "1a", "1b"], *rows])
    assert marks(sheet)["1b"]["verdict"] == verdict


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_an_error_cell_goes_to_review(marks, tmp_path, suffix):
    rows = [["student", "1a", "1b", "1c"], ["p", "#DIV/0!", "13044", "#N/A"]]
    parts = marks(workbook(tmp_path / f"sheet.{suffix}", rows))
    assert [(part["answer"], part["verdict"]) for part in parts.values()] == [
        ("#DIV/0!", "review"),
        ("13044", "correct"),
        ("#N/A", "review"),
    ]
    assert "spreadsheet's error" in parts["1a"]["reason"]


@pytest.mark.parametrize("suffix", ["xlsx", "xls"])
def test_a_date_or_a_time_cell_goes_to_review(marks, tmp_path, suffix):
    rows = [["student", "1a", "1b"], ["p", datetime.date(2026, 2, 1), datetime.time(12, 30)]]
    parts = marks(workbook(tmp_path / f"sheet.{suffix}", rows))
    assert {parts[label]["verdict"] for label in ("1a", "1b")} == {"review"}
    assert "is a date" in parts["1a"]["reason"]
    assert "is a time" in parts["1b"]["reason"]


@pytest.mark.parametrize(
    ("cell", "verdict"),
    [
        (datetime.time(0, 54, 22), "correct"),
        (datetime.timedelta(hours=54, minutes=22), "correct"),  # what Excel makes of 54:22
        ("54:22:00", "correct"),
        (datetime.timedelta(days=54.37), "review"),  # 54.37, in a cell that is formatted for times
        ("50:00", "wrong"),
    ],
)
def test_a_time_cell_is_never_marked_wrong(marks, tmp_path, cell, verdict):
    sheet = workbook(tmp_path / "sheet.xlsx", [["student", "1c"], ["p", cell]])
    assert marks(sheet)["1c"]["verdict"] == verdict


def test_a_long_time_in_an_ods_file_is_read(marks, tmp_path):
    sheet = workbook(tmp_path / "sheet.ods", [["student", "1c"], ["p", "54:22:00"]])
    assert marks(sheet)["1c"]["verdict"] == "correct"


def test_an_error_among_readings_is_refused_with_its_place(tmp_path):
    rows = [["w (%)", "rho_d (g/cm3)"], [9.8, 1.706], [12.1, "#DIV/0!"], [14.2, 1.845]]
    with pytest.raises(soilgen.SoilgenError, match=r"row 3.*'#DIV/0!' is a spreadsheet's error"):
        soilgen.lab("proctor", workbook(tmp_path / "readings.xlsx", rows))


def test_an_error_in_a_roster_is_no_one_s_name_or_id(tmp_path):
    rows, warnings = [["student", "name"], ["A12", "#N/A"]], []
    roster = read_roster(workbook(tmp_path / "roster.xlsx", rows), warnings)
    assert roster["A12"].name == ""
    assert "'#N/A' in row 2" in warnings[0]
    (tmp_path / "roster.csv").write_text("student,name\n#A12,Ann\n#REF!,Bo")
    with pytest.raises(soilgen.SoilgenError, match="line 3"):
        read_roster(tmp_path / "roster.csv", [])
