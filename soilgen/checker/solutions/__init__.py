"""Find the first wrong step of a worked solution, and why.

It is read by `file`, and solved afresh for its `report`. `verdicts` compares each step with the
right value, and with every route from what was printed before it. What no `allowances` cover is an
error, for `causes`, `shown_working` and `changed_given` to explain.
"""
