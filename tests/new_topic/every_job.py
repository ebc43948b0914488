"""Put the files of a topic among soilgen's own, and print what each command makes of it."""

import json
from pathlib import Path

import soilgen.topics

HERE = Path(__file__).parent
soilgen.topics.__path__.append(str(HERE / "topics"))

GIVEN = {"T": "0.073 N/m", "d": "0.1 mm"}
Path("book.toml").write_text(
    'model = "capillarity"\ngiven = ["T = 0.073 N/m", "d = 0.1 mm"]\nsteps = ["h = 595 mm"]'
)
Path("spec.toml").write_text('question = [{ topic = "capillarity" }]')
soilgen.exam("spec.toml", "exam", students=1, seed=1, bank=HERE / "bank")
(paper,) = json.loads(Path("exam/key.json").read_text())["papers"]
tension, bore = (float(paper["questions"][0]["given"][name].split()[0]) for name in GIVEN)
Path("answers.csv").write_text(f"student,1a\n001,{4e3 * tension / (9.81 * bore):.4g} mm")
soilgen.new("capillarity", ["T", "h"], ["d"], out="mine.toml")

found = {
    "solve": soilgen.solve("capillarity", GIVEN, ["h"])["h"].m_as("m"),
    "show": soilgen.show("capillary_rise")["status"],
    "formula": soilgen.check(model="capillarity", formula="h d gamma_w = 4 T")["verdict"],
    "check": soilgen.check("book.toml")["solutions"][0]["steps"][0]["mistakes"],
    "verify": soilgen.verify(HERE / "bank", relations=False)["ok"],
    "new": Path("mine.toml").exists(),
    "grade": soilgen.grade("exam", "answers.csv")["students"][0]["parts"][0]["verdict"],
}
print(json.dumps(found))
