"""Exam sets: a different, physically possible variant of each problem for each student.

A `spec` picks `problems`, `variants` draws them, and `drawn_key` records the result. `late_papers`
are drawn from each problem as it was issued (`sources`), and follow its `precedent`.
"""
