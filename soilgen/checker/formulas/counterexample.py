"""A state with round numbers in which a formula plainly fails."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from soilgen.checker.formulas.approximation import CLOSE, errors_of
from soilgen.checker.formulas.fitted_world import Trial
from soilgen.formulas.arithmetic import evaluate
from soilgen.formulas.tree import Equality
from soilgen.models.names import split_index
from soilgen.prover.samples import AGREEMENT, drawn, in_si, misfit

_TRIES = 150


@dataclass(frozen=True)
class Counterexample:
    values: dict[str, float]  # of the formula's quantities, in SI
    left: float  # NaN where the side has no value
    right: float


def counterexample_to(
    equality: Equality, trial: Trial, *, in_standard_units: bool = False
) -> Counterexample | None:
    """A formula whose dimensions are wrong has a value only once units are chosen for it."""
    best: tuple[float, Counterexample] | None = None
    for numbers in _round_states(trial):
        state = trial.at(numbers)
        if not trial.is_possible(state):
            continue
        keyed = dict(state)
        for name in state if in_standard_units else ():
            quantity = trial.model.quantities[split_index(name)[0]]
            keyed[name] = state[name] / (quantity.in_si(1) if quantity.kind.has_dimension else 1)
        if misfit(equality, keyed) < AGREEMENT:
            continue
        left, right = (float(evaluate(side, keyed)) for side in equality)
        error = float(errors_of(equality, keyed)) if np.isfinite([left, right]).all() else 0.0
        found = Counterexample({name: float(value) for name, value in state.items()}, left, right)
        if error > 2.5 * CLOSE:
            return found
        if best is None or error > best[0]:
            best = error, found
    return best[1] if best else None


def _round_states(trial: Trial) -> Iterator[dict[str, float]]:
    """The world's own example; then one parameter at a time changed to another round number."""
    world, random = trial.world, np.random.default_rng(0)
    example = {}
    for name, own in trial.parameters.items():
        state = 1 if name == own else split_index(name)[1] or 1
        example[name] = world.free[own].example * state
    yield example
    for attempt in range(_TRIES if example else 0):
        changed = dict(example)
        for name in random.permutation(list(example))[: 1 + attempt // 30]:
            free = world.free[trial.parameters[name]]
            number = drawn(world, free, random.random()) / in_si(world, name, 1.0)
            changed[str(name)] = free.example if free.low == free.high else float(f"{number:.0e}")
        yield changed
