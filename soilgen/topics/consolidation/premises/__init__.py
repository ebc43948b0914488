"""What consolidation is proved from: constant solids, Darcy's law and continuity."""
