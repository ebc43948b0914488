"""The words in which a topic is declared: quantities, relations, models, mistakes and chains.

Equations are sympy, declared with evaluation off so that they print as they are written.
"""
