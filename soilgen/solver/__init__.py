"""Find any unknown from any givens that determine it. No soil shows here.

    question    the givens, what is asked and the options, read and checked
    layout      the model written out for the states of this question
    system      those equations, with the case, envelope and fits chosen
    reference   one ordinary solution of a system, at which its Jacobian is taken
    rank        what that Jacobian says is determined
    planner     a short chain of rules; `blocks` finds the equations to solve together
    derivation  a plan with one root chosen at each step, evaluated over rows
    states      every state of the soil that the givens allow; `faults`, `conflicts` judge each
    search      the same over the cases of the model; `shortfall` says what is missing
    working     a derivation as a textbook prints it, in the units that `coherence` picks

Planning is symbolic and cached by the shape of the question. All else is numpy.
"""
