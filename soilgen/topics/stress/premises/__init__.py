"""What the stress relations are proved from: equilibrium, and the weight of a column."""
