"""Find any unknown from any givens that determine it.

    question    the givens, what is asked and the options, read and checked
    planning/   what is determined, and by which rules; cached by the shape of the question
    walk        a plan followed with numbers, down every root
    derivation  a plan with one root chosen at each step, evaluated over numpy rows
    search      every state that the givens allow, over the cases of the model; `physical_limits`
                and `conflicts` judge each, within the `sensitivity` of the printed digits
    answers     the short route to what is asked in each state; `shortfall` says what is missing
    working/    a derivation as a textbook prints it, in the units that `display` picks
    solution    what the user gets; or `closed_forms/`, where a given has no value

Other packages ask for `routes` to a step, for `altered_derivations`, and for `relation_functions`.
"""
