"""A download is marked rightly, or held, or refused. It never gives a wrong total in silence."""

import csv
import html
import json
import re
import shutil
import zipfile

import pytest
from lms_checks import power_in, right_choice, variant
from lms_readers import canvas_groups, flattened, moodle_questions
from places import FIXTURES, SHARED

import soilgen

LIVE = SHARED / "lms/samples/live"
SPEC = """question = [
  { problem = "field-vane", marks = [2, 2] },
  { problem = "field-compaction", marks = [1, 1, 2, 2] },
  { model = "consolidation", given = ["c_v", "m_v"], ask = ["k"], marks = 5 },
]"""
FULL = 15
ENGLISH = "Last name,First name,Email address,Status,Started,Completed,Duration,Grade/10.00"
GERMAN = "Nachname,Vorname,E-Mail-Adresse,Status,Begonnen,Beendet,Dauer,Bewertung/10.00"
CHINESE = "姓,名,电子邮件地址,状态,开始于,完成于,耗时,评分/10.00"
NOON = "2 March 2026  12:00 PM"


class Export:
    def __init__(self, folder, spec=SPEC, seed=1, bank=None):
        folder.with_suffix(".toml").write_text(spec, encoding="utf-8")
        soilgen.exam(
            folder.with_suffix(".toml"),
            folder,
            students=2,
            seed=seed,
            bank=bank,
            format="moodle,canvas",
        )
        self.folder, self.key = folder, json.loads((folder / "key.json").read_bytes())
        texts = [flattened(text) for _, text, _, _ in moodle_questions(folder / "moodle.xml")]
        self.texts = [texts[0::2], texts[1::2]]  # of each paper

    def cells(self, paper=0, label="part {}: ", factor=1, digits=".4g"):
        """Each question's text and its right answers, times a factor."""
        found = []
        for text in self.texts[paper]:
            typed = (
                right_choice(p) if "choices" in p else f"{factor * p['value']:{digits}}"
                for p in variant(self.key, text)
            )
            found += [text, "; ".join(label.format(n) + a for n, a in enumerate(typed, 1))]
        return found

    def canvas(self, lead, *people):
        """Everyone has the first paper's variants, and is right. Tags leave no space behind."""
        items = [group[0] for group in canvas_groups(self.folder / "canvas.zip")]
        header, cells = [], []
        for n, item in enumerate(items):
            (part,) = variant(self.key, item.text)
            header += [f"{700 + n}: {html.unescape(re.sub('<[^>]*>', '', item.text))}", "2.0"]
            cells += [item.right or f"{part['value'] / 10 ** power_in(item.text):.4f}", "2.0"]
        return [[*lead.split(","), *header], *([*person, *cells] for person in people)]

    def key_as_released(self, folder, codes=None):
        """With no digest, and with the codes that any exam of its seed had."""
        key = {name: value for name, value in self.key.items() if name != "digest"}
        pairs = zip(key["papers"], (codes or self).key["papers"], strict=True)
        key["papers"] = [own | {"code": other["code"]} for own, other in pairs]
        folder.mkdir()
        (folder / "key.json").write_text(json.dumps(key))
        return folder


@pytest.fixture(scope="module")
def quiz(tmp_path_factory):
    return Export(tmp_path_factory.mktemp("lms") / "quiz")


@pytest.fixture(scope="module")
def second(tmp_path_factory):
    return Export(tmp_path_factory.mktemp("lms") / "second", seed=2)


@pytest.fixture
def grade(quiz, sheet, tmp_path):
    def run(rows, key=quiz.folder, **more):
        return soilgen.grade(key, sheet(rows), tmp_path / "marks", **{"feedback": "none"} | more)

    return run


def download(*rows, lead=ENGLISH, words=("Question {}", "Response {}")):
    count = (len(rows[0]) - len(lead.split(","))) // len(words)
    return [[*lead.split(","), *(w.format(n + 1) for n in range(count) for w in words)], *rows]


