"""The soil mechanics: quantities, relations and models, one file a topic.

Equations are sympy, declared with evaluation off so that they print as they are written. Nothing
of the solver shows here. `declarations` is the vocabulary, and `catalogue` lists the models.
"""
