"""Water, the proportions of a soil, and a sample of it."""