def row(name, cells, time=NOON):
    return ["Lee", name, f"{name}@x.org", "Finished", time, time, "1 min", "0.00", *cells]


def totals(result):
    return {s["student"].partition("@")[0]: s["total"] for s in result["students"]}


def held(result, place=0):
    parts = result["students"][place]["parts"]
    return {p["label"]: p["reason"] for p in parts if p["verdict"] == "review"}


def imported(tmp_path, lms="moodle"):
    if not (path := tmp_path / "marks" / f"{lms}-import.csv").exists():
        return None
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.reader(file))[1:]


def settle(tmp_path, sheet, share=1):
    with (tmp_path / "marks/review.csv").open(encoding="utf-8-sig") as file:
        rows = [each | {"marks": share * float(each["out_of"])} for each in csv.DictReader(file)]
    sheet([rows[0].keys(), *(each.values() for each in rows)], "marks/review.csv")


@pytest.mark.parametrize(
    "label",
    [
        *("Teil {}: ", "parte {}: ", "partie {}\xa0: ", "{}. rész: ", "частина {}: ", "μέρος {}: "),
        *("部件{}: ", "第{}部分：", "الجزء {}: ", "\u200fחלק {}: \u200e", "phần {}: "),
    ],
)
def test_each_student_has_their_own_language(quiz, grade, label):
    rows = download(row("ann", quiz.cells()), row("bo", quiz.cells(1, label)))
    assert totals(grade(rows)) == {"ann": FULL, "bo": FULL}


def test_a_decimal_comma(quiz, grade):
    cells = [c.replace(".", ",") if n % 2 else c for n, c in enumerate(quiz.cells(0, "Teil {}: "))]
    assert totals(grade(download(row("ann", cells)))) == {"ann": FULL}
    cells[3] = re.sub(r"^Teil 1: [^;]*", "Teil 1: 1.487", cells[3])
    assert "may mark thousands" in held(grade(download(row("ann", cells))))["2a"]


@pytest.mark.parametrize(
    "response",
    ["22; 5", "part 1: 22", "part 1 - 22; part 2 - 5", "part 1: 2; part 2: 3; part 2: 5"],
)
def test_what_cannot_be_split_is_held_until_it_is_settled(quiz, grade, sheet, tmp_path, response):
    text, _, *rest = quiz.cells()
    rows = download(row("ann", [text, response, *rest]), row("bo", quiz.cells(1)))
    result = grade(rows)
    assert list(held(result)) == ["1a", "1b"]
    assert "cannot be split" in held(result)["1a"]
    assert result["students"][0]["parts"][0]["answer"] == response
    assert [each[:2] for each in imported(tmp_path)] == [["bo@x.org", "15"]]
    assert "no row for ann@x.org" in " ".join(result["warnings"])
    settle(tmp_path, sheet, 0.5)
    grade(rows)
    assert [each[:2] for each in imported(tmp_path)] == [["ann@x.org", "13"], ["bo@x.org", "15"]]


def test_a_variant_of_another_export_is_held(quiz, second, grade, tmp_path):
    grade(download(row("ann", quiz.cells())))
    result = grade(download(row("ann", second.cells()[:2] + quiz.cells()[2:])), feedback="html,pdf")
    assert list(held(result)) == ["1a", "1b"]
    assert f"{second.key['papers'][0]['code']}-1 is not in this key" in held(result)["1a"]
    assert result["students"][0]["parts"][0]["expected"] == ""
    assert imported(tmp_path) is None
    (page,) = (tmp_path / "marks/feedback").glob("*.html")
    assert "vane" not in page.read_text(encoding="utf-8")


def test_another_export_with_the_same_code_is_known_by_its_numbers(quiz, second, grade):
    own, other = (each.key["papers"][0]["code"] for each in (quiz, second))
    text, response, *_ = second.cells()
    result = grade(download(row("ann", [text.replace(other, own), response, *quiz.cells()[2:]])))
    assert "does not read as variant" in held(result)["1a"]


