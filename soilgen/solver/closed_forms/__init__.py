"""The formula for an unknown, in givens that have names and no values.

The question is solved for one ordinary soil. That settles the route, the root and the case of the
model, and the formulas of the steps are then put into one another.
"""
