"""What rests on a drawing is accepted as far as a sound drawing reaches, on each side."""

import pytest

import soilgen


@pytest.fixture
def marked(set_exam, sheet, tmp_path):
    """The first paper's question, and a function that marks one answer to one of its parts."""

    def start(problem):
        paper = set_exam(f'question = [{{ problem = "{problem}" }}]')["papers"][0]
        (question,) = paper["questions"]

        def verdict(label, number):
            answers = sheet([["student", label], [paper["student"], f"{number:.5g}"]])
            result = soilgen.grade(tmp_path / "exam", answers, feedback="none")
            parts = result["students"][0]["parts"]
            return next(part["verdict"] for part in parts if part["label"] == label)

        return question, verdict

    return start


def test_the_coefficient_has_the_ends_that_the_time_gives_it(marked):
    question, verdict = marked("root-time-method")
    time, coefficient = question["parts"]
    for way in (-1, 1):  # c_v varies inversely as the time
        end = coefficient["value"] / (1 + way * time["tolerance"])
        assert verdict("1b", end * (1 + 0.02 * way)) == "correct"
        assert verdict("1b", end * (1 - 0.04 * way)) == "wrong"


def test_a_peak_is_not_well_under_a_measured_point(marked):
    question, verdict = marked("proctor-water-range")
    highest = max(map(float, question["table"]["columns"]["gamma_d"]["digits"]))
    peak = question["parts"][1]["value"]
    assert verdict("1b", min(highest, peak)) == verdict("1b", 1.009 * peak) == "correct"
    assert verdict("1b", 0.994 * min(highest, peak)) == "wrong"


def test_a_tangent_is_no_flatter_than_the_first_chord(marked):
    question, verdict = marked("sand-stress-strain")
    strain, stress = (float(c["digits"][1]) for c in question["table"]["columns"].values())
    chord = stress / strain / 10  # from kPa over per cent, in MPa
    assert (verdict("1b", chord), verdict("1b", 0.85 * chord)) == ("correct", "wrong")
