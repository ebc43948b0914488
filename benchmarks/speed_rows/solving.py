"""`soilgen solve` in a new process, against importing what it imports."""

import re
import statistics
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from soilgen.documents.practice import exercise
from soilgen.exams.problems.bank import Bank
from soilgen.exams.problems.declarations import Problem
from speed_rows.measures import Line, cost_of

RUNS, TARGET = 3, 1.3
SAMPLE = "-X importtime -m soilgen solve vane T=60Nm D=75mm H=150mm"


def _baselines() -> dict[str, str]:
    """Programs that import just the modules which a `solve` does, and do nothing with them."""
    told = subprocess.run([sys.executable, *SAMPLE.split()], capture_output=True, text=True).stderr
    names = re.findall(r"(?m)\d \| +([\w.]+)$", told)
    imports = f"for name in {names}:\n try: __import__(name)\n except ImportError: pass\n"
    return {
        "Its imports": imports,
        "The same, with no garbage collection": f"import gc\ngc.disable()\n{imports}gc.freeze()",
    }


def against_imports(_: Path) -> Iterator[Line]:
    """Each problem of the bank that reduces no readings, with the baselines run in between."""
    baselines = _baselines()
    ours, theirs = {}, {name: [] for name in baselines}
    for name, problem in Bank().items():
        if isinstance(problem, Problem) and not problem.table:
            question = exercise(problem, "SI", "benchmark").question
            words = [
                *(
                    f"{n}={value}"
                    for n, value in question.given.items()
                    if problem.is_solved_with(n)
                ),
                *(f"--find={part.quantity}" for part in question.parts),
                *(f"--option={key}={value}" for key, value in question.options.items()),
            ]
            runs = (
                cost_of("-m", "soilgen", "solve", problem.model.name, *words) for _ in range(RUNS)
            )
            ours[name] = statistics.median(run.seconds for run in runs)
            for baseline, code in baselines.items() if len(ours) % 3 == 1 else ():
                theirs[baseline].append(cost_of("-c", code).seconds)
    middle, worst = statistics.median(ours.values()), max(ours, key=ours.__getitem__)
    for baseline, times in theirs.items():
        base = statistics.median(times)
        yield Line(
            f"`solve`: median of {len(ours)} shapes",
            f"{middle:.2f} s",
            f"{baseline}: {base:.2f} s",
            f"{middle / base:.2f} times as long; "
            f"{sum(each <= TARGET * base for each in ours.values())} meet the target; "
            f"worst {ours[worst] / base:.2f} ({worst})",
            f"{TARGET} times",
        )