def test_a_question_that_the_quiz_lacks_is_no_blank(quiz, grade, tmp_path):
    blank = [c if n % 2 == 0 else "-" for n, c in enumerate(quiz.cells()[:4])]
    rows = download(row("ann", quiz.cells()[:4]), row("ann", blank, "3 March 2026  9:00 AM"))
    assert list(held(grade(rows))) == ["3a"]
    assert imported(tmp_path) is None
    grade(rows, void=["3"])
    assert imported(tmp_path)[0][1] == "10"


def test_a_code_that_was_edited_out(quiz, grade):
    text, *rest = quiz.cells()
    rows = download(row("ann", [text.partition(". ")[2], *rest]), row("bo", quiz.cells(1)))
    assert "no variant's code" in held(grade(rows))["1a"]


def test_other_words_are_accepted_only_where_the_codes_are_the_exams_own(quiz, grade, tmp_path):
    text, *rest = quiz.cells()
    rows = download(row("ann", [text.replace("greatest", "largest"), *rest]))
    result = grade(rows)
    assert totals(result) == {"ann": FULL}
    assert "in other words" in " ".join(result["warnings"])
    assert list(held(grade(rows, quiz.key_as_released(tmp_path / "old")))) == ["1a", "1b"]


CANVAS = "name,id,sis_id,section,section_id,section_sis_id,submitted,attempt"
BO = ["Bo Lee", "502", "0090002", "A", "41", "", "2026-03-02 09:55:10 UTC", "1"]
TIME = (
    '{{ model = "consolidation", given = ["H", "c_v", "U"], ask = ["t:{}"], '
    'options = {{ drainage = "{}" }} }}'
)


@pytest.mark.parametrize(
    ("sat", "other"),
    [
        ('{ problem = "field-vane" }', '{ problem = "core-cutter" }'),
        ('{ problem = "field-vane" }, { problem = "core-cutter" }', '{ problem = "field-vane" }'),
        (TIME.format("years", "double"), TIME.format("years", "single")),
        (TIME.format("years", "double"), TIME.format("months", "double")),
    ],
    ids=["problem", "longer", "option", "unit"],
)
def test_the_key_of_another_exam_with_the_same_seed(grade, tmp_path, sat, other):
    sat, other = (Export(tmp_path / n, f"question = [{q}]") for n, q in (("a", sat), ("b", other)))
    own, colliding = (
        sat.key_as_released(tmp_path / "own"),
        other.key_as_released(tmp_path / "c", sat),
    )
    for rows in (download(row("ann", sat.cells())), sat.canvas(CANVAS, BO)):
        with pytest.raises(soilgen.SoilgenError, match="no question in it has the code"):
            grade(rows, other.folder)
        with pytest.raises(soilgen.SoilgenError, match="another exam with the same seed"):
            grade(rows, colliding)
        (student,) = grade(rows, own)["students"]
        assert student["total"] == student["out_of"]


def test_codes_and_categories_tell_exams_and_exports_apart(quiz, tmp_path):
    def names(folder):
        key, xml = (folder / "key.json").read_text(), (folder / "moodle.xml").read_text("utf-8")
        with zipfile.ZipFile(folder / "canvas.zip") as package:
            quizzes = {name for name in package.namelist() if name.endswith("_meta.xml")}
        tags = ("<category>.*?</category>", "<idnumber>.*?</idnumber>")
        return [
            set(re.findall(r'"code": "\w+"', key)),
            *({*re.findall(t, xml)} for t in tags),
            quizzes,
        ]

    own = names(quiz.folder)
    assert names(Export(tmp_path / "again", f'{SPEC}\n[marking]\nmistake = "half"').folder) == own
    for name, spec in (("resit", f'date = "June"\n{SPEC}'), ("marks", SPEC.replace("= 5", "= 6"))):
        assert all(map(set.isdisjoint, own, names(Export(tmp_path / name, spec).folder)))
    late = shutil.copytree(quiz.folder, tmp_path / "late")
    soilgen.exam(quiz.folder.with_suffix(".toml"), late, students=3, format="moodle,canvas")
    codes, *others = names(late)
    assert codes > own[0]
    assert all(map(set.isdisjoint, own[1:], others))


