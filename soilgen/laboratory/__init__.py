"""Reduce a table of laboratory readings, and make one from a known soil.

A topic declares a test's columns and quantities, its reduction, and its simulation. A reduction
works on a `Bench`. It does the geometry of a construction itself, and takes every formula of soil
mechanics from the relations. What it reads off a plot carries the band that a person's own
drawing would scatter over, and can then be a given of any model.
"""
