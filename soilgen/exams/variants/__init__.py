"""From a problem to each student's numbers.

Its `recipe` is planned once: from a `hidden_soil` to the givens, and from the printed givens to the
answers. `candidates` evaluates that over numpy rows, and `dealing` gives each student a sound one.
"""
