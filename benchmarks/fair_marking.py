"""Mark a simulated class over the whole bank. Arguments: [STUDENTS] [UNITS]."""

import sys
import tempfile
from collections import Counter
from pathlib import Path

import soilgen

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from simulated_class import sat

students, units = int([*sys.argv, 200][1]), [*sys.argv[2:], "SI"][0]
problems = [problem["id"] for problem in soilgen.list()["problems"] if problem["kind"] == "numeric"]
with tempfile.TemporaryDirectory() as folder:
    outcomes, unfair = sat(Path(folder), problems, students, units)

print(f"{len(problems)} problems, {students} students of each kind, {units} units")
for kind, words in {
    "rounding": "round each step: full marks",
    "slip": "one slip, then sound work: followed through",
    "mistake": "a declared mistake: named",
    "off": "5 % off: not marked correct",
}.items():
    counts = outcomes[kind]
    share, correct = counts["fair"] / counts["all"], counts["correct"]
    print(
        f"{words}: {counts['fair']} of {counts['all']} ({share:.2%}); "
        f"{correct} marked correct, {counts['full marks']} with full marks"
    )
kinds = Counter(
    (kind, problem, p["label"][-1], name or "", p["verdict"]) for kind, problem, name, p in unfair
)
for where, count in kinds.most_common(25):
    print(f"  {count:4}", *where)