def test_a_late_student_gives_no_digest_to_a_key_without_one(quiz, tmp_path):
    folder = quiz.key_as_released(tmp_path / "old")
    soilgen.exam(quiz.folder.with_suffix(".toml"), folder, students=3, format="json")
    key = json.loads((folder / "key.json").read_bytes())
    assert (len(key["papers"]), "digest" in key) == (3, False)


def test_two_students_of_one_name(quiz, grade, tmp_path):
    lead = ENGLISH.replace("Email address", "ID number")
    one, other = (
        ["Lee", "Ann", "", *row("", quiz.cells(n, factor=f))[3:]] for n, f in ((0, 1), (1, 0))
    )
    with pytest.raises(soilgen.SoilgenError, match=r"line 3 and line 2: .* one student or two"):
        grade(download(one, other, lead=lead))
    assert "no file for an LMS" in " ".join(grade(download(one, lead=lead))["warnings"])
    one[2], other[2] = "1", "2"
    assert totals(grade(download(one, other, lead=lead))) == {"1": FULL, "2": 0}
    other[1:3] = "Bo", "1"
    with pytest.raises(soilgen.SoilgenError, match="share an id"):
        grade(download(one, other, lead=lead))


@pytest.mark.parametrize(
    ("lead", "words", "earlier", "later"),
    [
        (GERMAN, ("Frage {}", "Antwort {}"), "9. März 2026 14:06", "10. März 2026 09:15"),
        (GERMAN, ("Frage {}", "Antwort {}"), "9. März 2026 12:30", "9. März 2026 13:15"),
        (GERMAN, ("{}. kérdés", "{}. válasz"), "30. Dezember 2026 14:06", "2. Januar 2027 09:15"),
        (
            GERMAN,
            ("Pregunta {}", "Respuesta {}"),
            "2 de abril de 2026 9:15 AM",
            "2 de abril de 2026 1:15 PM",
        ),
        (CHINESE, ("试题{}", "答案{}"), "2026年 03月 31日 14:06", "2026年 04月 1日 09:15"),
        (GERMAN, ("Frage {}", "Antwort {}"), "31.03.2026 14:06", "01.04.2026 09:15"),
    ],
)
def test_headings_and_times_in_any_language(quiz, grade, tmp_path, lead, words, earlier, later):
    begun = ["Lee", "cy", "cy@x.org", "In Bearbeitung", later, *"-" * 9]
    attempts = row("ann", quiz.cells(), later), row("ann", quiz.cells(1, factor=0), earlier), begun
    rows = download(*attempts, lead=lead, words=words)
    assert totals(grade(rows, attempt="first")) == {"ann": 0}
    result = grade(rows)
    assert (totals(result), result["students"][0]["name"]) == ({"ann": FULL}, "ann Lee")
    assert imported(tmp_path)[0][:2] == ["ann@x.org", "15"]
    assert len(result["warnings"]) == 2  # of the two attempts, and of the unfinished one


@pytest.mark.parametrize(
    "times",
    [
        ("31. März 2026 14:06", "1. Mai 2026 09:15"),
        ("1. marraskuuta 2026 14:06", "30. augusti 2026 09:15"),
        ("2026年 3月 2日 下午12:30", "2026年 3月 2日 下午1:15"),
        (NOON, NOON),
    ],
)
def test_attempts_whose_order_is_in_doubt_are_held(quiz, grade, tmp_path, times):
    rows = download(row("ann", quiz.cells(), times[0]), row("ann", quiz.cells(factor=0), times[1]))
    assert "which of 2 attempts is the last" in held(grade(rows))["3a"]
    assert imported(tmp_path) is None
    assert totals(grade(rows, attempt="best")) == {"ann": FULL}


