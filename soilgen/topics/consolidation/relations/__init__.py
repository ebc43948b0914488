"""How far and how fast a clay settles, and the oedometer."""
