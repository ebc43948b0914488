"""Formulas as plain nested tuples: evaluated, rearranged and printed with no soil in sight.

Relations are declared in sympy and turned into trees once. A tree keeps the order in which the
formula was written, evaluates over numpy rows with no call to sympy, and is JSON as it stands,
so a key can hold a derivation as data.
"""
