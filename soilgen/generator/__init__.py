"""Exam sets: a different, physically possible variant of each problem for each student.

A problem holds wording, ranges and names. Its `recipe` is planned once: from a hidden soil to the
givens, and from the printed givens to the answers. `variants` evaluates that over numpy rows.
A late paper is drawn from the problem as it was issued (`sources`), and follows its `precedent`.
"""
