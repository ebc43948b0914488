"""Set papers and worked solutions with Typst. Users' text goes in as data, never as markup."""

import json
from pathlib import Path

import typst

from soilgen.documents.pages import question_page
from soilgen.formulas.notation import TYPST
from soilgen.generator.exams import ExamSet

_TEMPLATE = Path(__file__).with_name("exam.typ")


class Typesetter:
    def __init__(self, exam: ExamSet) -> None:
        self.exam = exam
        self._compiler = typst.Compiler(str(_TEMPLATE))

    def pdf(self, place: int, *, solved: bool) -> bytes:
        """The paper, or the worked solutions, of the student at this place in the class."""
        exam, student = self.exam, self.exam.students[place]
        page = {
            "title": exam.spec.title,
            "instructions": exam.spec.instructions,
            "student": student.id,
            "name": student.name,
            "code": student.code,
            "solved": solved,
            "questions": [
                question_page(q, q.variants[place], TYPST, solved=solved) for q in exam.questions
            ],
        }
        document = self._compiler.compile(format="pdf", sys_inputs={"page": json.dumps(page)})
        assert isinstance(document, bytes)
        return document
