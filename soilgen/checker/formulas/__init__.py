"""Judge a typed formula.

It is read by `tokens` and `parser`, and `verdict` tries it in each `fitted_world` of the model. If
it is no identity, `approximation` measures it, `counterexample` refutes it, and `repair` finds the
nearest right form.
"""
