"""A variant from the draw to key.json, against `sympy.solve`, for every numeric problem."""

import signal
import statistics
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import sympy

import soilgen
from soilgen.exams.problems.bank import Bank
from soilgen.exams.problems.declarations import Problem
from soilgen.exams.variants.draws import draw_variants, survey_of
from soilgen.exams.variants.recipe import Recipe, recipe_for
from soilgen.formulas.symbolic import as_sympy
from speed_rows.measures import Line, spec_of

CLASS, SLOW_CLASS, RUNS, PATIENCE, TARGET = 1000, 100, 3, 2.0, 1000


class OutOfPatience(BaseException):
    """Not an `Exception`, since sympy catches those."""


def against_sympy(folder: Path) -> Iterator[Line]:
    plans, tables, plain, solved, refused = {}, {}, {}, {}, []
    for name, problem in Bank().items():
        if not isinstance(problem, Problem):
            continue
        plans[name] = _exam_seconds(folder, name, 1, "plan")
        recipe = recipe_for(problem, "SI")
        is_solved = survey_of(recipe).candidates.doubtful.all()
        count = SLOW_CLASS if problem.table or is_solved else CLASS
        runs = [_exam_seconds(folder, name, count, str(seed)) for seed in range(RUNS)]
        ours = statistics.median(runs) / count
        if problem.table:
            tables[name] = ours
        elif theirs := _sympy_seconds(recipe):
            (solved if is_solved else plain)[name] = ours, theirs
        else:
            refused.append(name)
    yield from _compared("A variant", plain | solved)
    yield from _compared("Of those, one that is not solved afresh", plain)
    yield from _compared("Of those, one that is solved afresh", solved)
    yield _spread("A variant with a table of readings", tables)
    yield _spread("Planning, once for a problem", plans)
    yield Line("Left out, since `sympy.solve` fails", ", ".join(refused) or "none")


def _compared(work: str, times: dict[str, tuple[float, float]]) -> Iterator[Line]:
    ratios = {name: theirs / ours for name, (ours, theirs) in times.items()}
    ours, theirs = map(statistics.median, zip(*times.values(), strict=True))
    worst = min(ratios, key=ratios.__getitem__)
    yield Line(
        f"{work}: median of {len(times)} problems",
        f"{1e6 * ours:,.0f} µs",
        f"`sympy.solve`: {1e3 * theirs:,.0f} ms",
        f"{statistics.median(ratios.values()):,.0f} times faster; "
        f"{sum(ratio >= TARGET for ratio in ratios.values())} meet the target; "
        f"worst {ratios[worst]:,.0f} ({worst})",
        f"{TARGET:,} times",
    )


def _spread(work: str, times: dict[str, float]) -> Line:
    worst = max(times, key=times.__getitem__)
    return Line(
        f"{work}: median of {len(times)} problems",
        f"{1e3 * statistics.median(times.values()):,.1f} ms",
        result=f"worst {1e3 * times[worst]:,.1f} ms ({worst})",
    )


def _exam_seconds(folder: Path, problem: str, students: int, seed: str) -> float:
    spec, start = spec_of(folder, problem), time.process_time()
    soilgen.exam(spec, folder / problem / seed, students=students, seed=seed, format="json")
    return time.process_time() - start


def _sympy_seconds(recipe: Recipe) -> float | None:
    """It gets just the equations that the working uses, and is stopped after `PATIENCE`."""

    def stop(*_: object) -> None:
        raise OutOfPatience

    used = dict.fromkeys(e for link in recipe.answer.derivation.links for e in link.rule.equations)
    equations, times = [as_sympy(("sub", *equation.sides)) for equation in used], []
    signal.signal(signal.SIGALRM, stop)
    for variant in draw_variants(recipe, [str(n) for n in range(RUNS)], "baseline", []):
        given = {as_sympy(name): value.si for name, value in variant.given.items()}
        numeric = [equation.subs(given) for equation in equations]
        unknowns = sorted(set().union(*(e.free_symbols for e in numeric)), key=str)
        start = time.process_time()
        try:
            with suppress(OutOfPatience):
                signal.setitimer(signal.ITIMER_REAL, PATIENCE)
                sympy.solve(numeric, unknowns, dict=True)
        except (ValueError, NotImplementedError):
            return None
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
        times.append(time.process_time() - start)
    return statistics.median(times)
