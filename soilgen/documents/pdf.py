"""Set papers and worked solutions with Typst. Users' text goes in as data, never as markup."""

import json
from pathlib import Path

import typst

from soilgen.documents.pages import question_page
from soilgen.formulas.notation import TYPST
from soilgen.generator.exams import ExamSet

_TEMPLATE = Path(__file__).with_name("exam.typ")
_PROBE = b"#set document(date: datetime(year: 2000, month: 1, day: 1))\n#sys.inputs.text"


class Typesetter:
    def __init__(self, exam: ExamSet) -> None:
        self.exam = exam
        self._compiler = typst.Compiler(str(_TEMPLATE))

    def unprintable(self) -> list[str]:
        """The title, names and ids that have a letter which no font here can set."""
        spec, students = self.exam.spec, self.exam.students
        texts = [spec.title, spec.instructions, *(t for s in students for t in (s.id, s.name))]
        texts += [text for q in self.exam.questions for text in (q.wording.text, *q.wording.parts)]
        unusual = {
            letter for text in texts for letter in text if letter > "ſ" and letter.isprintable()
        }
        if not unusual:
            return []
        fonts = typst.Fonts()

        def can_set(letters: str) -> bool:
            try:  # an archival PDF refuses a missing glyph, where a plain one prints a box
                typst.compile(
                    _PROBE, font_paths=fonts, sys_inputs={"text": letters}, pdf_standards=["a-2b"]
                )
            except typst.TypstError:
                return False
            return True

        missing = set() if can_set(" ".join(unusual)) else {c for c in unusual if not can_set(c)}
        return [text for text in texts if missing & set(text)]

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
