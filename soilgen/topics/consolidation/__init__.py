"""The settlement of clay, its rate, and the oedometer."""