def test_the_best_attempt_is_chosen_again_once_a_held_one_is_settled(
    quiz, second, grade, sheet, tmp_path
):
    first = [*quiz.cells()[:1], "part 1: ; part 2:", *quiz.cells()[2:]]
    later = row("ann", second.cells()[:4] + quiz.cells()[4:], "3 March 2026  9:00 AM")
    rows = download(row("ann", first), later)
    assert len(held(grade(rows, attempt="best"))) == 6
    settle(tmp_path, sheet, 0)
    assert totals(grade(rows, attempt="best")) == {"ann": 11}


def test_an_identity_column_that_the_cells_do_not_explain(quiz, grade):
    rows = download(
        ["Lee", "Ann", "77", *row("", quiz.cells())[3:]],
        lead=GERMAN.replace("E-Mail-Adresse", "ID-Nummer"),
        words=("Frage {}", "Antwort {}"),
    )
    assert "under 'ID-Nummer'" in " ".join(grade(rows)["warnings"])


def test_right_answers_are_not_taken_for_responses(quiz, grade):
    right, wrong = quiz.cells(digits=".7g"), quiz.cells(factor=0)
    words = ("Frage {}", "Antwort {}", "Richtige Antwort {}")
    both = [c for n in (0, 2, 4) for c in (*wrong[n : n + 2], right[n + 1])]
    assert totals(grade(download(row("ann", both), lead=GERMAN, words=words))) == {"ann": 0}
    with pytest.raises(soilgen.SoilgenError, match="right answers and not the students'"):
        grade(download(row("ann", right), lead=GERMAN, words=words[::2]))
    with pytest.raises(soilgen.SoilgenError, match="no question text"):
        grade(download(row("ann", wrong[1::2]), lead=GERMAN, words=words[1:2]))


def test_canvas_in_another_language_with_decimal_commas(quiz, grade, tmp_path):
    lead = "Nombre,Identificación,Id. SIS,sección,id de sección,SIS de sección,entregado,intento"
    header, right = quiz.canvas(lead, BO)
    blank = [*BO[:7], "1", *["7", "0.0"] * 7]
    right = [*BO[:7], "2", *(cell.replace(".", ",") for cell in right[8:])]
    assert totals(grade([header, blank, right])) == {"0090002": FULL}
    assert imported(tmp_path, "canvas")[1] == ["Bo Lee", "502", "0090002", "", "A", "15"]


def test_a_part_of_another_export_in_canvas(quiz, second, grade, tmp_path):
    rows, others = quiz.canvas(CANVAS, BO), second.canvas(CANVAS, BO)
    for own, other in zip(rows, others, strict=True):
        own[8:10] = other[8:10]
    assert list(held(grade(rows))) == ["1a"]
    assert imported(tmp_path, "canvas") is None


def test_every_problem_of_the_format_1_fixture_is_known_by_its_text(grade, tmp_path):
    """It has a table of readings, a choice and a concept question."""
    fixture = FIXTURES / "format-1"
    spec = (fixture / "spec.toml").read_text(encoding="utf-8")
    export = Export(tmp_path / "exam", spec, bank=fixture / "problems")
    key = export.key_as_released(tmp_path / "old")
    for rows in (download(row("ann", export.cells())), export.canvas(CANVAS, BO)):
        (student,) = grade(rows, key)["students"]
        assert student["total"] == student["out_of"]


@pytest.mark.skipif(not LIVE.is_dir(), reason="the downloads from a live Moodle are not here")
def test_downloads_from_a_live_moodle(tmp_path):
    def marked(key, name):
        return soilgen.grade(LIVE / key, LIVE / name, tmp_path / "marks", feedback="none")

    found = totals(marked("key.json", "responses-one-student-in-german.csv"))
    assert [found[student] for student in ("s1", "s4", "s6", "s7")] == [100] * 4
    for student in marked("key-second-export.json", "responses-two-exports-mixed.csv")["students"]:
        assert {part["verdict"] for part in student["parts"]} == {"correct", "review"}
    assert imported(tmp_path) is None
