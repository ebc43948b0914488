"""Proofs of the relations, from premises that are stated apart from them.

A `World` builds every quantity of a model from a few free ones, by definitions, equilibrium,
tangency and integrals. A relation is proved if, with those put in, its two sides have one
`normal_form`. One that only says a premise again is a definition, or is empirical. Numbers can
refute a relation, but never prove it.

A file of premises is written in the steps of `premises`, and ends with `CHARTS`, which say what
models it serves; the catalogue finds those. `findings` gives a relation its
status, from `identities`, `dimensions`, `samples` and `approximations`, and `exposition` tells
the proof to a student.
"""
