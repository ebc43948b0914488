"""Runs that are killed, that run out of room, or that meet: the key and entered marks survive."""

import csv
import json
import os
import shutil
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest

import soilgen
from soilgen.grader import gradebook
from soilgen.records import folder_lock

resource = pytest.importorskip("resource", reason="It needs fork, and a limit on a file's size.")
DONE, REFUSED, CRASHED = 0, 2, 1


@pytest.fixture
def course(tmp_path, set_exam, sheet):
    """An exam that has been marked, with one mark that the instructor entered."""
    set_exam('question = [{ problem = "field-vane" }]', students=2, format="md")
    answers = sheet([["student", "1a"], ["001", "40 or 50"], ["002", "7"]])
    soilgen.grade(tmp_path / "exam", answers, feedback="none")
    entered = [["student", "label", "marks", "comment"], ["001", "1a", "1.5", "Seen on paper."]]
    sheet(entered, "exam/marks/review.csv")
    return tmp_path


JOBS = {
    "late": lambda at, out: soilgen.exam(at / "spec.toml", out, students=3, format="md,moodle"),
    "replace": lambda at, out: soilgen.exam(at / "spec.toml", out, format="md", replace=True),
    "grade": lambda at, out: soilgen.grade(out, at / "answers.csv", feedback="html"),
}


def in_a_child(job, course, hindrance):
    """How the job ends, on a copy of the exam; and that copy."""
    shutil.rmtree(copy := course / "copy", ignore_errors=True)
    shutil.copytree(course / "exam", copy)
    if (child := os.fork()) == 0:
        status = CRASHED
        try:
            hindrance()
            JOBS[job](course, copy)
            status = DONE
        except soilgen.SoilgenError as refusal:
            status = REFUSED if "cannot be written" in str(refusal) else CRASHED
        finally:
            os._exit(status)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), copy


def papers_in(folder):
    return json.loads((folder / "key.json").read_text(encoding="utf-8"))["papers"]


def assert_nothing_is_lost(job, course, copy):
    places = [copy, *copy.glob("replaced-*")]
    keys = [papers_in(place)[:2] for place in places if place == copy or any(place.glob("key*"))]
    assert papers_in(course / "exam") in keys
    (review,) = (path for place in places for path in place.glob("marks/review.csv"))
    with review.open(encoding="utf-8") as file:
        row = next(csv.DictReader(file))
    assert (row["student"], row["marks"], row["comment"]) == ("001", "1.5", "Seen on paper.")
    by_student = {paper["student"]: paper["code"] for paper in papers_in(copy)}
    for paper in copy.glob("papers/*.md"):
        assert by_student[paper.stem] in paper.read_text(encoding="utf-8")
    JOBS[job](course, copy)
    if job == "late":
        for name in ("responses.csv", "marker/answers.csv"):
            lines = (copy / name).read_text(encoding="utf-8-sig").splitlines()
            assert [line[:3] for line in lines[1:]] == ["001", "002", "003"]
        code = papers_in(copy)[2]["code"]
        for name in ("papers/003.md", "solutions/003.md", "moodle.xml"):
            assert code in (copy / name).read_text(encoding="utf-8")
    assert not list((copy / "marks" if job == "grade" else copy).glob(".*"))


@pytest.mark.parametrize("job", JOBS)
def test_killed_before_each_file_takes_its_place(course, job):
    for last in count():
        renames = count()

        def kill(event, _, last=last, renames=renames):
            if event == "os.rename" and next(renames) == last:
                os.kill(os.getpid(), signal.SIGKILL)

        status, copy = in_a_child(job, course, lambda kill=kill: sys.addaudithook(kill))
        assert_nothing_is_lost(job, course, copy)
        if status != -signal.SIGKILL:
            break
    assert status == DONE
    assert last > 5


@pytest.mark.parametrize("job", JOBS)
@pytest.mark.parametrize("room", [0, 150, 3000])
@pytest.mark.parametrize("is_killed", [False, True], ids=["full", "killed"])
def test_stopped_in_the_middle_of_a_file(course, job, room, is_killed):
    def limit():
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL if is_killed else signal.SIG_IGN)

    status, copy = in_a_child(job, course, limit)
    assert status == (-signal.SIGXFSZ if is_killed else REFUSED)
    assert is_killed or not list(copy.rglob("*.part"))
    assert_nothing_is_lost(job, course, copy)


def test_two_exams_at_once_make_one_exam(course):
    """With no seed, each would draw its own."""
    out, together = course / "new", threading.Barrier(2)

    def run(students):
        together.wait()
        return soilgen.exam(course / "spec.toml", out, students=students, format="md")

    with ThreadPoolExecutor() as pool:
        list(pool.map(run, (20, 30)))
    papers = papers_in(out)
    assert len(papers) == 30
    for paper in papers:
        assert paper["code"] in (out / "papers" / f"{paper['student']}.md").read_text("utf-8")


@pytest.mark.parametrize("job", JOBS)
def test_a_second_run_is_refused_while_the_first_goes_on(course, job, monkeypatch):
    monkeypatch.setattr(folder_lock, "PATIENCE", 0)
    refusals = []

    def meanwhile(*_):
        with ThreadPoolExecutor() as pool:
            refusals.append(pool.submit(JOBS[job], course, course / "exam").exception())

    if job == "grade":
        soilgen.grade(course / "exam", course / "answers.csv", feedback="html", progress=meanwhile)
    else:
        soilgen.exam(course / "spec.toml", course / "exam", format="md", progress=meanwhile)
    assert "another run of soilgen is writing there" in str(refusals[0])


def test_a_review_sheet_that_is_saved_during_marking_is_kept(course, monkeypatch):
    review, as_workbook = course / "exam/marks/review.csv", gradebook.as_workbook
    newer = review.read_bytes() + b"002,1a,2,Saved just now.\r\n"

    def saving(rows):
        review.write_bytes(newer)
        return as_workbook(rows)

    monkeypatch.setattr(gradebook, "as_workbook", saving)
    with pytest.raises(soilgen.SoilgenError, match="was saved while the marking ran"):
        JOBS["grade"](course, course / "exam")
    assert review.read_bytes() == newer


def test_a_refused_run_leaves_no_folder(tmp_path):
    with pytest.raises(soilgen.SoilgenError):
        soilgen.exam(tmp_path / "missing.toml", tmp_path / "a" / "b")
    assert not list(tmp_path.iterdir())


def test_runs_that_wait_for_a_new_folder_have_it_one_at_a_time(tmp_path):
    """Each leaves it empty, so the one that made it takes it away from under the others."""
    inside, seen = [], []

    def run(_):
        with folder_lock.alone_in(tmp_path / "new"), folder_lock.alone_in(tmp_path / "new"):
            inside.append(None)
            time.sleep(0.02)
            seen.append(len(inside))
            inside.pop()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(run, range(12)))
    assert seen == [1] * 12
    assert not list(tmp_path.glob("new/*"))
