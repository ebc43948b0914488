"""The oedometer test: all its loads, and one load against time."""
