"""Proofs of the relations, from premises that are stated apart from them.

A `World` builds every quantity of a model from a few free ones, by definitions, equilibrium,
tangency and integrals. A relation is proved if, with those put in, its two sides have one
`normal_form`. One that only says a premise again is a definition, or is empirical. Numbers can
refute a relation, but never prove it.
"""
