"""`soilgen verify`: the proofs, and a `stress_test` of each problem."""
