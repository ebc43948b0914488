"""A key that is damaged, or of another format, is refused with its place and its cause."""

import json

import pytest
from fuzz_targets import FIXTURE

import soilgen

GONE = object()
QUESTION, TABLE = "papers.1.questions.0", "papers.1.questions.1.table"
PART, STEPS = f"{QUESTION}.parts.0", "problems.0.derivation"


@pytest.fixture
def changed(tmp_path):
    """Writes the fixture's key with one field, named by its dotted path, changed."""

    def write(path, value):
        node = key = json.loads((FIXTURE / "key.json").read_bytes())
        *way, last = (int(step) if step.isdigit() else step for step in path.split("."))
        for step in way:
            node = node[step]
        node[last] = value
        if value is GONE:
            del node[last]
        (tmp_path / "key.json").write_bytes(json.dumps(key).encode())
        return tmp_path

    return write


def grade(folder):
    return soilgen.grade(folder, FIXTURE / "responses.csv", feedback="none")


def exam(folder):
    return soilgen.exam(FIXTURE / "spec.toml", folder, bank=FIXTURE / "problems", format="json")


@pytest.mark.parametrize("command", [grade, exam])
@pytest.mark.parametrize(
    ("path", "value", "says"),
    [
        ("format", 2, "has format 2, so a newer soilgen wrote it.*Upgrade"),
        *(
            ("format", value, "so it is damaged or is not a key that soilgen wrote")
            for value in (0, -1, 1.5, "1", True, [], GONE)
        ),
        ("papers.1.student", "007", "the student '007' stands twice"),
        ("papers.1.questions", [], "student '008': .* is empty"),
        (f"{QUESTION}.given", [], "student '008': the field given must be a table"),
        (f"{PART}.label", "1b", "student '008': the part '1b' stands twice"),
        (f"{PART}.marks", -2, "part '1a' is out of range"),
        (f"{PART}.tolerance", -0.01, "part '1a' is out of range"),
        (f"{PART}.value", 1e200, "part '1a' is out of range"),
        (f"{PART}.period", 0, "part '1a' is out of range"),
        (f"{TABLE}.columns.w.digits", ["11.2"], "student '008': its table has lost"),
        ("papers.1.questions.3.parts.1.against", [], "choices of part '4b' are damaged"),
        ("problems.0", 3, "its problems: expected a table"),
        ("problems.0.topic", float("nan"), "it has NaN for a number"),
    ],
)
def test_both_commands_refuse_and_leave_the_key(changed, command, path, value, says):
    folder = changed(path, value)
    before = (folder / "key.json").read_bytes()
    with pytest.raises(soilgen.SoilgenError, match=rf"key\.json: .*{says}"):
        command(folder)
    assert (folder / "key.json").read_bytes() == before


@pytest.mark.parametrize(
    ("path", "value", "says"),
    [
        (f"{QUESTION}.given.M", "1984 kPa", "question 1: student '008': M cannot be in 'kPa'"),
        (f"{QUESTION}.given.D", "0 mm", "student '008': D has no possible value"),
        (f"{QUESTION}.given.D", GONE, "only some of the papers give D"),
        (f"{QUESTION}.given.Z", "1", "'Z' is none of its quantities"),
        (f"{STEPS}.0.formula", ["div", "D", 0], "has no possible value"),
        (f"{STEPS}.0.formula", "w", "the step for V does not fit its equations"),
        (f"{STEPS}.0.formula", ["M"], "the series .* is damaged"),
        ("problems.0.mistakes.0.formula", "e", "the step for V is out of order"),
        ("problems.0.mistakes.0.formula", "V", "the step for V is damaged"),
        ("problems.0.tabled", ["Z"], "its table has 'Z'"),
        ("problems.1.read.gamma_d_max", "Z", "question 2: .* 'Z' is no quantity of its table"),
    ],
)
@pytest.mark.parametrize("command", [grade, exam])
def test_working_that_does_not_fit_the_papers(changed, command, path, value, says):
    with pytest.raises(soilgen.SoilgenError, match=rf"key\.json: is damaged: .*{says}"):
        command(changed(path, value))


def test_an_answer_that_was_changed_by_hand_counts_and_is_reported(changed):
    result = grade(changed(f"{PART}.value", 2.2))
    assert result["students"][1]["parts"][0]["verdict"] == "correct"
    assert "the answer to 1a for '008' is not what its working gives" in result["warnings"][0]


@pytest.mark.parametrize(
    ("name", "read"),
    [("Bo\ud83d", "Bo?"), ("\ude00Bo", "?Bo"), ("Bo😀", "Bo😀"), ("B\\ud83d", "B\\ud83d")],
)
def test_half_a_character_does_not_stop_the_marking(changed, name, read):
    assert grade(changed("papers.1.name", name))["students"][1]["name"] == read


def test_a_paper_with_other_labels_is_marked(changed, sheet):
    folder = changed(f"{PART}.label", "1z")
    answers = sheet([["student", "1z", "1b", "1c"], ["008", "3.1", "1.1", "0.9"]])
    (student,) = soilgen.grade(folder, answers, feedback="none")["students"]
    assert [part["verdict"] for part in student["parts"][:3]] == ["wrong"] * 3


def test_a_key_that_an_editor_saved_as_utf_16(tmp_path):
    text = (FIXTURE / "key.json").read_text(encoding="utf-8")
    (tmp_path / "key.json").write_text(text, encoding="utf-16", newline="\r\n")
    assert grade(tmp_path)["students"][0]["total"] == 15
