"""Judge worked `solutions` and typed `formulas`. All is asked of the solver or the proofs."""
