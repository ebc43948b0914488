"""Every state of the soil that the givens allow, over all roots and all cases of the model."""

from contextlib import suppress
from dataclasses import dataclass, replace

from soilgen.errors import Impossible, Inconsistent, SoilgenError, Underdetermined, listed
from soilgen.formulas.tree import names
from soilgen.solver.conflicts import reconciled
from soilgen.solver.display import Display
from soilgen.solver.physical_limits import judged
from soilgen.solver.planning.equations import verdict
from soilgen.solver.planning.layout import Branch
from soilgen.solver.planning.system import Setting, System
from soilgen.solver.sensitivity import Sensitivity
from soilgen.solver.walk import Path, paths

_BUDGET = 12_000  # variables, summed over the systems that are tried


@dataclass(frozen=True)
class Outcome:
    path: Path
    warnings: tuple[str, ...]
    is_strained: bool  # a value lies a little beyond its limit
    has_spare_givens: bool
    was_contested: bool = False  # more than one case had to be tried


class Search:
    def __init__(self, setting: Setting, display: Display) -> None:
        self.setting, self.display = setting, display
        self._spent = 0

    def outcomes(self) -> list[Outcome]:
        found = self._explored(self.setting.system)
        return [outcome for outcome in found if not outcome.is_strained] or found

    def _explored(self, system: System) -> list[Outcome]:
        if not system.pending:
            return self._settled(system.with_last_resorts(self.setting.known, self.setting.pins))
        before = [outcome.path.values for outcome in self._settled(system)]
        live = {
            switch: [
                b for b in switch if any(verdict(b.conditions, v) is not False for v in before)
            ]
            for switch in system.pending
        }
        switch = min(live, key=lambda switch: len(live[switch]) / len(switch))
        involved = {name for branch in switch for e in branch.equations for name in e.names}
        if len(live) > 2 and not involved & before[0].keys():
            return self._explored(system.without(switch))
        return self._decided(system, switch, live[switch], {n for v in before for n in v})

    def _decided(
        self, system: System, switch: tuple[Branch, ...], live: list[Branch], reached: set[str]
    ) -> list[Outcome]:
        confirmed: list[Outcome] = []
        unconfirmed: dict[Branch, list[Outcome]] = {}
        refusals: list[SoilgenError] = []
        for branch in live:
            # Once two cases are open, only one that is confirmed can change the outcome.
            if len(unconfirmed) > 1 and self._stays_open(system, branch, reached):
                continue
            try:
                found = self._explored(system.choosing(switch, branch))
            except (Impossible, Inconsistent) as refusal:
                refusals.append(refusal)
                continue
            for outcome in (
                replace(o, was_contested=o.was_contested or len(live) > 1) for o in found
            ):
                holds = verdict(branch.conditions, outcome.path.values)
                if holds:
                    confirmed.append(outcome)
                elif holds is None:
                    unconfirmed.setdefault(branch, []).append(outcome)
        if confirmed or len(unconfirmed) == 1:
            return confirmed or next(iter(unconfirmed.values()))
        if unconfirmed:
            return self._explored(system.without(switch))
        if refusals:
            raise refusals[0]
        raise Impossible(
            "No soil is like this: no case of the model fits "
            f"{listed(self.display.given)} together."
        )

    def _stays_open(self, system: System, branch: Branch, reached: set[str]) -> bool:
        """Whether a case only defines variables that were free, and so cannot confirm itself."""
        if len(system.pending) > 1:
            return False
        known, pins = self.setting.known, self.setting.pins
        rank = system.with_last_resorts(known, pins).planner(pins).rank
        deciding = [name for condition in branch.conditions for name in condition.names]
        used = [name for equation in branch.equations for name in names(equation.right)]
        held = [*known, *sorted(reached), *deciding, *used]
        subjects = [e.left for e in branch.equations if isinstance(e.left, str)]
        defined = len(rank.independent([*held, *subjects])) - len(rank.independent(held))
        is_decided = set(deciding) <= rank.determined([*known, *reached])
        return defined == len(branch.equations) and not is_decided

    def _settled(self, system: System) -> list[Outcome]:
        """The possible states, from as many of the givens as are independent.

        Where some are spare, one choice of them can be so ill-conditioned that rounding leaves it
        no solution, so a second choice is tried before the soil is called impossible.
        """
        setting = self.setting
        self._spent += len(system.quantities)
        if self._spent > _BUDGET:
            raise Underdetermined(
                "The givens leave too many cases open to try them all. "
                "Give more, or solve a smaller part of the problem."
            )
        rank = system.planner(setting.pins).rank
        basic = [name for name, *_ in system.layout.typical() if name in setting.known]
        rest = list(dict.fromkeys([*basic, *setting.known]))
        first, second = (rank.independent(setting.exact + order) for order in (rest, rest[::-1]))
        try:
            return self._states(system, first)
        except Impossible:
            if set(second) != set(first):
                with suppress(Impossible):
                    return self._states(system, second)
            raise

    def _states(self, system: System, basis: list[str]) -> list[Outcome]:
        setting = self.setting
        given = {name: setting.known[name] for name in basis}
        start = Path(system, {name: setting.values[name] for name in basis}, setting.pins)
        found: list[Outcome] = []
        conflicts: list[Inconsistent] = []
        faults: list[Impossible] = []
        for path in paths(start, None):
            sensitivity = Sensitivity(path.derivation, given)
            try:
                coarse = reconciled(path, setting, sensitivity, self.display)
                strains = judged(path, sensitivity, self.display)
            except Inconsistent as conflict:
                conflicts.append(conflict)
            except Impossible as fault:
                faults.append(fault)
            else:
                has_spare = len(basis) < len(setting.known)
                state = _without_undefined(path)
                found.append(Outcome(state, (*strains, *coarse), bool(strains), has_spare))
        if found:
            return found
        if conflicts:  # of the root that comes nearest
            raise min(conflicts, key=lambda conflict: conflict.details["relative_difference"])
        raise faults[0]


def _without_undefined(path: Path) -> Path:
    exists = path.system.layout.exists
    undefined = {
        n for n, each in exists.items() for s in each if verdict(s.conditions, path.values) is False
    }
    return replace(
        path, values={n: value for n, value in path.values.items() if n not in undefined}
    )
