"""Redundant givens: do they agree within their printed digits, and if not, which conflict?"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import comb

import numpy as np

from soilgen.errors import Inconsistent, listed
from soilgen.formulas.arithmetic import wrap
from soilgen.solver.display import Display
from soilgen.solver.planning.rank import Rank
from soilgen.solver.planning.reference_state import pins_of
from soilgen.solver.planning.system import Setting
from soilgen.solver.sensitivity import Sensitivity, half_unit
from soilgen.solver.walk import Path, paths
from soilgen.values.kinds import ANGLE
from soilgen.values.printing import rounded

_MOST_SUBSETS = 20_000
_CURVATURE = 1.05  # the bands are linear, and the relations are not
_WORTH_A_WARNING = 0.01


def reconciled(
    path: Path, setting: Setting, sensitivity: Sensitivity, display: Display
) -> list[str]:
    """Warnings for givens that agree only coarsely. Refuses those that do not agree."""
    spare = [n for n in setting.known if n not in sensitivity.given and n in path.values]
    gaps = {name: _gap(setting, name, path.values[name]) for name in spare}
    if any(abs(gaps[name]) > _slack(setting, name) for name in spare):
        rank = path.system.planner(setting.pins).rank
        for circuit in _circuits(rank, list(sensitivity.given), spare):
            if _is_suspect(circuit, gaps, setting, sensitivity):
                _check(path, [n for n in setting.known if n in circuit], spare, setting, display)
    return [
        f"The other givens lead to {name} = {display.amount(name, path.values[name])}, not "
        f"{setting.known[name]}. "
        "They agree only within their few digits; each is used as given."
        for name in spare
        if abs(gaps[name]) > _WORTH_A_WARNING * abs(setting.values[name]) > 0
    ]


def _gap(setting: Setting, name: str, implied: float) -> float:
    gap = setting.values[name] - implied
    return float(wrap(gap)) if setting.system.quantities[name].periodic else gap


def _slack(setting: Setting, name: str) -> float:
    return half_unit(setting.known[name]) + 1e-9 * abs(setting.values[name])


def _circuits(rank: Rank, basis: list[str], spare: list[str]) -> Iterator[Sequence[str]]:
    """The sets of givens that are redundant with none to spare, the smallest first."""
    own = []
    for name in spare:
        weights = np.linalg.lstsq(rank.freedom(basis).T, rank.freedom([name])[0], rcond=None)[0]
        own.append(
            [*(b for b, weight in zip(basis, weights, strict=True) if abs(weight) > 1e-6), name]
        )
    involved = list(dict.fromkeys(name for circuit in own for name in circuit))
    for size in range(1, len(involved) + 1):
        yield from (circuit for circuit in own if len(circuit) == size)
        if len(spare) > 1 and comb(len(involved), size) <= _MOST_SUBSETS:
            subsets = np.array(list(combinations(range(len(involved)), size)))
            rows = rank.freedom(involved)[subsets]
            strengths, weights = np.linalg.eigh(rows @ rows.transpose(0, 2, 1))
            minimal = ((strengths < 1e-12).sum(axis=1) == 1) & (
                abs(weights[..., 0]).min(axis=1) > 1e-6
            )
            yield from ([involved[i] for i in subset] for subset in subsets[minimal])


def _is_suspect(
    circuit: Sequence[str], gaps: dict[str, float], setting: Setting, sensitivity: Sensitivity
) -> bool:
    """A quick test, from slopes that are at hand."""
    names = [name for name in circuit if name in gaps or name in sensitivity.loose]
    # One more column, so that there is one to decompose where every given is exact.
    slopes = np.array([[*sensitivity.slopes(name), 0.0] for name in names])
    norms = np.array([np.linalg.norm(row) or 1.0 for row in slopes])
    weights = np.linalg.svd(slopes / norms[:, None])[0][:, -1] / norms
    gap = abs(weights @ [gaps.get(name, 0.0) for name in names])
    return bool(gap > abs(weights) @ [_slack(setting, name) for name in names])


def _check(
    path: Path, circuit: list[str], spare: list[str], setting: Setting, display: Display
) -> None:
    """Work one given out from the rest of the circuit, and refuse if it is too far out."""
    subject = next(name for name in reversed(circuit) if name in spare)
    others = {name: setting.values[name] for name in circuit if name != subject}
    start = Path(path.system, others, pins_of(others, path.system.quantities))
    route = next(paths(start, [subject], near=path.values))
    implied = route.values.get(subject, path.values[subject])
    given, gap = setting.values[subject], abs(_gap(setting, subject, implied))
    if subject in route.values:
        band = Sensitivity(route.derivation, {n: setting.known[n] for n in others}).band(subject, 1)
        if gap <= _CURVATURE * (band + _slack(setting, subject)):
            return
    by = display.amount(subject, gap)
    if given and display.quantity(subject).kind is not ANGLE:
        by += f" ({rounded(100 * gap / abs(given), 2)} % of the given value)"
    typed = [name for name in circuit if name not in setting.assumed]
    stated = listed(
        f"{n} = {setting.known[n]}" + " (assumed)" * (n in setting.assumed) for n in circuit
    )
    raise Inconsistent(
        f"These givens conflict: {stated}. "
        f"By the others, {subject} would be {display.amount(subject, implied)}, "
        f"so it is out by {by}, which is more than rounding explains. "
        "Correct one of them, or leave one out.",
        givens=typed,
        relative_difference=gap / max(abs(given), abs(implied), 1e-300),
    )
