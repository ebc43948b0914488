"""Draw a valid state, hide a random part of it, and get back just what the Jacobian determines."""

import numpy as np
import pytest
from calculator import misprints
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import FAMILIES

import soilgen
from soilgen.errors import Underdetermined


@st.composite
def problems(draw, family):
    # An irrational offset keeps Hypothesis's simple numbers from landing on special states.
    shares = [
        (draw(st.integers(0, 999)) / 1000 + 0.7548776662 * (i + 1)) % 1
        for i in range(len(family.ranges))
    ]
    parameters = np.array(
        [
            low + s * (high - low)
            for s, (low, high) in zip(shares, family.ranges.values(), strict=True)
        ]
    )
    state = family.at(parameters)
    count = draw(st.integers(max(1, len(parameters) - 3), min(len(parameters) + 2, len(state) - 1)))
    shown = list(dict.fromkeys([*family.always, *draw(st.permutations(list(state)))[:count]]))
    return state, shown, family.determined(parameters, shown)


@pytest.mark.sweep
@pytest.mark.parametrize("name", FAMILIES)
@settings(max_examples=15)
@given(data=st.data())
def test_finds_what_is_determined_and_refuses_the_rest(name, data):
    family = FAMILIES[name]
    state, shown, determined = data.draw(problems(family))
    givens = {n: f"{state[n]!r} {family.unit_of(n)}" for n in shown}
    if wanted := [n for n in state if n in determined and n not in shown]:
        first = soilgen.solve(family.model, givens, wanted, family.options)
        found = [
            {n: s[n].m_as(family.unit_of(n)) for n in wanted} for s in (first, *first.alternatives)
        ]
        assert pytest.approx({n: state[n] for n in wanted}, rel=1e-5, abs=1e-12) in found
    if free := [n for n in state if n not in determined]:
        with pytest.raises(Underdetermined) as refusal:
            soilgen.solve(family.model, givens, free, family.options)
        assert set(refusal.value.details["missing"]) == set(free)


@pytest.mark.parametrize("name", FAMILIES)
@settings(max_examples=5)
@given(data=st.data())
def test_rounded_givens_are_accepted_and_the_working_can_be_keyed_in(name, data):
    family = FAMILIES[name]
    state, shown, _ = data.draw(problems(family))
    givens = {n: f"{state[n]:.4e} {family.unit_of(n)}" for n in shown}
    try:
        solution = soilgen.solve(family.model, givens, None, family.options)
    except Underdetermined as refusal:
        assert "nothing else" in str(refusal)
    else:
        assert misprints(solution.steps) == []


@pytest.mark.parametrize("name", FAMILIES)
@settings(max_examples=3)
@given(data=st.data())
def test_absurd_givens_get_finite_results_or_a_refusal(name, data):
    family = FAMILIES[name]
    state, shown, _ = data.draw(problems(family))
    factors = st.sampled_from([1, 1, 1, 0, -1, 1.3, 1e3, 1e-9])
    givens = {n: f"{state[n] * data.draw(factors):.3e} {family.unit_of(n)}" for n in shown}
    try:
        values = soilgen.solve(family.model, givens, None, family.options).as_json()["values"]
    except soilgen.SoilgenError as refusal:
        assert "nan" not in str(refusal).lower().split()
    else:
        assert all(np.isfinite(entry["value"]) for entry in values.values())
